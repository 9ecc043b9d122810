"""What a harvest rule is told of a stock, in the decision table and in the closed loop."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from math import isfinite

from preystock.advice.limits import Limits, limits
from preystock.catch_at_age import Fit
from preystock.config.advice import StockAdvice
from preystock.config.harvest_rules.base import Option
from preystock.errors import ConvergenceError
from preystock.reference_points import Conditions, equilibrium, spr_point


@dataclass(frozen=True, eq=False, kw_only=True)
class Estimates:
    """A stock's reference points as assessed. Asking for one that does not exist is a failure."""

    conditions: Conditions
    policy: StockAdvice

    @cached_property
    def limits(self) -> Limits:
        """The overfishing threshold and the SSB limit, which are NaN if they do not exist."""
        return limits(self.conditions, self.policy)

    @property
    def threshold_f(self) -> float:
        """The overfishing threshold."""
        return _existing(self.limits.f, self.limits.undefined)

    @property
    def limit_ssb_t(self) -> float:
        """The SSB limit."""
        return _existing(self.limits.ssb_t, self.limits.undefined)

    @property
    def unfished_ssb_t(self) -> float:
        """Equilibrium SSB without fishing, at mean recruitment."""
        return float(equilibrium(self.conditions, 0.0, on_curve=False).ssb)

    def f_at_spr(self, share: float = 0.4) -> float:
        """Return F40% or its like."""
        in_baseline = self.policy.predators_in_baseline
        point = spr_point(self.conditions, share, predators_in_baseline=in_baseline)
        if point.undefined:
            raise ConvergenceError(point.undefined)
        return point.f


@dataclass(frozen=True, eq=False, kw_only=True)
class Assessed(Estimates):
    """All that a rule may know when it sets the catch of `year`.

    `ssb_t` is that of the last year with data. `fit` is None under perfect knowledge.
    """

    year: int
    ssb_t: float
    last_advice_t: float
    fit: Fit | None
    catch_under: Callable[[Option], float] = field(repr=False)
    """The catch that an option is forecast to give in `year`."""


def last_catch(fit: Fit) -> float:
    """Return the directed fleets' last landings, taking the fitted ones where none are recorded."""
    return sum(
        float(fleet.observed[-1] if isfinite(fleet.observed[-1]) else fitted.total[-1])
        for fleet, fitted in zip(fit.model.fleets, fit.state.catches, strict=True)
        if fleet.directed
    )


def _existing(value: float, cause: str) -> float:
    if not value > 0:
        raise ConvergenceError(cause or "The stock has no such reference point.")
    return value
