"""The figures, tables and ledger of Overholtz, Murawski and Michaels (1991)."""
