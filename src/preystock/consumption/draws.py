"""The uncertain inputs of consumption: as observed, or as drawn for one bootstrap replicate."""

from collections.abc import Collection
from dataclasses import dataclass, fields, replace
from functools import cached_property, partial
from typing import Self

import numpy as np
from numpy.typing import NDArray

from preystock.config.consumption import Evacuation
from preystock.consumption.abundance import PredatorSurvey
from preystock.consumption.ages import PreyAges
from preystock.consumption.blocks import cells
from preystock.consumption.diets import BlockMeans, Diets
from preystock.consumption.others import OtherPredators
from preystock.consumption.recipe import Recipe
from preystock.seeds import generator
from preystock.survey.design import Array, Tables
from preystock.survey.lookup import places
from preystock.survey.resampling import calibration_errors, lognormal, rescaled_weights

SOURCES = (
    "abundance",
    "stomachs",
    "temperature",
    "evacuation",
    "calibration",
    "prey_ages",
    "hindcast",
    "other_predators",
    "predator_lengths",
)
"""The sources of error. The first three come from one resampling of the tows."""


@dataclass(frozen=True, eq=False)
class Sized:
    """What the `by_size` method puts in the place of block means and pooled prey ages.

    `held_g` is the prey in all of a predator's stomachs, and `sampled` says whether any was opened;
    both are by predator, year and season. `per_tonne` is that of `Inputs`, for each year. Only a
    hindcast reads the predators' total biomass, so without one that is not drawn.
    """

    held_g: Array
    sampled: NDArray[np.bool_]
    per_tonne: Array
    has_hindcast: bool = True


@dataclass(frozen=True, eq=False)
class Inputs:
    """Axes run predator, year, season; `per_tonne` is season by (tonnes, thousands) by age.

    `hindcast_deviates` are standard normal: one for the regression line, then one for each year.
    `tow_weights` are a replicate's, whichever sources use them.
    """

    number: Array
    biomass_kg: Array
    temperature_c: Array
    diet: BlockMeans
    evacuation: Evacuation
    per_tonne: Array
    others_t: Array
    hindcast_deviates: Array | None = None
    sized: Sized | None = None
    tow_weights: Array | float = 1.0


@dataclass(frozen=True, eq=False)
class Samples:
    """Everything that was observed, laid out so that a replicate only reweights it."""

    recipe: Recipe
    survey: PredatorSurvey
    diets: Diets
    ages: tuple[PreyAges, ...]
    others: OtherPredators

    @cached_property
    def uncaught(self) -> NDArray[np.bool_]:
        """Predator by year by season: the survey's tows gave stomachs, but no catch of it.

        A fish that was opened was caught, so its numbers are then unknown, not zero.
        """
        tows, samples = self.survey.design.tows["tow"], self.diets.samples
        opened = np.zeros(self.diets.grid.shape, bool)
        opened[cells(samples[places(samples["tow"], tows) >= 0], self.recipe)] = True
        return opened & (self.survey.totals(np.ones(len(tows))).sum(axis=0) == 0)

    @property
    def pooled(self) -> "Samples":
        """The same samples, for the pooled method."""
        shared = {field.name: getattr(self, field.name) for field in fields(Samples)}
        return Samples(**shared).under(self.recipe.with_diet(method="pooled"))

    @property
    def estimates_lengths(self) -> bool:
        """Whether consumption rests on predators' lengths that were not measured."""
        return False

    @classmethod
    def of(cls, tables: Tables, recipe: Recipe, survey: PredatorSurvey | None = None) -> Self:
        survey = survey or PredatorSurvey(tables, recipe)
        return cls(
            recipe,
            survey,
            Diets.of(tables, recipe, survey.design),
            tuple(PreyAges.of(tables, recipe, season) for season in recipe.seasons),
            OtherPredators.of(tables, recipe),
        )

    def under(self, recipe: Recipe) -> Self:
        """The same samples, for a recipe that differs only in what is done with them."""
        return replace(self, recipe=recipe)

    def observed(self) -> Inputs:
        """A survey without temperatures takes its season's mean."""
        weights = np.ones(len(self.survey.design.tows))
        number, biomass = self.survey.totals(weights)
        temperature = self.survey.temperature(weights)
        return Inputs(
            number=number,
            biomass_kg=biomass,
            temperature_c=_or(temperature, np.nanmean(temperature, axis=0)),
            diet=self.diets.means(weights, np.ones(len(self.diets.extra_group))),
            evacuation=self.recipe.consumption.evacuation,
            per_tonne=np.array([season.per_tonne() for season in self.ages]),
            others_t=self.others.tonnes,
        )

    def drawn(self, observed: Inputs, replicate: int, sources: Collection[str]) -> Inputs:
        """Redraw what these `SOURCES` affect. Each has its own stream, whichever others are on."""
        stream = partial(stream_of, self.recipe.seed, replicate)
        inputs = self._resampled(observed, sources, stream("tows"), stream("calibration"))
        if "evacuation" in sources:
            inputs = replace(
                inputs, evacuation=drawn_evacuation(observed.evacuation, stream("evacuation"))
            )
        if "prey_ages" in sources:
            rng = stream("prey ages")
            inputs = replace(inputs, per_tonne=np.array([one.per_tonne(rng) for one in self.ages]))
        if "hindcast" in sources:
            deviates = stream("hindcast").standard_normal(1 + len(self.recipe.span))
            inputs = replace(inputs, hindcast_deviates=deviates)
        if "other_predators" in sources:
            # A group's ration and diet are assumed once for all years, so its error persists.
            deviates = stream("other predators").standard_normal((len(self.others.names), 1))
            error = lognormal(deviates, self.others.cv)
            inputs = replace(inputs, others_t=observed.others_t * error[..., None])
        return inputs

    def _resampled(
        self,
        inputs: Inputs,
        sources: Collection[str],
        tows: np.random.Generator,
        factors: np.random.Generator,
    ) -> Inputs:
        """A mean that the drawn tows leave without any observation keeps its observed value."""
        survey = self.survey
        weights = rescaled_weights(survey.design.variance_group, tows)
        inputs = replace(inputs, tow_weights=weights)
        if "abundance" in sources or "calibration" in sources:
            errors = calibration_errors(survey.calibrations, factors)
            number, biomass = survey.totals(
                weights if "abundance" in sources else np.ones(len(weights)),
                errors if "calibration" in sources else None,
            )
            inputs = replace(inputs, number=number, biomass_kg=biomass)
        if "temperature" in sources:
            temperature = _or(survey.temperature(weights), inputs.temperature_c)
            inputs = replace(inputs, temperature_c=temperature)
        if "stomachs" in sources:
            extra = rescaled_weights(self.diets.extra_group, tows)
            means = self.diets.means(weights, extra)
            inputs = replace(inputs, diet=BlockMeans(*map(_or, means, inputs.diet)))
        return inputs


def stream_of(seed: int, replicate: int, name: str) -> np.random.Generator:
    """The random numbers of one source of error in one replicate."""
    return generator(seed, f"consumption: {name}", replicate)


def drawn_evacuation(evacuation: Evacuation, rng: np.random.Generator) -> Evacuation:
    """One draw of α and β."""
    alpha = evacuation.alpha * float(lognormal(rng.standard_normal(), evacuation.alpha_cv))
    beta = rng.normal(evacuation.beta, evacuation.beta_sd)
    return evacuation.model_copy(update={"alpha": alpha, "beta": beta})


def _or(values: Array, fallback: Array) -> Array:
    return np.where(np.isnan(values), fallback, values)
