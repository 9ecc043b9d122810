"""The sum over lengths and tows of predators times what their stomachs hold."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from preystock.consumption.abundance import PredatorSurvey
from preystock.consumption.by_size.diet_model import DietModel
from preystock.consumption.by_size.observations import Observations
from preystock.consumption.by_size.predators import PredatorLengths
from preystock.consumption.by_size.structure import Structure
from preystock.consumption.evacuation import daily_turnover
from preystock.consumption.recipe import Recipe
from preystock.survey.design import Array, Positions, Tables
from preystock.survey.lookup import places


@dataclass(frozen=True, eq=False)
class Held:
    """Grams in all predators' stomachs, before the year's effect.

    `by_tow` is predator by tow of the design, and `by_cm` predator by survey by centimetre.
    """

    by_tow: Array
    by_cm: Array


@dataclass(frozen=True, eq=False)
class SizeConsumption:
    """What the surveyed predators eat of one prey. Arrays run predator, year, season.

    They are NaN without a survey, and for a predator without any diet.
    """

    recipe: Recipe
    survey: PredatorSurvey
    seen: Observations
    lengths: PredatorLengths
    diet: DietModel

    @classmethod
    def of(cls, tables: Tables, recipe: Recipe, survey: PredatorSurvey | None = None) -> Self:
        """It reads `strata`, `tows`, `survey_catch`, `survey_lengths`, `stomachs` and
        `length_weight`, and `conversions` and `diet_means` if they are present."""
        survey = survey or PredatorSurvey(tables, recipe)
        seen = Observations.of(tables, recipe)
        lengths = PredatorLengths.of(tables, recipe, survey, seen)
        structure = Structure.of(tables, recipe, lengths.longest_cm, lengths.density)
        diet = DietModel.of(
            structure, seen.rows, "share_of_power", recipe.consumption.by_size.power
        )
        return cls(recipe, survey, seen, lengths, diet)

    @cached_property
    def axes(self) -> tuple[Positions, Positions]:
        """Each survey's year and season, as places on those axes."""
        surveys, recipe = self.survey.design.surveys, self.recipe
        season = surveys["season"].map(recipe.seasons.index).to_numpy(np.intp)
        return surveys["year"].to_numpy(np.intp) - recipe.span[0], season

    @cached_property
    def stratum(self) -> Positions:
        """The place of each tow of the design on the diet model's axis of strata."""
        return self.diet.structure.place(self.survey.design.tows["stratum"])

    @cached_property
    def held(self) -> Held:
        """The prey in the stomachs."""
        return self.summed(self.diet, small=self.recipe.consumption.by_size.small_predators)

    def summed(self, model: DietModel, *, small: bool = True) -> Held:
        """Sum a model's predictions; without `small`, only over the lengths that were sampled."""
        design, season = self.survey.design, self.axes[1]
        by_tow = np.zeros((len(self.seen.source), len(design.tows)))
        by_cm = np.zeros((len(by_tow), len(season), model.structure.sizes["cm"]))
        for at, catches in self.lengths.catches.items():
            per_fish = model.at_length(at)[season, : catches.width]
            per_fish[:, : 0 if small else model.sampled_cm.at[at, "min"]] = 0
            place = model.by_place(at)[season[catches.survey], self.stratum[catches.tow]]
            place *= model.by_catch(at)[catches.tow]
            by_tow[at, catches.tow] = place * catches.by_catch(per_fish)
            by_cm[at, :, : catches.width] = catches.at_length(place) * per_fish
        return Held(by_tow, by_cm)

    def on_grid(self, by_survey: Array) -> Array:
        """From predator by survey to predator by year by season, keeping any further axes."""
        predators, _, *others = by_survey.shape
        grid = np.full((predators, *self.survey.area_share.shape, *others), np.nan)
        grid[:, *self.axes] = by_survey
        grid[self._unknown] = np.nan
        return grid

    def held_g(self, tow_weights: Array | float = 1.0) -> Array:
        """The prey in all the stomachs, under any weighting of the survey's tows."""
        totals = self.survey.design.total(self.held.by_tow * tow_weights)
        return self.on_grid(totals) * self.diet.by_year

    @cached_property
    def temperature_c(self) -> Array:
        """Year by season. A survey without temperatures takes its season's mean."""
        measured = self.survey.temperature(np.ones(len(self.survey.design.tows)))
        return np.where(np.isnan(measured), np.nanmean(measured, axis=0), measured)

    @property
    def tonnes_per_gram(self) -> Array:
        """Year by season: what is eaten in the season for each gram that stomachs hold."""
        turnover = daily_turnover(self.temperature_c, self.recipe.consumption.evacuation)
        return turnover * self.recipe.season_days / 1e6

    @cached_property
    def tonnes(self) -> Array:
        """Consumption of all ages of the prey."""
        return self.held_g() * self.tonnes_per_gram

    @cached_property
    def tonnes_by_cm(self) -> Array:
        """`tonnes`, with a last axis of the predator's length."""
        return self.on_grid(self.held.by_cm) * (self.diet.by_year * self.tonnes_per_gram)[..., None]

    @cached_property
    def stomachs(self) -> Array:
        """The number of stomachs behind each estimate."""
        rows, counts = self.seen.rows, np.zeros(self.diet.by_year.shape)
        np.add.at(counts, (rows["p"], rows["y"], rows["s"]), rows["count"])
        return counts

    @cached_property
    def uncaught(self) -> NDArray[np.bool_]:
        """Where the survey's tows gave stomachs but no catch, so that numbers are unknown."""
        tows, rows = self.survey.design.tows["tow"], self.seen.rows
        rows, opened = rows[places(rows["tow"], tows) >= 0], np.zeros(self.stomachs.shape, bool)
        opened[rows["p"], rows["y"], rows["s"]] = True
        return opened & (self.survey.totals(np.ones(len(tows))).sum(axis=0) == 0)

    @cached_property
    def _unknown(self) -> NDArray[np.bool_]:
        return self.uncaught | (np.array(self.seen.source) == "none")[:, None, None]
