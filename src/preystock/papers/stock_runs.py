"""A stock's default fits, and the runs beside them. A fit is read when it is first needed."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypeVar

import pandas as pd

from preystock.catch_at_age import Fit, load_fit
from preystock.config.reproduction import Conditioning, Reproduction
from preystock.reports.exhibits import Exhibit, Plot
from preystock.reports.page import Report
from preystock.reports.stock import StockResults
from preystock.reports.style import GREY

E = TypeVar("E", bound=Exhibit)

MODELS = ("conventional", "predation")


class _SavedFits(Mapping[str, Fit]):
    def __init__(self, folder: Path) -> None:
        self._folder, self._read = folder, dict[str, Fit]()

    def __getitem__(self, model: str) -> Fit:
        if model not in MODELS:
            raise KeyError(model)
        if model not in self._read:
            self._read[model] = load_fit(self._folder / model / "fit.json")
        return self._read[model]

    def __iter__(self) -> Iterator[str]:
        return iter(MODELS)

    def __len__(self) -> int:
        return len(MODELS)


@dataclass(frozen=True, eq=False, kw_only=True)
class Run(StockResults):
    """Other fits to the same data. `given` holds the published numbers that they take as inputs."""

    name: str
    given: Conditioning | None = None

    def table(self, *path: str) -> pd.DataFrame:
        return super().table(*("runs", self.name) * (path[0] in MODELS), *path)

    @property
    def declaration(self) -> str:
        """The sentence that goes wherever a conditioned run is shown."""
        if not self.given:
            return ""
        conventional, predation = (f"{one.ssb_t:,.0f} t" for _, one in self.given)
        return f"Final SSB is an input: {conventional} without predators, {predation} with them."

    def labelled(self, exhibit: E) -> E:
        """Name an exhibit of these fits as this run's."""
        if isinstance(exhibit, Plot):
            # The picture may be copied without its caption.
            words = f"{self.name.replace('_', ' ').capitalize()} run. {self.declaration}"
            exhibit.figure.supxlabel(words, size=7.5, color=GREY)
        return replace(
            exhibit,
            name=f"{exhibit.name}_{self.name}",
            run=self.name,
            caption=f"{exhibit.caption} {self.declaration}".strip(),
            basis="conditioned" if self.given and self.truth is None else exhibit.basis,
            rules=(f"fit_{self.name}",),
        )


def read_stock(report: Report, stock: str, label: str) -> StockResults:
    """The default fits."""
    folder, truth = report.results / stock, report.truth("trajectory")
    if truth is not None:
        truth = truth[truth["stock"] == stock].set_index("year")
    truth = None if truth is None or truth.empty else truth
    return StockResults(label=label, folder=folder, fits=_SavedFits(folder), truth=truth)


def read_runs(report: Report, stock: StockResults) -> dict[str, Run]:
    """The runs that the `reproduction` settings ask for, by name."""
    if not (settings := report.optional_setting("reproduction", Reproduction)):
        return {}
    given = {"as_published": None} | (
        {"conditioned": settings.conditioned} if settings.conditioned else {}
    )
    return {
        name: Run(
            label=stock.label,
            folder=stock.folder,
            fits=_SavedFits(stock.folder / "runs" / name),
            truth=stock.truth,
            name=name,
            given=inputs,
        )
        for name, inputs in given.items()
    }
