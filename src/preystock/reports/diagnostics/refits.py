"""Sections on refits: without the last years, from other starts, and without an index."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib import colormaps

from preystock.reports.diagnostics.section import (
    Section,
    Tables,
    failures,
    largest,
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
from preystock.words import in_words, number, percent

RHO_RANGE = (-0.22, 0.30)
_INFLUENTIAL = 0.3


def retrospective_section(tables: Tables) -> Section:
    """Peels and Mohn's rho."""
    title, runs, rho = "Retrospective", tables["retrospective"], tables["mohns_rho"]
    warnings = failures(runs, "Peel {peel}")
    values = rho.set_index("quantity").rho
    peels, failed = int(rho.peels.iloc[0]), int(rho.failed.iloc[0])
    if not peels:
        verdict = f"None of the {failed} peels converged." if failed else "No peel was run."
        return Section(title, verdict, False if failed else None, warnings=warnings)
    verdict = (
        f"Mohn's rho over {peels} peels is {number(values['ssb'], 2)} for SSB, "
        f"{number(values['f'], 2)} for F and {number(values['recruits'], 2)} for recruits."
        + (f" {failed} more did not converge." if failed else "")
    )
    table = Table(name="mohns_rho", caption="Mohn's rho.", data=rho.dropna(subset="rho"), digits=2)
    low, high = RHO_RANGE
    return Section(
        title,
        verdict,
        bool(low <= values["ssb"] <= high) and not failed,
        "Each peel refits without one more of the last years. A positive rho means that the last "
        "estimate was revised down as data came in. The check fails if a peel does, or if rho of "
        f"SSB lies outside {number(low, 2)} to {number(high, 2)}, a common rule of thumb for "
        "short-lived fish.",
        (retrospective_plot(runs), table),
        warnings,
    )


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
    title, runs = "Jitter", tables["jitter"]
    if runs.empty:
        return Section(title, "No jittered start was run.", None)
    count = runs.outcome.value_counts()
    same, lower, higher, failed = (count.get(o, 0) for o in ("same", "lower", "higher", "failed"))
    verdict = (
        f"Of {len(runs)} scattered starts, {same} returned to the same minimum, {lower} found a "
        f"lower one, {higher} a higher one, and {failed} failed."
    )
    if lower:
        verdict += (
            " The reported fit is not the best: its objective can fall by "
            f"{number(-runs.objective_change.min())}."
        )
    table = Table(
        name="jitter",
        caption="Each start's result beside the base fit's.",
        data=runs.drop(columns=["objective", "failure"]),
        headers={"ssb_t": "Last SSB (t)"},
        folded=same == len(runs),
    )
    return Section(
        title,
        verdict,
        bool(not lower and 2 * same >= len(runs)),
        "The search starts again from randomly moved parameters. The check fails if any start "
        "finds a lower minimum, or if fewer than half return to the same one.",
        (table,),
        failures(runs, "Start {run}"),
    )


def leave_out_section(tables: Tables) -> Section:
    """Refits without each index in turn."""
    title, runs = "Leaving out each index", tables["leave_out"]
    warnings = failures(runs, "The fit without {left_out}")
    fitted = succeeded(runs)
    base, others = fitted[fitted.left_out.isna()], fitted[fitted.left_out.notna()]
    if others.empty:
        verdict = "No fit without an index converged." if warnings else "The model has no index."
        return Section(title, verdict, False if warnings else None, warnings=warnings)
    change = others.groupby("left_out", sort=False).ssb_t.last() / base.ssb_t.iloc[-1] - 1
    verdict = (
        f"The last year's SSB depends most on {in_words(change.abs().idxmax())}: without it, it "
        f"changes by {percent(largest(change), signed=True)}."
        + (f" {len(warnings)} of {len(warnings) + len(change)} refits failed." if warnings else "")
    )
    return Section(
        title,
        verdict,
        bool(abs(largest(change)) <= _INFLUENTIAL) and not warnings,
        "Each refit drops one index with its age compositions. The check fails if a refit does, "
        f"or if the last year's SSB moves by more than {percent(_INFLUENTIAL)}.",
        (_leave_out_plot(fitted, change, verdict),),
        warnings,
    )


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
