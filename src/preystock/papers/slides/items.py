"""The talk's numbered figures and tables with its published values, and their ledger rows."""

from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from preystock.papers import slides as talk
from preystock.papers.marks import Mark, beside, marked
from preystock.papers.printed import Entries, Printed, with_trial
from preystock.papers.slides.numbers import herring_trial, mackerel_numbers, quoted_losses
from preystock.papers.slides.results import MODELS, TALK_RECENT_PREDATORS_KT, BiomassResults
from preystock.papers.stock_runs import (
    PRINTED_CURVE,
    printed_curve,
    read_runs,
    read_stock,
    total_msy_on_curve,
)
from preystock.reports import stock as plots
from preystock.reports.exhibits import Exhibit, Plot, Table
from preystock.reports.ledger import Computed
from preystock.reports.page import Report
from preystock.words import number, thousand_tonnes

_TAKERS = {"predators": "predators'", "fishery": "fishery"}
_ROWS_KT = range(600, 2001, 200)


class Study:
    """Both stocks' fits, mackerel's further `runs`, and herring's `biomass` dynamics."""

    def __init__(self, report: Report) -> None:
        self.report, self.published = report, report.published()
        self.printed = Printed(self.published)
        self.mackerel = read_stock(report, "mackerel", "Atlantic mackerel")
        self.herring = read_stock(report, "herring", "Atlantic herring")
        self.runs = read_runs(report, self.mackerel)

    @cached_property
    def biomass(self) -> BiomassResults:
        return BiomassResults.read(self.report, self.herring)


def _table2(study: Study) -> Table:
    names = {"msy_t": "MSY", "bmsy_t": "BMSY", "fmsy": "FMSY"}
    published = {
        column: [study.printed("Table 2", f"mackerel {name}: {model}") for model in MODELS]
        for column, name in names.items()
    }
    return beside(talk.msy_table(study.mackerel, "table2"), published)


def _table3(study: Study) -> Table:
    names = {
        "total_t": "total yield",
        "fishery_t": "fishery yield",
        "predators_t": "predator demand",
    }
    published = {key: [study.printed("Table 3", f"mackerel {name}")] for key, name in names.items()}
    return beside(talk.total_yield_table(study.mackerel, "table3"), published)


def _table4(study: Study) -> Table:
    table = talk.fox_table(study.biomass, "table4")
    printed = [
        study.printed("Table 4", f"herring {name}: {curve}") / size if curve in MODELS else np.nan
        for curve in study.biomass.points.index
        for name, size in (("MSY", 1e3), ("BMSY", 1e3), ("FMSY", 1))
    ]
    return beside(table, {"estimate": printed})


def _share(study: Study, taker: str, multiple: float) -> float:
    """A cell of the talk's trade-off table, if it has this multiple of recent predators."""
    kt = round(multiple * TALK_RECENT_PREDATORS_KT)
    return (
        study.printed("Table 6", f"{_TAKERS[taker]} production at {kt} kt")
        if kt in _ROWS_KT
        else np.nan
    )


def _table5(study: Study) -> Table:
    table = talk.partition_table(study.biomass, "table5")
    analytical = table.data["method"].str.lower() == "analytical"
    published = {
        f"{t}_kt": list(np.where(analytical, _share(study, t, 1), np.nan)) for t in _TAKERS
    }
    return beside(table, published, "The talk prints only the analytical method's, in Table 6.")


def _table6(study: Study) -> Table:
    table = talk.trade_off_table(study.biomass, "table6")
    multiples = table.data["multiple_of_recent"]
    published = {f"{t}_kt": [_share(study, t, x) for x in multiples] for t in _TAKERS}
    return beside(
        table, published, "Published values are at the same multiple of recent predators."
    )


def _fig11(study: Study) -> Plot:
    bmsy, msy = (study.printed("Table 4", f"herring {x}: predation") / 1e3 for x in ("BMSY", "MSY"))
    marks = [Mark(bmsy, msy, label="Published MSY")] * (not study.report.simulated)
    return marked(talk.production_plot(study.biomass, "fig11"), marks)


def _fig12(study: Study) -> Plot:
    recent = study.biomass.demand["recent_predator_biomass_t"] / 1e3
    multiples = [kt / TALK_RECENT_PREDATORS_KT for kt in _ROWS_KT] * (not study.report.simulated)
    marks = [
        Mark(multiple * recent, _share(study, taker, multiple), label=f"Published, {taker}")
        for taker in _TAKERS
        for multiple in multiples
    ]
    explanation = "Open marks are published values, at the same multiples of recent predators."
    return marked(talk.trade_off_plot(study.biomass, "fig12"), marks, explanation)


_ITEMS: dict[str, Callable[[Study], Exhibit]] = {
    "table1": lambda study: talk.ecosystem_table(study.published),
    "fig01": lambda study: talk.losses_plot(study.mackerel, "fig01"),
    "fig02": lambda study: plots.removals_plot(study.mackerel, "fig02"),
    "fig03": lambda study: talk.ages_plot(study.mackerel, "fig03"),
    "fig04": lambda study: plots.mortality_at_age_plot(study.mackerel, "fig04"),
    "fig05": lambda study: plots.series_plot(study.mackerel, "biomass_t", "fig05"),
    "fig06": lambda study: plots.series_plot(study.mackerel, "recruits", "fig06"),
    "fig07": lambda study: talk.age_structured_plot(study.mackerel, "fig07"),
    "fig08": lambda study: plots.stock_recruit_plot(study.mackerel, "fig08"),
    "table2": _table2,
    "table3": _table3,
    "fig09": lambda study: talk.losses_plot(study.herring, "fig09"),
    "fig10": lambda study: talk.delay_difference_plot(study.biomass, "fig10"),
    "table4": _table4,
    "table5": _table5,
    "fig11": _fig11,
    "table6": _table6,
    "fig12": _fig12,
}


def exhibits(study: Study, *names: str) -> list[Exhibit]:
    """The items named."""
    return [_ITEMS[name](study) for name in names]


def entries(study: Study, item: str | None = None) -> Entries:
    """Our values for every number that the talk states, or for those of one item."""
    if item == "Table 1":
        return {(item, name): ours for name, ours in quoted_losses(study.published)}
    if item in ("Table 2", "Table 3"):
        found = mackerel_numbers(study.mackerel)
    else:
        found = talk.computed_numbers(study.mackerel, study.biomass, study.published, item)
    if item not in (None, "Table 2", "Table 3"):
        return found
    if run := study.runs.get("as_published"):
        found = with_trial(found, run.change, mackerel_numbers(run))
    point = total_msy_on_curve(
        study.mackerel, printed_curve(Printed(study.report.published("moustahfid2009")))
    )
    values = {
        ("Table 2", "mackerel MSY: predation"): point.removals_t,
        ("Table 2", "mackerel BMSY: predation"): point.ssb_t,
        ("Table 2", "mackerel FMSY: predation"): point.f + point.m2,
        ("Table 3", "mackerel total yield"): point.removals_t,
        ("Table 3", "mackerel fishery yield"): point.yield_t,
        ("Table 3", "mackerel predator demand"): point.consumption_t,
    }
    return with_trial(found, PRINTED_CURVE, {key: Computed(x) for key, x in values.items()})


def explanation(study: Study) -> Iterator[str]:
    """The largest differences, and what was tried on them."""
    if study.report.simulated:
        return
    curve = printed_curve(Printed(study.report.published("moustahfid2009")))
    point = total_msy_on_curve(study.mackerel, curve)
    yield (
        "Mackerel's yields are those of the 2009 paper, whose report takes them apart. With that "
        f"paper's stock–recruit curve in place of ours, total MSY is "
        f"{thousand_tonnes(point.removals_t)}, "
        f"against the talk's {thousand_tonnes(study.printed('Table 3', 'mackerel total yield'))}. "
        f"But at the recent M2 of {number(point.m2, 2)} predators then eat "
        f"{thousand_tonnes(point.consumption_t)}, where the talk gives them "
        f"{thousand_tonnes(study.printed('Table 3', 'mackerel predator demand'))}."
    )
    for model in MODELS:
        change, refitted = herring_trial(study.biomass, model)
        yield (
            f"Herring's {model} BMSY is "
            f"{thousand_tonnes(study.biomass.points.at[model, 'bmsy_t'])}, "
            f"against {thousand_tonnes(study.printed('Table 4', f'herring BMSY: {model}'))}; with "
            f"{change} it is {thousand_tonnes(refitted['bmsy_t'])}."
        )
