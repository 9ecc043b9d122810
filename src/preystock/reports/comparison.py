"""A comparison of two runs, as text and as a page with plots."""

import tempfile
from collections.abc import Iterator
from html import escape
from numbers import Real
from pathlib import Path

import pandas as pd
from matplotlib.ticker import MaxNLocator

from preystock.project.comparison import Comparison
from preystock.reports.document import html_document
from preystock.reports.exhibits import Plot, Table
from preystock.reports.fragments import grid_html
from preystock.reports.saving import save_plot
from preystock.reports.style import BLUE, VERMILION, legend_above, new_figure, plot_label
from preystock.words import column_label, describe_series, number

_RUNS = {"a": {"color": BLUE, "linestyle": "--"}, "b": {"color": VERMILION}}
_HEADERS = {"a": "A", "b": "B", "years_a": "Years in A", "years_b": "Years in B"}
_TEXT_ROWS = 25
_TEXT_WIDTH = 70
_SIMULATED = "Simulated data: at least one of these runs says nothing about any real stock."


def comparison_text(comparison: Comparison) -> str:
    """The changes, for a terminal; long tables are cut short."""
    lines = [*_heading(comparison), *([_SIMULATED] if comparison.simulated else [])]
    for title, table, verdict in _sections(comparison):
        lines += ["", f"{title}: {verdict}"]
        if len(table):
            shown = table.head(_TEXT_ROWS)
            columns = [[_header(name), *map(_cut, shown[name])] for name in shown]
            padded = ([cell.ljust(max(map(len, cells))) for cell in cells] for cells in columns)
            lines += ["  " + "  ".join(row).rstrip() for row in zip(*padded, strict=True)]
        if len(table) > _TEXT_ROWS:
            lines.append(f"  and {len(table) - _TEXT_ROWS:,} more, on the page")
    return "\n".join(lines)


def _cut(cell: str) -> str:
    return cell if len(cell) <= _TEXT_WIDTH else f"{cell[: _TEXT_WIDTH - 3]}..."


def comparison_page(comparison: Comparison) -> str:
    """The same in full, with a figure of each model's trajectories, as one offline file."""
    title = "Comparison of two runs"
    parts = [f"<h1>{title}</h1>", *(f"<p>{escape(line)}</p>" for line in _heading(comparison))]
    if comparison.simulated:
        parts.append(f'<p class="warning">{_SIMULATED}</p>')
    for heading, table, verdict in _sections(comparison):
        parts.append(f"<h2>{heading}</h2><p>{escape(verdict[0].upper() + verdict[1:])}.</p>")
        if len(table):
            parts.append(grid_html(Table(name="", caption="", data=table, headers=_HEADERS)))
        if heading == "Trajectories":
            parts += _figures(comparison)
    return html_document(title, "\n".join(parts))


def _heading(comparison: Comparison) -> list[str]:
    return [f"{name}: {folder}" for name, folder in zip("AB", comparison.folders, strict=True)]


def _header(name: str) -> str:
    return _HEADERS.get(name, column_label(name))


def _sections(comparison: Comparison) -> Iterator[tuple[str, pd.DataFrame, str]]:
    unknown = " and ".join(map(str, comparison.unrecorded))
    pairs = zip("AB", comparison.stale, strict=True)
    stale = " and ".join(folder for folder, names in pairs if names)
    for title, table, needs_record in (
        ("Inputs", comparison.inputs, True),
        ("Settings", comparison.settings, True),
        ("Software", comparison.software, True),
        ("Trajectories", comparison.trajectories, False),
        ("Reference points", comparison.reference_points, False),
        ("Advice", comparison.advice, False),
        ("Result tables", pd.DataFrame({"file": comparison.changed_tables}), False),
    ):
        verdict = f"{len(table):,} changed" if len(table) else "no change"
        if needs_record and unknown:
            verdict = f"not known, as there is no provenance.json in {unknown}"
        elif title in ("Inputs", "Settings") and stale:
            verdict = (
                f"{len(table):,} changed in the records, but these are partly stale in {stale}"
            )
        cells = {name: [_cell(name, value) for value in table[name]] for name in table}
        yield title, pd.DataFrame(cells), verdict


def _cell(column: str, value: object) -> str:
    if pd.isna(value):
        return "–"
    if pd.api.types.is_bool(value) or not isinstance(value, Real):
        return str(value)
    if column.endswith("change"):
        return f"{float(value):+.1%}"
    return f"{float(value):.0f}" if column.endswith("year") else number(float(value), 4)


def _figures(comparison: Comparison) -> Iterator[str]:
    basis = "simulated" if comparison.simulated else "results of both runs"
    with tempfile.TemporaryDirectory() as folder:
        for position, (result, rows) in enumerate(comparison.series.groupby("result"), 1):
            yield save_plot(_plot(f"trajectories_{position}", result, rows), basis, Path(folder))


def _plot(name: str, result: str, series: pd.DataFrame) -> Plot:
    panels = [
        (quantity, rows.sort_values("year"))
        for quantity, rows in series.groupby("quantity", sort=False)
        if (rows[["a", "b"]] > 0).any(axis=None)
    ]
    figure, axes = new_figure(1, max(len(panels), 1), height=2.4, width=8, squeeze=False)
    alt = []
    for panel, (quantity, rows) in zip(axes.flat, panels, strict=False):
        for side, line in _RUNS.items():
            if len(known := rows.dropna(subset=side)):
                panel.plot(known["year"], known[side], label=side.upper(), **line)
                described = f"{column_label(quantity)} in {side.upper()}"
                alt.append(describe_series(described, known["year"], known[side]))
        panel.set(title=plot_label(column_label(quantity)), ylim=(0, None))
        panel.xaxis.set_major_locator(MaxNLocator(3, integer=True))
    legend_above(figure)
    caption = f"{result} in runs A and B."
    return Plot(name=name, caption=caption, data=series, figure=figure, alt=" ".join(alt))
