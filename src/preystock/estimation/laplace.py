"""Laplace's approximation to a marginal likelihood, with its exact gradient."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from preystock.dynamics import Array, Values
from preystock.errors import ConvergenceError
from preystock.estimation.chain import GLOBAL, Factor
from preystock.estimation.elements import Term
from preystock.estimation.joint import Joint

_TOLERANCE = 1e-8
_ITERATIONS, _WARM_ITERATIONS = 150, 25
_LONGEST_STEP = 3.0
# So short a Newton step is taken on trust: rounding or a curved equation may hide its gain.
_TRUSTED_STEP = 0.02
_MULTIPLIER_SCALE = 0.02


@dataclass(frozen=True, eq=False)
class Mode:
    """The most likely random effects at some fixed effects, and the marginal objective there.

    `vector` is `values` followed by the equations' multipliers. `gradient` is zero in the latent
    entries.
    """

    values: Array
    value: float
    gradient: Array
    vector: Array
    factor: Factor


class Laplace:
    """The negative log likelihood of `terms`, with the random effects integrated out.

    `latent` lists the random effects and the entries that equations define, in a vector of `size`.
    `stages` puts them in order, usually by year, so that a term spans few stages. An equation may
    read only its own stage and earlier ones. `steps` counts the Newton steps taken so far.
    """

    def __init__(
        self, terms: Sequence[Term], size: int, latent: Values, stages: Values = None
    ) -> None:
        self.terms, self.size, self.latent = terms, size, np.asarray(latent, dtype=int)
        self._stages = np.broadcast_to(GLOBAL if stages is None else stages, self.latent.shape)
        self._equations = [(term.defines, term) for term in terms if term.defines is not None]
        self.random = np.zeros(size, dtype=bool)
        self.random[self.latent] = True
        for defined, _ in self._equations:
            self.random[defined] = False
        self.steps = 0

    @cached_property
    def joint(self) -> Joint:
        """The derivatives, built when first needed."""
        return Joint(self.terms, self.size, self.latent, self._stages.astype(int))

    def completed(self, values: Array) -> Array:
        """Return the vector with the entries that the equations define worked out."""
        values = np.array(values, dtype=float)
        for _ in range(len(self.latent)):
            before = values.copy()
            for defined, term in self._equations:
                values[defined] = term.values(values).reshape(defined.shape)
            if not np.abs(values - before).max() > 1e-14:
                break
        return values

    @np.errstate(all="ignore")
    def mode(
        self,
        values: Array,
        near: Mode | None = None,
        tolerance: float = _TOLERANCE,
        *,
        with_gradient: bool = True,
    ) -> Mode:
        """Search from the latent `values`, or from where the mode `near` predicts them.

        Raises `ConvergenceError` if the random effects have no most likely value. The gradient
        needs third derivatives, whose graph takes longest to build; without it, it is NaN.
        """
        joint = self.joint
        if near is None:
            vector = np.concatenate([self.completed(values), np.zeros(joint.size - self.size)])
        else:
            vector = self._predicted(values, near)
        vector, value, step, factor = self._search(
            vector, tolerance, _ITERATIONS if near is None else _WARM_ITERATIONS
        )
        gradient, unstepped = np.full(joint.size, np.nan), 0.0
        if with_gradient:
            direct, curved = joint.gradients(vector, factor.inverse_cells)
            # The last Newton step is too short to take, but its effects count to first order.
            response = np.zeros(joint.size)
            response[joint.latent] = step - factor.solve(curved[joint.latent])
            gradient = direct + curved + joint.product(vector, response)
            gradient[joint.latent] = 0.0
            unstepped = (direct / 2 + curved)[joint.latent] @ step
        value += unstepped + factor.half_log_determinant
        value -= self.random.sum() * math.log(2 * math.pi) / 2
        vector[joint.latent] += step
        return Mode(vector[: self.size], float(value), gradient[: self.size], vector, factor)

    def _predicted(self, values: Array, near: Mode) -> Array:
        joint, change = self.joint, np.zeros(self.joint.size)
        change[: self.size] = values - near.values
        change[joint.latent] = 0.0
        response = -near.factor.solve(joint.product(near.vector, change)[joint.latent])
        longest = np.abs(response[: joint.given]).max(initial=_LONGEST_STEP)
        vector = np.concatenate([values, near.vector[self.size :]])
        vector[joint.latent] = near.vector[joint.latent] + response * _LONGEST_STEP / longest
        return vector

    def _search(
        self, vector: Array, tolerance: float, iterations: int
    ) -> tuple[Array, float, Array, Factor]:
        joint, damping = self.joint, 0.0
        value, slopes, cells = joint.newton(vector)
        scale = np.where(joint.latent < self.size, 1.0, _MULTIPLIER_SCALE)
        for _ in range(iterations):
            if not math.isfinite(value + slopes.sum()):
                break
            factor, damping = self._factor(cells, damping)
            step = -factor.solve(slopes)
            if not damping and np.abs(step * scale).max(initial=0.0) < tolerance:
                return vector, value, step, factor
            vector, (value, slopes, cells) = self._move(vector, value, slopes, step, not damping)
        raise ConvergenceError("The random effects have no most likely value at these parameters.")

    def _factor(self, cells: Array, last: float) -> tuple[Factor, float]:
        """Add to the diagonal as little as makes the Hessian that of a minimum."""
        joint, damping = self.joint, 0.0
        while damping < 1e12:
            self.steps += 1
            try:
                added = np.where(joint.latent < self.size, damping, 0.0) if damping else None
                return Factor(joint.chain, cells, added), damping
            except np.linalg.LinAlgError:
                damping = 8 * damping or (last / 4 if last else 1.0)
        raise ConvergenceError("The likelihood has no finite curvature at these parameters.")

    def _move(
        self, vector: Array, value: float, slopes: Array, step: Array, newton: bool
    ) -> tuple[Array, tuple[float, Array, Array]]:
        """Shorten the step until the likelihood, with a charge for unmet equations, improves."""
        joint, given = self.joint, self.joint.given
        charge = 1.5 * np.abs(vector[self.size :] + step[given:])

        def merit(at: Array, total: float, gradient: Array) -> float:
            unmet = gradient[given:]
            return float(total - at[self.size :] @ unmet + charge @ np.abs(unmet))

        before, longest = merit(vector, value, slopes), np.abs(step[:given]).max()
        length = _LONGEST_STEP / max(longest, _LONGEST_STEP)
        for _ in range(20):
            moved = vector.copy()
            moved[joint.latent] += length * step
            found = joint.newton(moved)
            allowed = math.inf if newton and longest < _TRUSTED_STEP else 1e-12 * abs(before)
            if merit(moved, found[0], found[1]) - before < allowed:
                return moved, found
            length *= 0.4
        raise ConvergenceError("The random effects have no most likely value at these parameters.")
