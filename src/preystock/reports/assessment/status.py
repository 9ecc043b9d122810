"""The opening findings, and the stock against its limits."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from preystock.advice.decision import LEVEL
from preystock.config.models import CONVENTIONAL, PREDATION, PREDATOR_MODELS
from preystock.reports.assessment.answer import answer_table
from preystock.reports.assessment.case import Case
from preystock.reports.assessment.caveats import grave_warnings
from preystock.reports.assessment.contrast import show_contrast
from preystock.reports.assessment.kobe import kobe_plot
from preystock.reports.assessment.uncertainty import final_ssb_sentence
from preystock.reports.assessment.wording import between, chance, f_status, ssb_status
from preystock.reports.exhibits import Plot, Table
from preystock.reports.stock.scale import ssb_above_biomass
from preystock.reports.style import LINES, legend_above, new_figure
from preystock.words import describe_series, in_words, label, listed, number, percent

# Column: its panel's title, the size of its plotted unit, and its limit's column in the status.
_PANELS = {
    "ssb_t": ("SSB (thousand t)", 1e3, "limit_ssb_t"),
    "f": ("Fishing mortality, F", 1.0, "threshold_f"),
    "recruits": ("Recruits (millions)", 1e3, None),
    "m2": ("Predation mortality, M2", 1.0, None),
}


def show_summary(case: Case) -> None:
    """Open the report with what a manager must know."""
    case.report.title(f"{case.stock.label}: stock status and advice")
    case.report.heading("Summary")
    case.report.warn(*grave_warnings(case))
    case.report.show(answer_table(case), kobe_plot(case))
    show_contrast(case)


def show_status(case: Case) -> None:
    """Define the limits, and show the stock against them."""
    case.report.bullets(_findings(case))
    case.report.text(_definitions(case))
    case.report.show(_status_table(case), _history_plot(case))
    case.report.text(ssb_above_biomass(case.stock))


def _findings(case: Case) -> Iterator[str]:
    for model, row in case.status.iterrows():
        yield f"{label(model)} model{case.mark(str(model))}. {ssb_status(row)} {f_status(row)}"
    if case.eaten:
        yield _effect_of_predators(case)
    if case.bootstrapped:
        yield final_ssb_sentence(case)
    for model in case.stock.fits:
        yield _catch_under_rule(case, model)
    if (ssb := case.stock.true("ssb_t")) is not None:
        yield f"The simulation's true SSB in {ssb.index[-1]} was {number(ssb.iloc[-1])} t."


def _effect_of_predators(case: Case) -> str:
    recent = case.supply.dropna(subset="consumption_t").set_index("year")
    recent = recent.tail(case.settings.reference_points.recent_years)
    caught = case.stock.trajectory(CONVENTIONAL)["catch_t"][recent.index].mean()
    columns = {"ssb_t": "the last SSB", "limit_ssb_t": "its limit", "threshold_f": "the threshold"}
    change = case.status.loc[PREDATION, [*columns]] / case.status.loc[CONVENTIONAL, [*columns]]
    changes = [
        f"{what} by {percent(change[column] - 1, signed=True)}"
        for column, what in columns.items()
        if math.isfinite(change[column])
    ]
    return (
        f"In the last {len(recent)} years with consumption, predators ate "
        f"{number(recent['consumption_t'].mean())} t a year and the fishery took {number(caught)} "
        f"t. Adding them as a fleet changes {listed(changes)}."
    )


def _catch_under_rule(case: Case, model: str) -> str:
    if (row := case.under_rule(model)) is None:
        return ""
    scenario = f", with {row.predators} predators," if model in PREDATOR_MODELS else ""
    return (
        f"Under the biomass-threshold rule{scenario} the {in_words(model)} model{case.mark(model)} "
        "gives a "
        f"catch of {number(row.catch_t)} t in {row.first_year} "
        f"({percent(LEVEL)} interval {between(row.catch_lower_t, row.catch_upper_t)} t). "
        f"The chance of SSB below its limit in {row.last_year} is then {chance(row.p_below_limit)}."
    )


def _definitions(case: Case) -> str:
    policy = case.settings.advice
    threshold = (
        f"the F that leaves {percent(policy.threshold_spr)} of unfished spawning output per recruit"
    )
    if case.eaten:
        eaten = "includes" if policy.predators_in_baseline else "excludes"
        threshold += f", where the unfished stock {eaten} any modelled predators"
    first, last = case.settings.reference_points.recruitment_years or case.settings.years
    limit = (
        f"{percent(policy.limit_share)} of the equilibrium SSB at that F, with the mean "
        f"recruitment of {first}–{last}"
    )
    return (
        f"The overfishing threshold is {'set in the config' if policy.threshold_f else threshold}. "
        f"The SSB limit is {'set in the config' if policy.limit_ssb_t else limit}. F is the "
        "fishery's alone, at its most selected age. Each model is judged by its own limits."
    )


def _status_table(case: Case) -> Table:
    columns = {
        f"{label(model)}{case.mark(str(model))}": {
            "SSB (t)": number(row.ssb_t),
            "SSB limit (t)": number(row.limit_ssb_t),
            "SSB over its limit": _ratio(row, "ssb_ratio"),
            "Chance that SSB is below its limit": chance(row.p_below_limit),
            "F": number(row.f),
            "Overfishing threshold": number(row.threshold_f),
            "F over the threshold": _ratio(row, "f_ratio"),
            "Chance of overfishing": chance(row.p_overfishing),
            "Uncertainty from": row.uncertainty,
        }
        for model, row in case.status.iterrows()
    }
    return Table(
        name="status",
        caption=f"Status of {case.stock.label} in {case.status['year'].iloc[0]}, with "
        f"{percent(LEVEL)} intervals. Each draw is compared with its own limits.",
        data=pd.DataFrame(columns).rename_axis("quantity").reset_index(),
        rules=("advice",),
    )


def _ratio(row: pd.Series, name: str) -> str:
    if math.isnan(row[name]):
        return "–"
    return f"{number(row[name], 2)} ({between(row[f'{name}_lower'], row[f'{name}_upper'], 2)})"


def _history_plot(case: Case) -> Plot:
    columns = [column for column in _PANELS if case.eaten or column != "m2"]
    shape = (2, 2) if case.eaten else (1, 3)
    figure, axes = new_figure(*shape, height=0.5 + 2.1 * shape[0])
    series = {model: case.stock.trajectory(model)[columns] for model in case.stock.fits}
    if case.stock.truth is not None:
        series["truth"] = pd.DataFrame({column: case.stock.true(column) for column in columns})
    sentences = []
    for panel, column in zip(np.ravel(axes), columns, strict=True):
        title, size, limit = _PANELS[column]
        for model, table in series.items():
            if column != "m2" or model in (*PREDATOR_MODELS, "truth"):
                panel.plot(table[column] / size, label=label(model), **LINES[model])
                subject = f"{title}, {in_words(model)},"
                sentences.append(describe_series(subject, table.index, table[column] / size))
            if limit and model != "truth":
                level = case.status[limit][model] / size
                panel.axhline(level, lw=0.6, **LINES[model])
        panel.set(title=title, ylim=(0, None))
        panel.yaxis.set_major_formatter("{x:,.10g}")
        panel.locator_params(axis="x", nbins=5, integer=True, steps=[1, 2, 5, 10])
    legend_above(figure, columns=5)
    return Plot(
        name="history",
        caption=f"{case.stock.label} by year, with recruits at age {case.settings.ages[0]}. Thin "
        "level lines are the SSB limit and the overfishing threshold under recent conditions.",
        figure=figure,
        alt=" ".join(sentences),
        data=pd.concat(series, names=["model", "year"]).reset_index(),
        rules=(*case.stock.rules, "advice"),
    )
