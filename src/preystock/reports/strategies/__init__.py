"""The report of a closed-loop evaluation of strategies."""
