"""Francis's (2011) weights: the sample sizes that the scatter of mean age supports."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from preystock.catch_at_age import Fit, Model, refit
from preystock.catch_at_age.observations import Observations, observations, with_data
from preystock.estimation.replicates import Replicates, require_converged, run_replicates


class MeanAge(NamedTuple):
    """A year's mean age; `se` is what the input sample size implies."""

    series: str
    kind: str
    year: int
    observed: float
    predicted: float
    se: float


class FrancisWeight(NamedTuple):
    """The factor by which a series' sample sizes should change."""

    series: str
    kind: str
    years: int
    mean_sample_size: float
    multiplier: float


@dataclass(frozen=True)
class FrancisWeights:
    """The weights, the mean ages behind them, and one refit (`"reweighted"`) that applies them."""

    base: Fit
    weights: tuple[FrancisWeight, ...]
    mean_ages: tuple[MeanAge, ...]
    runs: Replicates[str, Fit]


def francis_weights(fit: Fit) -> FrancisWeights:
    """Find the weight of each series of age compositions, and refit once with them.

    Likelihoods that estimate their own weight are left alone.
    """
    model = fit.model
    aged = [series for series in observations(fit) if _has_fixed_weight(model, series)]
    weights = tuple(
        FrancisWeight(
            series.name,
            series.kind,
            int(series.aged.sum()),
            float(series.data.sample_size[series.aged].mean()),
            series.francis_multiplier,
        )
        for series in aged
    )
    sizes = {id(s.data): {"sample_size": s.data.sample_size * s.francis_multiplier} for s in aged}
    reweighted = with_data(fit, lambda series: sizes.get(id(series.data), {}))
    runs = run_replicates(
        lambda _: require_converged(refit(fit, reweighted)),
        ["reweighted"] if aged else [],
        label="Francis weights",
    )
    rows = tuple(row for series in aged for row in mean_ages(model, series))
    return FrancisWeights(fit, weights, rows, runs)


def _has_fixed_weight(model: Model, series: Observations) -> bool:
    if settings := model.state_space:
        driven = settings.processes and series.kind == "consumption"
        if driven or settings.likelihood(series.name) != "multinomial":
            return False
    return bool(series.aged.any())


def mean_ages(model: Model, series: Observations) -> list[MeanAge]:
    """List the mean ages of the years whose composition is fitted."""
    observed, predicted, se = series.mean_age
    shift = model.ages[0] - 1
    return [
        MeanAge(
            series.name,
            series.kind,
            model.years[y],
            shift + observed[y],
            shift + predicted[y],
            se[y],
        )
        for y in np.flatnonzero(np.isfinite(se))
    ]
