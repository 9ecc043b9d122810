"""A stock's assessment as one object. Scripts, commands, the API and reports only call it."""
