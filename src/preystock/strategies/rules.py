"""From a harvest rule to the catch that the closed loop advises."""

from collections.abc import Callable
from dataclasses import astuple
from math import inf, isfinite

from preystock.advice.assessed import Assessed
from preystock.config.harvest_rules.base import FixedCatch, FixedF, Option
from preystock.config.strategies import Strategy
from preystock.errors import ConvergenceError, InputError

RuleFunction = Callable[[Assessed], Option]


def advised(stock: Assessed, rule: RuleFunction, strategy: Strategy) -> float:
    """Return the rule's catch, within the strategy's limits on change."""
    option = rule(stock)
    impossible = isinstance(option, FixedF | FixedCatch) and not 0 <= astuple(option)[0] < inf
    if impossible or not isinstance(option, Option):
        raise InputError(
            f"A rule gave {option!r} for {stock.year}, and not a FixedF or FixedCatch of 0 or more."
        )
    catch = float(option.catch_t) if isinstance(option, FixedCatch) else stock.catch_under(option)
    if not isfinite(catch):
        raise ConvergenceError("The forecast is undefined.")
    last = stock.last_advice_t
    if strategy.max_increase is not None and last > 0:
        catch = min(catch, last * (1 + strategy.max_increase))
    if strategy.max_decrease is not None:
        catch = max(catch, last * (1 - strategy.max_decrease))
    return catch
