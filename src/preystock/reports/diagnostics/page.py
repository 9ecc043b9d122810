"""Gather the sections of one fit or of a stock's models, and lay them out."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Protocol

import pandas as pd

from preystock.config.diagnostics import TABLES
from preystock.diagnostics.checks.base import RESULTS, read_frame
from preystock.reports.diagnostics.data_fit import francis_section, residuals_section
from preystock.reports.diagnostics.posterior import mcmc_section
from preystock.reports.diagnostics.prediction import hindcast_section, self_test_section
from preystock.reports.diagnostics.profiles import profiles_section
from preystock.reports.diagnostics.refits import (
    jitter_section,
    leave_out_section,
    retrospective_section,
)
from preystock.reports.diagnostics.section import Section, Tables, judged
from preystock.reports.exhibits import Exhibit, Table
from preystock.words import in_words, label, listed

_SECTIONS: dict[str, Callable[[Tables], Section]] = {
    "residuals": residuals_section,
    "francis": francis_section,
    "retrospective": retrospective_section,
    "jitter": jitter_section,
    "profiles": profiles_section,
    "leave_out": leave_out_section,
    "hindcast": hindcast_section,
    "self_test": self_test_section,
    "mcmc": mcmc_section,
}


class Page(Protocol):
    """The part of a `Report` that a page written without a notebook also has."""

    def heading(self, text: str, level: int = 2) -> None: ...
    def text(self, *paragraphs: str) -> None: ...
    def warn(self, *paragraphs: str) -> None: ...
    def show(self, *exhibits: Exhibit | None) -> None: ...


def section_of(name: str, tables: Tables) -> Section:
    """Show a check's tables in its own figures, or as they are if it has none."""
    if name in _SECTIONS:
        return _SECTIONS[name](tables)
    shown = (Table(name=key, caption=f"{label(key)}.", data=data) for key, data in tables.items())
    return judged(name, tables).showing(*shown)


def read_sections(folder: Path, model: str | None, diagnostics: Iterable[str]) -> list[Section]:
    """Build sections from a folder of tables: the workflow's for a `model`, else the command's."""
    sections = []
    for name in diagnostics:
        tables = {table: _read(folder / f"{table}.csv", model) for table in TABLES[name]}
        section = section_of(name, tables)
        sections.append(section if model is None else of_model(section, model, f"diagnose_{name}"))
    return sections


def of_model(section: Section, model: str, *rules: str) -> Section:
    """Name a section's exhibits after one of several models, and credit the rules behind them."""
    exhibits = tuple(
        replace(
            e, name=f"{model}_{e.name}", caption=f"{label(model)} model. {e.caption}", rules=rules
        )
        for e in filter(None, section.exhibits)
    )
    return replace(section, exhibits=exhibits)


def _read(path: Path, model: str | None) -> pd.DataFrame:
    table = read_frame(path)
    return table if model is None else table[table.model == model].drop(columns="model")


def show_diagnostics(page: Page, sections: Mapping[str, Sequence[Section]]) -> None:
    """Show the findings, then each diagnostic for each model; all have the same sections."""
    several = len(sections) > 1
    page.heading("Findings")
    for model, own in sections.items():
        page.text(_overall(f"The {in_words(model)} model" if several else "The fit", own))
    by_diagnostic = [
        dict(zip(sections, row, strict=True)) for row in zip(*sections.values(), strict=True)
    ]
    findings = pd.DataFrame(
        {
            "check": s.title,
            "model": in_words(model),
            "result": RESULTS[s.passed],
            "finding": s.verdict,
        }
        for row in by_diagnostic
        for model, s in row.items()
    )
    caption = (
        "Each check, judged by the rule that its section states. A failure is a reason to look "
        "closer, not a proof that the model is wrong."
    )
    page.show(
        Table(
            name="findings", caption=caption, data=findings.drop(columns=[] if several else "model")
        )
    )
    for row in by_diagnostic:
        page.heading(next(iter(row.values())).title)
        page.text(*dict.fromkeys(section.method for section in row.values()))
        for model, section in row.items():
            if several:
                page.heading(f"{label(model)} model", 3)
            page.text(section.verdict)
            page.warn(*section.warnings)
            page.show(*section.exhibits)


def _overall(subject: str, sections: Sequence[Section]) -> str:
    judged = [section for section in sections if section.passed is not None]
    failed = [section.title for section in judged if not section.passed]
    count = f"{subject} passes {len(judged) - len(failed)} of {len(judged)} checks."
    return f"{count} It fails: {listed(failed)}." if failed else count
