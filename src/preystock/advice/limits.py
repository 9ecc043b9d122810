"""The overfishing threshold and the SSB limit, and the chance of being past them."""

from math import nan
from typing import NamedTuple

import numpy as np

from preystock.config.advice import StockAdvice
from preystock.dynamics import Array
from preystock.reference_points import Conditions, equilibrium, spr_point

LEVEL = 0.9
QUANTILES = ((1 - LEVEL) / 2, 0.5, (1 + LEVEL) / 2)
# Fishing at the threshold itself is not overfishing, whatever the rounding.
ROUNDING = 1 + 1e-6


class Limits(NamedTuple):
    """A limit that does not exist is NaN, and `undefined` gives the cause."""

    f: float
    ssb_t: float
    undefined: str = ""


def limits(conditions: Conditions, policy: StockAdvice) -> Limits:
    """Return the threshold F and the SSB limit under these conditions."""
    if policy.threshold_f:
        f, undefined = policy.threshold_f, ""
        ssb = float(equilibrium(conditions, f, on_curve=False).ssb)
    else:
        point = spr_point(
            conditions, policy.threshold_spr, predators_in_baseline=policy.predators_in_baseline
        )
        f, ssb, undefined = point.f, point.ssb_t, point.undefined
    return Limits(f, policy.limit_ssb_t or policy.limit_share * ssb, undefined)


def chance_above(values: Array, bounds: Array) -> float:
    """Return the share of draws above their own bound, among those in which both exist."""
    known = np.isfinite(values) & np.isfinite(bounds)
    return float(np.mean((values > bounds * ROUNDING)[known])) if known.any() else nan


def interval(values: Array) -> Array:
    """Return the lower end, the median and the upper end of the draws that exist."""
    known = values[np.isfinite(values)]
    return np.quantile(known, QUANTILES) if known.size else np.full(3, nan)
