"""Residuals of totals and of age compositions, with a test for pattern in each series."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from preystock.catch_at_age import Fit, Model
from preystock.catch_at_age.observations import Observations, observations
from preystock.diagnostics.statistics import one_step_ahead, runs_test
from preystock.diagnostics.weighting import mean_ages
from preystock.dynamics import Array
from preystock.seeds import generator


class TotalResidual(NamedTuple):
    """A yearly total; `residual` is the log ratio of observed to predicted, over `sigma`.

    In a state-space fit it is one-step-ahead instead.
    """

    series: str
    kind: str
    year: int
    observed: float
    predicted: float
    sigma: float
    residual: float


class CompositionResidual(NamedTuple):
    """A proportion at age; `residual` is one-step-ahead, and NaN where none is defined."""

    series: str
    kind: str
    year: int
    age: int
    observed: float
    predicted: float
    residual: float


class ResidualTest(NamedTuple):
    """The size and the runs of a series' standardised residuals, of its totals or mean ages."""

    series: str
    kind: str
    quantity: str
    n: int
    rmse: float
    runs: int
    expected_runs: float
    p_value: float


@dataclass(frozen=True)
class Residuals:
    """Rows of residuals and of their tests; `pandas.DataFrame` takes each as it is."""

    totals: tuple[TotalResidual, ...]
    compositions: tuple[CompositionResidual, ...]
    tests: tuple[ResidualTest, ...]


def residuals(fit: Fit, *, seed: int = 1) -> Residuals:
    """Compare every series with its prediction. The `seed` randomises the quantiles of counts.

    All of a state-space fit's residuals are one-step-ahead.
    """
    if fit.model.state_space:
        return _one_step_ahead(fit, generator(seed, "residuals"))
    totals: list[TotalResidual] = []
    compositions: list[CompositionResidual] = []
    tests: list[ResidualTest] = []
    for number, series in enumerate(observations(fit)):
        if not (series.data.observed > 0).any() and not series.aged.any():
            continue
        rows = _totals(fit.model, series)
        totals += rows
        compositions += _compositions(
            fit.model, series, _multinomial(series, generator(seed, "residuals", number))
        )
        # A total of zero has a residual of nearly zero, whose sign means nothing.
        tests += _tested(series, "total", [row.residual for row in rows if row.observed > 0])
        ages = mean_ages(fit.model, series)
        tests += _tested(series, "mean age", [(a.observed - a.predicted) / a.se for a in ages])
    return Residuals(tuple(totals), tuple(compositions), tuple(tests))


def _one_step_ahead(fit: Fit, rng: np.random.Generator) -> Residuals:
    from preystock.diagnostics.one_step import one_step_residuals

    model, found = fit.model, one_step_residuals(fit, rng)
    totals: list[TotalResidual] = []
    compositions: list[CompositionResidual] = []
    tests: list[ResidualTest] = []
    for series in observations(fit):
        if (own := found.get((series.name, series.kind))) is None:
            continue
        total, at_age = own[:, 0], own[:, 1:]
        rows = _totals(model, series)
        totals += [row._replace(residual=total[row.year - model.years[0]]) for row in rows]
        compositions += _compositions(model, series, at_age)
        # More of an age than expected beside the older ones lowers the mean age.
        counts = np.isfinite(at_age).sum(axis=1)
        older = -np.nansum(at_age, axis=1)[counts > 0] / np.sqrt(counts[counts > 0])
        # Each year's F was fitted to its catch, so those residuals are not independent.
        tests += _tested(series, "total", total.tolist()) if series.kind == "index" else []
        tests += _tested(series, "mean age", older.tolist())
    return Residuals(tuple(totals), tuple(compositions), tuple(tests))


def _totals(model: Model, series: Observations) -> list[TotalResidual]:
    columns = (series.data.observed, series.prediction.total, series.sigma, series.standardised)
    return [
        TotalResidual(series.name, series.kind, year, *values)
        for year, values in zip(model.years, np.column_stack(columns).tolist(), strict=True)
        if not np.isnan(values[0])
    ]


def _shares(series: Observations) -> tuple[Array, Array]:
    return series.proportions[:, series.ages], series.prediction.proportions[:, series.ages]


def _multinomial(series: Observations, rng: np.random.Generator) -> Array:
    return one_step_ahead(
        *_shares(series), np.where(series.aged, series.data.sample_size, 0.0), rng
    )


def _compositions(model: Model, series: Observations, found: Array) -> list[CompositionResidual]:
    cells = np.dstack([*_shares(series), found])
    return [
        CompositionResidual(series.name, series.kind, model.years[y], age, *values)
        for y in np.flatnonzero(series.aged)
        for age, values in zip(model.ages[series.ages], cells[y].tolist(), strict=True)
    ]


def _tested(series: Observations, quantity: str, values: Sequence[float]) -> list[ResidualTest]:
    finite = np.array(values)[np.isfinite(values)]
    if not len(finite):
        return []
    test, rmse = runs_test(finite), float(np.sqrt(np.mean(finite**2)))
    outcome = (len(finite), rmse, test.runs, test.expected_runs, test.p_value)
    return [ResidualTest(series.name, series.kind, quantity, *outcome)]
