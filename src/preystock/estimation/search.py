"""Finding a minimum, from guesses or from a nearby minimum, and checking that it is one."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from preystock.dynamics import Array
from preystock.errors import ConvergenceError
from preystock.estimation.curvature import Curvature, measure_curvature, on_bound
from preystock.estimation.descent import Descent
from preystock.estimation.objective import Objective
from preystock.estimation.parameters import Parameters, first_names

_PHASE_GAIN = 1.0
_FINAL_GAIN, _FINAL_SLOPE = 1e-17, 2e-5
_WARM_GAIN = 1e-11
# A Newton step that gains this much moves the estimates by 1e-4 standard errors.
_SETTLED_GAIN = 1e-8
_DOWNHILL = -1e-4
_CHECKS = 8
_RESTARTS, _IDLE, _TRIAL_GAIN = 3, 1e-2, 1e-5


@dataclass(frozen=True, eq=False)
class Minimum:
    """Where a search ended.

    `max_gradient` leaves out parameters held against a bound. `curvature` is there only if errors
    were asked for; `inverse_curvature` is the search's own estimate, to start another from.
    """

    parameters: Parameters
    values: Array
    objective: float
    max_gradient: float
    converged: bool
    inverse_curvature: Array
    curvature: Curvature | None

    @property
    def at_bound(self) -> tuple[str, ...]:
        """The names of the estimated parameters on a bound."""
        return self.parameters.named(on_bound(self.parameters, self.values))

    @property
    def undetermined(self) -> tuple[str, ...]:
        """The names of the parameters that the data do not determine."""
        if self.curvature is None:
            return ()
        return self.parameters.named(self.curvature.undetermined(self.parameters))

    @property
    def warnings(self) -> tuple[str, ...]:
        """What a reader of the estimates must know."""
        found = []
        if not self.converged:
            found.append(
                f"The search did not converge: the largest gradient is {self.max_gradient:.2g}. "
                "Try other starting values, or estimate fewer parameters."
            )
        if at_bound := self.at_bound:
            found.append(f"On a bound, so fixed for standard errors: {first_names(at_bound)}.")
        if undetermined := self.undetermined:
            names = first_names(undetermined)
            found.append(f"The data do not determine {names}. Fix them or give them a prior.")
        return tuple(found)


# A trial step may overflow; the search sees that in the objective and steps back.
@np.errstate(all="ignore")
def minimise(
    objective: Objective,
    parameters: Parameters,
    *,
    start: Array | None = None,
    errors: bool = True,
    steered: Callable[[int], Objective] | None = None,
) -> Minimum:
    """Free the parameters phase by phase, then find the minimum over them all.

    Parameters should be logarithms, shares or otherwise of a scale near 1. `steered` gives the
    objective of each phase but the last. Not converging is reported in the result; an objective
    that is undefined at the start raises `ConvergenceError`.
    """
    values = _inside(parameters, parameters.start if start is None else start)
    # np.unique would import NumPy's masked arrays, which takes longer than a phase.
    for phase in sorted(set(parameters.phase[parameters.estimated].tolist()))[:-1]:
        free = parameters.estimated & (parameters.phase <= phase)
        descent = Descent(steered(phase) if steered else objective, parameters, values, free)
        descent.run(gain=_PHASE_GAIN, slope=_FINAL_SLOPE)
        values = _inside(parameters, descent.values)
    descent, converged = _descend(objective, parameters, values)
    return _minimum(*_off_plateaus(descent, converged, parameters), parameters, errors)


@np.errstate(all="ignore")
def resume(
    objective: Objective,
    parameters: Parameters,
    start: Array,
    inverse_curvature: Array | None = None,
    *,
    errors: bool = False,
) -> Minimum:
    """Find the minimum near `start`, with all phases free; quickest with its curvature given."""
    gain = _FINAL_GAIN if errors else _WARM_GAIN
    descent, converged = _descend(objective, parameters, start, inverse_curvature, gain)
    return _minimum(descent, converged, parameters, errors)


def _descend(
    objective: Objective,
    parameters: Parameters,
    start: Array,
    inverse: Array | None = None,
    gain: float = _FINAL_GAIN,
) -> tuple[Descent, bool]:
    free = parameters.estimated
    descent = Descent(objective, parameters, start, free)
    if descent.value == math.inf:
        raise ConvergenceError(
            "The objective is undefined at the starting values. Check the guesses, and that "
            "every fleet and index selects some fish."
        )
    if inverse is not None and (inverse.diagonal()[free] > 0).all():
        descent.inverse = inverse[np.ix_(free, free)]
    return descent, descent.run(gain=gain, slope=_FINAL_SLOPE)


def _off_plateaus(best: Descent, converged: bool, parameters: Parameters) -> tuple[Descent, bool]:
    """Search again with parameters that have lost all effect put back at their guesses.

    A curve can saturate while the rest of the model is still far off, and then has no gradient
    to bring it back.
    """
    guesses = _inside(parameters, parameters.start)
    for _ in range(_RESTARTS):
        values = best.values
        idle = best.free[np.abs(best.curvature().diagonal()) < _IDLE]
        if np.abs(values - guesses)[idle].max(initial=0.0) < 1e-3:
            break
        values[idle] = guesses[idle]
        trial = Descent(best.objective, parameters, values, parameters.estimated)
        trial.run(gain=_TRIAL_GAIN, slope=_FINAL_SLOPE)
        if not trial.value < best.value - _TRIAL_GAIN:
            break
        best, converged = trial, trial.run(gain=_FINAL_GAIN, slope=_FINAL_SLOPE)
    return best, converged


def _minimum(descent: Descent, converged: bool, parameters: Parameters, errors: bool) -> Minimum:
    curvature = None
    if errors or not converged:
        curvature, converged = _settle(descent, parameters)
    return Minimum(
        parameters,
        descent.values,
        descent.value,
        descent.max_gradient,
        converged,
        _inverse(descent, parameters),
        curvature if errors else None,
    )


def _settle(descent: Descent, parameters: Parameters) -> tuple[Curvature, bool]:
    """Measure the Hessian, and go on wherever it shows a saddle or more to gain."""
    free = parameters.estimated
    for checks_left in reversed(range(_CHECKS)):
        curvature = measure_curvature(
            descent.objective, parameters, descent.values, _inverse(descent, parameters)
        )
        directions, eigenvalues = curvature.directions[free], curvature.eigenvalues
        slopes = descent.gradient @ directions
        gain = (slopes**2 / np.maximum(np.abs(eigenvalues), 1e-3)).sum()
        saddle = eigenvalues.min(initial=0.0) < _DOWNHILL and checks_left and descent.rounds_left
        saddle = saddle and _leave_saddle(descent, directions[:, 0])
        if not saddle and gain < _SETTLED_GAIN and descent.max_gradient < 1:
            return curvature, True
        if not (checks_left and descent.rounds_left):
            break
        descent.adopt((directions * np.abs(eigenvalues)) @ directions.T)
        descent.run(gain=_FINAL_GAIN, slope=_FINAL_SLOPE / 10)
    return curvature, False


def _leave_saddle(descent: Descent, direction: Array) -> bool:
    for length in (1.0, -1.0, 0.1, -0.1, 0.01, -0.01):
        x = np.clip(descent.x + length * direction, descent.lower, descent.upper)
        value, gradient = descent.evaluate(x)
        if value < descent.value - _SETTLED_GAIN:
            descent.x, descent.value, descent.gradient = x, value, gradient
            return True
    return False


def _inverse(descent: Descent, parameters: Parameters) -> Array:
    inverse = np.zeros((len(parameters.names),) * 2)
    known = np.eye(len(descent.x)) if descent.inverse is None else descent.inverse
    inverse[np.ix_(descent.free, descent.free)] = known
    return inverse


def _inside(parameters: Parameters, values: Array) -> Array:
    """Move estimated parameters off their bounds, where a curve may be flat or undefined."""
    margin = 1e-3 * np.minimum(parameters.upper - parameters.lower, 1.0)
    moved = np.where(values <= parameters.lower, parameters.lower + margin, values)
    moved = np.where(values > parameters.upper, parameters.upper - margin, moved)
    return np.where(parameters.estimated, moved, values)
