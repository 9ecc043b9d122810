"""What a verb returns: a sentence, tables and figures, which Jupyter shows as a report would."""

from __future__ import annotations

import base64
import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from html import escape
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from preystock.diagnostics.checks.base import as_stored
from preystock.diagnostics.tables import Tables
from preystock.reports.diagnostics.page import section_of
from preystock.reports.exhibits import Exhibit, Plot, Table
from preystock.reports.fragments import grid_html
from preystock.reports.style import GREY

SIMULATED = "Simulated data."


class _ShownFigure(Figure):
    """Jupyter draws a plain `Figure` only once pyplot has been used."""

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        self.savefig(image, format="png", dpi=110)
        return image.getvalue()


def shown(figure: Figure, *, simulated: bool) -> _ShownFigure:
    """Return the figure ready for a notebook, labelled in the picture if its data are simulated."""
    if not isinstance(figure, _ShownFigure):
        figure.__class__ = _ShownFigure
        if simulated:
            figure.supxlabel("SIMULATED DATA", x=0.995, ha="right", size=8, color=GREY)
    assert isinstance(figure, _ShownFigure)
    return figure


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Findings:
    """`tables` has the workflow's names and columns, and `result` is the library's own object.

    `passed` is None where there is no rule to judge by.
    """

    summary: str
    tables: Mapping[str, pd.DataFrame]
    result: Any
    passed: bool | None = None
    warnings: Sequence[str] = ()
    exhibits: Sequence[Exhibit] = field(default=())
    simulated: bool = False

    def __getitem__(self, name: str) -> pd.DataFrame:
        if name not in self.tables:
            raise KeyError(f"There is no table {name!r}, only {', '.join(self.tables)}.")
        return self.tables[name]

    @property
    def figures(self) -> dict[str, Figure]:
        """The figures by name."""
        plots = (exhibit for exhibit in self.exhibits if isinstance(exhibit, Plot))
        return {plot.name: shown(plot.figure, simulated=self.simulated) for plot in plots}

    def plot(self) -> Figure | None:
        """Return the first figure, if there is one."""
        return next(iter(self.figures.values()), None)

    def __repr__(self) -> str:
        tables = [table for table in self.exhibits if isinstance(table, Table) and not table.folded]
        return "\n".join(
            [
                f"{SIMULATED} {self.summary}" if self.simulated else self.summary,
                *(f"warning: {warning}" for warning in self.warnings),
                *(t.data.to_string(index=False, float_format=_plain) for t in tables),
            ]
        )

    def _repr_html_(self) -> str:
        label = f"<b>{SIMULATED}</b> " if self.simulated else ""
        parts = [f"<p>{label}{escape(self.summary)}</p>"]
        parts += [f"<p><b>Warning:</b> {escape(warning)}</p>" for warning in self.warnings]
        for exhibit in self.exhibits:
            caption = escape(exhibit.caption)
            if isinstance(exhibit, Plot):
                png = shown(exhibit.figure, simulated=self.simulated)._repr_png_()
                source = f"data:image/png;base64,{base64.b64encode(png).decode()}"
                parts.append(f'<img src="{source}" alt="{escape(exhibit.alt)}"><p>{caption}</p>')
            elif isinstance(exhibit, Table) and exhibit.folded:
                parts.append(f"<details><summary>{caption}</summary>{grid_html(exhibit)}</details>")
            elif isinstance(exhibit, Table):
                parts.append(f"<p>{caption}</p>{grid_html(exhibit)}")
        return "".join(parts)


def _plain(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.3g}"


def diagnosed(name: str, result: Any, tables: Tables, *, simulated: bool) -> Findings:
    """Judge and draw a diagnostic from its stored form, so that it reads as in the reports."""
    frames = as_stored(tables)
    section = section_of(name, frames)
    return Findings(
        summary=section.verdict,
        tables=frames,
        result=result,
        passed=section.passed,
        warnings=section.warnings,
        exhibits=[exhibit for exhibit in section.exhibits if exhibit],
        simulated=simulated,
    )
