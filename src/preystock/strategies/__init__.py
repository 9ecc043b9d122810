"""Closed-loop evaluation of management strategies, with the real assessment in the loop."""

from preystock.advice.assessed import Assessed
from preystock.advice.options import FixedCatch, FixedF
from preystock.strategies.loop import Experiment
from preystock.strategies.performance import Performance, evaluate

__all__ = ["Assessed", "Experiment", "FixedCatch", "FixedF", "Performance", "evaluate"]
