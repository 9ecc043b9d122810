"""The projections and their decision tables."""

import numpy as np
import pandas as pd

from preystock.advice.decision import LEVEL
from preystock.advice.futures import resampled_predation, resampled_recruitment
from preystock.advice.process_error import implementation_cv
from preystock.advice.projection import HIGHEST_F
from preystock.config.models import CONVENTIONAL, PREDATION, STATE_SPACE, STATE_SPACE_PREDATION
from preystock.reports.assessment.case import Case
from preystock.reports.assessment.levels import show_levels
from preystock.reports.assessment.wording import chance
from preystock.reports.diagnostics.section import panel_title
from preystock.reports.exhibits import Plot, Table
from preystock.reports.style import BLACK, COLOURS, legend_above, new_figure, plot_label
from preystock.spans import spans
from preystock.words import in_words, label, listed, number, percent

_PANELS = {"ssb_t": "SSB", "catch_t": "Catch"}
_MARKERS = "os^vDP<>"
_YEARS_BEFORE = 4


def show_outlook(case: Case) -> None:
    """State the assumptions, then show the projections and each model's decision table."""
    case.report.text(_assumptions(case), _predator_assumptions(case) if case.eaten else "")
    case.report.text(_process_assumptions(case))
    case.report.show(_projection_plot(case))
    for model in case.stock.fits:
        case.report.heading(f"Decision table: {in_words(model)} model{case.mark(model)}", 3)
        rows = case.decisions[case.decisions["model"] == model]
        case.report.show(_decision_table(case, model, rows))
        short = rows.groupby("option", sort=False)["p_catch_short"].max()
        if len(short := short[short >= 0.01]):
            options = listed(f"up to {chance(p)} under “{name}”" for name, p in short.items())
            case.report.warn(
                f"Some futures have too few fish for a fixed catch, even at F = {HIGHEST_F:g}: "
                f"{options}."
            )
    show_levels(case)


def _assumptions(case: Case) -> str:
    policy, basis = case.settings.advice, case.settings.reference_points
    model, rule = case.stock.fits[CONVENTIONAL].model, policy.rule
    years = spans(np.array(model.years)[resampled_recruitment(model, policy, basis)])
    on_curve = f"Recruits follow the fitted curve, with residuals resampled from {years}."
    recruits = {
        "resampled": f"Recruits are resampled from those of {years}, and cut in proportion where "
        "SSB is below the lowest that gave them.",
        "curve": on_curve,
        "process": f"{on_curve} Where they are a random effect, their process goes on instead.",
    }[policy.recruitment]
    interim = listed(
        f"{catch:,.0f} t in {year}"
        for year, catch in enumerate(policy.interim_catches_t, model.years[-1] + 1)
    )
    return (
        f"Every option meets the same {case.advice.draws:,} futures. {recruits} Weights, maturity "
        f"and selectivity are means of the last {basis.recent_years} years. "
        + (f"Catch is taken as {interim}. " if interim else "")
        + f"The biomass-threshold rule fishes at {percent(rule.f_share)} of the threshold F while "
        f"the last year's SSB is above {rule.trigger:g} times its limit, and falls in a straight "
        f"line to zero at {rule.closure:g} times."
    )


def _predator_assumptions(case: Case) -> str:
    model = case.stock.fits[PREDATION].model
    years = np.array(model.years)[resampled_predation(model, case.settings.reference_points)]
    trends = (
        f"{name}, {f'{100 * rate:+g}%'.replace('-', '−') if rate else 'none'}"
        for name, rate in case.advice.predators.items()
    )
    return (
        f"The predation model's M2 is resampled from {spans(years)}. Its yearly change in each "
        "scenario is: "
        f"{'; '.join(trends)}. The limits stay as they are today in all of them."
    )


def _process_assumptions(case: Case) -> str:
    sentences = []
    if STATE_SPACE in case.stock.fits:
        sentences.append(
            "In a state-space model, the deviations of survival and natural mortality go on from "
            "their last values, with the fitted variances and correlations."
        )
    if STATE_SPACE_PREDATION in case.stock.fits:
        sentences.append(
            "With predators, each group's M2 varies about its recent mean as its process does, "
            "and each future has its own draw of how much predators eat."
        )
    models: dict[float, list[str]] = {}
    for name, fit in case.stock.fits.items():
        models.setdefault(implementation_cv(fit.model, case.settings.advice), []).append(name)
    sentences += [
        f"In the {listed(map(in_words, names))} projections, what is taken departs from what is "
        f"intended with a CV of {cv:g}."
        for cv, names in models.items()
        if cv
    ]
    return " ".join(sentences)


def _decision_table(case: Case, model: str, rows: pd.DataFrame) -> Table:
    first, last = rows["first_year"].iloc[0], rows["last_year"].iloc[0]
    headers = {
        "option": "Option",
        "predators": "Predators",
        "catch_t": f"Catch in {first} (t)",
        "mean_catch_t": "Mean catch (t)",
        "p_overfishing": "Chance of overfishing",
        "final_ssb_t": f"SSB in {last} (t)",
        "p_below_limit": "Chance below limit",
        "consumption_t": "Left for predators (t)",
        "consumption_share": "Against no fishing",
    }
    caption = (
        f"{label(model)} model{case.mark(model)}, {first}–{last}. Weights are medians. The chance "
        f"of overfishing is that of the worst year, and that of SSB below its limit is for {last}."
    )
    if rows["consumption_t"].notna().any():
        caption += " What is left for predators is their mean yearly consumption."
    else:
        headers = {k: v for k, v in headers.items() if not k.startswith(("pred", "consumption"))}
    if rows["catch_t"].isna().any():
        caption += " A rule is blank where the stock lacks a reference point that it needs."
    order = {name: place for place, name in enumerate(rows["option"].unique())}
    data = rows.sort_values("option", key=lambda names: names.map(order), kind="stable").assign(
        p_overfishing=rows["p_overfishing"].map(chance),
        p_below_limit=rows["p_below_limit"].map(chance),
        consumption_share=rows["consumption_share"].map(percent),
    )
    return Table(
        name=f"decisions_{model}",
        caption=caption,
        data=data[[*headers]],
        headers=headers,
        rules=("advice",),
    )


def _projection_plot(case: Case) -> Plot:
    models = list(case.stock.fits)
    height = 1.0 + 1.9 * len(models)
    figure, grid = new_figure(len(models), 2, height=height, sharex=True, squeeze=False)
    table = case.projections[case.projections["quantity"].isin([*_PANELS])]
    table = table[table["predators"] == table.groupby("model")["predators"].transform("first")]
    places = {name: place for place, name in enumerate(table["option"].unique())}
    rules = set(case.decisions["option"][case.decisions["kind"] == "rule"])
    sentences = []
    for row, model in zip(grid, models, strict=True):
        past = case.stock.trajectory(model).tail(_YEARS_BEFORE)
        for panel, (quantity, title) in zip(row, _PANELS.items(), strict=True):
            own = table[(table["model"] == model) & (table["quantity"] == quantity)]
            panel.plot(past[quantity] / 1e3, color=BLACK)
            ends = []
            for option, rows in own.groupby("option", sort=False):
                band = rows.set_index("year")[["lower", "median", "upper"]] / 1e3
                place = places[option] % len(COLOURS)
                style = {"color": COLOURS[place], "marker": _MARKERS[place], "ms": 3, "lw": 1.1}
                panel.plot(band["median"], label=plot_label(option), clip_on=False, **style)
                if option in rules:
                    limits = (band.index, band["lower"], band["upper"])
                    panel.fill_between(*limits, color=COLOURS[place], alpha=0.18, lw=0)
                ends.append(f"{option}, {number(band['median'].iloc[-1])}")
            named = f"{title}, {in_words(model)}{case.mark(model)}"
            panel.set(title=panel_title(named, 2), ylabel="Thousand t")
            panel.locator_params(axis="x", nbins=5, integer=True)
            sentences.append(f"{title} in the {in_words(model)} model: {'; '.join(ends)}.")
        limit = case.status["limit_ssb_t"][model] / 1e3
        row[0].axhline(limit, color=BLACK, lw=0.7, ls="--", label="SSB limit")
    for panel in grid.flat:
        panel.set_ylim(bottom=0)
    legend_above(figure, columns=3)
    scenario = f", with {next(iter(case.advice.predators))} predators" if case.eaten else ""
    return Plot(
        name="projections",
        caption=f"The last fitted years (black) and the median of each option{scenario}."
        + (f" The band is the rule's {percent(LEVEL)} interval." if rules else ""),
        figure=figure,
        alt=f"Medians in {table['year'].max()}, in thousand t. {' '.join(sentences)}",
        data=table,
        rules=("advice",),
    )
