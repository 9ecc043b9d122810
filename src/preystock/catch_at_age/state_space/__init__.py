"""The catch-at-age model with its process errors integrated out, one year's graph at a time."""
