"""What departs from expectation in a projection: survival, natural mortality and the catch."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from preystock.catch_at_age import Model, State
from preystock.config.advice import StockAdvice
from preystock.dynamics import Values


class Errors(NamedTuple):
    """Multipliers by projected year and draw, and then age where it applies; or 1 for none."""

    survival: Values = 1.0
    natural_mortality: Values = 1.0
    implementation: Values = 1.0

    def in_year(self, year: int) -> Self:
        """Return one year's multipliers."""
        return self._make(part[year] if np.ndim(part) else part for part in self)


def implementation_cv(model: Model, policy: StockAdvice) -> float:
    """Return the CV of what is taken about what was intended."""
    return policy.implementation_cv or 0.0


def draw_errors(
    model: Model,
    states: Sequence[State],
    policy: StockAdvice,
    years: int,
    generator: np.random.Generator,
) -> Errors:
    """Draw one future's errors for each state."""
    errors = Errors()
    if cv := implementation_cv(model, policy):
        sd = np.sqrt(np.log1p(cv**2))
        taken = generator.lognormal(-(sd**2) / 2, sd, (years, len(states)))
        # Interim catches are given as taken.
        taken[: len(policy.interim_catches_t)] = 1.0
        errors = errors._replace(implementation=taken)
    return errors
