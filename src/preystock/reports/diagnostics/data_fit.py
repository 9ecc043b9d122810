"""Sections on how the model fits its data: residuals, and the weights of compositions."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from preystock.reports.diagnostics.section import (
    Section,
    Tables,
    judged,
    largest,
    log_values,
    panel_title,
    panels,
    series_name,
    series_title,
)
from preystock.reports.exhibits import Plot, Table
from preystock.reports.style import BLACK, BLUE, GREY, VERMILION, legend_above, new_figure
from preystock.words import number, percent

_SERIES = ["series", "kind"]
_UNIT_AREA = 14
_ABOVE: dict[str, Any] = {"color": VERMILION, "linewidths": 0}
_BELOW: dict[str, Any] = {"facecolors": "none", "edgecolors": BLUE, "linewidths": 0.7}
_OBSERVED = {"color": BLACK, "fmt": "o", "markersize": 2, "elinewidth": 0.5, "ecolor": GREY}


def residuals_section(tables: Tables) -> Section:
    """Residuals of totals and compositions, and their runs tests."""
    tests = tables["runs_tests"]
    table = Table(
        name="runs_tests",
        caption="Runs tests. RMSE is near 1 where the input CVs or sample sizes are right.",
        data=tests,
        headers={"rmse": "RMSE", "p_value": "p", "n": "Years"},
        folded=len(tests) > 12,
    )
    totals, compositions = tables["residuals"], tables["composition_residuals"]
    return judged("residuals", tables).showing(
        totals_plot(totals), _totals_bubbles(totals), _composition_plot(compositions), table
    )


def totals_plot(totals: pd.DataFrame) -> Plot:
    """Each series as observed and as predicted."""
    groups = totals.groupby(_SERIES, sort=False)
    figure, axes = panels(len(groups), height=1.5)
    for panel, (key, rows) in zip(axes, groups, strict=True):
        # Errors are lognormal, so only a logarithmic axis has room for every interval.
        observed, predicted = (rows[c].where(rows.observed > 0) for c in ("observed", "predicted"))
        reach = np.exp(1.96 * rows.sigma.fillna(0))
        bars = [observed * (1 - 1 / reach), observed * (reach - 1)]
        panel.errorbar(rows.year, observed, bars, label="Observed, 95% interval", **_OBSERVED)
        panel.plot(rows.year, predicted, color=VERMILION, label="Predicted")
        panel.set_title(panel_title(series_title(*key), min(len(axes), 3)))
        if observed.notna().any():
            panel.set_yscale("log")
            log_values(panel.yaxis, *panel.get_ylim())
    legend_above(figure)
    inside = (totals.residual.dropna().abs() < 1.96).mean()
    return Plot(
        name="totals",
        caption="Observed and predicted totals, each in its own unit, on logarithmic scales. "
        "Years with a total of zero are blank.",
        data=totals,
        figure=figure,
        alt=f"{len(groups)} series by year. The prediction lies within the observation's 95% "
        f"interval at {percent(inside)} of {len(totals)} points.",
    )


def _bubbles(panel: Axes, x: pd.Series, y: pd.Series, residual: pd.Series) -> None:
    """Area is proportional to size up to 5; sign shows in both colour and fill."""
    area = _UNIT_AREA * residual.abs().clip(upper=5)
    for chosen, style in ((residual > 0, _ABOVE), (residual < 0, _BELOW)):
        panel.scatter(x[chosen], y[chosen], area[chosen], **style)


def _bubble_legend(figure: Figure) -> None:
    for size, style in ((-3, _BELOW), (-1, _BELOW), (1, _ABOVE), (3, _ABOVE)):
        text = f"{size:+d}".replace("-", "−") + (" (observed above predicted)" if size == 3 else "")
        figure.axes[0].scatter([], [], _UNIT_AREA * abs(size), label=text, **style)
    legend_above(figure)


def _extremes(residuals: pd.DataFrame) -> str:
    known = residuals.dropna(subset="residual")
    if known.empty:
        return "No residual is defined."
    worst = known.loc[known.residual.abs().idxmax()]
    return (
        f"{percent((known.residual.abs() > 2).mean())} of {len(known):,} residuals lie beyond ±2. "
        f"The largest is {number(worst.residual, 2)}, for "
        f"{series_name(worst.series, worst.kind)} in {worst.year}."
    )


def _totals_bubbles(totals: pd.DataFrame) -> Plot:
    groups = totals.groupby(_SERIES, sort=False)
    figure, panel = new_figure(height=1.0 + 0.2 * len(groups))
    _bubbles(panel, totals.year, groups.ngroup(), totals.residual)
    panel.set_yticks(range(len(groups)), [series_title(*key) for key, _ in groups])
    panel.set_ylim(len(groups) - 0.4, -0.6)
    panel.locator_params(axis="x", integer=True)
    _bubble_legend(figure)
    return Plot(
        name="total_residuals",
        caption="Standardised residuals of the totals.",
        data=totals[[*_SERIES, "year", "residual"]],
        figure=figure,
        alt=f"Residuals by series and year. {_extremes(totals)}",
    )


def _composition_plot(cells: pd.DataFrame) -> Plot | None:
    known = cells.dropna(subset="residual")
    if known.empty:
        return None
    groups = known.groupby(_SERIES, sort=False)
    heights = (0.3 + 0.13 * groups.age.nunique()).tolist()
    figure, grid = new_figure(
        len(groups),
        height=0.6 + sum(heights) + 0.3 * len(groups),
        height_ratios=heights,
        squeeze=False,
        sharex=True,
    )
    for panel, (key, rows) in zip(grid.ravel(), groups, strict=True):
        _bubbles(panel, rows.year, rows.age, rows.residual)
        ages = (rows.age.min() - 0.7, rows.age.max() + 0.7)
        panel.set(title=series_title(*key), ylabel="Age", ylim=ages)
        panel.locator_params(integer=True)
    _bubble_legend(figure)
    return Plot(
        name="composition_residuals",
        caption="One-step-ahead residuals of proportions at age. The oldest age has none.",
        data=cells,
        figure=figure,
        alt=f"Residuals by year and age for {len(groups)} series. {_extremes(known)}",
    )


def francis_section(tables: Tables) -> Section:
    """Francis weights, and what applying them does to SSB."""
    section, weights = judged("francis", tables), tables["francis"]
    table = Table(name="francis", caption="Multipliers of the input sample sizes.", data=weights)
    return section.showing(table, _mean_age_plot(tables["mean_age"])) if len(weights) else section


def _mean_age_plot(ages: pd.DataFrame) -> Plot | None:
    if ages.empty:
        return None
    groups = ages.groupby(_SERIES, sort=False)
    figure, axes = panels(len(groups), height=1.7)
    for panel, (key, rows) in zip(axes, groups, strict=True):
        panel.errorbar(
            rows.year, rows.observed, 1.96 * rows.se, label="Observed, 95% interval", **_OBSERVED
        )
        panel.plot(rows.year, rows.predicted, color=VERMILION, label="Predicted")
        panel.set_title(panel_title(series_title(*key), min(len(axes), 3)))
    figure.supylabel("Mean age")
    legend_above(figure)
    return Plot(
        name="mean_age",
        caption="Mean age, with the intervals that the input sample sizes imply.",
        data=ages,
        figure=figure,
        alt=f"Mean age by year for {len(groups)} series. Observed less predicted is at its "
        f"largest {number(largest(ages.observed - ages.predicted), 2)} years.",
    )
