"""Akaike's criterion, and whether two fits' values of it may be compared."""

from collections.abc import Iterator
from math import nan

import numpy as np

from preystock.catch_at_age import Fit
from preystock.catch_at_age.observations import observations
from preystock.config.likelihoods import LOGISTIC_NORMALS
from preystock.dynamics import Values


def aic(fit: Fit) -> float:
    """Return `fit.aic`."""
    return fit.aic


def same_data(one: Fit, other: Fit) -> bool:
    """Say whether two state-space likelihoods are densities of the very same numbers."""
    first, second = list(_fitted_numbers(one)), list(_fitted_numbers(other))
    return len(first) == len(second) and all(
        np.shape(a) == np.shape(b) and np.allclose(a, b, rtol=1e-9, atol=0, equal_nan=True)
        for a, b in zip(first, second, strict=True)
    )


def _fitted_numbers(fit: Fit) -> Iterator[Values]:
    from preystock.catch_at_age.state_space.sampling_laws import sampling_laws

    for law in sampling_laws(fit):
        data = law.data
        yield np.where(data.known, law.series.data.observed, nan)
        # Counts have a probability and proportions a density, which are not on one scale.
        counted = data.kind not in LOGISTIC_NORMALS
        yield data.shares * data.kept * (data.sizes if counted else data.sizes > 0)[:, None]
        yield counted and data.sizes.any()
    yield from (one.data.observed for one in observations(fit) if one.kind == "consumption")
    settings = fit.model.state_space
    # A restricted likelihood is that of what F leaves of the data.
    yield bool(settings and settings.variances == "reml")
    if settings and settings.covariate:
        yield settings.covariate.observed
