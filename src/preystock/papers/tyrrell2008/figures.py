"""Figures 2 to 9, with a panel for each prey stock or main predator."""

from collections.abc import Callable
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from preystock.config.models import CONVENTIONAL, PREDATION
from preystock.papers.tyrrell2008.results import RULES, Results
from preystock.reports import style
from preystock.reports.exhibits import Plot
from preystock.reports.style import LINES, legend_above, new_figure, plot_label
from preystock.words import describe_series, in_words, label, number

_MODELS: dict[str, dict[str, Any]] = {
    "multispecies": {"label": "MSVPA", **LINES[PREDATION]},
    "single_species": {"label": "Single-species XSA", **LINES[CONVENTIONAL]},
    "truth": {"label": "Truth", **LINES["truth"]},
}
_PREY_SHOWN = 6
_MARKERS = "os^vDx+"


def _panels(results: Results, rows: int = 1, ages: Callable[[str], str] | None = None) -> Any:
    figure, axes = new_figure(
        rows, len(results.prey), height=1 + 2.1 * rows, squeeze=False, sharex="col"
    )
    for stock, top in zip(results.prey, axes[0], strict=True):
        top.set_title(plot_label(stock) + (f", {ages(stock)}" if ages else ""))
        top.xaxis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 5, 10]))
    return figure, axes


def _by_model(axes: Axes, values: pd.Series, **more: Any) -> None:
    """Draw a series that is indexed by model, and then by year or age."""
    for model, look in _MODELS.items():
        if model in values.dropna().index.get_level_values(0):
            axes.plot(values[model], **look, **more)


def _plot(name: str, figure: Figure, data: pd.DataFrame, caption: str, alt: list[str]) -> Plot:
    for axes in figure.axes:
        if axes.get_yscale() == "linear":
            axes.set_ylim(bottom=0)
    legend_above(figure)
    rows = data.reset_index()
    return Plot(
        name=name, figure=figure, data=rows, caption=caption, alt=" ".join(alt), rules=RULES
    )


def _describe(what: str, values: pd.Series, unit: str = "") -> str:
    return describe_series(what, values.index, values, unit)


def fig02(results: Results) -> Plot:
    data = results.by_age.loc[results.prey, ["numbers_thousands"]]
    figure, axes = _panels(results)
    alt = []
    for stock, panel in zip(results.prey, axes[0], strict=True):
        millions = data.loc[stock, "numbers_thousands"] / 1e3
        _by_model(panel, millions, marker="o")
        panel.set(yscale="log", xlabel="Age (the last is a plus group)")
        ratio = millions["multispecies"] / millions["single_species"]
        alt.append(
            f"For {in_words(stock)} the MSVPA has {number(ratio.iloc[0], 2)} times the "
            f"single-species numbers at the first age, and {number(ratio.iloc[-1], 2)} at the last."
        )
    axes[0, 0].set_ylabel("Millions of fish")
    caption = "Abundance at age on 1 January, averaged over the years, on a log scale."
    return _plot("fig02", figure, data, caption, alt)


def fig03(results: Results) -> Plot:
    data = results.fished.loc[results.prey, ["numbers_thousands"]]
    figure, axes = _panels(results, ages=results.fished_ages)
    alt = []
    for stock, panel in zip(results.prey, axes[0], strict=True):
        millions = data.loc[stock, "numbers_thousands"] / 1e3
        _by_model(panel, millions)
        alt.append(_describe(f"MSVPA {in_words(stock)}", millions["multispecies"], "million"))
    axes[0, 0].set_ylabel("Millions of fish")
    return _plot("fig03", figure, data, "Abundance of the fully recruited ages.", alt)


def fig04(results: Results) -> Plot:
    data = results.young.loc[results.prey, ["m2", "m"]]
    figure, axes = _panels(results, ages=results.young_ages)
    alt = []
    for stock, panel in zip(results.prey, axes[0], strict=True):
        own = data.loc[stock]
        _by_model(panel, own["m2"])
        panel.plot(own["m"]["single_species"], label="Single-species M", **LINES[CONVENTIONAL])
        alt.append(_describe(f"M2 of young {in_words(stock)}", own["m2"]["multispecies"]))
    axes[0, 0].set_ylabel("M2 (per year)")
    caption = "Predation mortality of the young, beside the whole M of the single-species run."
    return _plot("fig04", figure, data, caption, alt)


def fig05(results: Results) -> Plot:
    rows = results.predation[results.predation["predator"].isin(results.main)]
    others = results.eaten.loc[results.main].sum().drop(results.prey)
    shown = [*results.prey, *others.nlargest(max(_PREY_SHOWN - len(results.prey), 0)).index]
    grouped = rows.assign(prey=rows["prey"].where(rows["prey"].isin(shown), "all other prey"))
    data = grouped.groupby(["predator", "prey", "year"])[["eaten_t"]].sum()
    lines = -(-len(results.main) // 2)
    figure, axes = new_figure(lines, 2, height=0.8 + 1.9 * lines, squeeze=False)
    alt = []
    for predator, panel in zip(results.main, axes.flat, strict=False):
        own = data[data.index.get_level_values("predator") == predator].droplevel(0)["eaten_t"]
        for at, prey in enumerate([*shown, "all other prey"]):
            if prey in own.index:
                look = {"color": style.COLOURS[at % 8], "marker": _MARKERS[at % 7], "ms": 2.5}
                panel.plot(own[prey] / 1e3, label=plot_label(prey), linewidth=1, **look)
        panel.set(title=plot_label(predator), ylabel="Eaten (kt)")
        panel.xaxis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 5, 10]))
        diet = results.eaten.loc[predator]
        alt.append(
            f"{label(predator)} eats most of {in_words(diet.idxmax())}: {number(diet.max())} t of "
            f"{number(diet.sum())} t a year."
        )
    for spare in axes.flat[len(results.main) :]:
        spare.remove()
    return _plot("fig05", figure, data, "What the main predators eat each year.", alt)


def _rate_above_biomass(
    results: Results, data: pd.DataFrame, rate: str, ages: Callable[[str], str]
) -> tuple[Figure, list[str]]:
    figure, axes = _panels(results, rows=2, ages=ages)
    alt = []
    for stock, (top, bottom) in zip(results.prey, axes.T, strict=True):
        rates, tonnes = (data.loc[stock, column] for column in data)
        _by_model(top, rates)
        _by_model(bottom, tonnes / 1e3)
        alt.append(_describe(f"{rate} of {in_words(stock)}", rates["multispecies"]))
        alt.append(_describe("Its biomass", tonnes["multispecies"], "t"))
    axes[0, 0].set_ylabel(f"{rate} (per year)")
    axes[1, 0].set_ylabel("Biomass (kt)")
    return figure, alt


def fig06(results: Results) -> Plot:
    data = results.young.loc[results.prey, ["m2", "mean_biomass_t"]]
    data = data.query("model == 'multispecies'")
    figure, alt = _rate_above_biomass(results, data, "M2", results.young_ages)
    caption = "Predation mortality of the young, above their mean biomass through the year."
    return _plot("fig06", figure, data, caption, alt)


def fig07(results: Results) -> Plot:
    data = results.by_age.loc[results.prey, ["f", "m2"]].query("model != 'single_species'")
    figure, axes = _panels(results)
    alt = []
    for stock, panel in zip(results.prey, axes[0], strict=True):
        own = data.loc[stock].loc["multispecies"]
        panel.stackplot(
            own.index,
            [own["m2"], own["f"]],
            labels=["Predation, M2", "Fishing, F"],
            colors=[style.VERMILION, style.BLUE],
            hatch=["", "///"],
            edgecolor="white",
        )
        if "truth" in data.loc[stock].index:
            panel.plot(data.loc[stock].loc["truth", "m2"], label="True M2", **LINES["truth"])
        panel.set_xlabel("Age (the last is a plus group)")
        first, last = (own.iloc[end].map(number) for end in (0, -1))
        alt.append(
            f"For {in_words(stock)}, M2 goes from {first['m2']} at the first age to {last['m2']} "
            f"at the last, and F from {first['f']} to {last['f']}."
        )
    axes[0, 0].set_ylabel("Mortality (per year)")
    caption = "Predation and fishing mortality at age, stacked, averaged over the years."
    return _plot("fig07", figure, data, caption, alt)


def fig08(results: Results) -> Plot:
    data = results.fished.loc[results.prey, ["f", "biomass_t"]].query("model != 'single_species'")
    figure, alt = _rate_above_biomass(results, data, "F", results.fished_ages)
    caption = (
        "Mean fishing mortality of the fully recruited ages, above their biomass on 1 January."
    )
    return _plot("fig08", figure, data, caption, alt)


def fig09(results: Results) -> Plot:
    msy = results.reference_points["msy_t"].xs("single_species", level="model")
    data = results.removals.loc[results.prey].join(msy.rename("single_species_msy_t"))
    figure, axes = _panels(results)
    alt = []
    for stock, panel in zip(results.prey, axes[0], strict=True):
        own = data.loc[stock] / 1e3
        landed, eaten = own["landings_t"], own["eaten_t"]
        panel.bar(
            own.index, landed, label="Landed", color=style.BLUE, hatch="///", ec="white", lw=0
        )
        panel.bar(own.index, eaten, bottom=landed, label="Eaten", color=style.VERMILION)
        if pd.notna(msy[stock]):
            panel.axhline(msy[stock] / 1e3, color=style.BLACK, label="Single-species MSY")
        alt.append(_describe(f"{label(stock)} eaten", eaten, "kt"))
        alt.append(_describe("The weight landed", landed, "kt"))
    axes[0, 0].set_ylabel("Removals (kt)")
    caption = (
        "Landings and the weight eaten by all predators, stacked. The line is the single-species "
        "MSY, where the Fox curve has a maximum."
    )
    return _plot("fig09", figure, data, caption, alt)
