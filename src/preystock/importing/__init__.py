"""Other programs' files as input tables, with an account of what became of each record."""
