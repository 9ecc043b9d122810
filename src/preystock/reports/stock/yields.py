"""Reference points, and the yield that predators leave."""

import matplotlib as mpl
import numpy as np
import pandas as pd

from preystock.config.models import PREDATION, PREDATOR_MODELS
from preystock.reports.exhibits import Plot, Table
from preystock.reports.stock.results import StockResults
from preystock.reports.style import SEQUENTIAL, VERMILION, new_figure
from preystock.words import label, number

_POINT_NAMES = {
    "f01": "F0.1",
    "fmax": "Fmax",
    "f40": "F40%",
    "f40_no_predators": "F40%, no predators in baseline",
    "msy": "MSY",
    "total_msy": "Total MSY",
}


def reference_point_table(stock: StockResults, name: str) -> Table:
    """List each model's reference points."""
    parts = []
    for model in stock.fits:
        points = stock.points(model)
        if model not in PREDATOR_MODELS and not points["m2"].max() > 0:
            points = points.drop(["f40_no_predators", "total_msy"])
        parts.append(points.rename(_POINT_NAMES).reset_index().assign(model=label(model)))
    columns = ["model", "point", "f", "m2", "ssb_t", "yield_t", "consumption_t", "undefined"]
    data = pd.concat(parts)[columns]
    return Table(
        name=name,
        caption=f"Reference points of {stock.label}. F is the fishery's alone, and M2 is held at "
        "its recent mean. Per-recruit points are scaled by mean recruitment and need no "
        "stock–recruit curve; total MSY maximises yield and consumption together.",
        data=data if data["undefined"].any() else data.drop(columns="undefined"),
        headers={"undefined": "Why undefined"},
        rules=stock.rules,
    )


def surplus_plot(stock: StockResults, name: str) -> Plot:
    """Plot the fishery's equilibrium yield against F, at several levels of predation."""
    data = stock.table(PREDATION, "surplus_yield")
    levels = data.groupby("m2")
    figure, axes = new_figure(height=3.6)
    colours = mpl.colormaps[SEQUENTIAL](np.linspace(0, 0.85, len(levels)))
    sentences = []
    for (m2, curve), colour in zip(levels, colours, strict=True):
        recent = bool(curve["recent"].iloc[0])
        best = curve.loc[curve["yield_t"].idxmax()]
        text = f"{m2:.2g}" + " (recent)" * recent + " (collapse)" * (not best.yield_t > 0)
        style = {"color": VERMILION, "ls": "--"} if recent else {"color": colour}
        axes.plot(curve["f"], curve["yield_t"] / 1e3, label=text, **style)
        axes.plot(best.f, best.yield_t / 1e3, "o", color=style["color"])
        sentences.append(f"{number(best.yield_t / 1e3)} thousand t at M2 = {m2:.2g}")
    axes.set(
        xlabel="Fishing mortality, F (per year)",
        ylabel="Yield to the fishery (thousand t)",
        xlim=(0, data["f"].max()),
        ylim=(0, None),
    )
    figure.legend(title="M2", loc="outside right center")
    recruitment = {
        "curve": "Recruitment follows the fitted curve.",
        "mean": "Recruitment is held at its mean, because the fitted curve gives no MSY.",
    }[data["recruitment"].iloc[0]]
    return Plot(
        name=name,
        caption=f"Equilibrium surplus of {stock.label} left for the fishery at several levels of "
        f"predation mortality. Dots mark the largest yields shown. {recruitment}",
        figure=figure,
        alt=f"The largest yield is {'; '.join(sentences)}.",
        data=data,
        rules=("fit_predation",),
    )
