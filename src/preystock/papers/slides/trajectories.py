"""Biomass and mortality over the years, and how well the delay-difference model fits."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd

from preystock.config.models import PREDATION
from preystock.papers.slides.results import MODELS, BiomassResults
from preystock.reports.exhibits import Plot, Table
from preystock.reports.stock import StockResults
from preystock.reports.style import (
    BLACK,
    BLUE,
    LINES,
    VERMILION,
    legend_above,
    new_figure,
    plot_label,
)
from preystock.words import describe_series, label, number

_RULES = ("delay_difference",)
_COLUMNS = ["biomass_t", "biomass_se_t", "f", "m2"]
_INDICES_ACROSS = 4


def age_structured_plot(stock: StockResults, name: str) -> Plot:
    """Plot total biomass over F and M2, from the catch-at-age fits."""
    truth = stock.truth
    if truth is not None:
        truth = truth.reindex(stock.fits[PREDATION].model.years)
    caption = (
        f"Total biomass of {stock.label} in the catch-at-age model with predators, with its 95% "
        "interval, and the mortality from fishing (F) and from predation (M2), each at its most "
        "selected age."
    )
    plot = _biomass_and_mortality({PREDATION: stock.trajectory(PREDATION)}, truth, caption)
    return replace(plot, name=name, rules=("fit_predation",))


def delay_difference_plot(results: BiomassResults, name: str) -> Plot:
    """Plot the biomass of both delay-difference models over the predation model's F and M2."""
    caption = (
        f"Biomass of {results.label} in the delay-difference models, with 95% intervals, and the "
        "predation model's mortality from fishing (F) and from predation (M2)."
    )
    fits = {model: results.fitted(model).set_index("year") for model in MODELS}
    return replace(_biomass_and_mortality(fits, results.truth, caption), name=name, rules=_RULES)


def _biomass_and_mortality(
    fits: dict[str, pd.DataFrame], truth: pd.DataFrame | None, caption: str
) -> Plot:
    figure, (top, bottom) = new_figure(2, height=4.8, sharex=True)
    for model, rows in fits.items():
        biomass = rows["biomass_t"] / 1e3
        spread = np.exp(1.96 * rows["biomass_se_t"] / rows["biomass_t"])
        top.plot(biomass, label=f"{label(model)} model", **LINES[model])
        band = {"color": LINES[model]["color"], "alpha": 0.15, "linewidth": 0}
        top.fill_between(rows.index, biomass / spread, biomass * spread, **band)
    rates = fits[PREDATION]
    bottom.plot(rates["f"], label="Fishing (F)", **LINES["fishery"])
    bottom.plot(rates["m2"], label="Predation (M2)", **LINES["predators"])
    tables = {model: rows[_COLUMNS] for model, rows in fits.items()}
    if truth is not None:
        tables["truth"] = truth.reindex(columns=_COLUMNS)
        top.plot(truth["biomass_t"] / 1e3, label="Truth", **LINES["truth"])
        bottom.plot(truth["f"], color=BLUE, linestyle=":", label="True F")
        bottom.plot(truth["m2"], color=VERMILION, linestyle=":", label="True M2")
    top.set(ylabel="Biomass (thousand t)", ylim=(0, None))
    bottom.set(xlabel="Year", ylabel="Mortality (per year)", ylim=(0, None))
    for axes in (top, bottom):
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=4, borderaxespad=0)
    sentences = [describe_series("Biomass", rates.index, rates["biomass_t"] / 1e3, "thousand t")]
    sentences += [describe_series(label(rate), rates.index, rates[rate]) for rate in ("f", "m2")]
    data = pd.concat(tables, names=["model", "year"]).reset_index()
    return Plot(name="", caption=caption, figure=figure, alt=" ".join(sentences), data=data)


def index_fits_plot(results: BiomassResults) -> Plot:
    """Plot each index with both models' predictions."""
    fits = {model: results.fitted(model, "index_fits") for model in MODELS}
    series = fits[PREDATION].groupby("index", sort=False)
    rows = math.ceil(len(series) / _INDICES_ACROSS)
    figure, grid = new_figure(rows, _INDICES_ACROSS, height=0.5 + 1.5 * rows, squeeze=False)
    errors = {}
    for axes, (index, seen) in zip(grid.flat, series, strict=False):
        level = np.log(seen["observed"]).mean()
        axes.plot(seen["year"], np.log(seen["observed"]) - level, ".", c=BLACK, label="Observed")
        for model, table in fits.items():
            own = table[table["index"] == index]
            style = {"label": f"{label(model)} model", "linewidth": 1, **LINES[model]}
            axes.plot(own["year"], np.log(own["predicted"]) - level, **style)
        axes.set_title(plot_label(index))
        axes.locator_params(nbins=3, integer=True, steps=[1, 2, 5, 10])
        errors[index] = np.sqrt((np.log(seen["observed"] / seen["predicted"]) ** 2).mean())
    for unused in grid.flat[len(series) :]:
        unused.remove()
    figure.supylabel("Log index, less its mean")
    legend_above(figure)
    return Plot(
        name="index_fits",
        caption="The delay-difference models' fits to each index.",
        figure=figure,
        alt="Root mean square log residuals of the predation model: "
        + "; ".join(f"{label(index)} {number(error, 2)}" for index, error in errors.items())
        + ".",
        data=pd.concat(fits, names=["model"]).reset_index("model"),
        rules=_RULES,
    )


def checks_table(results: BiomassResults) -> Table:
    """List each fit's convergence, jitter and retrospective."""
    rows = []
    for model, fit in results.fits.items():
        jitter = results.fitted(model, "jitter")["outcome"]
        failed = [
            results.fitted(model, name)["failure"] for name in ("retrospective", "sensitivity")
        ]
        rows.append(
            {
                "model": label(model),
                "natural_mortality": fit["natural_mortality"],
                "objective": fit["objective"],
                "converged": fit["converged"],
                "jittered_starts": len(jitter),
                "same_minimum": (jitter == "same").sum(),
                "failed_refits": (jitter == "failed").sum() + sum(f.count() for f in failed),
                "rho": fit["mohns_rho"]["biomass"],
            }
        )
    return Table(
        name="checks",
        caption="Checks of the delay-difference fits.",
        data=pd.DataFrame(rows),
        headers={"rho": "Mohn's rho, biomass"},
        rules=_RULES,
    )
