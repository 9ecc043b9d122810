"""Figure 1: where the survey fished."""

import numpy as np

from preystock.papers.coastline import land
from preystock.papers.tyrrell2008.results import Results
from preystock.reports.exhibits import Plot
from preystock.reports.style import legend_above, new_figure, plot_label
from preystock.tables import find_table, read_table
from preystock.words import listed

_MARGIN_DEGREES = 0.7


def fig01(results: Results) -> Plot | None:
    """The tows of the model's years, by region; None if they have no positions."""
    tows, strata = (
        read_table(find_table(results.report.raw, name), name) for name in ("tows", "strata")
    )
    tows = tows[tows["year"].between(*results.settings.years)].merge(strata, on="stratum")
    if tows["region"].isna().all():
        tows = tows.assign(region="survey")
    placed = tows[["region", "latitude", "longitude"]].dropna()
    if placed.empty:
        return None
    south, west = placed[["latitude", "longitude"]].min() - _MARGIN_DEGREES
    north, east = placed[["latitude", "longitude"]].max() + _MARGIN_DEGREES
    figure, axes = new_figure(height=4.8, width=5.5)
    for outline in land(south, north):
        if outline[:, 0].max() > west and outline[:, 0].min() < east:
            # A continent has far more points than the map shows, and they would bloat the PDF.
            near = outline.clip((west - 1, south - 1), (east + 1, north + 1))
            near = near[np.diff(near, axis=0, prepend=np.nan).any(axis=1)]
            axes.fill(*near.T, facecolor="#E6E6E6", edgecolor="#999999", linewidth=0.4)
    for region, own in placed.groupby("region"):
        axes.plot(
            own["longitude"], own["latitude"], ".", ms=2, label=plot_label(region), rasterized=True
        )
    axes.set(
        xlim=(west, east), ylim=(south, north), xlabel="Longitude (°E)", ylabel="Latitude (°N)"
    )
    axes.set_aspect(1 / np.cos(np.radians((south + north) / 2)))
    legend_above(figure)
    for handle in figure.legends[0].get_lines():
        handle.set_markersize(10)
    regions = listed(sorted(placed["region"].unique()))
    return Plot(
        name="fig01",
        caption="The study area: the survey's tows in the model's years, by region.",
        alt=f"A map of {len(placed):,} tows in {regions}, between latitudes "
        f"{placed['latitude'].min():.0f} and {placed['latitude'].max():.0f}.",
        figure=figure,
        data=placed.round(2).drop_duplicates(),
    )
