"""A stock's default fits, and the runs beside them. A fit is read when it is first needed."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import TypeVar

import pandas as pd

from preystock.catch_at_age import Fit, load_fit
from preystock.config.models import PLAIN_MODELS, PREDATION
from preystock.config.reproduction import Conditioning, Reproduction
from preystock.diagnostics.profiling import INTERVAL_RISE
from preystock.dynamics import BevertonHolt
from preystock.papers.printed import Printed
from preystock.reference_points import ReferencePoint, maximum_yield, recent_conditions
from preystock.reports.exhibits import Exhibit, Plot
from preystock.reports.page import Report
from preystock.reports.stock import StockResults
from preystock.reports.style import GREY

T = TypeVar("T")
E = TypeVar("E", bound=Exhibit)

PRINTED_CURVE = "the 2009 paper's stock–recruit curve"
_OPEN_STEEPNESS = 0.3
MODELS = PLAIN_MODELS


class ByModel(Mapping[str, T]):
    """Something of each of the two models, read when it is first needed."""

    def __init__(self, read: Callable[[str], T]) -> None:
        self._read = cache(read)

    def __getitem__(self, model: str) -> T:
        if model not in MODELS:
            raise KeyError(model)
        return self._read(model)

    def __contains__(self, model: object) -> bool:
        return model in MODELS

    def __iter__(self) -> Iterator[str]:
        return iter(MODELS)

    def __len__(self) -> int:
        return len(MODELS)


def _saved_fits(folder: Path) -> ByModel[Fit]:
    return ByModel(lambda model: load_fit(folder / model / "fit.json"))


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

    @property
    def change(self) -> str:
        """What this run does to the default fits, as the ledger words a trial."""
        inputs = " and ".join(f"{one.ssb_t:,.0f}" for _, one in self.given or ())
        return "the 2009 paper's weights" + f" and final SSBs of {inputs} t given" * bool(inputs)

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
    return StockResults(label=label, folder=folder, fits=_saved_fits(folder), truth=truth)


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
            fits=_saved_fits(stock.folder / "runs" / name),
            truth=stock.truth,
            name=name,
            given=inputs,
        )
        for name, inputs in given.items()
    }


def open_steepness(stock: StockResults) -> str:
    """A sentence, if the data leave the predation model's steepness open."""
    profile = stock.table("steepness_profile").query(f"model == {PREDATION!r}")
    allowed = profile.loc[profile["objective_rise"] < INTERVAL_RISE, "steepness"]
    if not allowed.max() - allowed.min() > _OPEN_STEEPNESS:
        return ""
    return f"Without its prior, {allowed.min():.2f} to {allowed.max():.2f} fit alike."


def printed_curve(printed: Printed) -> BevertonHolt:
    """The 2009 paper's curve for the predation model, in thousands of fish from tonnes."""
    return BevertonHolt(*(1e3 * printed("Figure 11", name) for name in ("alpha", "beta")))


def total_msy_on_curve(stock: StockResults, curve: BevertonHolt) -> ReferencePoint:
    """Total MSY with the predation fit's recent biology, selectivity and M2, but another curve."""
    fit = stock.fits[PREDATION]
    conditions = replace(recent_conditions(fit.model, fit.state), stock_recruit=curve)
    return maximum_yield(conditions, with_consumption=True)
