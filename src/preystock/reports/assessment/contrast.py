"""One page: the advice with and without predators, why they differ, and what would change it."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from preystock.advice.decision import LEVEL
from preystock.reference_points import Conditions
from preystock.reports.assessment.case import Case
from preystock.reports.assessment.model_comparison import objection
from preystock.reports.assessment.wording import between, chance
from preystock.reports.exhibits import Table
from preystock.words import in_words, label, number, percent


def show_contrast(case: Case) -> None:
    """Set the leading pair of models side by side."""
    if case.pair is None:
        return
    without, eaten = case.pair
    report = case.report
    report.heading("Advice with and without predators", 3, new_page=True)
    if verdict := case.verdict(eaten):
        assert case.comparison is not None
        report.text(f"{label(verdict)}{objection(case, eaten)}. {case.comparison['reason'][eaten]}")
    report.show(_table(case, without, eaten))
    report.heading("Why they differ", 4)
    report.text(" ".join(_reasons(case, without, eaten)))
    report.heading("What would change the conclusion", 4)
    report.bullets(case.assessment.what_would_change())


def _natural_mortality(conditions: Conditions) -> float:
    return float(np.mean(conditions.natural_mortality + conditions.predation))


def _table(case: Case, without: str, eaten: str) -> Table:
    columns = {}
    for title, model in (("Without predators", without), ("With predators", eaten)):
        row, now, rule = case.status.loc[model], case.conditions(model), case.under_rule(model)
        cells = {
            "Recent natural mortality, mean over ages": number(_natural_mortality(now), 2),
            "Of that, from the modelled predators": number(float(np.mean(now.predation)), 2),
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
    old, new = case.conditions(without), case.conditions(eaten)
    before, after = case.status.loc[without], case.status.loc[eaten]

    def times(ratio: float) -> str:
        return f"{number(ratio, 2)} times"

    usual = [case.stock.fits[model] for model in (without, eaten)]
    old_m, new_m = (float(np.mean(fit.state.z - fit.state.f_at_age)) for fit in usual)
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
    if not old_f and not new_f:
        yield "The rule closes the fishery either way."
        return
    text = f"The rule then sets F at {number(new_f, 2)} in place of {number(old_f, 2)}"
    if min(old_f, new_f, old_rule.catch_t) > 0:
        per_f = (new_rule.catch_t / new_f) / (old_rule.catch_t / old_f)
        text += f", and each unit of F lands {times(per_f)} as much"
    yield f"{text}."


def _first_f(case: Case, model: str, rule: pd.Series) -> float:
    keys = ["model", "predators", "option", "year", "quantity"]
    wanted = (model, rule.predators, rule.option, rule.first_year, "f")
    return float(case.projections.set_index(keys)["median"][wanted])
