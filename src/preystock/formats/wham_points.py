"""F40% and its SSB for a state-space fit, as WHAM defines them, with standard errors."""

import math
from collections.abc import Mapping

import numpy as np

from preystock.catch_at_age import Fit
from preystock.catch_at_age.state import split_mortality
from preystock.catch_at_age.state_space.fitting import state_space_problem
from preystock.dynamics import Array, spawners_per_recruit
from preystock.reference_points.search import first_zero

RECENT_YEARS = 5
_SHARE, _NUDGE = 0.4, 1e-6


def f40_with_errors(fit: Fit) -> dict[str, tuple[float, float]]:
    """Return the estimates and errors of `F40` and `SSB40`, which are NaN where undefined.

    The errors carry those of recent selectivity and mortality, and of mean recruitment.
    """
    model, problem = fit.model, state_space_problem(fit.model)
    ages, recent = len(model.ages), slice(-RECENT_YEARS, None)
    weight = 1.0 if model.maturity_is_fecundity else model.spawning_weight[recent].mean(axis=0)
    fecundity = model.maturity[recent].mean(axis=0) * weight

    def yearly(outputs: Mapping[str, Array]) -> Array:
        f = split_mortality(problem.stock.form, outputs)[0]
        return np.hstack([f, outputs["z"] - f, outputs["numbers"][:, :1]]).T

    def means(rows: Array) -> Array:
        return np.concatenate([rows[:-1, recent].mean(axis=1), rows[-1:].mean(axis=1)])

    def spawners(inputs: Array, f: Array | float) -> Array:
        z = inputs[ages:-1] + np.multiply.outer(f, inputs[:ages] / inputs[peak])
        return np.asarray(spawners_per_recruit(z, fecundity, model.spawning_time))

    def excess(inputs: Array, f: Array | float) -> Array:
        return spawners(inputs, f) - _SHARE * spawners(inputs, 0.0)

    inputs = means(yearly(problem.outputs(fit.values)))
    peak = int(inputs[:ages].argmax())
    f40 = first_zero(lambda f: excess(inputs, f))
    if f40 is None or not math.isfinite(f40):
        return dict.fromkeys(("F40", "SSB40"), (math.nan, math.nan))
    slope = (excess(inputs, f40 + _NUDGE) - excess(inputs, f40)) / _NUDGE

    def points(moved: Array) -> Array:
        f = f40 - (excess(moved, f40) - excess(inputs, f40)) / slope
        return np.array([f, spawners(moved, f) * moved[-1]])

    estimates, errors = points(inputs), np.full(2, math.nan)
    if fit.covariance is not None:
        moves = means(problem.slopes(fit.values, yearly))
        steps = _NUDGE * np.where(inputs > 0, inputs, 1.0)
        changes = np.array([points(inputs + step) - estimates for step in np.diag(steps)])
        jacobian = (changes.T / steps) @ moves
        errors = np.sqrt(((jacobian @ fit.covariance) * jacobian).sum(axis=1))
    pairs = zip(estimates.tolist(), errors.tolist(), strict=True)
    return dict(zip(("F40", "SSB40"), pairs, strict=True))
