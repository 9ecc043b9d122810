"""Whether the data set any upper limit on a stock's unfished size."""

import math
from dataclasses import dataclass

from preystock.catch_at_age import Fit, refit

SCALER = "log_sr_scaler"
_FAR, _FARTHER = 10.0, 20.0
_FLAT = 0.05
_LOW_STEEPNESS = 0.3


@dataclass(frozen=True)
class Plateau:
    """The objective's level, above its minimum, where the stock–recruit curve is a straight line.

    `share` is roughly the part of the posterior that lies there, under a flat prior on the
    logarithm up to its bound. `ssb_ratio` is the last SSB there over the best fit's.
    """

    rise: float
    share: float
    ssb_ratio: float


def plateau(fit: Fit) -> Plateau | None:
    """Hold unfished size at two vast values; if both fit alike, so does every one beyond."""
    parameters = fit.parameters
    if SCALER not in parameters.names or not parameters.estimated[parameters.position(SCALER)]:
        return None
    at = parameters.position(SCALER)
    own, upper = fit.values[at], parameters.upper[at]
    if own + _FARTHER >= upper:
        return None
    held = {**fit.held, SCALER: own + _FAR}
    start = fit
    # A line as steep as the curve's start would let the stock explode, and mislead the search.
    if parameters.estimated[parameters.position("steepness")]:
        start = refit(fit, hold={**held, "steepness": _LOW_STEEPNESS})
    far = refit(start, hold=held)
    farther = refit(far, hold={**fit.held, SCALER: own + _FARTHER})
    if not (far.converged and farther.converged) or abs(farther.objective - far.objective) > _FLAT:
        return None
    rise = far.objective - fit.objective
    variance = 0.0 if fit.covariance is None else fit.covariance[at, at]
    peak = math.sqrt(2 * math.pi * variance) if 0 < variance < _FAR**2 else 1.0
    level = (upper - own) * math.exp(-max(rise, 0.0))
    return Plateau(
        rise, float(level / (level + peak)), float(far.state.ssb[-1] / fit.state.ssb[-1])
    )
