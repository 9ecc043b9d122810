"""Consumption as the sum over lengths of predators, a diet model and evacuation."""

from preystock.consumption.by_size.errors import Errors
from preystock.consumption.by_size.for_assessment import predator_data
from preystock.consumption.by_size.totals import SizeConsumption

__all__ = ["Errors", "SizeConsumption", "predator_data"]
