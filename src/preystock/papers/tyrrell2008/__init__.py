"""The report on the multispecies VPA of Tyrrell et al. (2008)."""
