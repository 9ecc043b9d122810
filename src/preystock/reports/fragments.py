"""HTML for one figure or table. All text is escaped here, so a user's names stay text."""

import base64
import re
from collections.abc import Sequence
from html import escape
from numbers import Integral, Real
from pathlib import Path

import pandas as pd

from preystock.reports.exhibits import Exhibit, Plot, Table
from preystock.words import column_label, number

# Text such as `<1%` or `0.4 (0.2–0.7)` lines up as numbers do.
_WRITTEN_NUMBER = re.compile(r"[\d<>%.,()–−+ ]{1,30}")
_MEDIA_TYPES = {".png": "image/png", ".csv": "text/csv;charset=utf-8"}


def exhibit_label(name: str) -> str:
    """Turn `fig03` into `Figure 3` and `table13_4` into `Table 13.4`; other names have no label."""
    match = re.fullmatch(r"(fig|table)0*(\d+(?:[._]\d+)?[a-z]?)", name)
    if not match:
        return ""
    return f"{'Figure' if match[1] == 'fig' else 'Table'} {match[2].replace('_', '.')}"


def plot_html(plot: Plot, basis: str, image: Path, data: Path) -> str:
    """Embed a saved figure."""
    return (
        f'<figure id="{escape(plot.name)}"><img src="{_data_uri(image)}" alt="{escape(plot.alt)}" '
        f'style="max-width:100%" width="{round(plot.figure.get_figwidth() * 110)}">'
        f"<figcaption>{_caption(plot, basis)}</figcaption>{_sources(plot, basis, data)}</figure>"
    )


def table_html(table: Table, basis: str, data: Path) -> str:
    """Lay out a table, scrolling sideways where the screen is narrow."""
    grid = grid_html(table)
    if table.folded:
        grid = f"<details><summary>Show the {len(table.data):,} rows</summary>{grid}</details>"
    return (
        f'<figure id="{escape(table.name)}"><figcaption>{_caption(table, basis)}</figcaption>'
        f"{grid}{_sources(table, basis, data)}</figure>"
    )


def grid_html(table: Table) -> str:
    """The rows and columns alone."""
    kinds, names, columns = [], [], []
    for name, values in table.data.drop(columns=list(table.hidden)).items():
        kind, texts = _column(str(name), values, table.digits)
        cells = [escape(text) for text in texts]
        if name in table.links:
            pairs = zip(table.data[table.links[name]], cells, strict=True)
            cells = [f'<a href="#{escape(target)}">{cell}</a>' for target, cell in pairs]
        kinds.append(kind)
        names.append(escape(table.headers.get(name, column_label(name))))
        columns.append(cells)
    rows = zip(*columns, strict=True)
    body = "".join(_row("td", kinds, cells) for cells in rows)
    return (
        f'<div class="scroll" tabindex="0"><table><thead>{_row("th", kinds, names)}</thead>'
        f"<tbody>{body}</tbody></table></div>"
    )


def _row(tag: str, kinds: Sequence[str], cells: Sequence[str]) -> str:
    pairs = zip(kinds, cells, strict=True)
    return "<tr>" + "".join(f'<{tag} class="{k}">{html}</{tag}>' for k, html in pairs) + "</tr>"


def _column(name: str, values: pd.Series, digits: int) -> tuple[str, list[str]]:
    is_year = name == "year" or name.endswith("_year")
    numeric = pd.api.types.is_numeric_dtype(values) and not pd.api.types.is_bool_dtype(values)
    # Counts turn into floats wherever one is missing.
    whole = numeric and bool((values.dropna() % 1 == 0).all())

    def cell(value: object) -> str:
        if pd.api.types.is_bool(value):
            return "yes" if value else "no"
        if pd.isna(value):
            return "–" if numeric else ""
        if isinstance(value, Real) and (whole or isinstance(value, Integral)):
            return f"{float(value):{'' if is_year else ','}.0f}".replace("-", "−")
        return number(float(value), digits) if isinstance(value, Real) else str(value)

    cells = [cell(value) for value in values]
    numeric = numeric or all(map(_WRITTEN_NUMBER.fullmatch, cells))
    wordy = max(map(len, cells), default=0) > 40
    return "number" if numeric else "prose" if wordy else "text", cells


def _caption(exhibit: Exhibit, basis: str) -> str:
    numbered = exhibit_label(exhibit.name.removesuffix(f"_{exhibit.run}"))
    words = ", ".join(filter(None, (numbered, exhibit.run.replace("_", " "))))
    lead = f"<b>{escape(words[0].upper() + words[1:])}.</b> " if words else ""
    warning = "<b>Simulated data.</b> " if basis == "simulated" else ""
    return lead + warning + escape(exhibit.caption)


def _sources(exhibit: Exhibit, basis: str, data: Path) -> str:
    rules = [f'<a href="#rule-{escape(rule)}">{escape(rule)}</a>' for rule in exhibit.rules]
    rules.append('<a href="#rule-report">this report</a>')
    return (
        f'<p class="sources">Basis: {basis} · <a download="{escape(data.name)}" '
        f'href="{_data_uri(data)}">Data (CSV)</a> · Rules: {", ".join(rules)}</p>'
    )


def _data_uri(path: Path) -> str:
    return f"data:{_MEDIA_TYPES[path.suffix]};base64,{base64.b64encode(path.read_bytes()).decode()}"
