"""One look for every figure: Okabe and Ito's colour-blind-safe palette, at journal width."""

from typing import Any

import matplotlib as mpl
from cycler import cycler
from matplotlib.figure import Figure

from preystock.config.models import CONVENTIONAL, PREDATION, STATE_SPACE, STATE_SPACE_PREDATION
from preystock.words import label

BLUE, VERMILION, GREEN, ORANGE = "#0072B2", "#D55E00", "#009E73", "#E69F00"
PURPLE, SKY, YELLOW, GREY, BLACK = "#CC79A7", "#56B4E9", "#F0E442", "#777777", "#000000"
COLOURS = (BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY, GREY, BLACK)
SEQUENTIAL = "cividis"

# A role keeps its colour and its line in every report, so that figures also read in greyscale.
LINES: dict[str, dict[str, Any]] = {
    CONVENTIONAL: {"color": BLUE, "linestyle": "--"},
    PREDATION: {"color": VERMILION, "linestyle": "-"},
    STATE_SPACE: {"color": GREEN, "linestyle": "-."},
    STATE_SPACE_PREDATION: {"color": PURPLE, "linestyle": (0, (5, 1))},
    "fishery": {"color": BLUE, "linestyle": "--"},
    "predators": {"color": VERMILION, "linestyle": "-"},
    "truth": {"color": BLACK, "linestyle": ":"},
    "published": {"color": BLACK, "linestyle": "none", "marker": "D", "markerfacecolor": "white"},
}

_RC: dict[Any, Any] = {
    "font.size": 9,
    "axes.titlesize": 9,
    "axes.titlelocation": "left",
    "axes.titleweight": "bold",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.formatter.limits": (-4, 7),
    "axes.formatter.useoffset": False,
    "axes.xmargin": 0.02,
    "figure.labelsize": 9,
    "image.cmap": SEQUENTIAL,
    "legend.frameon": False,
    "legend.fontsize": 8,
    "lines.linewidth": 1.5,
    "lines.markersize": 4,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
    "hatch.linewidth": 0.6,
    # Journals refuse the default Type 3 fonts.
    "pdf.fonttype": 42,
}


def new_figure(
    rows: int = 1, columns: int = 1, *, height: float = 3.4, width: float = 7.0, **subplots: Any
) -> tuple[Figure, Any]:
    """Return a figure and its axes, as `pyplot.subplots` does; sizes are in inches."""
    mpl.rcParams.update(_RC)
    figure = Figure(figsize=(width, height), layout="constrained")
    return figure, figure.subplots(rows, columns, **subplots)


def legend_above(figure: Figure, columns: int = 4) -> None:
    """Put one legend for all panels above them, where it cannot cover data."""
    entries: dict[str, Any] = {}
    for axes in figure.axes:
        handles, labels = axes.get_legend_handles_labels()
        entries |= dict(zip(labels, handles, strict=True))
    figure.legend(entries.values(), entries.keys(), loc="outside upper center", ncols=columns)


def plot_label(name: object) -> str:
    """Return a user's name for a legend or title, where dollar signs would start mathematics."""
    return label(name).replace("$", r"\$")
