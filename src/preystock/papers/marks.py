"""Published values on a figure that is already drawn, and beside ours in a table."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from preystock.reports.exhibits import Plot, Table
from preystock.reports.style import LINES, legend_above
from preystock.words import number

_HEADROOM = 1.06


class Mark(NamedTuple):
    """A published point, in the units of its panel. A pair as `x` is a value for that period."""

    x: float | tuple[float, float]
    y: float
    panel: int = 0
    label: str = "Published"


def marked(plot: Plot, marks: Iterable[Mark], explanation: str = "") -> Plot:
    """Draw the marks; each label has its own shape."""
    figure, marks = (
        plot.figure,
        [mark for mark in marks if np.isfinite([*np.ravel(mark.x), mark.y]).all()],
    )
    if not marks:
        return plot
    shapes = dict(zip(dict.fromkeys(mark.label for mark in marks), "DsoX", strict=False))
    for mark in marks:
        axes, x = figure.axes[mark.panel], np.atleast_1d(mark.x)
        top = axes.get_ylim()[1]
        style: dict[str, Any] = LINES["published"] | {"marker": shapes[mark.label], "zorder": 6}
        if len(x) > 1:
            axes.plot(x, [mark.y] * 2, "-|", color=style["color"], lw=0.8, zorder=5)
        axes.plot(x.mean(), mark.y, label=mark.label, clip_on=False, markersize=5, **style)
        if mark.y > top > axes.get_ylim()[0]:
            axes.set_ylim(top=_HEADROOM * mark.y)
    refresh_legend(plot)
    periods = " A bar spans the period of its value." * any(np.ndim(mark.x) for mark in marks)
    values = "; ".join(f"{number(mark.y)} at {_place(mark.x)}" for mark in marks)
    return replace(
        plot,
        caption=f"{plot.caption} {explanation or 'Open marks are published values.'}{periods}",
        alt=f"{plot.alt} Published values: {values}.",
    )


def refresh_legend(plot: Plot) -> None:
    """Make a figure's one legend again, with whatever has been drawn since."""
    if plot.figure.legends:
        plot.figure.legends.clear()
        legend_above(plot.figure, columns=3 if plot.figure.get_figwidth() >= 7 else 2)


def _place(x: float | tuple[float, float]) -> str:
    return "–".join(f"{end:.6g}" for end in np.atleast_1d(x))


def beside(table: Table, published: Mapping[str, Sequence[float]], explanation: str = "") -> Table:
    """Put a column `published_<name>` after each column named."""
    data, headers = table.data.copy(), dict(table.headers)
    for column, values in published.items():
        name = f"published_{column}"
        data.insert(data.columns.get_loc(column) + 1, name, np.asarray(values, dtype=float))
        headers[name] = "Published"
    explanation = explanation or "A published value stands to the right of ours."
    return replace(table, data=data, headers=headers, caption=f"{table.caption} {explanation}")
