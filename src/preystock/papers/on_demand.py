"""One figure or table of a paper, with its rows of the ledger, without the rest of the report."""

from importlib import import_module
from pathlib import Path

import pandas as pd

from preystock.reports.exhibits import Plot, Table
from preystock.reports.fragments import exhibit_label
from preystock.reports.ledger import build_ledger
from preystock.reports.page import Report
from preystock.reports.saving import save_plot, save_table


def make_item(report: Report, name: str, folder: Path) -> tuple[list[dict[str, str]], pd.DataFrame]:
    """Save the item of each run in `folder`; return what was saved, and the item's ledger."""
    items = import_module(f"preystock.papers.{report.name}.items")
    study, saved = items.Study(report), []
    for exhibit in items.exhibits(study, name):
        basis = exhibit.basis or report.basis
        if isinstance(exhibit, Plot):
            save_plot(exhibit, basis, folder)
        elif isinstance(exhibit, Table):
            save_table(exhibit, basis, folder)
        file = f"{exhibit.name}.{'png' if isinstance(exhibit, Plot) else 'csv'}"
        saved.append({"file": file, "basis": basis, "caption": exhibit.caption})
    item, published = exhibit_label(name), report.published()
    published = published[published["item"] == item]
    computed = items.entries(study, item) if len(published) else {}
    own = {key: ours for key, ours in computed.items() if key[0] == item}
    return saved, build_ledger(report.name, published, own, report.basis)
