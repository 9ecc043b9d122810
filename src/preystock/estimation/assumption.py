"""The error of a parameter that is assumed, and that the data are not allowed to move.

The model is refitted across the parameter's prior, and the refits are mixed with the prior's own
weights. This is modular, or "cut", inference.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from statistics import NormalDist

import numpy as np

from preystock.dynamics import Array
from preystock.errors import ConvergenceError
from preystock.estimation.laplace import Laplace
from preystock.estimation.marginal_search import Integrated, integrate
from preystock.estimation.parameters import Mask, Parameters

# The refits on each side of the median, in prior SDs; the second is at a 90% interval's end.
_STEPS = np.array([0.5, 1.0, 1.5]) * NormalDist().inv_cdf(0.95)
_EQUALLY_LIKELY = np.array([NormalDist().inv_cdf((i + 0.5) / 100) for i in range(100)])
_HALVINGS = 25


@dataclass(frozen=True, eq=False)
class Assumption:
    """Fits with the parameter `name` at several `deviates` of its normal prior, whose SD is `sd`.

    `values` has the whole vector of each. Between the fits results are interpolated, and beyond
    them they stay as in the outermost. The `objectives` include the prior.
    """

    name: str
    sd: float
    deviates: Array
    values: Array
    objectives: Array

    @property
    def complete(self) -> bool:
        """Whether the refits reach both ends of the prior's 90% interval."""
        return bool(min(-self.deviates[0], self.deviates[-1]) >= _STEPS[1])

    def between(self, results: Array, deviates: Array) -> Array:
        """Interpolate `results`, which have a row for each fit, to a row for each of `deviates`."""
        weights = [np.interp(deviates, self.deviates, row) for row in np.eye(len(self.deviates))]
        return np.tensordot(weights, results, axes=(0, 0))

    def mean_square(self, results: Array) -> Array:
        """Return the mean squared distance of the results from those at the prior's median."""
        changes = self.between(results, _EQUALLY_LIKELY) - results[self.deviates == 0]
        return np.asarray((changes**2).mean(axis=0))

    def quantile(self, results: Array, errors: Array, deviate: float) -> Array:
        """Return the quantile at a normal `deviate`, if each fit's results also have `errors`."""
        from scipy.special import ndtr

        means, errors = self.between(results, _EQUALLY_LIKELY), np.maximum(errors, 1e-12)
        share, reach = ndtr(deviate), deviate * errors
        low, high = means.min(axis=0) + reach, means.max(axis=0) + reach
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            short = ndtr((middle - means) / errors).mean(axis=0) < share
            low, high = np.where(short, middle, low), np.where(short, high, middle)
        return np.asarray((low + high) / 2)

    def preferred(self) -> tuple[float, float]:
        """Return how far the data would move the parameter if they might, and its error then.

        Both come from a spline through the objectives, which goes on as a parabola beyond them.
        """
        from scipy.interpolate import CubicSpline

        if len(self.deviates) < 3:
            return np.nan, np.nan
        curve, grid = (
            CubicSpline(self.deviates, self.objectives),
            np.linspace(*self.deviates[[0, -1]]),
        )
        lowest = grid[curve(grid).argmin()]
        # Data cannot leave it less certain than the prior alone does.
        curvature = max(float(curve(lowest, 2)), 1.0)
        return self.sd * float(lowest - curve(lowest, 1) / curvature), self.sd / curvature**0.5


def refit_across_prior(
    laplace: Laplace,
    parameters: Parameters,
    found: Integrated,
    name: str,
    sd: float,
    dispersion: Mask,
) -> Assumption:
    """Work outwards from the fit `found`, on each side until a refit fails."""
    at, done = parameters.position(name), {0.0: found}
    search = partial(integrate, laplace, parameters, errors=False, dispersion=dispersion)

    def refitted(last: Integrated, deviate: float) -> Integrated | None:
        start = last.values.copy()
        start[at] = found.values[at] + sd * deviate
        for inverse in (last.minimum.inverse_curvature, None):
            with suppress(ConvergenceError):
                if (new := search(start=start, inverse=inverse, phases=inverse is None)).converged:
                    return new
        return None

    for side in (-_STEPS, _STEPS):
        last = found
        for deviate in side.tolist():
            if (new := refitted(last, deviate)) is None:
                break
            done[deviate] = last = new
    fits = [done[deviate] for deviate in sorted(done)]
    values, objectives = [one.values for one in fits], [one.objective for one in fits]
    return Assumption(name, sd, np.array(sorted(done)), np.array(values), np.array(objectives))
