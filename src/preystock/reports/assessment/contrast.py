"""One page: the advice with and without predators, why they differ, and what would change it."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from preystock.advice.decision import LEVEL
from preystock.advice.limits import limits
from preystock.config.advice import LONG_TERM, RECENT
from preystock.reference_points import Conditions, recent_conditions
from preystock.reports.assessment.case import Case
from preystock.reports.assessment.wording import between, chance
from preystock.reports.exhibits import Table
from preystock.reports.words import in_words, label, number, percent

_MULTIPLES = np.geomspace(0.1, 10, 81)


def show_contrast(case: Case) -> None:
    """Set the leading pair of models side by side."""
    if case.pair is None:
        return
    without, eaten = case.pair
    report = case.report
    report.heading("Advice with and without predators", 3)
    if verdict := case.verdict(eaten):
        assert case.comparison is not None
        report.text(f"{label(verdict)}. {case.comparison['reason'][eaten]}")
    report.show(_table(case, without, eaten))
    report.heading("Why they differ", 4)
    report.text(" ".join(_reasons(case, without, eaten)))
    report.heading("What would change the conclusion", 4)
    report.bullets(_what_would_change(case, without, eaten))


def _conditions(case: Case, model: str) -> Conditions:
    fit = case.stock.fits[model]
    return recent_conditions(fit.model, fit.state, **case.settings.reference_points.model_dump())


def _natural_mortality(conditions: Conditions) -> float:
    return float(np.mean(conditions.natural_mortality + conditions.predation))


def _table(case: Case, without: str, eaten: str) -> Table:
    columns = {}
    for title, model in (("Without predators", without), ("With predators", eaten)):
        row, now, rule = case.status.loc[model], _conditions(case, model), case.under_rule(model)
        cells = {
            "Recent natural mortality, mean over ages": number(_natural_mortality(now), 2),
            "Of that, from the modelled predators": number(np.mean(now.predation), 2),
            "Mean recruits (millions)": number(now.mean_recruits / 1e3),
            f"SSB in {row.year} (t)": number(row.ssb_t),
            "SSB limit (t)": number(row.limit_ssb_t),
            "Chance that SSB is below its limit": chance(row.p_below_limit),
            "Overfishing threshold": number(row.threshold_f, 2),
            "Chance of overfishing": chance(row.p_overfishing),
        }
        if rule is not None:
            interval = between(rule.catch_lower_t, rule.catch_upper_t)
            cells[f"Catch in {rule.first_year} (t)"] = f"{number(rule.catch_t)} ({interval})"
            cells[f"Chance below the limit in {rule.last_year}"] = chance(rule.p_below_limit)
        columns[f"{title}{case.mark(model)}"] = cells
    return Table(
        name="with_and_without_predators",
        caption=f"The {in_words(without)} and {in_words(eaten)} models. The catch is that of the "
        f"biomass-threshold rule, with its {percent(LEVEL)} interval.",
        data=pd.DataFrame(columns).fillna("–").rename_axis("quantity").reset_index(),
        rules=("advice",),
    )


def _reasons(case: Case, without: str, eaten: str) -> Iterator[str]:
    old, new = _conditions(case, without), _conditions(case, eaten)
    before, after = case.status.loc[without], case.status.loc[eaten]

    def times(ratio: float) -> str:
        return f"{number(ratio, 2)} times"

    usual = [case.stock.fits[model] for model in (without, eaten)]
    old_m, new_m = (np.mean(fit.state.z - fit.state.f_at_age) for fit in usual)
    yield (
        f"With predators, natural mortality is {times(new_m / old_m)} that without them over all "
        f"years, and {times(_natural_mortality(new) / _natural_mortality(old))} in the recent "
        "ones. To give the same catches and indices, the model has "
        f"{times(new.mean_recruits / old.mean_recruits)} the recruits and "
        f"{times(after.ssb_t / before.ssb_t)} the last SSB."
    )
    if math.isfinite(ratio := after.limit_ssb_t / before.limit_ssb_t):
        yield (
            f"The limit follows mean recruitment and recent survival, and is {times(ratio)} as "
            "high, so SSB "
            f"stands at {number(after.ssb_ratio, 2)} times it in place of "
            f"{number(before.ssb_ratio, 2)}."
        )
    old_rule, new_rule = case.under_rule(without), case.under_rule(eaten)
    if old_rule is None or new_rule is None:
        return
    old_f, new_f = (_first_f(case, *pair) for pair in ((without, old_rule), (eaten, new_rule)))
    text = f"The rule then sets F at {number(new_f, 2)} in place of {number(old_f, 2)}"
    if min(old_f, new_f, old_rule.catch_t) > 0:
        per_f = (new_rule.catch_t / new_f) / (old_rule.catch_t / old_f)
        text += f", and each unit of F lands {times(per_f)} as much"
    yield f"{text}."


def _first_f(case: Case, model: str, rule: pd.Series) -> float:
    keys = ["model", "predators", "option", "year", "quantity"]
    wanted = (model, rule.predators, rule.option, rule.first_year, "f")
    return float(case.projections.set_index(keys)["median"][wanted])


def _what_would_change(case: Case, without: str, eaten: str) -> Iterator[str]:
    yield _size_of_predation(case, eaten)
    yield _level_of_predation(case, eaten)
    yield _baseline(case, eaten)
    yield _retrospective(case, without, eaten)


def _size_of_predation(case: Case, model: str) -> str:
    draws = case.draws[case.draws["model"] == model]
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


def _level_of_predation(case: Case, model: str) -> str:
    now, row = _conditions(case, model), case.status.loc[model]
    levels = case.levels[case.levels["model"] == model].set_index("level")
    if math.isnan(row.limit_ssb_t) or case.settings.advice.limit_ssb_t:
        return ""
    bounds = np.array(
        [limits(now.with_m2(now.m2 * times), case.settings.advice).ssb_t for times in _MULTIPLES]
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


def _baseline(case: Case, model: str) -> str:
    policy = case.settings.advice
    if policy.threshold_f:
        return ""
    other = policy.model_copy(update={"predators_in_baseline": not policy.predators_in_baseline})
    bound = limits(_conditions(case, model), other)
    outcome = (
        f"no threshold exists. {bound.undefined}"
        if bound.undefined
        else f"the threshold is {number(bound.f, 2)} and the limit {number(bound.ssb_t)} t."
    )
    eaten = "still eaten" if other.predators_in_baseline else "free of predators"
    return f"The definition of the threshold. If the unfished stock is {eaten}, {outcome}"


def _retrospective(case: Case, without: str, eaten: str) -> str:
    old, new = (case.status["ssb_ratio"][m] / (1 + case.rho(m)) for m in (without, eaten))
    if not math.isfinite(old + new):
        return ""
    return (
        "The next years' data. If SSB is revised as it has been (divided by one plus Mohn's rho), "
        f"it is {number(old, 2)} times its limit without predators and {number(new, 2)} with them."
    )
