"""Standard errors that allow for both fixed and random effects."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from preystock.dynamics import Array
from preystock.estimation.curvature import Curvature
from preystock.estimation.laplace import Laplace, Mode


class JointErrors:
    """The errors of fixed and latent entries together, by the generalised delta method.

    `fixed` is the marginal curvature, with directions over the whole vector. Those of `curvature`
    also carry the latent entries along.
    """

    def __init__(self, laplace: Laplace, mode: Mode, fixed: Curvature) -> None:
        self._laplace, self._mode, joint = laplace, mode, laplace.joint
        directions = fixed.directions.copy()
        directions[laplace.latent] = 0.0
        moving = np.flatnonzero(directions.any(axis=1))
        response = mode.factor.solve(joint.columns(mode.vector, moving)[joint.latent])
        directions[laplace.latent] = -response[: joint.given] @ directions[moving]
        self.curvature = Curvature(fixed.eigenvalues, directions)

    @cached_property
    def covariance(self) -> Array:
        """The covariance of the whole vector."""
        latent, covariance = self._laplace.latent, self.curvature.covariance
        covariance[np.ix_(latent, latent)] += self._conditional(np.eye(len(latent)))
        return covariance

    def standard_errors(self, estimates: Array, jacobian: Array) -> Array:
        """Return the errors of estimates, from their derivatives in the whole vector."""
        slopes = jacobian.reshape(estimates.size, -1)[:, self._laplace.latent].T
        given = (slopes * self._conditional(slopes)).sum(axis=0).reshape(estimates.shape)
        return np.sqrt(self.curvature.standard_errors(estimates, jacobian) ** 2 + np.abs(given))

    def _conditional(self, right: Array) -> Array:
        """Multiply by the covariance that the latent entries have at known fixed effects."""
        multipliers = self._laplace.joint.size - self._laplace.size
        return self._mode.factor.solve(np.pad(right, ((0, multipliers), (0, 0))))[: len(right)]
