"""The table that compares a stock's models, and the rule behind its verdict."""

from preystock.answer.trust import TOO_UNCERTAIN
from preystock.diagnostics.verdict import IMPROVE, RECOMMENDATION, RULE
from preystock.reports.assessment.case import Case
from preystock.reports.exhibits import Table
from preystock.words import in_words, label

_HEADERS = {
    "model": "Model",
    "converged": "Converged",
    "mohns_rho_ssb": "Mohn's rho, SSB",
    "peel_error_ssb": "Mean peel error",
    "mohns_rho_f": "Mohn's rho, F",
    "mase": "MASE",
    "patterned": "Series with a pattern",
    "index_rmse": "RMSE of indices",
    "failed_refits": "Failed refits",
}


def recommendation(case: Case) -> str:
    """A sentence, after a space, on the model that the scores recommend; empty without scores."""
    if (scores := case.comparison) is None or "objections" not in scores:
        return ""
    best = case.assessment.recommended
    named = {None: "no model", case.lead: "the base model"}.get(best, f"the {in_words(best)} model")
    barred = best and case.assessment.trust(best).grade == TOO_UNCERTAIN
    but = ", though by other checks it is too uncertain to set a quota" if barred else ""
    return f" The comparison of models recommends {named}{but}."


def objection(case: Case, model: str) -> str:
    """A clause to follow the verdict that predators improve a model which is still not sound."""
    found = "" if case.comparison is None else case.comparison.loc[model].get("objections")
    improved = case.verdict(model) == IMPROVE
    return f", but that model is not recommended: {found}" if found and improved else ""


def show_comparison(case: Case) -> None:
    """Show every model's scores, and the verdict on each model with predators."""
    if (scores := case.comparison) is None:
        return
    case.report.heading("Models compared", 3)
    judged = scores[scores["verdict"] != ""]
    patterned = (
        scores["patterned_series"].astype(str) + " of " + scores["tested_series"].astype(str)
    )
    data = (
        scores.assign(model=scores.index.map(label), patterned=patterned)
        .filter([*_HEADERS])
        .round(3)
    )
    anew = " Peels of a model with predators use no later stomachs." * case.sampled
    case.report.show(
        Table(
            name="model_comparison",
            caption=f"The models on the catch and indices that they share.{anew} MASE is below 1 "
            "where forecasts of the indices beat their last value. AIC is left out, since these "
            "likelihoods are not of the same data.",
            data=data,
            headers=_HEADERS,
            digits=3,
            rules=("model_comparison",),
        )
    )
    if "objections" in scores:
        case.report.text(f"{RECOMMENDATION}{recommendation(case)}")
        case.report.bullets(
            f"The {in_words(model)} model is not recommended: {objections}."
            for model, objections in scores["objections"].items()
            if objections
        )
    if len(judged):
        case.report.text(RULE)
        case.report.bullets(
            f"{label(model)} against {in_words(row.compared_with)}: {row.verdict}. {row.reason}"
            for model, row in judged.iterrows()
        )
