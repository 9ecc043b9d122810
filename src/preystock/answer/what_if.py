"""What would change the advice with predators."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from preystock.advice.limits import limits
from preystock.answer.advised import Advised
from preystock.config.advice import LONG_TERM, RECENT
from preystock.config.models import STATE_SPACE_PREDATION
from preystock.words import chance, number

_MULTIPLES = np.geomspace(0.1, 10, 81)


def what_would_change(stock: Advised, without: str, eaten: str) -> Iterator[str]:
    """Yield a few sentences for each assumption; empty where it does not apply."""
    yield _size_of_predation(stock, eaten)
    if eaten == STATE_SPACE_PREDATION:
        yield _refits(
            stock, "scale_profile", "scale", "The same, refitted. With true consumption at"
        )
        yield _refits(stock, "residual_mortality", "multiple", "Other causes of death. With M1 at")
    yield _level_of_predation(stock, eaten)
    yield _baseline(stock, eaten)
    yield _retrospective(stock, without, eaten)


def _size_of_predation(stock: Advised, model: str) -> str:
    draws = stock.advice["draws"].query("model == @model")
    column = "scale" if draws["scale"].notna().any() else "m2"
    what = "consumption's multiplier" if column == "scale" else "recent M2"
    ordered, third = draws.sort_values(column), len(draws) // 3

    def outcome(part: pd.DataFrame) -> str:
        text = (
            f"(about {number(part[column].median(), 2)}), SSB is {number(part['ssb_t'].median())} t"
        )
        if "catch_t" in part and part["catch_t"].notna().any():
            below = chance((part["ssb_ratio"].dropna() < 1).mean())
            text += (
                f", its chance below the limit {below} and the catch "
                f"{number(part['catch_t'].median())} t"
            )
        return text

    return (
        f"Knowing how much is eaten. In the third of the draws where {what} is lowest "
        f"{outcome(ordered.head(third))}; in the highest third {outcome(ordered.tail(third))}."
    )


def _refits(stock: Advised, name: str, column: str, opening: str) -> str:
    if name not in stock.tables or len(table := stock.tables[name].query("converged")) < 2:
        return ""
    low, high = (row for _, row in table.iloc[[0, -1]].iterrows())

    def both(of: str, digits: int) -> str:
        return f"{number(low[of], digits)} and {number(high[of], digits)}"

    basis = "its estimate" if column == "scale" else "its assumed value"
    return (
        f"{opening} {both(column, 2)} times {basis}, SSB is {both('ssb_t', 3)} t, or "
        f"{both('ssb_ratio', 2)} times its limit, and the objective changes by {both('rise', 2)}."
    )


def _level_of_predation(stock: Advised, model: str) -> str:
    now, row = stock.conditions(model), stock.status.loc[model]
    levels = stock.advice["predator_levels"].query("model == @model").set_index("level")
    if math.isnan(row.limit_ssb_t) or stock.settings.policy.limit_ssb_t:
        return ""
    bounds = np.array(
        [limits(now.with_m2(now.m2 * times), stock.settings.policy).ssb_t for times in _MULTIPLES]
    )
    flipped = _MULTIPLES[np.isfinite(bounds) & ((row.ssb_t < bounds) != (row.ssb_ratio < 1))]
    side = "above" if row.ssb_ratio < 1 else "below"
    turn = (
        f"SSB would be {side} its limit at {number(flipped[np.abs(np.log(flipped)).argmin()], 2)} "
        "times the recent M2."
        if len(flipped)
        else "No level from a tenth to ten times the recent M2 turns the status."
    )
    return (
        f"The level of predation behind the limits. At the long-term level, "
        f"{number(levels['multiple'][LONG_TERM], 2)} times the recent one, the limit is "
        f"{number(levels['limit_ssb_t'][LONG_TERM])} t in place of "
        f"{number(levels['limit_ssb_t'][RECENT])} t. {turn}"
    )


def _baseline(stock: Advised, model: str) -> str:
    policy = stock.settings.policy
    if policy.threshold_f:
        return ""
    other = policy.model_copy(update={"predators_in_baseline": not policy.predators_in_baseline})
    bound = limits(stock.conditions(model), other)
    outcome = (
        f"no threshold exists. {bound.undefined}"
        if bound.undefined
        else f"the threshold is {number(bound.f, 2)} and the limit {number(bound.ssb_t)} t."
    )
    eaten = "still eaten" if other.predators_in_baseline else "free of predators"
    return f"The definition of the threshold. If the unfished stock is {eaten}, {outcome}"


def _retrospective(stock: Advised, without: str, eaten: str) -> str:
    old, new = (stock.status["ssb_ratio"][m] / (1 + stock.rho(m)) for m in (without, eaten))
    if not math.isfinite(old + new):
        return ""
    return (
        "The next years' data. If SSB is revised as it has been (divided by one plus Mohn's rho), "
        f"it is {number(old, 2)} times its limit without predators and {number(new, 2)} with them."
    )
