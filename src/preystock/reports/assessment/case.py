"""One stock's results and settings, and which of the optional stages ran for it."""

from functools import cached_property
from math import nan
from typing import Any

import pandas as pd

from preystock.config.advice import Advice
from preystock.config.models import WITHOUT_PREDATORS, are_compared, without_predators
from preystock.config.stocks import Stock
from preystock.files import read_csv
from preystock.reference_points import Conditions, recent_conditions
from preystock.reports.page import Report
from preystock.reports.stock import StockResults


class Case:
    """The settings say what ran, since a folder may still hold an earlier run's files."""

    def __init__(self, report: Report, key: str) -> None:
        self.report, self.key = report, key
        self.settings = report.setting("stocks.{stock}", Stock)
        self.advice = report.setting("advice", Advice)
        self.eaten, self.sampled = self.settings.eaten, self.settings.diet is not None
        models = self.settings.fitted_models
        self.stock = StockResults.read(report, key, self.settings.label, models=models)
        self.bootstrapped = self.sampled and self.optional("bootstrap.level") is not None
        self.diagnosed = self.optional("diagnostics.peels") is not None

    def optional(self, key: str) -> Any:
        """A setting as plain values; None where its section is absent."""
        return self.report.setting(key, object)

    @cached_property
    def status(self) -> pd.DataFrame:
        """The last year's status, by model."""
        return self._advice("status").set_index("model").fillna({"undefined": ""})

    @cached_property
    def decisions(self) -> pd.DataFrame:
        """The decision table of every model."""
        return self._advice("decision_table")

    @cached_property
    def projections(self) -> pd.DataFrame:
        """The projected years of every model."""
        return self._advice("projections")

    @cached_property
    def supply(self) -> pd.DataFrame:
        """Consumption beside what the conventional fit's stock could supply."""
        return self._advice("supply")

    @cached_property
    def draws(self) -> pd.DataFrame:
        """Each future's starting status and first catch."""
        return self._advice("draws")

    @cached_property
    def levels(self) -> pd.DataFrame:
        """The limits at each level of predation."""
        return self._advice("predator_levels")

    @cached_property
    def comparison(self) -> pd.DataFrame | None:
        """The scores of the models, where they were compared."""
        if not are_compared(self.settings.fitted_models, diagnosed=self.diagnosed):
            return None
        table = read_csv(self.stock.folder / "model_comparison.csv", text=["verdict", "reason"])
        return table.set_index("model").fillna({"verdict": "", "reason": ""})

    @cached_property
    def lead(self) -> str:
        """The model that gives the answer: the preferred one, unless its advice is exploratory."""
        if self.comparison is None:
            return "conventional"
        preferred = str(self.comparison["preferred"].idxmax())
        return without_predators(preferred) if self.mark(preferred) else preferred

    @cached_property
    def pair(self) -> tuple[str, str] | None:
        """The fullest two models that converged and differ only by predators."""
        pairs = [(without, eaten) for eaten, without in WITHOUT_PREDATORS.items()]
        return next((p for p in reversed(pairs) if set(p) <= set(self.stock.fits)), None)

    def verdict(self, model: str) -> str:
        """Whether its predators improve a model; empty if that was not asked."""
        return "" if self.comparison is None else str(self.comparison["verdict"][model])

    def rho(self, model: str) -> float:
        """Mohn's rho of SSB, without later stomachs where the models were compared."""
        if self.comparison is not None:
            return float(self.comparison["mohns_rho_ssb"][model])
        if not self.diagnosed:
            return nan
        rhos = self.stock.table("diagnostics", "mohns_rho").set_index(["model", "quantity"])
        return float(rhos["rho"].get((model, "ssb"), nan))

    def conditions(self, model: str) -> Conditions:
        """The recent conditions behind a model's limits."""
        fit, basis = self.stock.fits[model], self.settings.reference_points
        return recent_conditions(fit.model, fit.state, **basis.model_dump())

    def under_rule(self, model: str) -> pd.Series | None:
        """The harvest rule's row of a decision table, in the first scenario."""
        table = self.decisions
        rows = table[(table["model"] == model) & (table["kind"] == "rule")]
        return None if rows.empty else rows.iloc[0]

    @cached_property
    def blocks(self) -> pd.DataFrame:
        """The diet blocks in which a tow holds the prey."""
        blocks = read_csv(self.stock.folder / "diet_blocks.csv", text=["top_tow"])
        return blocks.dropna(subset=["top_tow", "top_tow_t"])

    def mark(self, model: str) -> str:
        """The label that must follow a model's name wherever its advice is shown."""
        return " (exploratory)" if self.status["exploratory"][model] else ""

    def _advice(self, name: str) -> pd.DataFrame:
        path = self.stock.folder / "advice" / f"{name}.csv"
        return read_csv(path, text=["predators", "option", "undefined", "level"])
