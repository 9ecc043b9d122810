"""The report on all that the predators eat."""

from preystock.reports.food.comparison import show_comparison
from preystock.reports.food.predators import show_answer, show_method, show_predators

__all__ = ["show_answer", "show_comparison", "show_method", "show_predators"]
