"""Trade-offs and trajectories."""

from textwrap import fill
from typing import Any

import pandas as pd
from matplotlib.ticker import MaxNLocator

from preystock.reports.exhibits import Plot
from preystock.reports.strategies.results import RULES, Results
from preystock.reports.style import COLOURS, legend_above, new_figure, plot_label
from preystock.words import number

_MARKERS, _LINES = "osD^vPX*<>", ("-", "--", "-.", ":", (0, (5, 1)))
_AGAINST_YIELD = {
    "risk_below_limit": ("Years below\nthe limit (%)", 100.0),
    "yield_variability": ("Yearly change\nin catch (%)", 100.0),
    "predator_food_t": ("Eaten by predators\n(thousand t)", 1e-3),
}
_SERIES = {"ssb_t": "SSB (thousand t)", "catch_t": "Catch (thousand t)"}
_MOST_COLUMNS = 4


def groups(results: Results) -> list[tuple[str, list[str]]]:
    """The operating models that fit side by side, and the suffix of their figures' names."""
    starts = range(0, len(results.truths), _MOST_COLUMNS)
    return [
        (f"_{number}" * (number > 1), results.truths[start : start + _MOST_COLUMNS])
        for number, start in enumerate(starts, 1)
    ]


def _panels(rows: int, truths: list[str], height: float) -> tuple[Any, Any]:
    figure, axes = new_figure(
        rows, len(truths), height=height, sharex="col", sharey="row", squeeze=False
    )
    for panel, truth in zip(axes[0], truths, strict=True):
        panel.set_title(plot_label(fill(truth, 80 // len(truths))))
    return figure, axes


def trade_off_plot(results: Results, suffix: str, truths: list[str]) -> Plot:
    """Risk, variability and predators' food against yield."""
    figure, axes = _panels(len(_AGAINST_YIELD), truths, 5.6)
    for row, (metric, (name, scale)) in zip(axes, _AGAINST_YIELD.items(), strict=True):
        row[0].set_ylabel(name)
        for panel, truth in zip(row, truths, strict=True):
            panel.margins(0.12)
            panel.xaxis.set_major_locator(MaxNLocator(4))
            if metric == "predator_food_t" and not _has_predators(results, truth):
                panel.text(0.5, 0.5, "Not modelled", ha="center", transform=panel.transAxes)
                continue
            for place, strategy in enumerate(results.strategies):
                x, y = (results.of(truth, strategy, one) for one in ("yield_t", metric))
                panel.errorbar(
                    *(x.value / 1e3, scale * y.value, scale * y.mc_se, x.mc_se / 1e3),
                    fmt=_MARKERS[place % len(_MARKERS)],
                    color=COLOURS[place % len(COLOURS)],
                    elinewidth=0.7,
                    markersize=5,
                    label=plot_label(strategy),
                )
    figure.supxlabel("Mean catch (thousand t a year)")
    legend_above(figure, 3)
    table = results.performance
    data = table[
        table.operating_model.isin(truths) & table.metric.isin(["yield_t", *_AGAINST_YIELD])
    ]
    alt = f"Under {truths[0]}: " + " ".join(
        f"{name} yields {number(results.of(truths[0], name, 'yield_t').value)} t a year."
        for name in results.strategies
    )
    caption = (
        "What each strategy's catch costs, under each operating model. Bars are one Monte Carlo "
        "standard error; strategies share their futures, so their differences are known better."
    )
    name = f"trade_offs{suffix}"
    return Plot(name=name, caption=caption, data=data, figure=figure, alt=alt, rules=RULES)


def _has_predators(results: Results, truth: str) -> bool:
    return results.of(truth, results.strategies[0], "predator_food_t").value > 0


def trajectory_plot(results: Results, suffix: str, truths: list[str]) -> Plot:
    """Medians and 90% intervals of SSB and catch."""
    table = results.trajectories
    data = table[table.operating_model.isin(truths) & table.quantity.isin(list(_SERIES))]
    figure, axes = _series_panels(truths)
    keys = ["operating_model", "strategy", "quantity"]
    for (truth, strategy, quantity), rows in data.groupby(keys, sort=False):
        panel = axes[list(_SERIES).index(quantity), truths.index(truth)]
        style = _line(results, strategy)
        panel.plot(rows.year, rows["median"] / 1e3, **style)
        bounds = rows.lower / 1e3, rows.upper / 1e3
        panel.fill_between(rows.year, *bounds, color=style["color"], alpha=0.08, linewidth=0)
    caption = "The true SSB and the catch under each strategy: medians, and 90% of replicates."
    ends = data[data.operating_model.eq(truths[0]) & data.quantity.eq("ssb_t")]
    alt = _ends(ends.rename(columns={"median": "ssb_t"}), truths[0], "median SSB")
    return _finished(figure, f"trajectories{suffix}", caption, data, alt)


def example_plot(results: Results, suffix: str, truths: list[str]) -> Plot:
    """One replicate, since medians hide how much a single future varies."""
    table = results.examples
    data = table[table.operating_model.isin(truths) & table.replicate.eq(0)]
    figure, axes = _series_panels(truths)
    for (truth, strategy), rows in data.groupby(["operating_model", "strategy"], sort=False):
        for panel, quantity in zip(axes[:, truths.index(truth)], _SERIES, strict=True):
            panel.plot(rows.year, rows[quantity] / 1e3, **_line(results, strategy))
    for panel, truth in zip(axes[0], truths, strict=True):
        limit = data.limit_ssb_t[data.operating_model.eq(truth)].iloc[0]
        panel.axhline(limit / 1e3, color="black", linewidth=0.7, label="SSB limit")
    caption = "The first replicate alone. Every strategy meets the same recruits and errors."
    alt = _ends(data[data.operating_model.eq(truths[0])], truths[0], "SSB")
    return _finished(figure, f"example{suffix}", caption, data, alt)


def _series_panels(truths: list[str]) -> tuple[Any, Any]:
    figure, axes = _panels(len(_SERIES), truths, 4.4)
    for panel, name in zip(axes[:, 0], _SERIES.values(), strict=True):
        panel.set_ylabel(name)
    for panel in axes[-1]:
        panel.xaxis.set_major_locator(MaxNLocator(3, integer=True, steps=[1, 2, 5, 10]))
    return figure, axes


def _line(results: Results, strategy: str) -> dict[str, Any]:
    place = results.strategies.index(strategy)
    return {
        "color": COLOURS[place % len(COLOURS)],
        "linestyle": _LINES[place % len(_LINES)],
        "linewidth": 1.2,
        "label": plot_label(strategy),
    }


def _ends(rows: pd.DataFrame, truth: str, what: str) -> str:
    last = rows[rows.year == rows.year.max()]
    values = "; ".join(f"{row.strategy}, {number(row.ssb_t)} t" for row in last.itertuples())
    return f"Under {truth}, {what} in {rows.year.max()} is: {values}."


def _finished(figure: Any, name: str, caption: str, data: pd.DataFrame, alt: str) -> Plot:
    for panel in figure.axes:
        panel.set_ylim(bottom=0)
    legend_above(figure, 3)
    return Plot(name=name, caption=caption, data=data, figure=figure, alt=alt, rules=RULES)
