"""Can the model predict? Forecasts of its indices, and refits to data simulated from itself."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from preystock.catch_at_age import Fit, Model, State, peel, refit
from preystock.catch_at_age.sampling import simulated_data
from preystock.diagnostics.refits import Earlier, check_years_removed
from preystock.diagnostics.statistics import mase
from preystock.errors import InputError
from preystock.estimation.replicates import Replicates, require_converged, run_replicates
from preystock.seeds import generator


class Forecast(NamedTuple):
    """An index value, its forecast, and the last value observed before it."""

    series: str
    year: int
    observed: float
    predicted: float
    previous: float


@dataclass(frozen=True)
class Hindcast:
    """Fits by the year they forecast, their forecasts, and each index's MASE on the log scale."""

    runs: Replicates[int, Fit]
    forecasts: tuple[Forecast, ...]
    mase: Mapping[str, float]


@dataclass(frozen=True)
class SelfTest:
    """Refits, numbered from 1, to data simulated from `base`.

    The truth is `base`, but for a state-space fit, whose runs have their own in `truths`.
    """

    base: Fit
    runs: Replicates[int, Fit]
    truths: Mapping[int, State] = field(default_factory=dict)

    def truth(self, run: int) -> State:
        """Return the stock that a run's data came from."""
        return self.truths.get(run, self.base.state)


def hindcast(
    fit: Fit, years: int = 5, *, workers: int = 1, earlier: Earlier | None = None
) -> Hindcast:
    """Forecast the indices of each last year from earlier years and that year's removals."""
    check_years_removed(fit, years, "hindcast years")
    model = fit.model

    def blind_to(year: int) -> Fit:
        removed = model.years[-1] - year
        shorter = earlier(removed) if earlier and removed else peel(model, removed)
        seen = np.array(shorter.years) < year
        # A state-space model fits a composition even where its total is missing.
        indices = tuple(
            replace(
                index,
                observed=np.where(seen, index.observed, np.nan),
                sample_size=index.sample_size * seen,
            )
            for index in shorter.indices
            if np.isfinite(index.observed[:-1]).any()
        )
        return require_converged(refit(fit, replace(shorter, indices=indices)))

    wanted = [year for year in model.years[len(model.years) - years :] if _scorable(model, year)]
    runs = run_replicates(blind_to, wanted, label="Hindcasts", workers=workers)
    forecasts = tuple(row for run in runs.results.values() for row in _forecasts(model, run))
    skill = {}
    for index in model.indices:
        if own := [row[2:] for row in forecasts if row.series == index.name]:
            skill[index.name] = mase(*np.log(own).T)
    return Hindcast(runs, forecasts, skill)


def _scorable(model: Model, year: int) -> dict[str, tuple[float, float]]:
    """The observed and previous values of the indices that have both."""
    pairs = {}
    for index in model.indices:
        values = index.observed[: model.years.index(year) + 1]
        seen = values[np.isfinite(values)]
        if np.isfinite(values[-1]) and len(seen) > 1:
            pairs[index.name] = float(seen[-1]), float(seen[-2])
    return pairs


def _forecasts(model: Model, run: Fit) -> list[Forecast]:
    year = run.model.years[-1]
    pairs = zip(run.model.indices, run.state.indices, strict=True)
    predicted = {index.name: float(prediction.total[-1]) for index, prediction in pairs}
    return [
        Forecast(name, year, observed, predicted[name], previous)
        for name, (observed, previous) in _scorable(model, year).items()
    ]


def self_test(fit: Fit, runs: int = 20, *, seed: int = 1, workers: int = 1) -> SelfTest:
    """Take the fit as the truth, simulate new data from it, and refit.

    A state-space fit's random effects are drawn again too, and its refits have standard errors.
    """
    if runs < 0:
        raise InputError(f"The self-test has {runs} runs, but needs 0 or more.")

    def attempt(run: int) -> tuple[Fit, State | None]:
        rng = generator(seed, "self-test", run)
        if not fit.model.state_space:
            return require_converged(refit(fit, simulated_data(fit, rng))), None
        from preystock.diagnostics.simulation import simulated_stock

        model, truth = simulated_stock(fit, rng)
        # The new data are drawn at an assumed parameter's own value, so it has no error here.
        known = {fit.assumption.name: fit.value(fit.assumption.name)} if fit.assumption else {}
        refitted = require_converged(refit(fit, model, errors=True, hold={**fit.held, **known}))
        # The covariance of hundreds of random effects is not needed again.
        return replace(refitted, covariance=None), truth

    done = run_replicates(attempt, range(1, runs + 1), label="Self-test", workers=workers)
    refits = {run: refitted for run, (refitted, _) in done.results.items()}
    truths = {run: truth for run, (_, truth) in done.results.items() if truth}
    return SelfTest(fit, Replicates(refits, done.failures), truths)
