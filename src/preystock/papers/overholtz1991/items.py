"""The paper's numbered figures and tables with its published values, and their ledger rows."""

from collections.abc import Callable, Iterator

from preystock.papers.marks import Mark, marked
from preystock.papers.overholtz1991 import background, ledger, model, outlooks, predation
from preystock.papers.overholtz1991.ledger_paper import paper_entries
from preystock.papers.overholtz1991.study import MODELS, Study
from preystock.papers.printed import Entries
from preystock.reports.exhibits import Exhibit, Plot
from preystock.words import in_words

_ITEMS: dict[str, Callable[[Study], Exhibit]] = {
    "fig01": background.fig01,
    "fig02": lambda study: background.fig02(study, background.prey_lengths(study)),
    "table1": predation.table1,
    "table2": predation.table2,
    "table3": predation.table3,
    "fig03": predation.fig03,
    "fig04": predation.fig04,
    "table4": model.table4,
    "fig05": model.fig05,
    "fig06": model.fig06,
    "fig07": lambda study: outlooks.short_term(study, "fig07", study.settings.low_f),
    "fig08": lambda study: outlooks.short_term(study, "fig08", study.settings.target_f),
    "fig09": lambda study: outlooks.long_term(study, "fig09", study.settings.low_f),
    "fig10": lambda study: outlooks.long_term(study, "fig10", study.settings.target_f),
    "fig11": outlooks.fig11,
}
_MARKED = {
    "fig01": "The open mark in A is the published mean of the distant-water fleets.",
    "fig02": "The open mark is the longest that the paper reports.",
    "fig05": "Open marks are the published values for all three together.",
    "fig07": "Open marks are the published means.",
    "fig08": "Open marks are the published means.",
}


def exhibits(study: Study, *names: str) -> Iterator[Exhibit]:
    """The items named. The tables have the paper's values beside ours already."""
    for name in names:
        exhibit = _ITEMS[name](study)
        if isinstance(exhibit, Plot) and not study.report.simulated:
            exhibit = marked(exhibit, _marks(study, name), _MARKED.get(name, ""))
        yield exhibit


def entries(study: Study, item: str) -> Entries:
    """Our values for at least the numbers of one item."""
    found = paper_entries(study.printed)
    if item in ("Table 1", "Table 2", "Table 3"):
        return found | ledger.predation_entries(study)
    if item in ("Table 4", "Figure 3", "Figure 4"):
        return found
    return found | ledger.projection_entries(study, background.prey_lengths(study))


def _marks(study: Study, name: str) -> Iterator[Mark]:
    printed, item = study.printed, f"Figure {int(name.removeprefix('fig'))}"
    if name == "fig01":
        yield Mark((1970, 1976), printed(item, "mean landings, 1970-76") / 1e3)
    elif name == "fig02":
        yield Mark(printed(item, "longest mackerel eaten, 1982-84"), 0, 1)
    elif name == "fig05":
        together = list(study.read("sensitivity").mechanisms.unique()).index(model.ALL_MECHANISMS)
        for panel, (what, _, year) in enumerate(model.sensitivity_cases(study)):
            yield Mark(-printed.get(item, f"fall in {what}, {year}"), together + 0.5, panel)
    elif name == "fig11":
        yield Mark(
            (0.1, 0.6),
            printed(item, "CV of catch, density dependent"),
            1,
            "Published, density dependent",
        )
    last_year = study.settings.start_year + study.settings.projection_years - 1
    for words in map(in_words, reversed(MODELS)):
        label = f"Published, {words}"
        for panel, what in enumerate(("catch", "SSB")):
            mean = printed.get(item, f"mean {what}, {words}") / 1e3
            yield (
                Mark(mean, 0, panel, label)
                if name in ("fig07", "fig08")
                else Mark(last_year, mean, panel, label)
            )
        for f in (0.1, 0.6):
            yield Mark(f, 100 * printed.get(item, f"risk at F {f}, {words}"), 2, label)
