"""Sections on what the model can predict: next year's indices, and its own simulated truth."""

import numpy as np
import pandas as pd

from preystock.diagnostics.checks.self_test import relative_errors
from preystock.reports.diagnostics.section import (
    Section,
    Tables,
    judged,
    panels,
    quantities,
    succeeded,
)
from preystock.reports.exhibits import Plot, Table
from preystock.reports.style import (
    BLACK,
    BLUE,
    GREY,
    VERMILION,
    legend_above,
    new_figure,
    plot_label,
)
from preystock.words import number


def hindcast_section(tables: Tables) -> Section:
    """One-year forecasts of each index, against its previous value."""
    section, skill = judged("hindcast", tables), tables["mase"].dropna(subset="mase")
    if skill.empty:
        return section
    table = Table(
        name="mase",
        caption="Mean absolute scaled error of the log forecasts.",
        data=skill,
        headers={"mase": "MASE"},
        digits=2,
        folded=True,
    )
    plot = _hindcast_plot(succeeded(tables["hindcast"]), skill, section.verdict)
    return section.showing(plot, table)


def _hindcast_plot(forecasts: pd.DataFrame, skill: pd.DataFrame, alt: str) -> Plot:
    figure, panel = new_figure(height=1.3 + 0.25 * len(skill))
    scored = forecasts[forecasts.series.isin(skill.series)]
    row = scored.series.map({name: place for place, name in enumerate(skill.series)})
    for column, shift, style in (
        ("predicted", -0.15, {"color": VERMILION, "marker": "o", "label": "Model"}),
        ("previous", 0.15, {"color": BLUE, "marker": "x", "label": "Previous observation"}),
    ):
        panel.plot(np.log(scored[column] / scored.observed), row + shift, linestyle="none", **style)
    names = [f"{plot_label(s.series)} (MASE {number(s.mase, 2)})" for s in skill.itertuples()]
    panel.set_yticks(range(len(skill)), names)
    panel.set(xlabel="Log of forecast over observed", ylim=(len(skill) - 0.4, -0.6))
    panel.axvline(0, color=GREY, linewidth=0.8)
    legend_above(figure)
    return Plot(
        name="hindcast",
        caption="Errors of one-year forecasts; each mark is a year.",
        data=forecasts.drop(columns="failure"),
        figure=figure,
        alt=alt,
    )


def self_test_section(tables: Tables) -> Section:
    """Refits to data simulated from the fit."""
    section, runs = judged("self_test", tables), tables["self_test"]
    titles = quantities(runs[runs.run == 0])
    if (errors := relative_errors(runs, list(titles))).empty:
        return section
    return section.showing(_self_test_plot(errors, titles, section.verdict))


def _self_test_plot(errors: pd.DataFrame, titles: dict[str, str], alt: str) -> Plot:
    figure, axes = panels(len(titles))
    bands = errors.groupby("year").quantile([0.05, 0.5, 0.95]).rename_axis(["year", "quantile"])
    for panel, (column, title) in zip(axes, titles.items(), strict=True):
        band = 100 * bands[column].unstack()
        panel.fill_between(
            band.index,
            band[0.05],
            band[0.95],
            color=BLUE,
            alpha=0.25,
            linewidth=0,
            label="90% of refits",
        )
        panel.plot(band[0.5], color=BLUE, label="Median")
        panel.axhline(0, color=BLACK, linewidth=0.8)
        panel.set_title(title.partition(" (")[0])
    figure.supylabel("Error (%)")
    legend_above(figure)
    return Plot(
        name="self_test",
        caption="Relative errors of refits to data simulated from the fit.",
        data=bands.add_suffix("_relative_error").reset_index(),
        figure=figure,
        alt=alt,
    )
