"""Quasi-Newton descent within bounds, restarted from measured curvature."""

from __future__ import annotations

import math

import numpy as np

from preystock.dynamics import Array
from preystock.estimation.objective import Objective
from preystock.estimation.parameters import Mask, Parameters

# Parameters are logarithms, shares or ages, so one length suits them all.
_LONGEST_STEP = 2.0
_LEAST_DAMPING = 1e-7
# A bound is approached in stages, since a curve can go flat on it and trap the search.
# A bound of zero takes more stages, since a logarithm may lie behind it.
_APPROACH, _REACH, _REACH_OF_ZERO = 0.9, 0.05, 1e-6
_STEPS_PER_INFORMATION = 20
_ROUNDING = 2e-14
_ROUNDS = 200


class Descent:
    """The state of a search over the `free` parameters; `inverse` estimates their covariance.

    A line search gives up once it could gain no more than the objective's `noise`.
    """

    def __init__(
        self,
        objective: Objective,
        parameters: Parameters,
        start: Array,
        free: Mask,
        noise: float = 0.0,
    ) -> None:
        self.objective, self._noise = objective, noise
        self.free = np.flatnonzero(free)
        self.lower, self.upper = parameters.lower[free], parameters.upper[free]
        self._reach = np.where(self.lower == 0, _REACH_OF_ZERO, _REACH)
        self._values = np.array(start, dtype=float)
        self.x = np.clip(self._values[free], self.lower, self.upper)
        self.value, self.gradient = self.evaluate(self.x)
        self.inverse: Array | None = None
        self._damping = 0.0
        self.rounds_left = _ROUNDS

    @property
    def values(self) -> Array:
        """The whole parameter vector."""
        self._values[self.free] = self.x
        return self._values.copy()

    @property
    def pressed(self) -> Mask:
        """Which parameters the gradient holds against a bound."""
        return np.where(self.gradient > 0, self.x <= self.lower, self.x >= self.upper)

    @property
    def max_gradient(self) -> float:
        """The steepest slope that a step could follow."""
        return float(np.abs(self.gradient[~self.pressed]).max(initial=0.0))

    def evaluate(self, x: Array) -> tuple[float, Array]:
        """Return the value, infinite where it or the gradient is undefined, and the gradient."""
        self._values[self.free] = x
        value, gradient = self.objective.evaluate(self._values)
        gradient = gradient[self.free]
        return (value if math.isfinite(value + gradient.sum()) else math.inf), gradient

    def run(self, *, gain: float, slope: float) -> bool:
        """Descend until a step promises less than `gain` or no gradient exceeds `slope`."""
        cheap = self.objective.information is not None
        if not self.free.size or self.value == math.inf:
            return self.value < math.inf
        while self.rounds_left:
            self.rounds_left -= 1
            before, fresh = self.value, self.inverse is None
            if fresh:
                self.adopt(self.curvature())
            steps = (_STEPS_PER_INFORMATION if cheap else 10 + len(self.x) // 3) if fresh else 200
            if self.steps(steps, gain, slope):
                return True
            if fresh and before - self.value <= _ROUNDING * abs(before):
                return self.max_gradient < 1e3 * slope
            self.inverse = None
        return False

    def adopt(self, hessian: Array) -> None:
        """Go on with this positive semi-definite curvature, damped until its step is short."""
        pressed = np.flatnonzero(self.pressed)
        hessian = np.where(np.isfinite(hessian), hessian, 0.0)
        # The relative part keeps the inverse positive in spite of rounding.
        diagonal = np.abs(hessian.diagonal()) * (1 + 1e-12) + self.pressed
        hessian[pressed], hessian[:, pressed] = 0.0, 0.0
        slopes = np.where(self.pressed, 0.0, self.gradient)
        self._damping = max(self._damping / 100, _LEAST_DAMPING)
        while True:
            np.fill_diagonal(hessian, diagonal + self._damping)
            length = np.abs(np.linalg.solve(hessian, slopes)).max() / _LONGEST_STEP
            if not length > 1:
                break
            self._damping *= max(4.0, length)
        inverse = np.linalg.inv(hessian)
        self.inverse = (inverse + inverse.T) / 2

    def move(self, step: Array) -> bool:
        """Go as far along `step` as lowers the objective; say whether that was possible."""
        slope = float(self.gradient @ step)
        length = min(1.0, _LONGEST_STEP / np.abs(step).max())
        allowance = _ROUNDING * abs(self.value)
        for _ in range(25):
            x = np.minimum(np.maximum(self.x + length * step, self.lower), self.upper)
            value, gradient = self.evaluate(x)
            rise = value - self.value
            if rise <= 1e-4 * length * slope + allowance:
                self.x, self.value, self.gradient = x, value, gradient
                return True
            length *= min(0.5, max(0.1, -0.5 * slope * length / (rise - slope * length)))
            if abs(slope) * length < self._noise:
                break
        return False

    def curvature(self) -> Array:
        """Return a positive semi-definite estimate of the Hessian here."""
        if self.objective.information is not None:
            return self.objective.information(self.values)[np.ix_(self.free, self.free)]
        steps = np.where(self.x + 1e-7 > self.upper, -1e-7, 1e-7)
        changes = [self.evaluate(self.x + step)[1] - self.gradient for step in np.diag(steps)]
        hessian = np.array(changes) / steps[:, None]
        hessian = (hessian + hessian.T) / 2
        curvatures, directions = np.linalg.eigh(np.where(np.isfinite(hessian), hessian, 0.0))
        return (directions * np.abs(curvatures)) @ directions.T

    def steps(self, count: int, gain: float, slope: float) -> bool:
        """Take at most `count` steps on the present curvature; say whether they sufficed."""
        assert self.inverse is not None
        for _ in range(count):
            if self.max_gradient < slope:
                return True
            step = self._bounded_step(self.inverse)
            promised = -float(self.gradient @ step)
            if 0 <= promised < gain:
                return True
            x, gradient = self.x, self.gradient
            if not (promised > 0 and self.move(step)):
                return False
            _update(self.inverse, self.x - x, self.gradient - gradient)
        return False

    def _bounded_step(self, inverse: Array) -> Array:
        """Minimise the quadratic model within the bounds, by guessing which of them bind."""
        down, up = self.lower - self.x, self.upper - self.x
        step = unbounded = -(inverse @ self.gradient)
        if ((step <= _APPROACH * up) & (step >= _APPROACH * down)).all():
            return step
        down[down < -self._reach] *= _APPROACH
        up[up > _REACH] *= _APPROACH
        side = (step > up).astype(int) - (step < down)
        for _ in range(12):
            held = side.nonzero()[0]
            if not held.size:
                return step
            target = np.where(side[held] > 0, up[held], down[held])
            rows = inverse[held]
            try:
                force = np.linalg.solve(rows[:, held], target - unbounded[held])
            except np.linalg.LinAlgError:
                break
            step = unbounded + force @ rows
            step[held] = target
            wanted = (step > up).astype(int) - (step < down)
            wanted[held] = np.where(force * side[held] <= 0, side[held], 0)
            if (wanted == side).all():
                return step
            side = wanted
        step = np.clip(step, down, up)
        if step @ self.gradient < 0:
            return step
        return np.clip(-self.gradient * inverse.diagonal(), down, up)


def _update(inverse: Array, step: Array, change: Array) -> None:
    """Apply the BFGS update in place, unless the step found no positive curvature."""
    curvature = float(step @ change)
    mapped = inverse @ change
    spread = float(change @ mapped)
    if curvature > 1e-10 * spread > 0:
        other = (0.5 * (1 + spread / curvature) * step - mapped) / curvature
        pair = np.array([step, other])
        inverse += pair.T @ pair[::-1].copy()
