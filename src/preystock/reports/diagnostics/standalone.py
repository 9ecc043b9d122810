"""The diagnostics report of `preystock fit --report`, written without a notebook or workflow."""

import re
from collections.abc import Iterable
from html import escape
from pathlib import Path

from preystock.answer.assessment import Assessment
from preystock.answer.storage import kind_of
from preystock.catch_at_age import Fit
from preystock.config.diagnostics import TABLES
from preystock.diagnostics.checks.base import read_frame
from preystock.files import write_text
from preystock.reports.diagnostics.estimates import fit_section
from preystock.reports.diagnostics.page import read_sections, show_diagnostics
from preystock.reports.document import html_document, with_contents
from preystock.reports.exhibits import Exhibit, Plot, Table
from preystock.reports.saving import save_plot, save_table

_BASIS = "the input file"


class _Page:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.parts: list[str] = []

    def heading(self, text: str, level: int = 2) -> None:
        self.parts.append(f"<h{level}>{escape(text)}</h{level}>")

    def text(self, *paragraphs: str) -> None:
        self.parts += [f"<p>{escape(text)}</p>" for text in paragraphs if text]

    def warn(self, *paragraphs: str) -> None:
        self.parts += [f'<p class="warning">{escape(text)}</p>' for text in paragraphs]

    def show(self, *exhibits: Exhibit | None) -> None:
        for exhibit in exhibits:
            if isinstance(exhibit, Plot):
                self.parts.append(save_plot(exhibit, _BASIS, self.folder / "figures"))
            elif isinstance(exhibit, Table):
                self.parts.append(save_table(exhibit, _BASIS, self.folder / "tables"))


def write_report(fit: Fit, tables: Path, diagnostics: Iterable[str], path: Path) -> str:
    """Write one offline page from a folder of `tables`, with its figures in a folder beside it.

    Returns how far the fit can be trusted, with which the page opens.
    """
    diagnostics, model = list(diagnostics), kind_of(fit)
    names = (name for check in diagnostics for name in TABLES[check])
    found = {name: read_frame(tables / f"{name}.csv") for name in names}
    trust = str(Assessment({model: fit}).with_tables({model: found}).trust())
    title = f"Diagnostics of {fit.model.name}"
    page = _Page(path.with_suffix(""))
    page.heading(title, 1)
    page.text(trust)
    show_diagnostics(page, {"": [fit_section(fit), *read_sections(tables, None, diagnostics)]})
    # No rule lies behind this page.
    body = re.sub(r' · Rules: <a href="#rule-report">.*?</a>', "", "\n".join(page.parts))
    write_text(html_document(title, with_contents(body)), path)
    return trust
