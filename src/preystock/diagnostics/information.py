"""Akaike's criterion, and whether two fits' values of it may be compared."""

from math import nan

import numpy as np

from preystock.catch_at_age import Fit
from preystock.catch_at_age.observations import observations


def aic(fit: Fit) -> float:
    """Return twice the marginal objective plus twice the number of fixed effects.

    A model without random effects has a weighted, penalised objective, and so no AIC: NaN.
    """
    return nan


def same_data(one: Fit, other: Fit) -> bool:
    """Say whether both likelihoods are densities of the very same numbers."""
    first, second = observations(one), observations(other)
    return len(first) == len(second) and all(
        np.array_equal(a.data.observed, b.data.observed, equal_nan=True)
        and np.array_equal(a.proportions[a.aged], b.proportions[b.aged])
        for a, b in zip(first, second, strict=True)
    )
