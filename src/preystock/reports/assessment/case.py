"""A report's view of one stock: its assessment, and the results of the other stages."""

from functools import cached_property
from typing import Any

import pandas as pd

from preystock.answer.assessment import Assessment
from preystock.config.advice import Advice
from preystock.config.assessment import Settings, Stages
from preystock.config.diagnostics import diagnostics_for
from preystock.config.stocks import Stock
from preystock.files import read_csv
from preystock.reference_points import Conditions
from preystock.reports.page import Report
from preystock.reports.stock import StockResults


class Case:
    """The settings say what ran, since a folder may still hold an earlier run's files."""

    def __init__(self, report: Report, key: str) -> None:
        self.report, self.key = report, key
        self.settings = stock = report.setting("stocks.{stock}", Stock)
        self.advice = report.setting("advice", Advice)
        self.eaten, self.sampled = stock.eaten, stock.diet is not None
        self.diagnosed = self.optional("diagnostics.peels") is not None
        named = key in (self.optional("diagnostics.stocks") or ())
        checks = diagnostics_for(named=named) if self.diagnosed else ()
        stages = Stages(stock, checks, self.optional("bootstrap.level") is not None, advice=True)
        self.bootstrapped, folder = stages.bootstrapped, report.results / key
        # An earlier release's results lack some tables, and their fits carry no settings.
        tables = {name: path for name, path in stages.tables.items() if (folder / path).exists()}
        own = Settings(
            stock=key,
            reference_points=stock.reference_points,
            advice=self.advice,
            policy=stock.advice,
        )
        self.assessment = Assessment.read(stages.fits, tables, stock.base_model, own, folder)
        self.stock = StockResults.read(report, key, stock.label, fits=self.assessment.fits)

    def optional(self, key: str) -> Any:
        """A setting as plain values; None where its section is absent."""
        return self.report.optional_setting(key, object)

    @cached_property
    def status(self) -> pd.DataFrame:
        """The last year's status, by model."""
        return self.assessment.status

    @property
    def decisions(self) -> pd.DataFrame:
        """The decision table of every model."""
        return self.assessment.advice["decision_table"]

    @property
    def projections(self) -> pd.DataFrame:
        """The projected years of every model."""
        return self.assessment.advice["projections"]

    @property
    def supply(self) -> pd.DataFrame:
        """Consumption beside what the conventional fit's stock could supply."""
        return self.assessment.advice["supply"]

    @property
    def draws(self) -> pd.DataFrame:
        """Each future's starting status and first catch."""
        return self.assessment.advice["draws"]

    @property
    def levels(self) -> pd.DataFrame:
        """The limits at each level of predation."""
        return self.assessment.advice["predator_levels"]

    @property
    def comparison(self) -> pd.DataFrame | None:
        """The scores of the models, where they were compared."""
        return self.assessment.comparison

    @property
    def lead(self) -> str:
        """The model that gives the answer."""
        return self.assessment.lead

    @property
    def pair(self) -> tuple[str, str] | None:
        """Two models that differ only by predators."""
        return self.assessment.pair

    @cached_property
    def blocks(self) -> pd.DataFrame:
        """The diet blocks in which a tow holds the prey."""
        blocks = read_csv(self.stock.folder / "diet_blocks.csv", text=["top_tow"])
        return blocks.dropna(subset=["top_tow", "top_tow_t"])

    def verdict(self, model: str) -> str:
        """Whether its predators improve a model; empty if that was not asked."""
        return "" if self.comparison is None else str(self.comparison["verdict"][model])

    def rho(self, model: str) -> float:
        """Mohn's rho of SSB."""
        return self.assessment.rho(model)

    def conditions(self, model: str) -> Conditions:
        """The recent conditions behind a model's limits."""
        return self.assessment.conditions(model)

    def under_rule(self, model: str) -> pd.Series | None:
        """The harvest rule's row of a decision table."""
        return self.assessment.under_rule(model)

    def mark(self, model: str) -> str:
        """The label that must follow a model's name wherever its advice is shown."""
        return self.assessment.mark(model)
