"""The estimate beside an outside one, with the difference split into its factors."""

import numpy as np
import pandas as pd

from preystock.config.consumption import Consumption
from preystock.config.food import OutsideEstimate
from preystock.reports.exhibits import Plot, Table
from preystock.reports.food.predators import food_settings, read_result
from preystock.reports.page import Report
from preystock.reports.style import BLUE, LINES, legend_above, new_figure, plot_label
from preystock.words import in_words, label, listed, number, percent, thousand_tonnes

_RULES = ("food",)


def show_comparison(report: Report) -> None:
    """Show nothing unless `food.comparison` is set."""
    if (other := food_settings(report).comparison) is None:
        return
    report.heading(f"Beside {other.source}")
    totals = read_result(report, "totals", other.predator)
    totals = totals[totals["year"] == other.year].set_index("prey")
    if totals.empty:
        report.warn(f"There is no estimate here for {in_words(other.predator)} in {other.year}.")
        return
    food_t = totals["consumption_t"]["all"]
    rows = totals.reindex(list(other.eaten_t))[["consumption_t", "low_t", "high_t"]]
    rows = rows.assign(outside_t=pd.Series(other.eaten_t)).rename_axis("prey")
    rows["ratio"] = rows["consumption_t"] / rows["outside_t"]
    if other.food_t:
        rows["diet_percent"] = 100 * rows["consumption_t"] / food_t
        rows["outside_diet_percent"] = 100 * rows["outside_t"] / other.food_t
    inside = rows["outside_t"].between(rows["low_t"], rows["high_t"])
    ours, theirs = rows["consumption_t"].sum(), rows["outside_t"].sum()
    report.text(
        f"Of {listed(map(in_words, rows.index))} together, {in_words(other.predator)} ate "
        f"{thousand_tonnes(ours)} here and {thousand_tonnes(theirs)} there. The outside figure is "
        f"within our interval for {inside.sum()} of the {len(rows)} prey.",
        _factors(report, other, food_t, ours, theirs),
    )
    report.show(
        _plot(rows, other),
        Table(
            name="comparison_table",
            caption=f"Eaten in {other.year}. The outside figures are quoted from {other.source}.",
            data=rows.rename(index=label).reset_index(),
            headers={"consumption_t": "Here (t)", "ratio": "Here over outside"},
            rules=_RULES,
        ),
    )
    report.bullets(other.notes)


def _factors(
    report: Report, other: OutsideEstimate, food_t: float, ours: float, theirs: float
) -> str:
    if not (other.food_t and other.biomass_t and theirs):
        return ""
    classes = read_result(report, "classes", other.predator)
    seasonal = classes[classes["year"] == other.year].groupby("season")["biomass_t"].sum()
    days = seasonal.index.map(report.setting("consumption", Consumption).season_days)
    biomass_t = float(np.average(seasonal, weights=days))
    meals, their_meals = food_t / biomass_t, other.food_t / other.biomass_t
    share, their_share = ours / food_t, theirs / other.food_t
    return (
        f"The ratio, {number(ours / theirs, 2)}, is the product of three factors. The predator's "
        f"mean biomass gives {number(biomass_t / other.biomass_t, 2)} "
        f"({thousand_tonnes(biomass_t)} against {number(other.biomass_t / 1e3)}). Its yearly food "
        f"gives {number(meals / their_meals, 2)} ({number(meals, 2)} times its weight against "
        f"{number(their_meals, 2)}). These prey's share of that food gives "
        f"{number(share / their_share, 2)} ({percent(share)} against {percent(their_share)})."
    )


def _plot(rows: pd.DataFrame, other: OutsideEstimate) -> Plot:
    figure, axes = new_figure(height=1.1 + 0.28 * len(rows))
    at = np.arange(len(rows))
    axes.hlines(at, rows["low_t"] / 1e3, rows["high_t"] / 1e3, color=BLUE)
    axes.plot(rows["consumption_t"] / 1e3, at, "o", color=BLUE, label="Here, with a 90% interval")
    axes.plot(rows["outside_t"] / 1e3, at, label=plot_label(other.source), **LINES["published"])
    axes.set_yticks(at, map(plot_label, rows.index))
    axes.set(xlabel="Eaten (thousand t)", xlim=(0, None), ylim=(len(rows) - 0.5, -0.5))
    legend_above(figure)
    return Plot(
        name="comparison",
        caption=f"What {in_words(other.predator)} ate in {other.year}, by two estimates.",
        data=rows.reset_index(),
        figure=figure,
        alt=f"Ours is {number(rows['ratio'].min(), 2)} to {number(rows['ratio'].max(), 2)} times "
        "the outside estimate.",
        rules=_RULES,
    )
