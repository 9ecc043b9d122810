"""The Hessian at a minimum: covariance, and what the data leave undetermined."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from preystock.dynamics import Array
from preystock.estimation.objective import Objective
from preystock.estimation.parameters import Mask, Parameters

# A standard error of 100 on a logarithm or a share is no information at all.
FLAT = 1e-4
_LARGEST_USEFUL_ERROR = 10.0
_ON_BOUND = 1e-8
_ONE_WAY = 100.0


@dataclass(frozen=True, eq=False)
class Curvature:
    """The Hessian's eigenvalues and, as columns over the whole vector, its eigenvectors.

    Parameters that are fixed or on a bound take no part.
    """

    eigenvalues: Array
    directions: Array

    @property
    def flat(self) -> Mask:
        """The directions in which the objective does not rise."""
        return self.eigenvalues < FLAT

    @property
    def positive_definite(self) -> bool:
        return not self.flat.any()

    @property
    def covariance(self) -> Array:
        """The inverse Hessian, with flat directions left out."""
        factor = self.directions[:, ~self.flat] / np.sqrt(self.eigenvalues[~self.flat])
        return factor @ factor.T

    def undetermined(self, parameters: Parameters) -> Mask:
        """Mark parameters in a flat direction, or with an error over 10 or over their range."""
        share_flat = (self.directions[:, self.flat] ** 2).sum(axis=1)
        limit = np.minimum(parameters.upper - parameters.lower, _LARGEST_USEFUL_ERROR)
        return (share_flat > 1e-3) | (self.covariance.diagonal() > limit**2)

    def standard_errors(self, estimates: Array, jacobian: Array) -> Array:
        """Apply the delta method; an estimate that moves along a flat direction gets NaN."""
        slopes = jacobian @ self.directions
        variances = (slopes[..., ~self.flat] ** 2 / self.eigenvalues[~self.flat]).sum(axis=-1)
        drift = np.abs(slopes[..., self.flat]).max(axis=-1, initial=0.0)
        return np.where(drift > 1e-3 * np.abs(estimates) + 1e-9, np.nan, np.sqrt(variances))


def on_bound(parameters: Parameters, values: Array) -> Mask:
    """Mark the estimated parameters that sit on a bound."""
    return parameters.estimated & (_room(parameters, values) <= _ON_BOUND)


def measure_curvature(
    objective: Objective,
    parameters: Parameters,
    values: Array,
    inverse: Array,
    stretch: float = 1.0,
) -> Curvature:
    """Difference the exact gradient along the axes of a rough covariance, `inverse`.

    Along them stiff directions get short steps and flat ones long steps, so that one evaluation
    for each parameter resolves curvatures that differ by a factor of 1e12. A noisy gradient needs
    the steps to `stretch`, and long ones are taken both ways.
    """
    inside = parameters.estimated & ~on_bound(parameters, values)
    variances, axes = np.linalg.eigh(inverse[np.ix_(inside, inside)])
    reach = np.abs(axes / _room(parameters, values)[inside, None]).max(axis=0, initial=1e-9)
    lengths = stretch * np.clip(1e-6 * np.sqrt(np.abs(variances)), 1e-10, 1e-4)
    lengths = np.minimum(lengths, 0.5 / reach)
    basis = np.zeros((len(values), len(lengths)))
    basis[inside] = axes
    gradient = objective.evaluate(values)[1]
    changes = np.zeros(basis.T.shape)
    for row, step in zip(changes, (basis * lengths).T, strict=True):
        ahead = objective.evaluate(values + step)[1]
        if stretch > _ONE_WAY:
            row[inside] = (ahead - objective.evaluate(values - step)[1])[inside] / 2
        else:
            row[inside] = (ahead - gradient)[inside]
    rotated = np.nan_to_num(changes / lengths[:, None]) @ basis
    # Each pair of axes is measured twice; the longer step has the less rounding error.
    weighted = rotated * lengths[:, None] ** 2
    symmetric = (weighted + weighted.T) / (lengths[:, None] ** 2 + lengths**2)
    eigenvalues, rotation = np.linalg.eigh(symmetric)
    return Curvature(eigenvalues, basis @ rotation)


def jacobian(function: Callable[[Array], Array], parameters: Parameters, values: Array) -> Array:
    """Difference `function` in each estimated parameter; the last axis runs over the vector."""
    base = function(values)
    slopes = np.zeros((len(values), *base.shape))
    for position in np.flatnonzero(parameters.estimated):
        moved = values.copy()
        step = 1e-7 if values[position] + 1e-7 <= parameters.upper[position] else -1e-7
        moved[position] += step
        slopes[position] = (function(moved) - base) / step
    return np.moveaxis(slopes, 0, -1)


def _room(parameters: Parameters, values: Array) -> Array:
    return np.minimum(values - parameters.lower, parameters.upper - values)
