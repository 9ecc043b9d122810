"""Sections on refits: without the last years, from other starts, and without an index."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib import colormaps

from preystock.diagnostics.checks.leave_out import ssb_changes
from preystock.diagnostics.checks.retrospective import RHO_RANGE as RHO_RANGE
from preystock.reports.diagnostics.section import (
    Section,
    Tables,
    judged,
    panels,
    plain_values,
    quantities,
    succeeded,
)
from preystock.reports.exhibits import Plot, Table
from preystock.reports.style import (
    BLACK,
    COLOURS,
    GREY,
    SEQUENTIAL,
    legend_above,
    new_figure,
    plot_label,
)
from preystock.words import number, percent


def retrospective_section(tables: Tables) -> Section:
    """Peels and Mohn's rho."""
    section, rho = judged("retrospective", tables), tables["mohns_rho"]
    if not rho.peels.iloc[0]:
        return section
    table = Table(name="mohns_rho", caption="Mohn's rho.", data=rho.dropna(subset="rho"), digits=2)
    return section.showing(retrospective_plot(tables["retrospective"]), table)


def retrospective_plot(runs: pd.DataFrame, titles: Mapping[str, str] | None = None) -> Plot:
    """Plot a table of `peel` (0 is the base), `year` and the columns that `titles` names."""
    runs = succeeded(runs)
    titles = titles or quantities(runs)
    base = runs[runs.peel == 0].set_index("year")
    deepest = int(runs.peel.max())
    recent = base.index.max() - deepest - 10
    figure, axes = new_figure(len(titles), 2, height=0.4 + 1.6 * len(titles), squeeze=False)
    biases = {}
    for (left, right), (column, title) in zip(axes, titles.items(), strict=True):
        ends = []
        for peel, rows in runs[runs.peel > 0].groupby("peel"):
            values = rows.set_index("year")[column]
            relative = 100 * (values / base[column] - 1).loc[recent : values.index[-1]]
            style = {"color": colormaps[SEQUENTIAL](0.85 * peel / deepest), "linewidth": 1}
            left.plot(values, marker="o", markevery=[-1], markersize=3, **style)
            right.plot(relative, marker="o", markevery=[-1], markersize=3, **style)
            ends.append(relative.iloc[-1] / 100)
        biases[title] = float(np.mean(ends)) if ends else np.nan
        left.plot(base[column], color=BLACK, linewidth=1)
        left.set(title=title, ylim=(0, None))
        right.axhline(0, color=BLACK, linewidth=1)
        right.set_title(f"Difference from base (%), ρ = {number(biases[title], 2)}")
        for panel in (left, right):
            plain_values(panel.yaxis)
            panel.locator_params(axis="x", nbins=5, integer=True, steps=[1, 2, 5, 10])
    summary = "; ".join(f"{title} {percent(bias, signed=True)}" for title, bias in biases.items())
    return Plot(
        name="retrospective",
        caption="The base fit (black) and its peels, each ending at a dot.",
        data=runs.drop(columns="failure", errors="ignore"),
        figure=figure,
        alt=f"Peels of up to {deepest} years. Their last estimates differ from the base fit's on "
        f"average by: {summary}.",
    )


def jitter_section(tables: Tables) -> Section:
    """Refits from scattered starts."""
    section, runs = judged("jitter", tables), tables["jitter"]
    table = Table(
        name="jitter",
        caption="Each start's result beside the base fit's.",
        data=runs.drop(columns=["objective", "failure"]),
        headers={"ssb_t": "Last SSB (t)"},
        folded=bool((runs.outcome == "same").all()),
    )
    return section.showing(table) if len(runs) else section


def leave_out_section(tables: Tables) -> Section:
    """Refits without each index in turn."""
    section, runs = judged("leave_out", tables), succeeded(tables["leave_out"])
    if (change := ssb_changes(runs)).empty:
        return section
    return section.showing(_leave_out_plot(runs, change, section.verdict))


def _leave_out_plot(runs: pd.DataFrame, change: pd.Series, alt: str) -> Plot:
    base = runs[runs.left_out.isna()].set_index("year").ssb_t
    named = list(change.abs().nlargest(6).index)
    figure, (left, right) = panels(2, height=2.4)
    for name, rows in runs.groupby("left_out", sort=False):
        style = {"color": GREY, "linewidth": 0.5, "label": "Without another index"}
        if name in named:
            place = named.index(name)
            style = {
                "color": COLOURS[place],
                "linestyle": ("-", "--", "-.")[place % 3],
                "label": f"Without {plot_label(name)}",
            }
        ssb = rows.set_index("year").ssb_t
        left.plot(ssb, **style)
        right.plot(100 * (ssb / base - 1), **style)
    left.plot(base, color=BLACK, linewidth=1, label="All indices")
    left.set(title="SSB (t)", ylim=(0, None))
    right.axhline(0, color=BLACK, linewidth=1)
    right.set_title("Difference from base (%)")
    legend_above(figure, 3)
    data = runs.drop(columns="failure")
    return Plot(
        name="leave_out", caption="SSB without each index.", data=data, figure=figure, alt=alt
    )
