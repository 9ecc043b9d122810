"""Harvest rules: from what an assessment says to the catch that is advised."""

from collections.abc import Callable
from dataclasses import astuple, dataclass, field
from functools import cached_property
from math import isfinite

import numpy as np

from preystock.advice.limits import Limits, limits
from preystock.advice.options import FixedCatch, FixedF, Option, ThresholdRule
from preystock.catch_at_age import Fit
from preystock.config.advice import StockAdvice
from preystock.config.strategies import Rule, Strategy
from preystock.errors import ConvergenceError, InputError
from preystock.reference_points import Conditions, equilibrium, spr_point


@dataclass(frozen=True, eq=False, kw_only=True)
class Assessed:
    """All that a rule may know when it sets the catch of `year`.

    `ssb_t` is that of the last year with data. `fit` is None under perfect knowledge.
    """

    year: int
    ssb_t: float
    last_advice_t: float
    conditions: Conditions
    policy: StockAdvice
    fit: Fit | None
    catch_under: Callable[[Option], float] = field(repr=False)
    """The catch that an option is forecast to give in `year`."""

    @cached_property
    def limits(self) -> Limits:
        """The overfishing threshold and the SSB limit, as assessed."""
        return limits(self.conditions, self.policy)

    def f_at_spr(self, share: float = 0.4) -> float:
        """Return F40% or its like. Where there is none, the assessment has failed."""
        in_baseline = self.policy.predators_in_baseline
        point = spr_point(self.conditions, share, predators_in_baseline=in_baseline)
        if point.undefined:
            raise ConvergenceError(point.undefined)
        return point.f


RuleFunction = Callable[[Assessed], FixedF | FixedCatch]


def configured(rule: Rule) -> RuleFunction:
    """Return the function of a rule in the config."""

    def apply(stock: Assessed) -> FixedF | FixedCatch:
        if rule.f is not None:
            return FixedF(rule.f)
        f = rule.f_share * stock.f_at_spr(rule.spr)
        if rule.kind == "hockey_stick":
            if not (limit := stock.limits.ssb_t) > 0:
                raise ConvergenceError(stock.limits.undefined or "The SSB limit is undefined.")
            stick = ThresholdRule(f, rule.trigger * limit, rule.closure * limit)
            return FixedF(float(stick.f_at(np.array(stock.ssb_t))))
        if rule.kind == "set_aside":
            unfished = float(equilibrium(stock.conditions, 0.0, on_curve=False).ssb)
            reserve = rule.reserve_t or rule.reserve_share * unfished
            spare = 1 - reserve / stock.ssb_t if stock.ssb_t > reserve else 0.0
            return FixedCatch(spare * stock.catch_under(FixedF(f)))
        return FixedF(f)

    return apply


def advised(stock: Assessed, rule: RuleFunction, strategy: Strategy) -> float:
    """Return the rule's catch, within the strategy's limits on change."""
    option = rule(stock)
    if not (isinstance(option, FixedF | FixedCatch) and 0 <= astuple(option)[0] < np.inf):
        raise InputError(
            f"A rule gave {option!r} for {stock.year}, and not a FixedF or FixedCatch of 0 or more."
        )
    catch = option.catch_t if isinstance(option, FixedCatch) else stock.catch_under(option)
    if not isfinite(catch):
        raise ConvergenceError("The forecast is undefined.")
    last = stock.last_advice_t
    if strategy.max_increase is not None and last > 0:
        catch = min(catch, last * (1 + strategy.max_increase))
    if strategy.max_decrease is not None:
        catch = max(catch, last * (1 - strategy.max_decrease))
    return catch
