"""Refits with less data or from other starts: retrospective, jitter and leaving out an index."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from functools import partial

from preystock.catch_at_age import Fit, Model, Trajectory, peel, refit
from preystock.catch_at_age import fit as fit_model
from preystock.dynamics import Array
from preystock.errors import InputError
from preystock.estimation.jitter import Jitter, run_jitters
from preystock.estimation.replicates import Replicates, require_converged, run_replicates
from preystock.estimation.retrospective import Retrospective, run_peels

Earlier = Callable[[int], Model]
"""Gives the model as it would have stood so many years ago."""


@dataclass(frozen=True)
class LeaveOut:
    """Fits by the name of the index that each lacks."""

    base: Fit
    runs: Replicates[str, Fit]


def retrospective(
    fit: Fit,
    peels: int = 5,
    *,
    errors: bool = False,
    workers: int = 1,
    earlier: Earlier | None = None,
) -> Retrospective[Fit]:
    """Refit without the last 1 to `peels` years; `rho` has each series of a `Trajectory`.

    `earlier` replaces `peel` where inputs such as consumption must be estimated anew.
    """
    check_years_removed(fit, peels, "peels")
    shorter = earlier or partial(peel, fit.model)
    return run_peels(
        fit,
        lambda years: refit(fit, shorter(years), errors=errors),
        peels,
        _yearly_series,
        workers=workers,
    )


def jitter(
    fit: Fit, runs: int = 10, *, spread: float = 0.25, seed: int = 1, workers: int = 1
) -> Jitter[Fit]:
    """Search again, phase by phase, from starts scattered about the estimates."""
    return run_jitters(
        fit,
        fit.parameters,
        fit.values,
        lambda start: fit_model(fit.model, start=start, hold=fit.held, errors=False),
        runs,
        seed=seed,
        spread=spread,
        workers=workers,
    )


def leave_out(fit: Fit, *, workers: int = 1) -> LeaveOut:
    """Refit without each index in turn, its age compositions included."""

    def without(name: str) -> Fit:
        kept = tuple(index for index in fit.model.indices if index.name != name)
        return require_converged(refit(fit, replace(fit.model, indices=kept)))

    names = [index.name for index in fit.model.indices]
    return LeaveOut(fit, run_replicates(without, names, label="Indices left out", workers=workers))


def usual_years(fit: Fit) -> int:
    """Return how many years to peel or forecast when nobody says: five, or fewer of a short fit."""
    return min(5, (len(fit.model.years) - 1) // 2)


def check_years_removed(fit: Fit, count: int, what: str) -> None:
    """Refuse to remove so many years that no model is left."""
    years = len(fit.model.years)
    if not 0 <= count <= years - 2:
        raise InputError(
            f"{count} {what} cannot be taken from a model of {years} years. "
            f"Ask for 0 to {years - 2}."
        )


def _yearly_series(fit: Fit) -> dict[str, Array]:
    return {field.name: getattr(fit.state, field.name) for field in fields(Trajectory)}
