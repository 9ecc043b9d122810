"""One-step-ahead residuals of a state-space fit: each datum against all that came before it.

Ordinary residuals would be too small and correlated, since the random effects have followed the
data. Here the fixed effects are known, and each datum's predictor is linear in the innovations
about their estimates.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from preystock.catch_at_age import Fit
from preystock.catch_at_age.state_space.innovations import Innovations
from preystock.catch_at_age.state_space.sampling_laws import Law, sampling_laws
from preystock.config.likelihoods import LOGISTIC_NORMALS
from preystock.diagnostics.filtering import Count, Normal, filtered_residuals
from preystock.dynamics import Array

_NUDGE = 1e-6
_ABSENT = 1e-15


class _Datum(NamedTuple):
    """`cell` is 0 for a total, and an age's position plus 1."""

    cell: int
    observed: Normal | Count
    predictor: float
    gradient: Array


def one_step_residuals(fit: Fit, rng: np.random.Generator) -> dict[tuple[str, str], Array]:
    """By series and kind, return rows of years with the total's residual and then each age's."""
    laws = list(sampling_laws(fit))
    slopes, estimates = np.zeros((len(fit.values), 0)), np.zeros(0)
    if fit.random is not None and fit.random.any():
        innovations = Innovations(fit)
        slopes, estimates = innovations.jacobian(fit.values), innovations.at(fit.values)
    predictions = [_log_predictions(law, fit.values) for law in laws]
    found = [np.full(logs.shape, np.nan) for logs, _ in predictions]
    cells, data, means, loadings = [], [], [], []
    for year in range(len(fit.model.years)):
        for place, (law, (logs, local)) in enumerate(zip(laws, predictions, strict=True)):
            reach = local[year] @ slopes[law.prediction.positions[year]]
            for datum in _data(law, year, logs[year]):
                cells.append((place, year, datum.cell))
                data.append(datum.observed)
                loadings.append(datum.gradient @ reach)
                means.append(datum.predictor - loadings[-1] @ estimates)
    # A year's ages go before its totals, which are linear only once the ages are nearly known.
    order = sorted(range(len(cells)), key=lambda i: (cells[i][1], cells[i][2] == 0))
    predictors = np.array(means)[order], np.array(loadings)[order]
    residuals = filtered_residuals([data[i] for i in order], *predictors, rng)
    for i, residual in zip(order, residuals, strict=True):
        place, year, cell = cells[i]
        found[place][year, cell] = residual
    return {(law.series.name, law.series.kind): own for law, own in zip(laws, found, strict=True)}


def _log_predictions(law: Law, values: Array) -> tuple[Array, Array]:
    """Return the log total and counts by year, and their slopes in each year's own variables."""
    term = law.prediction

    def logs(local: Array) -> Array:
        named = term.named(term.evaluate(local))
        return np.log(np.maximum(np.hstack([named["total"], named["counts"]]), 1e-300))

    local = values[term.positions]
    base = logs(local)
    moved = [logs(local + nudge) - base for nudge in _NUDGE * np.eye(local.shape[1])]
    return base, np.dstack(moved) / _NUDGE


def _data(law: Law, year: int, logs: Array) -> Iterator[_Datum]:
    data, unit = law.data, np.eye(len(logs))
    if data.known[year]:
        value = np.log(law.series.data.observed[year]) + data.shift[year]
        yield _Datum(0, Normal(value, np.sqrt(data.variance[year])), logs[0], unit[0])
    if not (size := data.sizes[year]) > 0:
        return
    shares = np.concatenate([[0.0], data.shares[year] * data.kept[year]])
    shares /= shares.sum()
    if data.kind in LOGISTIC_NORMALS:
        yield from _log_ratios(law, shares, logs, law.dispersion / np.sqrt(size))
        return
    # Each age is a draw from the fish not yet given to younger ages, in whole fish.
    ages = np.flatnonzero(data.kept[year]) + 1
    left = np.rint(max(size, 1) * np.cumsum(shares[ages][::-1])[::-1]).astype(int)
    chances = np.exp(logs[ages] - logs[ages].max())
    chances /= chances.sum()
    for i, age in enumerate(ages[:-1]):
        if left[i] and (older := chances[i + 1 :].sum()) > 0 < chances[i]:
            count = Count(left[i] - left[i + 1], left[i], law.dispersion * (chances[i] + older))
            gradient = unit[age] - chances[i + 1 :] @ unit[ages[i + 1 :]] / older
            yield _Datum(age, count, np.log(chances[i] / older), gradient)


def _log_ratios(law: Law, shares: Array, logs: Array, sd: float) -> Iterator[_Datum]:
    """Set each age against the exact oldest, or else against the mean of those older than it."""
    seen, unit = np.flatnonzero(shares > _ABSENT), np.eye(len(logs))
    observed, exact = np.log(np.maximum(shares, _ABSENT)), law.data.kind != "logistic_normal"
    for i, age in enumerate(seen[:-1].tolist()):
        older = seen[-1:] if exact else seen[i + 1 :]
        contrast = unit[age] - unit[older].mean(axis=0)
        spread = sd if exact else sd * np.sqrt(1 + 1 / len(older))
        yield _Datum(age, Normal(contrast @ observed, spread), contrast @ logs, contrast)
