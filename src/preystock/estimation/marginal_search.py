"""Minimising a marginal likelihood over the fixed effects."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from preystock.dynamics import Array
from preystock.errors import ConvergenceError
from preystock.estimation.curvature import Curvature, measure_curvature
from preystock.estimation.descent import Descent
from preystock.estimation.joint_errors import JointErrors
from preystock.estimation.laplace import Laplace, Mode
from preystock.estimation.objective import Objective
from preystock.estimation.parameters import Mask, Parameters
from preystock.estimation.search import Minimum

# Newton steps of the inner search. A count, unlike a clock, gives the same result on any machine.
_BUDGET = 2500
# A larger model's steps cost more, so it gets fewer, down to this many.
_LARGE, _LEAST_BUDGET = 600, 600
# A step that promises 1e-8 moves the estimates by 1e-4 standard errors.
_PHASE_GAIN, _FINAL_GAIN, _SETTLED_GAIN = 1.0, 1e-8, 1e-5
_CHECKS, _POLISHING_STEPS, _NOISE = 4, 6, 1e-9


@dataclass(frozen=True, eq=False)
class Integrated:
    """Where a search ended. `minimum` describes the estimated fixed effects alone.

    `exhausted` says that the search ran out of work, and `steepest` names those effects by the size
    of their gradients.
    """

    values: Array
    objective: float
    max_gradient: float
    converged: bool
    minimum: Minimum
    errors: JointErrors | None
    exhausted: bool
    steepest: tuple[str, ...]


class _Marginal:
    """The objective in the estimated fixed effects; each inner search starts from the best yet."""

    def __init__(
        self, laplace: Laplace, values: Array, free: Mask, dispersion: Mask, budget: int
    ) -> None:
        self.laplace, self.free, self._dispersion = laplace, np.flatnonzero(free), dispersion[free]
        self.last_step = laplace.steps + budget
        self.best = laplace.mode(values)

    @property
    def exhausted(self) -> bool:
        return self.laplace.steps > self.last_step

    def mode(self, x: Array) -> Mode:
        values = self.best.values.copy()
        distance = np.abs(x - values[self.free]).max(initial=0.0)
        values[self.free] = x
        # A long step needs no precise answer, but a point that is asked for again does.
        mode = self.laplace.mode(values, self.best, min(max(1e-3 * distance, 1e-8), 1e-4))
        if (mode.value < self.best.value or distance == 0) and np.isfinite(mode.gradient).all():
            self.best = mode
        return mode

    def evaluate(self, x: Array) -> tuple[float, Array]:
        try:
            if not self.exhausted:
                mode = self.mode(x)
                return mode.value, mode.gradient[self.free]
        except ConvergenceError:
            pass
        return math.inf, np.zeros(len(x))

    def information(self, x: Array) -> Array:
        """Profile the random effects out of the joint Hessian.

        For variances that overshoots; half of it is the average information of mixed models.
        """
        joint, mode, spread = self.laplace.joint, self.best, self._dispersion
        columns = joint.columns(mode.vector, self.free)
        coupled = columns[joint.latent].T @ mode.factor.solve(columns[joint.latent])
        hessian = columns[self.free] - coupled * np.where(spread, 0.5, 1.0)
        hessian = np.nan_to_num(hessian) * np.equal.outer(spread, spread)
        curvatures, directions = np.linalg.eigh(hessian)
        return (directions * np.abs(curvatures)) @ directions.T


@np.errstate(all="ignore")
def integrate(
    laplace: Laplace,
    parameters: Parameters,
    *,
    start: Array | None = None,
    inverse: Array | None = None,
    errors: bool = True,
    dispersion: Mask | None = None,
    phases: bool = True,
    budget: int | None = None,
) -> Integrated:
    """Estimate the fixed effects, within a `budget` of inner Newton steps.

    `parameters` covers the whole vector, with latent entries in phase 0. `dispersion` marks the
    variances and correlations, which only speeds the search, as does the `inverse` curvature of an
    earlier minimum. Not converging is reported in the result.
    """
    free = parameters.estimated
    values = np.array(parameters.start if start is None else start, dtype=float)
    values[free] = np.clip(values, parameters.lower, parameters.upper)[free]
    fixed = parameters.only(free)
    budget = budget or max(_BUDGET * _LARGE // max(len(laplace.latent), _LARGE), _LEAST_BUDGET)
    spread = np.zeros_like(free) if dispersion is None else dispersion
    marginal = _Marginal(laplace, values, free, spread, budget)
    objective, x = Objective(marginal.evaluate, marginal.information), values[free]
    for phase in sorted(set(fixed.phase.tolist()))[:-1] if phases else ():
        descent = Descent(objective, fixed, x, fixed.phase <= phase, _NOISE)
        descent.run(gain=_PHASE_GAIN, slope=0.0)
        x = descent.values
    descent = Descent(objective, fixed, x, fixed.estimated, _NOISE)
    descent.inverse = None if inverse is None else inverse.copy()
    converged = descent.run(gain=_FINAL_GAIN, slope=1e-6)
    curvature = None
    if (errors or not converged) and not marginal.exhausted:
        marginal.last_step += 2 * _CHECKS * len(x)
        curvature, converged = _settled(descent, fixed)
    converged = converged and not marginal.exhausted
    mode = marginal.best
    with suppress(ConvergenceError):
        mode = marginal.mode(descent.x if converged else mode.values[free])
    descent.x, descent.gradient = mode.values[free], mode.gradient[free]
    curvature = curvature if errors and not marginal.exhausted else None
    known = np.eye(len(x)) if descent.inverse is None else descent.inverse
    steepest = descent.max_gradient
    minimum = Minimum(fixed, descent.x, mode.value, steepest, converged, known, curvature)
    joint = None
    if curvature is not None:
        directions = np.zeros((len(values), len(curvature.eigenvalues)))
        directions[free] = curvature.directions
        joint = JointErrors(laplace, mode, replace(curvature, directions=directions))
    order = np.argsort(-np.abs(descent.gradient * ~descent.pressed), kind="stable")
    names = tuple(fixed.names[i] for i in order)
    return Integrated(
        mode.values, mode.value, steepest, converged, minimum, joint, marginal.exhausted, names
    )


def _stretch(descent: Descent) -> float:
    """Lengthen the differences to suit the gradient's rounding, which a tiny variance inflates."""
    one, other = (descent.evaluate(descent.x * (1 + k * 1e-15))[1] for k in (1, 2))
    return float(np.clip(1e10 * np.abs(one - other).max(initial=0.0), 10, 1000))


def _settled(descent: Descent, fixed: Parameters) -> tuple[Curvature, bool]:
    """Measure the Hessian and take its Newton steps, again if they lead anywhere."""
    for _ in range(_CHECKS):
        axes = np.eye(len(descent.x)) if descent.inverse is None else descent.inverse
        curvature = measure_curvature(
            descent.objective, fixed, descent.values, axes, _stretch(descent)
        )
        if not curvature.eigenvalues.size:
            return curvature, True
        descent.value, descent.gradient = descent.evaluate(descent.x)
        before, directions = descent.value, curvature.directions
        descent.adopt((directions * np.abs(curvature.eigenvalues)) @ directions.T)
        descent.steps(_POLISHING_STEPS, _FINAL_GAIN / 1e4, 1e-5)
        if before - descent.value < _SETTLED_GAIN:
            slopes = np.where(descent.pressed, 0.0, descent.gradient) @ directions
            promised = (slopes**2 / np.maximum(np.abs(curvature.eigenvalues), 1e-2)).sum()
            return curvature, bool(promised < 10 * _SETTLED_GAIN and descent.max_gradient < 1)
        descent.run(gain=_FINAL_GAIN, slope=1e-6)
    return curvature, False
