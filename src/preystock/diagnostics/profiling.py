"""Likelihood profiles: refits with one quantity held at each of several values."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from preystock.catch_at_age import Fit, refit
from preystock.errors import InputError
from preystock.estimation.replicates import Replicates, require_converged, run_replicates

# Half the 95% point of chi-squared with one degree of freedom.
INTERVAL_RISE = 1.92
# Quantities that are the exponential of the first of these parameters that a model has.
_LOG_PARAMETERS = {
    "scale": ("log_sr_scaler", "log_mean_recruits", "log_bh_a"),
    "natural_mortality": ("log_M",),
    "process_error": ("log_sigma_N", "log_sigma_R"),
    "consumption_scale": ("log_consumption_scale",),
}
_WIDEST_LOG_SCALE = 3.0


@dataclass(frozen=True)
class Profile:
    """Fits by the value held, in rising order; each has its objective by component."""

    quantity: str
    runs: Replicates[float, Fit]


def profile(fit: Fit, quantity: str, values: Iterable[float]) -> Profile:
    """Refit with a quantity held at each value, working outwards from the fit's own.

    `quantity` is `"scale"` (unfished recruits or SSB, whichever the model has as its scaler),
    `"natural_mortality"` (its mean, keeping its pattern) or the name of any parameter. A
    state-space model's scale is its mean recruitment, or its curve's slope. It also has
    `"process_error"` (of survival, or else of recruitment) and perhaps `"consumption_scale"`.
    """
    own = _value(fit, quantity)
    done = {own: fit}

    def attempt(value: float) -> Fit:
        nearest = min(done, key=lambda known: abs(known - value))
        done[value] = require_converged(_held(fit, done[nearest], quantity, value))
        return done[value]

    outwards = sorted(set(map(float, values)), key=lambda value: abs(value - own))
    return _joined(quantity, [run_replicates(attempt, outwards, label=f"Profile of {quantity}")])


def profiles(fit: Fit, points: int = 9) -> tuple[Profile, ...]:
    """Profile stock size, steepness from 0.3 to 1, and residual M from 0.5 to 1.5 of its value.

    A state-space model has its process error and any scale of consumption in place of steepness.
    """
    if points < 3:
        raise InputError(f"A profile needs 3 or more points, not {points}.")
    mortality = _value(fit, "natural_mortality")
    free = fit.parameters.named(fit.parameters.estimated)
    names = ["scale", "process_error", "consumption_scale"]
    if fit.model.state_space:
        found = [_log_profile(fit, name, points) for name in names if _parameter(fit, name) in free]
    else:
        found = [
            _log_profile(fit, "scale", points),
            profile(fit, "steepness", np.linspace(0.3, 1, points)),
        ]
    return (*found, profile(fit, "natural_mortality", mortality * np.linspace(0.5, 1.5, points)))


def _log_profile(fit: Fit, quantity: str, points: int) -> Profile:
    """Cover three standard errors each way, and farther on a side that has not yet risen."""
    at, own = fit.parameters.position(_parameter(fit, quantity)), _value(fit, quantity)
    se = 0.0 if fit.covariance is None else math.sqrt(fit.covariance[at, at])
    reach = min(3 * se, _WIDEST_LOG_SCALE / 2) if se > 0 else 0.5

    def at_offsets(offsets: Iterable[float]) -> Replicates[float, Fit]:
        lower, upper = fit.parameters.lower[at], fit.parameters.upper[at]
        inside = [offset for offset in offsets if lower < fit.values[at] + offset < upper]
        return profile(fit, quantity, own * np.exp(inside)).runs

    parts = [at_offsets(np.linspace(-reach, reach, points))]
    for offset, outermost in ((-reach, min), (reach, max)):
        while 2 * abs(offset) <= _WIDEST_LOG_SCALE:
            fits = _joined(quantity, parts).runs.results
            lowest = min((run.objective for run in fits.values()), default=0.0)
            if not fits or fits[outermost(fits)].objective - lowest > INTERVAL_RISE:
                break
            offset *= 2
            parts.append(at_offsets([offset]))
    return _joined(quantity, parts)


def _parameter(fit: Fit, quantity: str) -> str:
    """The parameter that is a quantity's logarithm, or else the quantity itself."""
    names = _LOG_PARAMETERS.get(quantity, ())
    return next((name for name in names if name in fit.parameters.names), quantity)


def _value(fit: Fit, quantity: str) -> float:
    if (name := _parameter(fit, quantity)) == "natural_mortality":
        return float(fit.model.natural_mortality.mean())
    return fit.value(name) if name == quantity else math.exp(fit.value(name))


def _held(base: Fit, nearest: Fit, quantity: str, value: float) -> Fit:
    if quantity in _LOG_PARAMETERS and not value > 0:
        raise InputError(f"{quantity} cannot be held at {value:g}: it must be above 0.")
    if (name := _parameter(base, quantity)) == "natural_mortality":
        mortality = base.model.natural_mortality * value / _value(base, quantity)
        return refit(nearest, replace(base.model, natural_mortality=mortality))
    return refit(nearest, hold={**base.held, name: value if name == quantity else math.log(value)})


def _joined(quantity: str, parts: list[Replicates[float, Fit]]) -> Profile:
    results = {value: run for part in parts for value, run in part.results.items()}
    failures = {value: reason for part in parts for value, reason in part.failures.items()}
    return Profile(quantity, Replicates(dict(sorted(results.items())), failures))
