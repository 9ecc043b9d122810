"""Predation mortality as a process of the state-space model."""

from preystock.catch_at_age.predation.outcome import (
    future_m2,
    process_of,
    scale_conflicts,
    scale_estimate,
    simulated_predators,
)
from preystock.catch_at_age.predation.process import SCALE, PredationProcess

__all__ = [
    "SCALE",
    "PredationProcess",
    "future_m2",
    "process_of",
    "scale_conflicts",
    "scale_estimate",
    "simulated_predators",
]
