"""Where the stomachs come from, who eats, and how consumption is carried back in time."""

import math

import numpy as np
import pandas as pd
from matplotlib.collections import PolyCollection
from matplotlib.ticker import FuncFormatter, MaxNLocator

from preystock.papers.coastline import land
from preystock.reports.exhibits import Plot, Table
from preystock.reports.stock import StockResults
from preystock.reports.style import (
    BLACK,
    BLUE,
    SKY,
    VERMILION,
    legend_above,
    new_figure,
    plot_label,
)
from preystock.words import in_words, label, listed, number

_WEST, _EAST, _SOUTH, _NORTH = -78, -56, 34, 51
_PLACES = {
    "Gulf of\nSt Lawrence": (-62.0, 48.3),
    "Scotian Shelf": (-61.5, 43.7),
    "Georges Bank": (-64.4, 40.3),
    "Mid-Atlantic\nBight": (-71.4, 37.6),
    "Cape Hatteras": (-72.9, 34.9),
}
_SEASON_LINES = {"spring": {"color": BLUE, "ls": "-"}, "autumn": {"color": VERMILION, "ls": "--"}}


def area_map(stock: StockResults, tows: pd.DataFrame) -> Plot:
    """Map the stock's range, the survey's tows, and those with the prey in a stomach."""
    eaten = stock.table("prey_tows")
    tows = tows[tows["year"].between(eaten["year"].min(), eaten["year"].max())]
    placed = tows.dropna(subset=["latitude", "longitude"])
    found = placed[placed["tow"].isin(eaten["tow"])]
    figure, axes = new_figure(height=5.9, width=6)
    shores = PolyCollection(list(land(_SOUTH, _NORTH)), facecolor="0.88", edgecolor="0.45", lw=0.4)
    # The whole continent's outline would otherwise go into the PDF.
    axes.add_collection(shores).set_rasterized(True)
    position = ("longitude", "latitude")
    axes.plot(*position, ".", data=placed, ms=1, color=SKY, rasterized=True, label="Survey tows")
    text = "Tows with mackerel in a stomach"
    axes.plot(*position, "o", data=found, ms=2.2, mew=0, color=VERMILION, label=text)
    for place, (longitude, latitude) in _PLACES.items():
        axes.text(longitude, latitude, place, ha="center", va="center", size=8, style="italic")
    leader = {"arrowstyle": "-", "lw": 0.6}
    axes.annotate(
        "Gulf of Maine", (-68.8, 43.2), (-74.5, 44.8), size=8, style="italic", arrowprops=leader
    )
    axes.set(xlim=(_WEST, _EAST), ylim=(_SOUTH, _NORTH), xticks=range(-76, -56, 4))
    axes.set_aspect(1 / math.cos(math.radians((_SOUTH + _NORTH) / 2)))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{-value:.0f}°W"))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:.0f}°N"))
    axes.spines[["top", "right"]].set_visible(True)
    figure.legend(loc="outside upper center", ncols=2, markerscale=3)
    data = placed[["tow", "year", *position]].assign(with_prey=placed.index.isin(found.index))
    return Plot(
        name="fig01",
        caption="The range of Northwest Atlantic mackerel, from Cape Hatteras to the Gulf of St "
        "Lawrence. The survey, and so every stomach, covers only its southern half. Shoreline: "
        "GSHHG (Wessel and Smith).",
        figure=figure,
        alt=f"Map of {len(placed):,} tows between {placed['latitude'].min():.0f}°N and "
        f"{placed['latitude'].max():.0f}°N, of which {len(found):,} had mackerel in a stomach.",
        data=data,
        rules=("consumption",),
    )


def predator_abundance_plot(stock: StockResults) -> Plot:
    """Plot each predator's swept-area numbers in the years with stomachs."""
    columns = ["predator", "year", "season", "abundance_millions"]
    data = stock.table("consumption")[columns].dropna()
    means = data.groupby("predator")["abundance_millions"].mean().sort_values(ascending=False)
    rows = math.ceil(len(means) / 4)
    figure, grid = new_figure(rows, 4, height=0.5 + 1.35 * rows, squeeze=False)
    for axes, predator in zip(grid.flat, means.index, strict=False):
        for season, style in _SEASON_LINES.items():
            series = data[(data["predator"] == predator) & (data["season"] == season)]
            axes.plot(
                series["year"], series["abundance_millions"], lw=1, label=label(season), **style
            )
        axes.set(title=plot_label(predator), ylim=(0, None))
        axes.xaxis.set_major_locator(MaxNLocator(3, steps=[1, 2, 5, 10], integer=True))
        axes.yaxis.set_major_locator(MaxNLocator(3))
    for unused in grid.flat[len(means) :]:
        unused.remove()
    figure.supylabel("Swept-area abundance (millions)")
    legend_above(figure)
    leading = (f"{in_words(name)} ({number(mean)} million)" for name, mean in means[:4].items())
    return Plot(
        name="fig02",
        caption="Swept-area abundance of the predators, of all sizes. Each has its own scale.",
        figure=figure,
        alt=f"On average the most numerous of {len(means)} predators are {listed(leading)}.",
        data=data,
        rules=("consumption",),
    )


def eaten_by_predator(stock: StockResults) -> pd.Series:
    """Return each predator's mean yearly consumption of all ages, largest first; NaN if unknown."""
    rows = stock.table("consumption")
    yearly = rows.groupby(["predator", "year"])["consumption_t"].sum(min_count=1)
    return yearly.groupby("predator").mean().sort_values(ascending=False)


def predator_table(stock: StockResults) -> Table:
    """List what each predator eats, and how few samples that rests on."""
    eaten = eaten_by_predator(stock)
    blocks = stock.table("diet_blocks").groupby("predator")
    data = pd.DataFrame(
        {
            "consumption_t": eaten,
            "share_percent": 100 * eaten / eaten.sum(),
            "stomachs": blocks["stomachs"].sum(),
            "tows_with_mackerel": blocks["prey_tows"].sum(min_count=1),
            "blocks_without_stomachs": blocks["source"].agg(lambda s: (s == "none").sum()),
        }
    ).loc[eaten.index]
    return Table(
        name="predators",
        caption="Mean yearly consumption of mackerel of all ages, by predator, in the years with "
        "stomachs. A dash is unknown, not zero.",
        data=data.rename(label).rename_axis("predator").reset_index(),
        rules=("consumption",),
    )


def prey_age_table(stock: StockResults) -> Table:
    """List the ages of the mackerel eaten in each season."""
    shares = stock.table("prey_ages").pivot(index="age", columns="season") * 100
    shares.columns = [f"{season}, by {kind.split('_')[0]}_percent" for kind, season in shares]
    return Table(
        name="prey_ages",
        caption="Ages of the mackerel in stomachs, from their lengths and each season's "
        "age–length key. The last age is a plus group.",
        data=shares.round(1).reset_index(),
        digits=2,
        rules=("consumption",),
    )


def hindcast_plot(stock: StockResults) -> Plot | None:
    """Plot consumption against predator biomass, with both regressions."""
    points, fits = stock.table("hindcast"), stock.table("hindcast_fits")
    if fits.empty:
        return None
    figure, axes = new_figure(height=3.2, width=5.5)
    seen = points[points["source"] == "stomachs"]
    axes.plot(seen["predator_biomass_t"] / 1e3, seen["consumption_t"] / 1e3, "o", color=BLACK)
    biomass = np.array([0, points["predator_biomass_t"].max()])
    names = {"origin": "Through the origin, uncentred R²", "intercept": "With an intercept, r²"}
    sentences = []
    for fit, style in zip(fits.itertuples(), _SEASON_LINES.values(), strict=False):
        sentences.append(f"{names[fit.form]} = {fit.r_squared:.2f}" + " (used)" * fit.used)
        line = np.nan_to_num(fit.intercept_t) + fit.slope * biomass
        axes.plot(biomass / 1e3, line / 1e3, label=sentences[-1], **style)
    axes.set(xlabel="Predator biomass (thousand t)", ylabel="Consumption (thousand t)")
    axes.axhline(0, color="0.7", lw=0.5)
    legend_above(figure, columns=1)
    return Plot(
        name="hindcast",
        caption="The regressions that fill the years before the stomachs. An uncentred R² is "
        "high for almost any positive series, so only r² measures what biomass explains.",
        figure=figure,
        alt=f"Consumption against predator biomass in {len(seen)} years. {'. '.join(sentences)}.",
        data=points,
        rules=("consumption",),
    )
