"""Biomass and recruitment, with and without predators."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from preystock.catch_at_age import Fit
from preystock.catch_at_age.uncertainty import series_interval
from preystock.config.models import CONVENTIONAL
from preystock.reports.exhibits import Plot
from preystock.reports.stock.results import StockResults
from preystock.reports.stock.scale import ssb_above_biomass
from preystock.reports.style import LINES, legend_above, new_figure
from preystock.words import describe_series, in_words, label, number

# Column: the fit's series, its name in words, its plotted unit, and that unit's size.
_SERIES = {
    "ssb_t": ("ssb", "spawning biomass", "thousand t", 1e3),
    "biomass_t": ("biomass", "total biomass", "thousand t", 1e3),
    "recruits": ("recruits", "recruitment", "millions", 1e3),
    "f": ("f", "fishing mortality", "per year", 1.0),
}
_BOUNDS = "lower_95", "upper_95"


def band_source(fits: Iterable[Fit]) -> str:
    """Say what the intervals of these fits come from."""
    prior = " and any prior on consumption's scale" * any(fit.assumption for fit in fits)
    return f"the fit's curvature{prior}"


def series_plot(
    stock: StockResults, column: str, name: str, *, intervals: bool = False, panels: bool = False
) -> Plot:
    """Plot `ssb_t`, `biomass_t`, `recruits` or `f` of each model, together or side by side."""
    series, what, unit, size = _SERIES[column]
    figure, axes = new_figure(1, len(stock.fits) if panels else 1, sharey=True, squeeze=False)
    rows, sentences = [], []
    for place, model in enumerate(stock.fits):
        panel = axes[0, place if panels else 0]
        values = stock.trajectory(model)[column]
        band = dict(zip(_BOUNDS, series_interval(stock.fits[model], series), strict=True))
        rows.append(pd.DataFrame({"model": model, column: values, **band}))
        panel.plot(values / size, label=f"{label(model)} model", **LINES[model])
        if intervals:
            ends = (end / size for end in band.values())
            panel.fill_between(values.index, *ends, color=LINES[model]["color"], alpha=0.18, lw=0)
        if panels:
            panel.set_title(f"({'abcd'[place]}) {label(model)}")
        subject = f"In the {in_words(model)} model, {what}"
        sentences.append(describe_series(subject, values.index, values / size, unit))
    if (truth := stock.true(column)) is not None:
        rows.append(pd.DataFrame({"model": "truth", column: truth}))
        for panel in axes[0]:
            panel.plot(truth / size, label="Truth", **LINES["truth"])
    axes[0, 0].set(ylabel=f"{label(what)} ({unit})", ylim=(0, None))
    for panel in axes[0]:
        panel.set_xlabel("Year")
    legend_above(figure)
    age = f" at age {stock.fits[CONVENTIONAL].model.ages[0]}" if column == "recruits" else ""
    source = band_source(stock.fits.values())
    bands = f" Bands are 95% intervals from {source}." if intervals else ""
    excess = ssb_above_biomass(stock) if column in ("ssb_t", "biomass_t") else ""
    return Plot(
        name=name,
        caption=f"{label(what)}{age} of {stock.label}.{bands} {excess}".strip(),
        figure=figure,
        alt=" ".join(sentences),
        data=pd.concat(rows).rename_axis("year").reset_index(),
        rules=stock.rules,
    )


def stock_recruit_plot(stock: StockResults, name: str) -> Plot:
    """Plot each year class against its parents, with the fitted curves."""
    figure, axes = new_figure(height=3.8)
    rows, sentences = [], []
    reach = 1.1 * max(fit.state.ssb.max() for fit in stock.fits.values())
    ssb = np.linspace(reach / 1e4, reach, 200)
    for model, fit in stock.fits.items():
        state, style = fit.state, LINES[model]
        lag = fit.model.recruitment.lag
        parents = slice(max(len(state.ssb) - lag, 1))
        pairs = pd.DataFrame(
            {
                "model": model,
                "year": fit.model.years[parents],
                "ssb_t": state.ssb[parents],
                "next_recruits": state.recruits[-len(state.ssb[parents]) :],
                "curve_recruits": state.stock_recruit.recruits(state.ssb[parents]),
            }
        )
        rows.append(pairs)
        marks: dict[str, Any] = {"marker": "o"}
        if model == CONVENTIONAL:
            marks = {"marker": "s", "facecolor": "none"}
        axes.scatter(
            pairs["ssb_t"] / 1e3,
            pairs["next_recruits"] / 1e3,
            s=16,
            color=style["color"],
            label=f"{label(model)} model",
            **marks,
        )
        curve = state.stock_recruit.recruits(ssb) / 1e3
        axes.plot(ssb / 1e3, curve, label=f"Curve, steepness {state.steepness:.2f}", **style)
        largest = pairs.loc[pairs["next_recruits"].idxmax()]
        sentences.append(
            f"The {model} curve has steepness {state.steepness:.2f}; the largest year class, "
            f"{number(largest.next_recruits / 1e3)} million, came from "
            f"{number(largest.ssb_t / 1e3)} thousand t in {largest.year}."
        )
    later = {0: "that year", 1: "a year later"}.get(lag, f"{lag} years later")
    axes.set(
        xlabel="Spawning biomass (thousand t)",
        ylabel=f"Recruits {later} (millions)",
        xlim=(0, reach / 1e3),
        ylim=(0, None),
    )
    legend_above(figure)
    return Plot(
        name=name,
        caption=f"Stock and recruitment of {stock.label}, with Beverton–Holt curves. Steepness "
        "refers to a stock with neither fishing nor modelled predators.",
        figure=figure,
        alt=" ".join(sentences),
        data=pd.concat(rows),
        rules=stock.rules,
    )
