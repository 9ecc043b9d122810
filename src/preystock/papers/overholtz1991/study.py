"""The results and settings that the report draws on."""

from functools import cached_property
from typing import Any

import pandas as pd

from preystock.config.compensation import Compensation, Ration
from preystock.config.consumption import Consumption
from preystock.config.models import CONVENTIONAL, PREDATION
from preystock.config.reproduction import Reproduction
from preystock.config.root import Config
from preystock.config.stocks import Stock
from preystock.config.survey import Survey
from preystock.consumption.recipe import Recipe
from preystock.papers.printed import Printed
from preystock.papers.raw_tables import ReadsRawTables
from preystock.reports.page import Report
from preystock.reports.style import LINES
from preystock.tables.removals import dead_catch

MODELS = {"standard": "Standard", "density_dependent": "Density-dependent"}
STYLES: dict[str, dict[str, Any]] = {
    "standard": LINES[CONVENTIONAL],
    "density_dependent": LINES[PREDATION],
}
QUANTITIES = {"catch_t": "Catch", "ssb_t": "SSB"}


class Study(ReadsRawTables):
    """One dataset's results, each read when it is first needed.

    With `as_published`, the projections start from the fit with the 2009 paper's weights.
    """

    def __init__(self, report: Report, *, as_published: bool = False) -> None:
        self.report, self._as_published = report, as_published
        self.printed = Printed(report.published())
        self.settings = report.setting("compensation", Compensation)
        self.ration = Ration.model_validate(self.settings.ration)
        config = Config(
            stocks=report.setting("stocks", dict[str, Stock]),
            survey=report.setting("survey", Survey),
            consumption=report.setting("consumption", Consumption),
        )
        self.stock = config.stocks[self.settings.stock]
        self.recipe = Recipe.of(config, self.settings.stock)
        self.summary_year = self.settings.start_year + self.settings.summary_year - 1
        self.last_short_year = self.settings.start_year + self.settings.short_term_years - 1

    @cached_property
    def at_age(self) -> pd.DataFrame:
        run = ("runs", "as_published") * self._as_published
        return self.report.read(self.settings.stock, *run, CONVENTIONAL, "at_age.csv")

    @cached_property
    def catch_t(self) -> pd.Series:
        return dead_catch(self.stock_table("catch")).set_index("year").catch_t

    @cached_property
    def biology(self) -> pd.DataFrame:
        return self.stock_table("biology")

    @cached_property
    def history(self) -> pd.DataFrame:
        return self.read("history").set_index("year")

    @cached_property
    def projections(self) -> pd.DataFrame:
        return self.read("projections")

    @cached_property
    def mortality(self) -> pd.DataFrame:
        return self.read("mortality")

    @cached_property
    def as_published(self) -> "Study | None":
        """The same projections from the other fit, where the config asks for that fit."""
        asked = self.report.optional_setting("reproduction", Reproduction)
        usable = asked and self.settings.stock == "mackerel"
        return Study(self.report, as_published=True) if usable else None

    def read(self, name: str) -> pd.DataFrame:
        """Read one of the method's result tables."""
        folders = ["compensation", *["as_published"] * self._as_published]
        return self.report.read(*folders, f"{name}.csv")

    def stock_table(self, name: str) -> pd.DataFrame:
        """Read the stock's rows of one of the dataset's tables."""
        table = self.raw_table(name)
        return table[table.stock == self.settings.stock]

    def outlook(self, model: str, f: float) -> pd.DataFrame:
        """One model's results by year at one F; empty if that F was not simulated."""
        rows = self.projections
        return rows[(rows.model == model) & ((rows.f - f).abs() < 1e-9)].set_index("year")

    def short_term_mean(self, model: str, f: float, quantity: str) -> float:
        """The mean over the runs and years of the short-term outlook."""
        return self.outlook(model, f).loc[: self.last_short_year, quantity].mean()

    def by_f(self, model: str) -> pd.DataFrame:
        """One model's results in the summary year, over the grid of F."""
        rows = [self.outlook(model, f).loc[[self.summary_year]] for f in self.settings.f_grid]
        return pd.concat(rows).set_index("f").sort_index()

    def validation(self) -> pd.DataFrame:
        """The replayed years, with the reported catch and assessed biomass as `observed`."""
        replayed = self.read("validation")[["model", "year", "catch_t", "biomass_t"]]
        observed = self.history.loc[replayed.year.unique(), ["biomass_t"]].join(self.catch_t)
        return pd.concat([observed.reset_index().assign(model="observed"), replayed])

    def validation_ratio(self, model: str, quantity: str) -> float:
        """A replay's total over the observed total."""
        series = self.validation().pivot(index="year", columns="model", values=quantity).dropna()
        return series[model].sum() / series["observed"].sum()
