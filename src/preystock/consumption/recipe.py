"""The settings that one stock's consumption depends on."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from preystock.config.consumption import Consumption, StockDiet
from preystock.config.root import Config
from preystock.config.survey import Survey
from preystock.errors import InputError


@dataclass(frozen=True)
class Recipe:
    """A stock, with its model's `years` and `ages` as (first, last), and how it is eaten."""

    stock: str
    species: str
    years: tuple[int, int]
    ages: tuple[int, int]
    diet: StockDiet
    survey: Survey
    consumption: Consumption
    seed: int = 1

    def __post_init__(self) -> None:
        first, last = self.diet.years
        if first > self.years[1] or last < self.years[0]:
            raise InputError(
                f"stocks.{self.stock}.diet.years: the stomachs, {first}–{last}, lie outside the "
                f"model's years, {self.years[0]}–{self.years[1]}. Make them overlap."
            )

    @classmethod
    def of(cls, config: Config, stock: str) -> Self:
        """Take the recipe of a stock from a whole config."""
        found = config.stocks.get(stock)
        if not (found and found.diet and config.survey and config.consumption):
            raise InputError(
                f"The consumption of {stock} needs `survey`, `consumption` and "
                f"`stocks.{stock}.diet` in the config."
            )
        sections = (found.diet, config.survey, config.consumption)
        return cls(stock, found.species, found.years, found.ages, *sections, config.seed)

    @property
    def span(self) -> range:
        """The years of the model and of the stomachs together: the year axis of every array."""
        bounds = (*self.years, *self.diet.years)
        return range(min(bounds), max(bounds) + 1)

    @property
    def seasons(self) -> tuple[str, ...]:
        """The season axis of every array."""
        return tuple(self.consumption.season_times)

    @property
    def season_days(self) -> NDArray[np.float64]:
        """The days that each of the `seasons` stands for."""
        return np.array([self.consumption.season_days[season] for season in self.seasons])

    @property
    def season_times(self) -> NDArray[np.float64]:
        """The share of the year that precedes the survey of each of the `seasons`."""
        return np.array([*self.consumption.season_times.values()])

    def nearest_season(self, season: str, among: Collection[str]) -> str | None:
        """The one to borrow from. It is never across New Year, when every fish turns older."""
        times = self.consumption.season_times
        known = (name for name in times if name in among)
        return min(known, key=lambda name: abs(times[name] - times[season]), default=None)

    def with_diet(self, **changes: Any) -> Self:
        """Change some of the stock's diet settings."""
        return replace(self, diet=self.diet.model_copy(update=changes))

    def with_consumption(self, **changes: Any) -> Self:
        """Change some of the predators' settings."""
        return replace(self, consumption=self.consumption.model_copy(update=changes))

    def ending(self, year: int) -> Self:
        """The recipe as it would have stood when `year` was the model's last."""
        first, last = self.diet.years
        shorter = self.with_diet(years=(first, min(last, year))) if year >= first else self
        return replace(shorter, years=(self.years[0], year))
