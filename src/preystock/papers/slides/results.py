"""What the workflow stored about a stock's delay-difference models and production."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import pandas as pd

from preystock.config.delay_difference import DelayDifference
from preystock.config.models import CONVENTIONAL, PLAIN_MODELS
from preystock.files import read_json
from preystock.papers.stock_runs import ByModel
from preystock.reports.page import Report
from preystock.reports.stock import StockResults

MODELS = PLAIN_MODELS
TALK_RECENT_PREDATORS_KT = 1200
# The talk draws consumption by 1.0, 1.4 and 1.8 million t of predators.
PREDATOR_LEVELS = tuple(kt / TALK_RECENT_PREDATORS_KT for kt in (1000, 1400, 1800))


@dataclass(frozen=True, eq=False)
class BiomassResults:
    """`fits` holds each model's `fit.json`; `truth` is that of the recruited ages, by year."""

    stock: StockResults
    recruit_age: int
    fits: Mapping[str, Mapping[str, Any]]
    truth: pd.DataFrame | None

    @classmethod
    def read(cls, report: Report, stock: StockResults) -> Self:
        """Load the results that lie beside a stock's catch-at-age fits."""
        name = stock.folder.name
        age = report.setting(f"delay_difference.{name}", DelayDifference).recruit_age
        truth = report.truth("at_age")
        if truth is not None:
            years = truth["year"].isin(stock.fits[CONVENTIONAL].model.years)
            truth = _by_year(truth[years & (truth["stock"] == name) & (truth["age"] >= age)])
        folder = stock.folder / "delay_difference"
        return cls(stock, age, ByModel(lambda m: read_json(folder / m / "fit.json")), truth)

    @property
    def label(self) -> str:
        """The fish that the models hold."""
        return f"{self.stock.label} of ages {self.recruit_age}+"

    def fitted(self, model: str, table: str = "trajectory") -> pd.DataFrame:
        """Read a table of one delay-difference model."""
        return self.stock.table("delay_difference", model, table)

    def production(self, table: str) -> pd.DataFrame:
        """Read a table of the production analysis."""
        return self.stock.table("production", table)

    @property
    def points(self) -> pd.DataFrame:
        """The Fox reference points, indexed by curve."""
        return self.production("reference_points").set_index("curve").fillna({"note": ""})

    @property
    def demand(self) -> pd.Series:
        """The measures of predation that the partitions use."""
        return self.production("demand").iloc[0]

    def eaten_share(self, multiple: float) -> float:
        """The share of the stock that a multiple of recent predators eats in a year."""
        return multiple * self.demand["coefficient"] * self.demand["recent_predator_biomass_t"]


def _by_year(at_age: pd.DataFrame) -> pd.DataFrame:
    """Total the biomass, and average mortality over it."""
    biomass = at_age["numbers_thousands"] * at_age["stock_weight_kg"]
    total = biomass.groupby(at_age["year"]).sum()
    rates = at_age[["f", "m2"]].mul(biomass, axis=0).groupby(at_age["year"]).sum()
    return rates.div(total, axis=0).assign(biomass_t=total)
