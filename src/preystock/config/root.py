"""The whole config."""

from typing import Literal, Self

from pydantic import Field, model_validator

from preystock.config.advice import Advice
from preystock.config.base import FolderName, Section
from preystock.config.bootstrap import Bootstrap
from preystock.config.compensation import Compensation
from preystock.config.consumption import Consumption
from preystock.config.delay_difference import DelayDifference
from preystock.config.diagnostics import Diagnostics
from preystock.config.food import Food
from preystock.config.msvpa import Msvpa
from preystock.config.pelagic_biomass import PelagicBiomass
from preystock.config.production import Production
from preystock.config.reproduction import Reproduction
from preystock.config.seasons import Seasons, with_seasons_in_sections
from preystock.config.simulation import Simulation
from preystock.config.stocks import Stock
from preystock.config.strategies import Evaluation
from preystock.config.survey import Survey

Paper = Literal["moustahfid2009", "slides", "tyrrell2008", "overholtz1991", "emax2006"]


class Config(Section):
    """Every setting of a run. A method whose section is absent is not run."""

    format_version: Literal[1] = Field(1, description="Version of the config's format.")
    dataset: FolderName = Field("simulated", description="The folder under `data/raw/` to use.")
    mirror: str | None = Field(
        None, description="A folder to copy the `nefsc` files from, instead of downloading them."
    )
    seed: int = Field(1, ge=0, description="Every random number derives from it.")
    papers: tuple[Paper, ...] = Field((), description="The papers whose reports are built.")
    seasons: Seasons | None = Field(
        None,
        description="From 1 to 12 seasons by name, in order from 1 January. By default, `spring` "
        "and `autumn` are half a year each.",
    )
    simulation: Simulation | None = Field(None, description="The `simulated` operating model.")
    survey: Survey | None = Field(None, description="Swept-area estimates.")
    consumption: Consumption | None = Field(None, description="Predators and their rations.")
    food: Food | None = Field(
        None,
        description="All that the predators eat, by season, length and prey. A project with "
        "`consumption` and nothing else that uses it gets this with its defaults.",
    )
    stocks: dict[FolderName, Stock] = Field({}, description="The stocks to assess, by name.")
    diagnostics: Diagnostics | None = Field(None, description="Diagnostics of the fits.")
    bootstrap: Bootstrap | None = Field(None, description="Uncertainty from tows to advice.")
    advice: Advice | None = Field(None, description="Status, projections and decision tables.")
    strategies: dict[FolderName, Evaluation] = Field(
        {}, description="Closed-loop evaluations of management strategies, by stock."
    )
    msvpa: Msvpa | None = Field(None, description="The multispecies VPA.")
    delay_difference: dict[FolderName, DelayDifference] = Field(
        {}, description="Delay-difference models, by stock."
    )
    production: dict[FolderName, Production] = Field(
        {}, description="Surplus production and the split of yield, by stock."
    )
    compensation: Compensation | None = Field(None, description="Density-dependent simulation.")
    pelagic_biomass: PelagicBiomass | None = Field(
        None, description="Bayesian swept-area biomass of species groups."
    )
    reproduction: Reproduction | None = Field(
        None, description="Further runs that test the papers, and the causes of differences."
    )

    @property
    def season_names(self) -> tuple[str, ...]:
        """The seasons that the tables may name."""
        if self.seasons:
            return tuple(self.seasons)
        used = [*(self.consumption.season_days if self.consumption else ())]
        used += self.msvpa.seasons if self.msvpa else ()
        return tuple(dict.fromkeys(["spring", "autumn", *used]))

    @property
    def only_predators(self) -> bool:
        """Whether there are predators, and no stock or other method for them to serve."""
        others = (self.stocks, self.msvpa, self.pelagic_biomass)
        return bool(self.survey and self.consumption) and not any(others)

    @model_validator(mode="after")
    def _food_has_its_inputs(self) -> Self:
        if self.food and not (self.survey and self.consumption):
            raise ValueError("food needs `survey` and `consumption`; add them")
        for name in self.food.temperature_c if self.food else ():
            if name not in self.season_names:
                raise ValueError(f"food.temperature_c: {name} is not under `seasons`")
        if self.food and "food" in self.stocks:
            raise ValueError("stocks.food would share its folder with `food`; rename the stock")
        return self

    @model_validator(mode="before")
    @classmethod
    def _sections_know_the_seasons(cls, values: object) -> object:
        return with_seasons_in_sections(values)

    @model_validator(mode="after")
    def _seasons_agree(self) -> Self:
        for name in self.consumption.season_days if self.consumption else ():
            if name not in self.season_names:
                raise ValueError(f"consumption.season_days: {name} is not under `seasons`")
        return self

    @model_validator(mode="after")
    def _reproduction_has_its_stock(self) -> Self:
        stock = self.stocks.get("mackerel")
        if self.reproduction and self.papers and stock:
            self.reproduction.published_stock(stock)
        return self

    @model_validator(mode="after")
    def _the_mackerel_paper_has_its_stock(self) -> Self:
        stock = self.stocks.get("mackerel")
        if "moustahfid2009" in self.papers and not (stock and stock.diet):
            raise ValueError("papers: moustahfid2009 needs `stocks.mackerel` with a `diet`; add it")
        return self

    @model_validator(mode="after")
    def _diagnosed_stocks_exist(self) -> Self:
        for name in self.diagnostics.stocks if self.diagnostics else ():
            if name not in self.stocks:
                raise ValueError(f"diagnostics.stocks: {name} is not under `stocks`; add it")
        return self

    @model_validator(mode="after")
    def _strategies_have_their_fits(self) -> Self:
        for name, evaluation in self.strategies.items():
            evaluation.check_stock(name, self.stocks.get(name))
        return self

    @model_validator(mode="after")
    def _compensation_has_its_inputs(self) -> Self:
        if not (study := self.compensation):
            return self
        if study.stock not in self.stocks:
            raise ValueError(f"compensation.stock: {study.stock} is not under `stocks`; add it")
        if study.ration and not (
            self.survey and self.consumption and self.stocks[study.stock].diet
        ):
            raise ValueError(
                f"compensation.ration needs `survey`, `consumption` and `stocks.{study.stock}.diet`"
            )
        if "overholtz1991" in self.papers and not study.ration:
            raise ValueError("papers: overholtz1991 needs `compensation.ration`; add it")
        return self

    @model_validator(mode="after")
    def _pelagic_biomass_has_its_inputs(self) -> Self:
        if not self.pelagic_biomass:
            return self
        if not self.survey:
            raise ValueError("pelagic_biomass needs the `survey` section; add it")
        for name, part in self.pelagic_biomass.components.items():
            if absent := [stock for stock in part.fitted_stocks if stock not in self.stocks]:
                raise ValueError(
                    f"pelagic_biomass.components.{name}: {absent[0]} is not under `stocks`; add it"
                )
        return self

    @model_validator(mode="after")
    def _production_has_its_inputs(self) -> Self:
        for name in self.delay_difference:
            if name not in self.stocks:
                raise ValueError(f"delay_difference.{name}: {name} is not under `stocks`; add it")
        for name in self.production:
            if name not in self.delay_difference or not self.stocks[name].diet:
                raise ValueError(
                    f"production.{name} needs `delay_difference.{name}` and `stocks.{name}.diet`"
                )
        mackerel = self.stocks.get("mackerel")
        if "slides" in self.papers and not (
            "herring" in self.production and mackerel and mackerel.diet
        ):
            raise ValueError(
                "papers: slides needs `production.herring`, and `stocks.mackerel` with a `diet`"
            )
        return self

    @model_validator(mode="after")
    def _diets_have_their_predators(self) -> Self:
        for name, stock in self.stocks.items():
            if not stock.diet:
                continue
            if not (self.survey and self.consumption):
                raise ValueError(f"stocks.{name}.diet needs `survey` and `consumption`; add them")
            if unknown := set(stock.diet.predator_block_years) - set(self.consumption.predators):
                raise ValueError(
                    f"stocks.{name}.diet.predator_block_years: {min(unknown)} is not in "
                    "`consumption.predators`; add it there, or remove it here"
                )
        return self
