"""The four things that a manager asks first, each answered in a few sentences."""

import math

import pandas as pd

from preystock.advice.decision import LEVEL
from preystock.answer.trust import TOO_UNCERTAIN
from preystock.config.models import PREDATOR_MODELS, STATE_SPACE_MODELS
from preystock.reports.assessment.case import Case
from preystock.reports.assessment.model_comparison import objection, recommendation
from preystock.reports.assessment.wording import between, chance, f_status, ssb_status
from preystock.reports.exhibits import Table
from preystock.words import in_words, listed, number, percent


def answer_table(case: Case) -> Table:
    """Give status, advice, the effect of predators and the grounds for doubt."""
    row, trust = case.status.loc[case.lead], case.assessment.trust()
    answers = {
        "Status": f"{ssb_status(row)} {f_status(row)}",
        "Advice": f"{TOO_UNCERTAIN}; see below. " * (trust.grade == TOO_UNCERTAIN) + _advice(case),
        "Predators": _predators(case),
        "Trust": str(trust),
    }
    return Table(
        name="answer",
        caption=f"The answer, by the {in_words(case.lead)} model{case.mark(case.lead)}."
        + recommendation(case),
        data=pd.DataFrame({"question": list(answers), "answer": list(answers.values())}),
        rules=("advice", *["model_comparison"] * (case.comparison is not None)),
    )


def _advice(case: Case) -> str:
    if (row := case.under_rule(case.lead)) is None:
        return "Without a threshold the harvest rule gives no catch; see the fixed-catch options."
    closed = " The rule closes the fishery." if row.catch_t == 0 else ""
    return (
        f"The biomass-threshold rule gives a catch of {number(row.catch_t)} t in {row.first_year} "
        f"({percent(LEVEL)} interval {between(row.catch_lower_t, row.catch_upper_t)} t).{closed} "
        f"Under it, the chance of SSB below its limit in {row.last_year} is "
        f"{chance(row.p_below_limit)}."
    )


def _predators(case: Case) -> str:
    if case.pair is None:
        return "They are not modelled: natural mortality is assumed, and includes them."
    without, eaten = case.pair
    before, after = case.status.loc[without], case.status.loc[eaten]
    changes = [f"SSB by {percent(after.ssb_t / before.ssb_t - 1, signed=True)}"]
    if math.isfinite(before.p_below_limit + after.p_below_limit):
        old, new = chance(before.p_below_limit), chance(after.p_below_limit)
        changes += [f"the chance that it is below its limit from {old} to {new}"] * (old != new)
    old_rule, new_rule = case.under_rule(without), case.under_rule(eaten)
    if old_rule is not None and new_rule is not None:
        old, new = number(old_rule.catch_t), number(new_rule.catch_t)
        changes.append(f"the catch from {old} to {new} t" if old != new else "the catch not at all")
    text = f"Adding them to the {in_words(without)} model changes {listed(changes)}."
    if reasons := case.assessment.exploratory(eaten):
        text += f" The result with predators is exploratory: {listed(reasons)}."
    if verdict := case.verdict(eaten):
        text += f" By the comparison of models, {verdict}{objection(case, eaten)}."
    for other in (
        model for model in PREDATOR_MODELS if model != eaten and model in case.stock.fits
    ):
        if (found := case.verdict(other)) not in ("", verdict):
            way = "a process, with" if other in STATE_SPACE_MODELS else "a fleet, without"
            text += f" The verdict differs with predators as {way} random effects: {found}."
    return text
