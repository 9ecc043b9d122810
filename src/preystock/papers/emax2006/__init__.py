"""The tables, figure and ledger of EMAX chapter 13 (Link et al. 2006)."""
