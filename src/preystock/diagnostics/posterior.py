"""The posterior of a catch-at-age model, and whether its chains can be trusted."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np

from preystock.catch_at_age import Fit, Trajectory, log_density, state_at
from preystock.diagnostics.plateau import SCALER, Plateau, plateau
from preystock.dynamics import Array
from preystock.errors import ConvergenceError
from preystock.estimation.replicates import Replicates
from preystock.estimation.sampling import Chain, mixing, sample

_SERIES = tuple(field.name for field in fields(Trajectory))
_SUMMARISED = ("ssb", "recruits", "f", "m2")
_R_HAT_LIMIT = 1.01
_EFFECTIVE_PER_CHAIN = 100
# This much in one tail would move the end of a 90% interval.
_OPEN_SHARE = 0.025


class Summary(NamedTuple):
    """A parameter, or one `year` of a series; `estimate` is its value in the best fit."""

    quantity: str
    year: int | None
    estimate: float
    median: float
    q05: float
    q95: float
    r_hat: float
    ess_bulk: float
    ess_tail: float


@dataclass(frozen=True, eq=False)
class Posterior:
    """Draws of the parameters `names`, and of yearly `series` by chain, draw and year.

    If the data leave the posterior `open`, its quantiles would be those of a bound, and the
    summary has no `q05` or `q95`.
    """

    names: tuple[str, ...]
    chains: Replicates[int, Chain]
    series: Trajectory
    summary: tuple[Summary, ...]
    warnings: tuple[str, ...]
    open: bool = False


def mcmc(
    fit: Fit,
    draws: int = 1000,
    *,
    chains: int = 4,
    warmup: int = 300,
    target_accept: float = 0.8,
    seed: int = 1,
    workers: int = 1,
) -> Posterior:
    """Sample with NUTS, taking the objective as the posterior and flat priors within the bounds."""
    parameters, density = fit.parameters, log_density(fit)
    free, whole = np.flatnonzero(parameters.estimated), fit.values.copy()

    def objective(values: Array) -> tuple[float, Array]:
        whole[free] = values
        value, gradient = density(whole)
        return -value, -gradient[free]

    runs = sample(
        objective,
        fit.values[free],
        parameters.lower[free],
        parameters.upper[free],
        chains=chains,
        draws=draws,
        warmup=warmup,
        target_accept=target_accept,
        seed=seed,
        workers=workers,
    )
    if len(runs.results) < 2:
        raise ConvergenceError(
            f"{len(runs.failures)} of {chains} MCMC chains failed: the first "
            f"{next(iter(runs.failures.values()))}. Check the fit's warnings."
        )
    values = np.array([chain.values for chain in runs.results.values()])
    series = _series(fit, values)
    summary = _summary(fit, values, series)
    warnings = list(_warnings(runs, summary))
    level = plateau(fit)
    is_open = level is not None and level.share > _OPEN_SHARE
    if level and (is_open or any(chain.divergences for chain in runs.results.values())):
        warnings.insert(0, _open_direction(level))
    if is_open:
        summary = tuple(row._replace(q05=np.nan, q95=np.nan) for row in summary)
    names = parameters.named(parameters.estimated)
    return Posterior(names, runs, series, summary, tuple(warnings), is_open)


def _open_direction(level: Plateau) -> str:
    return (
        f"The data set no upper limit on unfished size ({SCALER}). Far above the stock's range the "
        f"stock–recruit curve is a straight line, and the objective stays {level.rise:.1f} above "
        f"its minimum, with {level.ssb_ratio:.2g} times the last SSB. Roughly "
        f"{100 * level.share:.2g}% of the posterior lies there, a share that only the "
        "parameter's bound decides. More draws cannot mend that; a prior on unfished size can."
    )


def _series(fit: Fit, values: Array) -> Trajectory:
    whole = fit.values.copy()
    found = np.empty((len(_SERIES), *values.shape[:2], len(fit.model.years)))
    for chain, draw in np.ndindex(values.shape[:2]):
        whole[fit.parameters.estimated] = values[chain, draw]
        state = state_at(fit, whole)
        found[:, chain, draw] = [getattr(state, name) for name in _SERIES]
    return Trajectory(*found)


def _summary(fit: Fit, values: Array, series: Trajectory) -> tuple[Summary, ...]:
    free = fit.parameters.estimated
    names = [name for name in _SUMMARISED if getattr(fit.state, name).any()]
    labels: list[tuple[str, int | None]] = [(name, None) for name in fit.parameters.named(free)]
    labels += [(name, year) for name in names for year in fit.model.years]
    draws = np.dstack([values, *(getattr(series, name) for name in names)])
    estimates = np.concatenate([fit.values[free], *(getattr(fit.state, name) for name in names)])
    quantiles = np.quantile(draws, [0.5, 0.05, 0.95], axis=(0, 1))
    rows = np.vstack([estimates, quantiles, *mixing(draws)]).T.tolist()
    return tuple(Summary(*label, *row) for label, row in zip(labels, rows, strict=True))


def _warnings(runs: Replicates[int, Chain], summary: tuple[Summary, ...]) -> Iterator[str]:
    chains = runs.results.values()
    if divergent := sum(chain.divergences for chain in chains):
        yield (
            f"{divergent} draws diverged, so part of the posterior may be missed. Raise the "
            "target acceptance, or give a prior to parameters that the data barely determine."
        )
    if cut := sum(chain.at_max_depth for chain in chains):
        yield f"{cut} draws reached the longest path allowed, which slows mixing."
    judged = [row for row in summary if np.isfinite(row.r_hat)]
    if not judged:
        yield "The chains did not move, so the draws say nothing about the posterior."
        return
    worst = max(judged, key=lambda row: row.r_hat)
    if worst.r_hat > _R_HAT_LIMIT:
        yield (
            f"The chains disagree: R-hat is {worst.r_hat:.3f} for {_named(worst)}, above "
            f"{_R_HAT_LIMIT}. Take more draws."
        )
    slowest = min(judged, key=lambda row: min(row.ess_bulk, row.ess_tail))
    effective = min(slowest.ess_bulk, slowest.ess_tail)
    if effective < _EFFECTIVE_PER_CHAIN * len(chains):
        yield (
            f"There are only {effective:.0f} effective samples of {_named(slowest)}, under "
            f"{_EFFECTIVE_PER_CHAIN} a chain. Take more draws."
        )


def _named(row: Summary) -> str:
    return row.quantity if row.year is None else f"{row.quantity} in {row.year}"
