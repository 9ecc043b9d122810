"""The Fox curves of the delay-difference models, and the split of their yield."""

import numpy as np
import pandas as pd

from preystock.config.models import CONVENTIONAL, PREDATION
from preystock.papers.slides.results import PREDATOR_LEVELS, BiomassResults
from preystock.reports.exhibits import Plot, Table
from preystock.reports.style import (
    BLACK,
    COLOURS,
    GREY,
    LINES,
    VERMILION,
    legend_above,
    new_figure,
    plot_label,
)
from preystock.words import label, number

_RULES = ("production",)
_DASHES = ("-", "--", "-.", ":")
_CURVES = {
    CONVENTIONAL: "Fishery only",
    PREDATION: "Predation included",
    "predation term": "Predation term fitted with the curve",
}


def interval(lower: float, upper: float, size: float = 1.0) -> str:
    """Write confidence limits, either of which may not exist."""
    if np.isnan(lower):
        return ""
    return f"{number(lower / size)} " + (
        "or more" if np.isnan(upper) else f"to {number(upper / size)}"
    )


def fox_table(results: BiomassResults, name: str) -> Table:
    """List MSY, BMSY and FMSY of each curve, with intervals."""
    rows = [
        {
            "curve": _CURVES[curve],
            "quantity": quantity,
            "estimate": point[f"{column}{unit}"] / size,
            "lower": point[f"{column}_lower{unit}"] / size,
            "upper": point[f"{column}_upper{unit}"] / size,
            "note": point["note"] if column == "msy" else "",
        }
        for curve, point in results.points.iterrows()
        for quantity, column, unit, size in (
            ("MSY (kt)", "msy", "_t", 1e3),
            ("BMSY (kt)", "bmsy", "_t", 1e3),
            ("FMSY", "fmsy", "", 1.0),
        )
    ]
    data = pd.DataFrame(rows)
    return Table(
        name=name,
        caption=f"Fox reference points of {results.label}, with 95% limits; a dash is a value or "
        "limit that does not exist. With predation, MSY is shared by fishery and predators. FMSY "
        "is MSY over BMSY. The last curve is fitted to what predators left, and estimates their "
        "share from that alone; the partitions use the second.",
        data=data if data["note"].any() else data.drop(columns="note"),
        rules=_RULES,
    )


def partition_table(results: BiomassResults, name: str) -> Table:
    """List the three partitions of total MSY."""
    rows = results.production("partitions")
    return _split_table(
        name,
        f"Total MSY of {results.label}, split between predators and the fishery by three methods.",
        rows[["method"]].map(label),
        rows,
    )


def trade_off_table(results: BiomassResults, name: str) -> Table:
    """List the split of MSY as predator biomass changes."""
    rows = results.production("trade_off")
    keys = {
        "multiple_of_recent": rows["predator_multiple"],
        "predator_biomass_kt": rows["predator_biomass_t"] / 1e3,
    }
    caption = f"Surplus production of {results.label} at BMSY, as predator biomass changes."
    return _split_table(name, caption, pd.DataFrame(keys), rows)


def _split_table(name: str, caption: str, keys: pd.DataFrame, rows: pd.DataFrame) -> Table:
    amounts = rows.loc[:, "total_t":"fishery_upper_t"] / 1e3
    amounts.columns = amounts.columns.str.replace(r"_t$", "_kt", regex=True)
    return Table(
        name=name,
        caption=f"{caption} Where demand exceeds MSY, the fishery gets nothing. Its 95% limits "
        "carry the error of the curve, with predators' demand taken as known.",
        data=keys.join(amounts).join(rows["outcome"]),
        rules=_RULES,
    )


def production_plot(results: BiomassResults, name: str) -> Plot:
    """Plot total production against biomass, with consumption at three levels of predators."""
    curve = results.production("curves").query(f"model == {PREDATION!r}").drop(columns="model")
    years = results.production("annual").query(f"model == {PREDATION!r}").drop(columns="model")
    biomass = curve["biomass_t"] / 1e3
    figure, axes = new_figure(height=3.8)
    axes.plot(biomass, curve["production_t"] / 1e3, color=BLACK, label="Total production")
    dots = years[["biomass_t", "surplus_production_t"]].to_numpy().T / 1e3
    axes.plot(*dots, "o", color=GREY, markersize=3, label="A year's production")
    axes.set_ylim(min(0, 1.1 * dots[1].min()), axes.get_ylim()[1])
    axes.fill_between(biomass, curve["lower_t"] / 1e3, curve["upper_t"] / 1e3, color="0.9", lw=0)
    predators = results.demand["recent_predator_biomass_t"]
    for multiple, dashes in zip(PREDATOR_LEVELS, _DASHES, strict=False):
        eaten = results.eaten_share(multiple) * curve["biomass_t"]
        curve[f"consumption_at_{multiple:.2f}_t"] = eaten
        text = f"Eaten by {number(multiple * predators / 1e3)} kt of predators"
        axes.plot(biomass, eaten / 1e3, color=VERMILION, linestyle=dashes, label=text)
    axes.set(xlabel="Biomass (thousand t)", ylabel="Thousand t a year", xlim=(0, biomass.max()))
    legend_above(figure, columns=3)
    point = results.points.loc[PREDATION]
    peak = (
        f"Production peaks at {number(point.msy_t / 1e3)} thousand t, at a biomass of "
        f"{number(point.bmsy_t / 1e3)} thousand t. "
    )
    shares = ", ".join(number(results.eaten_share(level), 2) for level in PREDATOR_LEVELS)
    return Plot(
        name=name,
        caption=f"Total surplus production of {results.label}, with its 95% band, and consumption "
        "by 0.83, 1.17 and 1.5 times the recent predator biomass, the talk's three levels. The "
        "fishery can have the gap between the curve and a line.",
        figure=figure,
        alt=f"{peak * bool(point.msy_t > 0)}{point.note} The lines have slopes of {shares}.",
        data=pd.concat([curve, years[["year", "biomass_t", "surplus_production_t"]]]),
        rules=_RULES,
    )


def split_plot(rows: pd.DataFrame, name: str, caption: str, rules: tuple[str, ...]) -> Plot:
    """Plot `predators_t` and `fishery_t` against `predator_biomass_t`, or say there are none."""
    figure, axes = new_figure(height=3.2, width=6)
    known = rows.dropna(subset="fishery_t")
    predators = rows["predator_biomass_t"] / 1e3
    for taker, marker in (("predators", "o"), ("fishery", "s")):
        style = {"marker": marker, "clip_on": False, "label": label(taker), **LINES[taker]}
        axes.plot(predators, rows[f"{taker}_t"] / 1e3, **style)
    axes.set(xlabel="Predator biomass (thousand t)", ylabel="Thousand t a year", ylim=(0, None))
    legend_above(figure)
    if known.empty:
        alt = "There is no MSY to split."
        axes.text(0.5, 0.5, alt, ha="center", transform=axes.transAxes)
        axes.set(xticks=[], yticks=[])
    else:
        ends = known.iloc[[0, -1]][["predator_biomass_t", "fishery_t", "predators_t"]] / 1e3
        alt = " ".join(
            f"With {number(biomass)} thousand t of predators, the fishery has {number(fishery)} "
            f"thousand t and the predators {number(eaten)}."
            for biomass, fishery, eaten in ends.to_numpy()
        )
    return Plot(name=name, caption=caption, figure=figure, alt=alt, data=rows, rules=rules)


def trade_off_plot(results: BiomassResults, name: str) -> Plot:
    """Plot the trade-off table."""
    caption = f"Surplus production of {results.label} at BMSY for predators and for the fishery."
    return split_plot(results.production("trade_off"), name, caption, _RULES)


def scenario_plot(results: BiomassResults) -> Plot | None:
    """Plot the fishery's production as predators grow, if there are scenarios and an MSY."""
    rows = results.production("scenarios").dropna(subset="fishery_t")
    if rows.empty:
        return None
    figure, axes = new_figure(height=3.0, width=6)
    sentences = []
    for place, (scenario, own) in enumerate(rows.groupby("scenario", sort=False)):
        fishery = own["fishery_t"].to_numpy() / 1e3
        style = {"color": COLOURS[place % len(COLOURS)], "linestyle": _DASHES[place % len(_DASHES)]}
        axes.plot(own["years_ahead"], fishery, label=plot_label(scenario), **style)
        sentences.append(
            f"Under {scenario}, it goes from {number(fishery[0])} to {number(fishery[-1])} "
            f"thousand t in {own['years_ahead'].max()} years."
        )
    axes.set(xlabel="Years ahead", ylabel="Left for the fishery (thousand t)", ylim=(0, None))
    legend_above(figure)
    return Plot(
        name="growing_predators",
        caption="Surplus production left for the fishery at BMSY as predators grow. Each year is "
        "an equilibrium, not a forecast.",
        figure=figure,
        alt=" ".join(sentences),
        data=rows,
        rules=_RULES,
    )


def fox_sensitivity_table(results: BiomassResults) -> Table:
    """List the reference points under other assumptions."""
    rows = results.production("sensitivity")
    return Table(
        name="sensitivity",
        caption="Fox reference points after refitting the delay-difference models with natural "
        "mortality, and consumption, halved and doubled.",
        data=rows.assign(model=rows["model"].map(label)),
        rules=("delay_difference", *_RULES),
    )
