"""The five published studies: their figures, tables, claims and printed numbers."""
