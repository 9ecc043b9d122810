"""The chapter's numbered figure and tables with its published values, and their ledger rows."""

from collections.abc import Iterator

from preystock.papers.emax2006 import figures, findings, tables
from preystock.papers.emax2006.arithmetic import paper_entries
from preystock.papers.emax2006.study import Study
from preystock.papers.marks import beside
from preystock.papers.printed import Entries
from preystock.reports.exhibits import Exhibit, Table
from preystock.words import in_words


def exhibits(study: Study, *names: str) -> Iterator[Exhibit]:
    """The items named."""
    for name in names:
        exhibit = getattr(figures if name.startswith("fig") else tables, name)(study)
        yield _with_published(study, exhibit) if isinstance(exhibit, Table) else exhibit


def entries(study: Study, item: str) -> Entries:
    """Our values for at least the numbers of one item."""
    return findings.entries(study) if item == "Table 13.4" else paper_entries(study.printed)


def _with_published(study: Study, table: Table) -> Table:
    """Tables 13.2 and 13.4 have the chapter's values already."""
    printed, settings = study.printed, study.settings
    if table.name == "table13_3":
        rates = [
            printed.get("Table 13.3", f"rate of u, {in_words(x)}") for x in settings.components
        ]
        return beside(table, {"rate_of_u": rates})
    if table.name == "table13_5":
        ratios = [printed.get("Table 13.5", f"C:B, {in_words(x)}") for x in settings.consumers]
        return beside(table, {"ratio": ratios})
    return table
