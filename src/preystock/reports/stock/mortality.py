"""Who removes the fish, at which ages and in which years."""

import math
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.ticker import MaxNLocator

from preystock.config.models import CONVENTIONAL, PREDATION, PREDATOR_MODELS
from preystock.reports.exhibits import Plot
from preystock.reports.stock.results import StockResults
from preystock.reports.style import BLUE, LINES, VERMILION, legend_above, new_figure, plot_label
from preystock.words import describe_series, in_words, label, number

_PANELS_ACROSS = 4


def removals_plot(stock: StockResults, name: str) -> Plot:
    """Plot consumption of the model's ages beside the fishery's catch."""
    eaten = stock.table("predator_fleet").set_index("year")
    data = eaten[["consumption_t", "all_ages_t", "cv", "source"]].assign(
        catch_t=stock.trajectory(CONVENTIONAL)["catch_t"]
    )
    first_age = stock.fits[CONVENTIONAL].model.ages[0]
    figure, axes = new_figure()
    axes.plot(data["catch_t"] / 1e3, label="Fishery", **LINES["fishery"])
    axes.plot(
        data["consumption_t"] / 1e3,
        label=f"Predators, ages {first_age}+",
        marker=".",
        **LINES["predators"],
    )
    if first_age:
        axes.plot(data["all_ages_t"] / 1e3, color=VERMILION, lw=0.7, label="Predators, all ages")
    if (truth := stock.true("consumption_t")) is not None:
        data["true_consumption_t"] = truth
        axes.plot(truth / 1e3, label=f"Truth, ages {first_age}+", **LINES["truth"])
    shaded = _shade_years_without_stomachs(axes, stock)
    axes.set(xlabel="Year", ylabel="Removals (thousand t)", ylim=(0, None))
    legend_above(figure)
    return Plot(
        name=name,
        caption=f"Yearly consumption and catch of {stock.label}.{shaded}",
        figure=figure,
        alt=" ".join(
            describe_series(what, data.index, data[column] / 1e3, "thousand t")
            for what, column in (("Consumption", "consumption_t"), ("Catch", "catch_t"))
        ),
        data=data.reset_index(),
        rules=("consumption",),
    )


def selectivity_plot(stock: StockResults, name: str) -> Plot:
    """Plot each fleet's selectivity in the last year, in each model."""
    # Beyond two models, each has its own panel.
    apart = len(stock.fits) > 2
    shape, size = ((2, 2), (4.6, 7)) if apart else ((1, 1), (3.2, 6))
    figure, grid = new_figure(*shape, height=size[0], width=size[1], squeeze=False)
    ages, rows, sentences = stock.fits[CONVENTIONAL].model.ages, [], []
    marks: dict[str, str] = {}
    for position, model in enumerate(stock.fits):
        axes = grid.flat[position * apart]
        table = stock.table(model, "selectivity")
        last = table[table["year"] == table["year"].max()]
        rows.append(last.assign(model=model))
        for fleet, curve in last.groupby("fleet", sort=False):
            predators = not curve["directed"].iloc[0]
            axes.plot(
                curve["age"],
                curve["selectivity"],
                color=VERMILION if predators else BLUE,
                linestyle="-" if apart else LINES[model]["linestyle"],
                marker=marks.setdefault(fleet, "os^vDPX*"[len(marks) % 8]),
                markerfacecolor=None if model in PREDATOR_MODELS and not apart else "white",
                clip_on=False,
                label=plot_label(fleet) + f", {in_words(model)} model" * (not apart),
            )
            sentences.append(
                f"In the {in_words(model)} model, selection by {in_words(fleet)} peaks at age "
                f"{curve['age'][curve['selectivity'].idxmax()]} and is "
                f"{curve['selectivity'].iloc[-1]:.2f} in the plus group."
            )
        axes.set_xticks(ages, _age_labels(ages))
        axes.set(xlabel="Age", ylabel="Selectivity", ylim=(0, 1.03), title=label(model) * apart)
    for unused in grid.flat[len(stock.fits) :]:
        unused.remove()
    legend_above(figure, columns=4 if apart else 2)
    return Plot(
        name=name,
        caption=f"Selectivity for {stock.label} in the last year, scaled to peak at 1.",
        figure=figure,
        alt=" ".join(sentences),
        data=pd.concat(rows),
        rules=stock.rules,
    )


def mortality_plot(stock: StockResults, name: str) -> Plot:
    """Stack the predation model's M2 and F over the years."""
    data = stock.trajectory(PREDATION)[["m2", "m2_se", "f", "f_se"]]
    figure, axes = new_figure()
    _stack(axes, data)
    if (truth := stock.true("m2")) is not None:
        data = data.assign(true_m2=truth)
        axes.plot(truth, label="True M2", **LINES["truth"])
    shaded = _shade_years_without_stomachs(axes, stock)
    axes.set(xlabel="Year", ylabel="Mortality (per year)")
    legend_above(figure)
    return Plot(
        name=name,
        caption=f"Predation mortality (M2) of {stock.label}, with fishing mortality (F) stacked "
        f"on it. Each is that of its own most selected age.{shaded}",
        figure=figure,
        alt=" ".join(describe_series(label(c), data.index, data[c]) for c in ("m2", "f")),
        data=data.reset_index(),
        rules=("fit_predation",),
    )


def mortality_at_age_plot(stock: StockResults, name: str) -> Plot:
    """Stack M2 and F over the years at each age, and show their means by age."""
    data = stock.table(PREDATION, "at_age")[["year", "age", "m2", "f"]]
    ages = stock.fits[PREDATION].model.ages
    rows = math.ceil((len(ages) + 1) / _PANELS_ACROSS)
    figure, grid = new_figure(rows, _PANELS_ACROSS, height=0.5 + 1.8 * rows, squeeze=False)
    top = 1.05 * (data["m2"] + data["f"]).max()
    for axes, age, text in zip(grid.flat, ages, _age_labels(ages), strict=False):
        _stack(axes, data[data["age"] == age].set_index("year"))
        axes.set(title=f"Age {text}", ylim=(0, top))
        axes.xaxis.set_major_locator(MaxNLocator(3, steps=[1, 2, 5, 10], integer=True))
    means = data.groupby("age")[["m2", "f"]].mean()
    summary = grid.flat[len(ages)]
    summary.bar(ages, means["m2"], color=VERMILION)
    summary.bar(ages, means["f"], bottom=means["m2"], facecolor="w", edgecolor=BLUE, hatch="////")
    summary.set(title="Mean by age", xticks=ages[:: math.ceil(len(ages) / 8)])
    for unused in grid.flat[len(ages) + 1 :]:
        unused.remove()
    figure.supylabel("Mortality (per year)")
    legend_above(figure)
    return Plot(
        name=name,
        caption=f"Predation and fishing mortality of {stock.label} at each age, stacked.",
        figure=figure,
        alt="Means over the years: "
        + "; ".join(
            f"age {a}, M2 {number(m, 2)} and F {number(f, 2)}" for a, m, f in means.itertuples()
        )
        + ".",
        data=data,
        rules=("fit_predation",),
    )


def natural_mortality_plot(stock: StockResults, name: str) -> Plot:
    """Map residual plus predation mortality over years and ages."""
    fit = stock.fits[PREDATION]
    years, ages = fit.model.years, fit.model.ages
    data = stock.table(PREDATION, "at_age")[["year", "age", "m1", "m2"]]
    data["m"] = data["m1"] + data["m2"]
    figure, axes = new_figure(height=3.0)
    mesh = axes.pcolormesh(years, ages, data["m"].to_numpy().reshape(fit.model.shape).T)
    scale = figure.colorbar(mesh, label="Natural mortality (per year)", pad=0.02)
    assumed = float(np.mean(stock.fits[CONVENTIONAL].model.natural_mortality))
    scale.ax.axhline(assumed, color="white", lw=1.5)
    axes.set_yticks(ages, _age_labels(ages))
    axes.set(xlabel="Year", ylabel="Age")
    worst = data.loc[data["m"].idxmax()]
    return Plot(
        name=name,
        caption=f"Natural mortality of {stock.label} by year and age: the residual rate plus "
        f"predation. The white line on the scale marks the conventional model's {assumed:.2g}.",
        figure=figure,
        alt=f"Natural mortality runs from {number(data['m'].min(), 2)} to {number(worst.m, 2)}, "
        f"at age {worst.age:.0f} in {worst.year:.0f}.",
        data=data,
        rules=("fit_predation",),
    )


def _shade_years_without_stomachs(axes: Any, stock: StockResults) -> str:
    """Shade them, and return the sentence that explains it."""
    fleet = stock.table("predator_fleet")
    lacking = fleet[fleet["source"].isin(["hindcast", "missing"])]
    for year in lacking["year"]:
        axes.axvspan(year - 0.5, year + 0.5, color="0.92", lw=0, zorder=0, antialiased=False)
    meanings = {"hindcast": "hindcast from predator biomass", "missing": "missing"}
    kinds = " or ".join(meanings[source] for source in lacking["source"].unique())
    return f" In the shaded years, consumption is {kinds}." if kinds else ""


def _stack(axes: Any, rates: pd.DataFrame) -> None:
    years, m2 = rates.index, rates["m2"]
    axes.fill_between(years, m2, color=VERMILION, lw=0, label="Predation (M2)")
    hatched = {"facecolor": "white", "edgecolor": BLUE, "hatch": "////", "lw": 0.7}
    axes.fill_between(years, m2, m2 + rates["f"], label="Fishing (F)", **hatched)
    axes.set_ylim(bottom=0)


def _age_labels(ages: range) -> list[str]:
    return [*map(str, ages[:-1]), f"{ages[-1]}+"]
