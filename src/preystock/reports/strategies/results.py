"""One stock's evaluation, as its report reads it."""

from collections.abc import Iterator
from itertools import permutations
from typing import NamedTuple

import pandas as pd

from preystock.config.models import WITHOUT_PREDATORS
from preystock.config.stocks import Stock
from preystock.config.strategies import Evaluation
from preystock.files import read_csv
from preystock.reports.page import Report
from preystock.words import label

RULES = ("strategies_batch", "strategies")


class Estimate(NamedTuple):
    """A mean over replicates, and its Monte Carlo standard error."""

    value: float
    mc_se: float


class Results:
    """The settings and tables of one stock's evaluation."""

    def __init__(self, report: Report, stock: str) -> None:
        self.report = report
        self.settings = report.setting("strategies.{stock}", Evaluation)
        self.stock = report.setting("stocks.{stock}", Stock)
        self.name = self.stock.label or label(stock)
        self.truths = list(self.settings.operating_models)
        self.strategies = list(self.settings.strategies)

        def read(name: str) -> pd.DataFrame:
            path = report.results / stock / "strategies" / f"{name}.csv"
            return read_csv(path, text=["operating_model", "strategy", "baseline"])

        self.performance, self.differences = read("performance"), read("differences")
        self.trajectories, self.examples = read("trajectories"), read("examples")

    def of(self, truth: str, strategy: str, metric: str, baseline: str | None = None) -> Estimate:
        """Return a strategy's metric, or its difference from a `baseline` strategy's."""
        table = self.performance if baseline is None else self.differences
        chosen = (table.operating_model == truth) & (table.strategy == strategy)
        chosen &= table.metric == metric
        row = table[chosen if baseline is None else chosen & (table.baseline == baseline)].iloc[0]
        return Estimate(row["value"], row["mc_se"])

    def pairs(self) -> Iterator[tuple[str, str]]:
        """Yield the strategies that count predators, each with one that differs only in that."""
        for (name, one), (baseline, other) in permutations(self.settings.strategies.items(), 2):
            counterpart = {"assessment": WITHOUT_PREDATORS.get(one.assessment)}
            if one.model_copy(update=counterpart) == other:
                yield name, baseline
