"""Stock status, stochastic projections and decision tables, from any catch-at-age fit."""

from preystock.advice.decision import Outlook, advise
from preystock.advice.levels import predator_levels
from preystock.advice.supply import supply_check

__all__ = ["Outlook", "advise", "predator_levels", "supply_check"]
