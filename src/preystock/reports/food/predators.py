"""Each predator's food by prey, season and length, and what it rests on."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.colors import PowerNorm

from preystock.config.consumption import Consumption
from preystock.config.food import Food
from preystock.files import read_csv, read_json
from preystock.reports.exhibits import Plot, Table
from preystock.reports.page import Report
from preystock.reports.style import BLUE, legend_above, new_figure, plot_label
from preystock.spans import spans
from preystock.words import in_words, label, listed, number, percent, thousand_tonnes

_RULES = ("food",)
_MARKERS = "os^Dv<>PX*hp"


def read_result(report: Report, name: str, predator: str | None = None) -> pd.DataFrame:
    rows = read_csv(report.results / "food" / f"{name}.csv", text=["season", "prey"])
    return rows if predator is None else rows[rows["predator"] == predator]


def food_settings(report: Report) -> Food:
    return report.optional_setting("food", Food) or Food()


def show_answer(report: Report) -> None:
    """Each predator's latest year in a sentence, and the warnings."""
    for predator, rows in read_result(report, "totals").groupby("predator", sort=False):
        last = rows[rows["year"] == rows["year"].max()].set_index("prey")
        whole, tonnes = last.loc["all"], last["consumption_t"].drop("all")
        main = (
            f"{in_words(prey)} ({percent(eaten / whole['consumption_t'])})"
            for prey, eaten in tonnes.nlargest(3).items()
        )
        report.text(
            f"In {whole['year']}, {in_words(predator)} ate "
            f"{thousand_tonnes(whole['consumption_t'])} (90% interval "
            f"{number(whole['low_t'] / 1e3)} to {number(whole['high_t'] / 1e3)}). "
            f"The largest parts were {listed(main)}."
        )
    report.warn(*read_json(report.results / "food" / "warnings.json")["warnings"])


def show_method(report: Report) -> None:
    """The assumptions that set the level, in words."""
    food, consumption = food_settings(report), report.setting("consumption", Consumption)
    rate, caught = consumption.evacuation, consumption.catchability
    shares = (f"{percent(caught.get(p, 1))} of the {in_words(p)}" for p in consumption.predators)
    evacuation = {
        "cylinder": "by the cylinder model of Andersen and Beyer, which ICES uses",
        "exponential": f"at {rate.alpha:g} exp({rate.beta:g} T) an hour, at T °C",
    }
    weighting = {
        "plain": "Within a length class, every stomach counts alike.",
        "catch": "Within a length class, a tow's stomachs count as the fish that it caught.",
    }
    report.bullets(
        [
            f"The trawl is taken to catch {listed(shares)} in its path, at every length.",
            f"Stomachs empty {evacuation[food.evacuation]}.",
            weighting[consumption.diet_weighting],
            "Prey that were only partly identified are not shared out among the species.",
        ]
    )


def show_predators(report: Report) -> None:
    """A section for each predator."""
    totals = read_result(report, "totals")
    for predator, own in totals.groupby("predator", sort=False):
        name, years = str(predator), own["year"].nunique()
        when = f"{'a year, as a mean of' if years > 1 else 'in'} {spans(own['year'].unique())}"
        classes, eaten = (
            _with_class(read_result(report, n, name)) for n in ("classes", "consumption")
        )
        report.heading(label(name))
        report.show(
            _by_prey(eaten, name, when),
            _over_time(own, name) if years > 1 else None,
            _totals(own, name, folded=years > 1),
            _by_length(classes, name),
            _variants(read_result(report, "variants", name), name, when),
            Table(
                name=f"classes_{name}",
                caption="Each length class: its fish in the sea, its samples and its food.",
                data=classes.drop(columns=["predator", "length"]),
                folded=True,
                rules=_RULES,
            ),
        )


def _with_class(rows: pd.DataFrame) -> pd.DataFrame:
    edges = zip(rows["length_from_cm"], rows["length_to_cm"], strict=True)
    return rows.assign(length=[f"{a:g}+" if np.isnan(b) else f"{a:g}–{b:g}" for a, b in edges])


def _by_prey(eaten: pd.DataFrame, predator: str, when: str) -> Plot:
    tonnes = eaten.groupby("prey")["consumption_t"].sum().sort_values(ascending=False)
    unit, scale = (
        ("thousand t", 1e3) if tonnes.iloc[0] > 1e4 * eaten["year"].nunique() else ("t", 1)
    )
    years = eaten.groupby("season")["year"].transform("nunique")
    shown = eaten.assign(mean=eaten["consumption_t"] / years / scale)
    orders = {
        "season": shown["season"].unique(),
        "length": shown.sort_values("length_from_cm")["length"].unique(),
    }
    widths = [len(order) + 0.5 for order in orders.values()]
    figure, panels = new_figure(
        1, 2, height=1 + 0.22 * len(tonnes), sharey=True, width_ratios=widths
    )
    for axes, (by, order) in zip(panels, orders.items(), strict=True):
        grid = shown.pivot_table("mean", "prey", by, "sum").reindex(tonnes.index, columns=order)
        _heat_map(axes, grid)
        axes.set_xlabel("Season" if by == "season" else "Predator's length (cm)")
    return Plot(
        name=f"food_{predator}",
        caption=f"What {in_words(predator)} ate {when}, in {unit}: by season and by its length.",
        data=eaten.drop(columns="length"),
        figure=figure,
        alt=f"The heaviest prey are {listed(map(in_words, tonnes.index[:3]))}.",
        rules=_RULES,
    )


def _heat_map(axes: Any, grid: pd.DataFrame) -> None:
    values = grid.to_numpy(float)
    largest = np.nanmax(values)
    axes.imshow(values, cmap="Blues", norm=PowerNorm(0.5, 0, largest), aspect="auto")
    for (row, column), value in np.ndenumerate(values):
        if value >= 0.05:
            text = f"{value:,.0f}" if value >= 9.95 else f"{value:.1f}"
            colour = "white" if value > 0.4 * largest else "black"
            axes.text(column, row, text, ha="center", va="center", size=7, color=colour)
    axes.set_xticks(range(grid.shape[1]), map(plot_label, grid.columns), size=7)
    axes.set_yticks(range(len(grid)), map(plot_label, grid.index))
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)


def _over_time(totals: pd.DataFrame, predator: str) -> Plot:
    rows = totals[totals["prey"] == "all"]
    figure, axes = new_figure(height=2.6)
    axes.vlines(rows["year"], rows["low_t"] / 1e3, rows["high_t"] / 1e3, color=BLUE, linewidth=1)
    axes.plot(rows["year"], rows["consumption_t"] / 1e3, "o", color=BLUE)
    axes.set(ylabel="All food (thousand t)", ylim=(0, None))
    axes.locator_params(axis="x", integer=True)
    low, high = (thousand_tonnes(value) for value in rows["consumption_t"].agg(["min", "max"]))
    return Plot(
        name=f"years_{predator}",
        caption=f"All food of {in_words(predator)} in each year, with 90% intervals.",
        data=rows,
        figure=figure,
        alt=f"It ranges from {low} to {high}.",
        rules=_RULES,
    )


def _totals(totals: pd.DataFrame, predator: str, *, folded: bool) -> Table:
    rows = totals.sort_values(["year", "consumption_t"], ascending=[True, False])
    return Table(
        name=f"totals_{predator}",
        caption="Each prey's yearly total, with a 90% interval from resampling the tows.",
        data=rows[["year", "prey", "consumption_t", "low_t", "high_t"]].assign(
            prey=rows["prey"].map(label)
        ),
        folded=folded,
        rules=_RULES,
    )


def _by_length(classes: pd.DataFrame, predator: str) -> Plot:
    body_g = classes["biomass_t"] / classes["abundance_millions"]
    rows = classes.assign(
        biomass_kt=classes["biomass_t"] / 1e3, ration=100 * classes["daily_ration_g"] / body_g
    )
    order = rows.sort_values("length_from_cm")["length"].unique()
    figure, panels = new_figure(1, 2, height=3)
    titles = {"biomass_kt": "Biomass (thousand t)", "ration": "Daily ration (% of body weight)"}
    for axes, (column, title) in zip(panels, titles.items(), strict=True):
        for (season, own), marker in zip(
            rows.groupby("season", sort=False), _MARKERS, strict=False
        ):
            means = own.groupby("length")[column].mean().reindex(order)
            axes.plot(means.to_numpy(), marker=marker, label=plot_label(season))
        axes.set_xticks(range(len(order)), order, rotation=60)
        axes.set(title=title, xlabel="Length (cm)", ylim=(0, None))
    legend_above(figure, 6)
    return Plot(
        name=f"lengths_{predator}",
        caption=f"The swept-area biomass of {in_words(predator)}, and what each fish eats.",
        data=rows[["year", "season", "length", "biomass_kt", "ration"]],
        figure=figure,
        alt=f"Rations run from {number(rows['ration'].min())} to {number(rows['ration'].max())}% "
        "of body weight a day.",
        rules=_RULES,
    )


def _variants(rows: pd.DataFrame, predator: str, when: str) -> Table:
    method = (
        rows["evacuation"]
        + ", "
        + rows["diet_weighting"]
        + rows["used"].map({True: " (used)", False: ""})
    )
    tonnes = rows.assign(method=method).pivot_table("consumption_t", "prey", "method")
    tonnes = tonnes.sort_values(method[rows["used"]].iloc[0], ascending=False)
    return Table(
        name=f"variants_{predator}",
        caption=f"Tonnes eaten {when}, under each evacuation model and weighting of the stomachs.",
        data=tonnes.rename(index=label).rename_axis(columns=None).reset_index(),
        rules=_RULES,
    )
