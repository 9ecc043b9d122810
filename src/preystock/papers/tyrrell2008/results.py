"""The multispecies VPA's result files, and the summaries that several exhibits share."""

from functools import cached_property
from typing import Any

import pandas as pd

from preystock.config.msvpa import Msvpa
from preystock.files import read_csv, read_json
from preystock.msvpa.sensitivity import YOUNG_AGES
from preystock.papers.printed import Printed
from preystock.reports.page import Report

RULES = ("msvpa_inputs", "msvpa")
_TOTALS = ["numbers_thousands", "biomass_t", "eaten_t"]


class Results:
    """`prey` are the stocks that are eaten but do not eat: the subject of every figure."""

    def __init__(self, report: Report) -> None:
        self.report = report
        self.settings = report.setting("msvpa", Msvpa)
        stocks = self.settings.stocks
        self.prey = [name for name, one in stocks.items() if one.prey and one.diet is None]
        self.years = self.settings.years[1] - self.settings.years[0] + 1

    @cached_property
    def run(self) -> dict[str, Any]:
        return read_json(self.report.results / "msvpa" / "run.json")

    @cached_property
    def main(self) -> list[str]:
        return self.run["main_predators"]

    @cached_property
    def printed(self) -> Printed:
        return Printed(self.report.published())

    def read(self, name: str) -> pd.DataFrame:
        path = self.report.results / "msvpa" / f"{name}.csv"
        return read_csv(path, text=["prey", "size_preference_of"])

    @cached_property
    def at_age(self) -> pd.DataFrame:
        """Both models, and on simulated data the truth as a third."""
        rows, truth = self.read("at_age"), self.report.truth("at_age")
        if truth is None:
            return rows
        plus = rows.groupby("stock")["age"].max()
        truth = truth[truth["year"].isin(rows["year"]) & truth["stock"].isin(plus.index)]
        groups = truth.assign(
            model="truth",
            age=truth["age"].clip(upper=truth["stock"].map(plus)),
            biomass_t=truth["numbers_thousands"] * truth["stock_weight_kg"],
            eaten_t=truth["consumption_t"],
        ).groupby(["stock", "model", "year", "age"])
        pooled = groups[_TOTALS].sum().join(groups[["f", "m2"]].first()).reset_index()
        return pd.concat([rows, pooled], ignore_index=True)

    @cached_property
    def by_age(self) -> pd.DataFrame:
        """Means over the years, by stock, model and age."""
        columns = ["numbers_thousands", "f", "m2"]
        return self.at_age.groupby(["stock", "model", "age"])[columns].mean()

    @cached_property
    def young(self) -> pd.DataFrame:
        """The first two ages' mean rates and total mean biomass, by stock, model and year."""
        first = {name: one.ages[0] for name, one in self.settings.stocks.items()}
        after_first = self.at_age["age"] - self.at_age["stock"].map(first)
        groups = self.at_age[after_first.between(0, YOUNG_AGES - 1)].groupby(
            ["stock", "model", "year"]
        )
        return groups[["m2", "m"]].mean().join(groups["mean_biomass_t"].sum(min_count=1))

    @cached_property
    def fished(self) -> pd.DataFrame:
        """The fully recruited ages' totals and mean F, by stock, model and year."""
        spans = {name: one.fished_ages for name, one in self.settings.stocks.items()}
        first, last = (self.at_age["stock"].map(spans).str[end] for end in (0, 1))
        rows = self.at_age[self.at_age["age"].between(first, last)]
        groups = rows.groupby(["stock", "model", "year"])
        return groups[["numbers_thousands", "biomass_t"]].sum().join(groups["f"].mean())

    @cached_property
    def removals(self) -> pd.DataFrame:
        """The multispecies model's landings and weight eaten, by stock and year."""
        rows = self.read("trajectory").query("model == 'multispecies'")
        return rows.set_index(["stock", "year"])[["landings_t", "eaten_t"]].sort_index()

    @cached_property
    def predation(self) -> pd.DataFrame:
        return self.read("predation")

    @cached_property
    def eaten(self) -> pd.DataFrame:
        """Tonnes a year, with a row for each predator and a column for each prey."""
        totals = self.predation.pivot_table("eaten_t", "predator", "prey", "sum", fill_value=0)
        prey = [*self.settings.stocks, *self.settings.other_prey]
        return totals.reindex(index=[*self.settings.diets], columns=prey, fill_value=0) / self.years

    @cached_property
    def predators(self) -> pd.DataFrame:
        """Each predator's mean biomass and consumption."""
        groups = self.read("predators").groupby("predator", sort=False)
        return groups[["mean_biomass_t", "consumption_t"]].sum() / self.years

    @cached_property
    def reference_points(self) -> pd.DataFrame:
        return self.read("reference_points").set_index(["stock", "model"])

    @cached_property
    def scenarios(self) -> pd.DataFrame:
        """The prey's sensitivity runs, with M2's change from the base run."""
        rows = self.read("sensitivity")
        rows = rows[rows["stock"].isin(self.prey)]
        base = rows[rows["scenario"] == "base"].set_index("stock")["m2"]
        return rows.assign(change_percent=100 * (rows["m2"] / rows["stock"].map(base) - 1))

    def young_ages(self, stock: str) -> str:
        first = self.settings.stocks[stock].ages[0]
        return f"ages {first}–{first + YOUNG_AGES - 1}"

    def fished_ages(self, stock: str) -> str:
        return "ages {}–{}".format(*self.settings.stocks[stock].fished_ages)
