"""The assessment report's section on consumption by predator size."""

from preystock.reports.by_size.section import show_by_size

__all__ = ["show_by_size"]
