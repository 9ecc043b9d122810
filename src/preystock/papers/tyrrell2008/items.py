"""The paper's numbered figures and tables with its published values, and their ledger rows."""

from collections.abc import Iterator

import numpy as np

from preystock.papers.marks import Mark, beside, marked
from preystock.papers.printed import Entries
from preystock.papers.tyrrell2008 import figures, ledger, study_area, tables
from preystock.papers.tyrrell2008.causes import PAPERS_PREY
from preystock.papers.tyrrell2008.results import Results
from preystock.reports.exhibits import Exhibit, Table
from preystock.words import in_words

Study = Results

_YEARS = (1982, 2002)


def exhibits(results: Results, *names: str) -> Iterator[Exhibit]:
    """The items named."""
    for name in names:
        if name.startswith("table"):
            yield _with_published(results, getattr(tables, name)(results))
        elif plot := getattr(study_area if name == "fig01" else figures, name)(results):
            yield marked(plot, () if results.report.simulated else _marks(results, name))


def entries(results: Results, item: str | None = None) -> Entries:
    """Our values for the numbers that the paper states; every item needs the one run."""
    return ledger.computed(results)


def _marks(results: Results, name: str) -> Iterator[Mark]:
    printed = results.printed
    for panel, stock in enumerate(results.prey):
        if stock not in PAPERS_PREY:
            continue
        if name in ("fig04", "fig06"):
            yield Mark(
                _YEARS, printed("Figure 4", f"{stock} young M2, mean"), panel, "Published mean"
            )
            for end in ("lowest", "highest"):
                value = printed("Abstract", f"{stock} young M2, {end}")
                yield Mark(_YEARS, value, panel, "Published range")
        elif name == "fig08" and stock == "herring":
            yield Mark((1983, 1991), printed("Figure 8", "herring F, 1983-1991"), panel)
            yield Mark((1997, 2002), printed("Figure 8", "herring F, last six years"), panel)
        elif name == "fig08":
            year = printed("Figure 8", "year of the peak of mackerel F")
            yield Mark(year, printed("Figure 8", "peak of mackerel F"), panel)
        elif name == "fig09":
            eaten = printed("Table 3", f"{stock} eaten a year") / 1e3
            yield Mark(_YEARS, eaten, panel, "Published mean eaten")
    for panel, predator in enumerate(results.main if name == "fig05" else ()):
        for stock in PAPERS_PREY:
            total = printed.get("Figure 5", f"{stock} eaten by {in_words(predator)} in all years")
            yearly = total / 1e3 / (_YEARS[1] - _YEARS[0] + 1)
            yield Mark(_YEARS, yearly, panel, f"Published mean, {stock}")


def _with_published(results: Results, table: Table) -> Table:
    printed, data = results.printed, table.data
    if table.name == "table1":
        values = [printed.get("Table 1", f"{name} biomass") for name in data["member"]]
        return beside(table, {"mean_biomass_t": values}, "Only one published value is legible.")
    if table.name == "table2":
        runs = data["run"].str.replace("α", "alpha").str.removesuffix(" run")
        cells = list(zip(data["stock"].str.lower(), runs, strict=True))
        published = {
            column: [printed.get("Table 2", f"{stock} {words}, {run}") for stock, run in cells]
            for column, words in (("m2", "M2"), ("change_percent", "change in M2"))
        }
        return beside(table, published)
    if table.name == "table3":
        dogfish, last = data["predator"] == "Spiny dogfish", data.index == data.index[-1]
        published = {}
        for column in data.columns[1:]:
            share = printed.get("Table 3", f"spiny dogfish's share of {in_words(column)}")
            eaten = printed.get("Table 3", f"{column} eaten a year")
            published[column] = list(np.select([dogfish, last], [share, eaten], np.nan))
        return beside(table, published, "The other published rows are illegible in our copy.")
    stocks = data["stock"].str.lower()
    published = {
        column: [printed.get("Table 4", f"{stock} {column} ratio") for stock in stocks]
        for column in ("MSY", "BMSY")
    }
    return beside(table, published)
