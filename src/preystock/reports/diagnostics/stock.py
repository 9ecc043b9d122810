"""What the diagnostics notebooks show for a stock of the workflow."""

from collections.abc import Sequence
from pathlib import Path

from preystock.catch_at_age import load_fit
from preystock.config.diagnostics import TABLES, diagnostics_for
from preystock.reports.diagnostics.estimates import fit_section
from preystock.reports.diagnostics.page import of_model, read_sections, show_diagnostics
from preystock.reports.page import Report
from preystock.words import label


def stock_name(report: Report, stock: str) -> str:
    """The stock's label, or else its key in words."""
    return report.setting("stocks.{stock}.label", str | None) or label(stock)  # type: ignore[arg-type]


def show_stock(report: Report, stock: str, diagnostics: Sequence[str] = ()) -> None:
    """Show each model's fit and these diagnostics of it; by default, all that the run made."""
    diagnostics = diagnostics or diagnostics_for(named=True)
    table = report.read(stock, "diagnostics", f"{TABLES[diagnostics[0]][0]}.csv")
    sections = {}
    for model in table.model.unique():
        # Results of an earlier release have only the second.
        files = (report.results / stock / model / name for name in ("estimates.json", "fit.json"))
        fit = load_fit(next(filter(Path.exists, files)))
        sections[model] = [
            of_model(fit_section(fit), model, f"fit_{model}"),
            *read_sections(report.results / stock / "diagnostics", model, diagnostics),
        ]
    show_diagnostics(report, sections)
