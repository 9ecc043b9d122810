"""One diagnostic of one fit as a report shows it, and the pieces that all of them use."""

import textwrap
from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import ceil
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator

from preystock.diagnostics.checks import CHECKS
from preystock.diagnostics.checks.base import failures as failures
from preystock.diagnostics.checks.base import largest as largest
from preystock.diagnostics.checks.base import succeeded as succeeded
from preystock.diagnostics.checks.residuals import series_name as series_name
from preystock.reports.exhibits import Exhibit
from preystock.reports.style import new_figure, plot_label
from preystock.words import some as some

Tables = Mapping[str, pd.DataFrame]

QUANTITIES = {"ssb_t": "SSB (t)", "recruits": "Recruits (thousands)", "f": "F", "m2": "M2"}


@dataclass(frozen=True)
class Section:
    """`verdict` is a sentence or two. `passed` is None where nothing could be judged."""

    title: str
    verdict: str
    passed: bool | None
    method: str = ""
    exhibits: tuple[Exhibit | None, ...] = ()
    warnings: tuple[str, ...] = ()

    def showing(self, *exhibits: Exhibit | None) -> "Section":
        """Return the section with these figures and tables."""
        return replace(self, exhibits=exhibits)


def judged(name: str, tables: Tables) -> Section:
    """Return what a check finds in its tables, with nothing to show yet."""
    check = CHECKS[name]
    found = check.judge(tables)
    return Section(check.title, found.verdict, found.passed, check.method, (), found.warnings)


def panels(count: int, *, height: float = 1.9, columns: int = 3) -> tuple[Figure, list[Any]]:
    """Return a figure with `count` panels of this height, whose x axes have whole numbers."""
    columns = 2 if count == 4 else min(count, columns)
    rows = ceil(count / columns)
    figure, grid = new_figure(rows, columns, height=0.7 + rows * height, squeeze=False)
    axes = list(grid.ravel())
    for unused in axes[count:]:
        unused.remove()
    for panel in axes[:count]:
        panel.xaxis.set_major_locator(MaxNLocator(4, integer=True, steps=[1, 2, 5, 10]))
        plain_values(panel.yaxis)
    return figure, axes[:count]


def plain_values(axis: Axis) -> None:
    """Use few ticks, with thousands separators."""
    axis.set_major_locator(MaxNLocator(4, steps=[1, 2, 2.5, 5, 10]))
    axis.set_major_formatter(lambda value, _: f"{value:,.10g}".replace("-", "−"))


def log_values(axis: Axis, low: float, high: float) -> None:
    """Give a logarithmic axis from `low` to `high` a few plain ticks."""
    span = np.log10(high / low)
    if span < 0.7:
        plain_values(axis)
    else:
        steps = (1.0, 2.0, 5.0) if span < 1.7 else (1.0, 3.0) if span < 2.7 else (1.0,)
        axis.set_major_locator(LogLocator(subs=steps, numticks=6))
        axis.set_major_formatter("{x:,.10g}")
    axis.set_minor_locator(NullLocator())


def panel_title(text: str, columns: int) -> str:
    """Break a title into lines that fit one of so many panels across a figure."""
    return textwrap.fill(text, 66 // columns, break_on_hyphens=False)


def quantities(table: pd.DataFrame) -> dict[str, str]:
    """The yearly series of a table that are worth a panel, with their titles."""
    return {
        column: title
        for column, title in QUANTITIES.items()
        if column in table and (table[column] > 0).any()
    }


def series_title(series: str, kind: str) -> str:
    """Name a series in a figure."""
    return plot_label(series_name(series, kind))
