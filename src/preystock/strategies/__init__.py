"""Closed-loop evaluation of management strategies, with the real assessment in the loop."""

from preystock.advice.options import FixedCatch, FixedF
from preystock.strategies.loop import Experiment
from preystock.strategies.performance import Performance, evaluate
from preystock.strategies.rules import Assessed

__all__ = ["Assessed", "Experiment", "FixedCatch", "FixedF", "Performance", "evaluate"]
