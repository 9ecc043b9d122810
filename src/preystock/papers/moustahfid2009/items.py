"""The paper's numbered figures and tables for any run, with its published values."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from preystock.papers.marks import Mark, beside, marked, refresh_legend
from preystock.papers.moustahfid2009 import inputs
from preystock.papers.moustahfid2009.ledger import entries as entries
from preystock.papers.moustahfid2009.objective import objective_table, printed_components
from preystock.papers.moustahfid2009.study import Study
from preystock.papers.moustahfid2009.yields import msy_table
from preystock.papers.printed import Printed
from preystock.papers.stock_runs import MODELS, Run, printed_curve
from preystock.reports import stock as plots
from preystock.reports.exhibits import Exhibit, Plot, Table
from preystock.reports.stock import StockResults
from preystock.reports.style import BLACK, GREY

# These show the data, and so are the same in every run.
_OF_DATA: dict[str, Callable[[Study], Exhibit]] = {
    "fig01": lambda study: inputs.area_map(study.stock, study.raw_table("tows")),
    "fig02": lambda study: inputs.predator_abundance_plot(study.stock),
    "fig03": lambda study: plots.removals_plot(study.stock, "fig03"),
}
_OF_FITS: dict[str, Callable[[StockResults], Exhibit]] = {
    "fig04": lambda stock: plots.selectivity_plot(stock, "fig04"),
    "table1": objective_table,
    "fig05": lambda stock: plots.mortality_plot(stock, "fig05"),
    "fig06": lambda stock: plots.mortality_at_age_plot(stock, "fig06"),
    "fig07": lambda stock: plots.natural_mortality_plot(stock, "fig07"),
    "fig08": lambda stock: plots.series_plot(stock, "biomass_t", "fig08"),
    "fig09": lambda stock: plots.series_plot(stock, "ssb_t", "fig09", intervals=True, panels=True),
    "fig10": lambda stock: plots.series_plot(stock, "recruits", "fig10"),
    "fig11": lambda stock: plots.stock_recruit_plot(stock, "fig11"),
    "table2": msy_table,
    "fig12": lambda stock: plots.surplus_plot(stock, "fig12"),
}


def exhibits(study: Study, name: str) -> Iterator[Exhibit]:
    """One item, in each run that it differs in."""
    if name in _OF_DATA:
        yield _with_published(study, _OF_DATA[name](study))
    else:
        yield from (_of_fits(study, name, stock) for stock in (*study.runs.values(), study.stock))


def run_exhibits(study: Study, stock: StockResults) -> Iterator[Exhibit]:
    """Every item that depends on the fits, for the default fits or one of the runs."""
    return (_of_fits(study, name, stock) for name in _OF_FITS)


def _of_fits(study: Study, name: str, stock: StockResults) -> Exhibit:
    exhibit = _with_published(study, _OF_FITS[name](stock))
    return stock.labelled(exhibit) if isinstance(stock, Run) else exhibit


def _with_published(study: Study, exhibit: Exhibit) -> Exhibit:
    if isinstance(exhibit, Table):
        return (_table1 if exhibit.name == "table1" else _table2)(study, exhibit)
    assert isinstance(exhibit, Plot)
    if study.report.simulated:
        return exhibit
    if exhibit.name == "fig11":
        return _with_printed_curve(study.printed, exhibit)
    if exhibit.name == "fig09" and len(assessed := study.assessed_ssb):
        exhibit.figure.axes[0].plot(assessed / 1e3, color=GREY, lw=1, label="2005 assessment")
        caption = "The paper prints no conventional SSB; that model mimics the 2005 assessment."
        exhibit = replace(exhibit, caption=f"{exhibit.caption} {caption}")
    return marked(exhibit, published_marks(study.printed, exhibit.name))


def published_marks(printed: Printed, name: str) -> Iterator[Mark]:
    """The values that the text gives for one figure."""
    if name == "fig03":
        eaten = "Published consumption"
        yield Mark(
            (1970, 1974), printed("Figure 3", "largest consumption 1970–1974") / 1e3, 0, eaten
        )
        yield Mark((1985, 1989), printed("Figure 3", "mean consumption 1985–1989") / 1e3, 0, eaten)
        landed = printed("Introduction", "mean landings 1970–1976") / 1e3
        yield Mark((1970, 1976), landed, 0, "Published landings")
    elif name == "fig05":
        yield from _mortality_marks(printed)
    elif name in ("fig08", "fig09"):
        item, what, years, panel = {
            "fig08": ("Figure 8", "biomass", (1972, 1999, 2004), 0),
            "fig09": ("Figure 9", "SSB", (1972, 1976, 2004), 1),
        }[name]
        for year in years:
            yield Mark(
                year, printed(item, f"{what} in {year}") / 1e3, panel, "Published, predation"
            )
    elif name == "fig10":
        for model in reversed(MODELS):
            mean = printed("Figure 10", f"mean recruitment, {model}")
            yield Mark((1962, 2004), 1e3 * mean, 0, f"Published mean, {model}")
        largest = printed("Figure 10", "largest recruitment, predation")
        yield Mark((1962, 2004), 1e3 * largest, 0, "Published largest, predation")


def _mortality_marks(printed: Printed) -> Iterator[Mark]:
    def value(quantity: str) -> float:
        return printed("Figure 5", quantity)

    for rate, years in (("M2", (1971, 1981)), ("F + M2", (1981, 1991))):
        label = f"Published {rate}"
        yield from (Mark(year, value(f"{rate} in {year}"), 0, label) for year in years)
        for end in (f"lowest {rate}", f"largest {rate}"):
            yield Mark(value(f"year of {end}"), value(end), 0, label)
        yield Mark((2000, 2004), value(f"mean {rate} 2000–2004"), 0, label)
    peak = "largest F + M2 1970–1977"
    yield Mark(value(f"year of {peak}"), value(peak), 0, label)
    yield Mark((1962, 1964), value("mean F + M2 1962–1964"), 0, label)


def _with_printed_curve(printed: Printed, plot: Plot) -> Plot:
    axes = plot.figure.axes[0]
    ssb = np.linspace(1, 1e3 * axes.get_xlim()[1], 200)
    recruits = printed_curve(printed).recruits(ssb)
    label = f"Published curve, steepness {printed('Figure 11', 'steepness'):.2f}"
    axes.plot(ssb / 1e3, recruits / 1e3, color=BLACK, ls="-.", lw=1, label=label)
    refresh_legend(plot)
    return replace(plot, caption=f"{plot.caption} The published curve is the predation model's.")


def _table1(study: Study, table: Table) -> Table:
    printed = printed_components(study.published)
    names = table.data["component"].str.lower()
    columns = {}
    for model in MODELS:
        rows = printed.loc[model].rename(str.lower).reindex(names)
        columns[f"{model}_rss"] = list(rows["RSS"])
        columns[f"{model}_contribution"] = list(rows["contribution"])
    explanation = (
        "A published value stands to the right of ours. The paper's spring 1 indices have 17 "
        "years, where the public ones have 7 and the early index stands in for the rest."
    )
    # The page is too narrow for the second model's counts and weights, which mostly repeat.
    narrower = replace(table, hidden=("predation_observations", "predation_weight"))
    return beside(narrower, columns, explanation)


def _table2(study: Study, table: Table) -> Table:
    def row(*quantities: str) -> list[float]:
        return [*(study.printed("Table 2", quantity) for quantity in quantities), np.nan]

    data: pd.DataFrame = table.data.copy()
    data.insert(data.columns.get_loc("m2") + 1, "f_plus_m2", data["f"] + data["m2"])
    published = {
        "removals_t": row("MSY", "total MSY"),
        "ssb_t": row("SSBMSY", "SSB at total MSY"),
        "f_plus_m2": row("FMSY", "F + M2 at total MSY"),
    }
    headers = {**table.headers, "f_plus_m2": "F + M2"}
    return beside(replace(table, data=data, headers=headers), published)
