"""The catch options that a decision table compares."""

from contextlib import suppress
from math import isfinite

from preystock.advice.assessed import Estimates
from preystock.advice.limits import Limits
from preystock.config.advice import StockAdvice
from preystock.config.harvest_rules.base import FixedCatch, FixedF, Option
from preystock.config.harvest_rules.hockey_stick import ThresholdRule
from preystock.errors import ConvergenceError

__all__ = ["NO_FISHING", "FixedCatch", "FixedF", "Option", "ThresholdRule", "catch_options"]

NO_FISHING = "No fishing"


def catch_options(policy: StockAdvice, best: Limits, last_catch_t: float) -> dict[str, Option]:
    """Name each option. Managers know only the best estimates, so those set every F."""
    options: dict[str, Option] = {NO_FISHING: FixedF(0.0)}
    if isfinite(best.f):
        for share in policy.f_shares:
            options[f"F at {100 * share:g}% of threshold"] = FixedF(share * best.f)
    if policy.catches_t is None:
        options["Last year's catch"] = FixedCatch(last_catch_t)
    for catch in policy.catches_t or ():
        options[f"Catch of {catch:,.10g} t"] = FixedCatch(catch)
    if isfinite(best.f):
        rule = policy.rule
        options["Biomass-threshold rule"] = rule.up_to(rule.f_share * best.f, best.ssb_t)
    return options


def rule_options(estimates: Estimates) -> dict[str, Option]:
    """Return the stock's named `rules`, but for any whose reference points do not exist."""
    options = {}
    for name, rule in estimates.policy.rules.items():
        with suppress(ConvergenceError):
            options[name] = rule.definition.option(estimates)
    return options
