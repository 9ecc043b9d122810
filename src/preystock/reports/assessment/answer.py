"""The four things that a manager asks first, each answered in a few sentences."""

import math
from collections.abc import Iterator

import pandas as pd

from preystock.advice.decision import LEVEL
from preystock.catch_at_age.predation import scale_conflicts
from preystock.config.models import PREDATOR_MODELS
from preystock.diagnostics.verdict import MASE_MARGIN, RHO_MARGIN
from preystock.reports.assessment.case import Case
from preystock.reports.assessment.wording import between, chance, f_status, ssb_status
from preystock.reports.diagnostics.refits import RHO_RANGE
from preystock.reports.exhibits import Table
from preystock.reports.stock.scale import sensitivity_range, survival_gain, unseen_spawners
from preystock.words import in_words, listed, number, percent

_WIDE_CATCH_RATIO = 2


def answer_table(case: Case) -> Table:
    """Give status, advice, the effect of predators and the grounds for doubt."""
    row = case.status.loc[case.lead]
    answers = {
        "Status": f"{ssb_status(row)} {f_status(row)}",
        "Advice": _advice(case),
        "Predators": _predators(case),
        "Trust": _trust(case),
    }
    return Table(
        name="answer",
        caption=f"The answer, by the {in_words(case.lead)} model.",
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
    if verdict := case.verdict(eaten):
        text += f" By the comparison of models, {verdict}."
    if case.mark(eaten):
        why = (
            "the catch and indices call for consumption far from what the stomachs say"
            if scale_conflicts(case.stock.fits[eaten])
            else "they eat more than the stock without them holds"
        )
        text += f" The result with predators is exploratory: {why}."
    return text


def _trust(case: Case) -> str:
    grave, doubts = list(_grave_doubts(case)), list(_doubts(case))
    if grave or doubts:
        grade = "Too uncertain to set a quota." if grave else "Use with caution."
        return " ".join([grade, *grave, *doubts])
    if math.isnan(case.rho(case.lead)):
        return "Unchecked: no retrospective was run."
    return (
        f"None of the checks raised a doubt (Mohn's rho {number(case.rho(case.lead), 2)}). "
        "They cannot detect an error in the scale of catch, consumption or natural mortality."
    )


def _grave_doubts(case: Case) -> Iterator[str]:
    if any(case.settings.sensitivity.values()):
        is_wide, ssb_range = sensitivity_range(case.stock, predators=case.lead in PREDATOR_MODELS)
        if is_wide:
            yield ssb_range
    if unseen_spawners(case.stock, case.lead):
        yield "Much of the SSB is old fish that the fishery hardly sees."
    if undetermined := case.stock.fits[case.lead].undetermined:
        yield f"The data do not determine {len(undetermined)} of the parameters."


def _better_models(scores: pd.DataFrame, lead: str) -> list[str]:
    rho, mase = scores["mohns_rho_ssb"].abs(), scores["mase"]
    return list(
        scores.index[(rho < rho[lead] - RHO_MARGIN) & (mase < mase[lead] * (1 - MASE_MARGIN))]
    )


def _doubts(case: Case) -> Iterator[str]:
    rho = case.rho(case.lead)
    if rho < RHO_RANGE[0] or rho > RHO_RANGE[1]:
        yield (
            f"SSB has been revised {'down' if rho > 0 else 'up'} as data came in (Mohn's rho "
            f"{number(rho, 2)}), and the advice is not adjusted for it."
        )
    if case.comparison is not None:
        if (mase := case.comparison["mase"][case.lead]) >= 1:
            yield (
                "The model forecasts the indices no better than their last value does (MASE "
                f"{mase:.2f})."
            )
        if better := [in_words(model) for model in _better_models(case.comparison, case.lead)]:
            yield (
                f"Both rho and MASE are better in the {listed(better)} "
                f"model{'s' * (len(better) > 1)}."
            )
        for model in case.comparison.index[~case.comparison["converged"]]:
            yield f"The {in_words(model)} model did not converge."
    past = {
        "SSB is below its limit": case.status["ssb_ratio"].dropna() < 1,
        "there is overfishing": case.status["f_ratio"].dropna() > 1,
    }
    if disputed := [f"whether {claim}" for claim, holds in past.items() if holds.nunique() > 1]:
        yield f"The models disagree on {listed(disputed)}."
    if gain := survival_gain(case.stock.fits[case.lead]):
        yield gain
    rows = (case.under_rule(model) for model in case.stock.fits)
    catches = [row.catch_t for row in rows if row is not None]
    if catches and max(catches) > _WIDE_CATCH_RATIO * min(catches):
        yield (
            f"Across the models, the catch runs from {number(min(catches))} to "
            f"{number(max(catches))} t."
        )
