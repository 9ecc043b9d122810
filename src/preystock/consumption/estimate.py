"""One stock's consumption, with its bootstrap replicates."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from preystock.consumption.abundance import PredatorSurvey
from preystock.consumption.calculation import Annual, Years, annual, classify_years
from preystock.consumption.draws import SOURCES, Inputs, Samples
from preystock.consumption.fleet import PredatorFleet
from preystock.consumption.recipe import Recipe
from preystock.errors import InputError
from preystock.survey.design import Array, Tables

# A replicate can lose every tow that held the prey, and zero has no logarithm to fit.
_SMALLEST_SHARE_OF_ESTIMATE = 0.01


@dataclass(frozen=True, eq=False)
class ConsumptionEstimate:
    """The estimate, as `fleet`, and the samples from which `replicate` draws others."""

    samples: Samples
    inputs: Inputs
    years: Years
    annual: Annual

    @classmethod
    def of(cls, samples: Samples) -> Self:
        inputs = samples.observed()
        years = classify_years(samples, inputs)
        if inputs.sized and "hindcast" not in years.source:
            inputs = replace(inputs, sized=replace(inputs.sized, has_hindcast=False))
        return cls(samples, inputs, years, annual(samples, inputs, years))

    @property
    def recipe(self) -> Recipe:
        return self.samples.recipe

    @cached_property
    def fleet(self) -> PredatorFleet:
        """Consumption in the model's years, with its bootstrap CV."""
        totals = [drawn[0, :, self.recipe.ages[0] :] for drawn in self._first_draws]
        without_cv = self.fleet_with(np.nan)
        return self.fleet_with(np.sum(totals, axis=2).std(axis=0, ddof=1) / without_cv.total_t)

    @property
    def sources(self) -> tuple[str, ...]:
        """The sources of error that this estimate has."""
        evacuation = self.inputs.evacuation
        has = {
            "evacuation": evacuation.alpha_cv + evacuation.beta_sd > 0,
            "calibration": bool(self.samples.survey.calibrations),
            "hindcast": "hindcast" in self.years.source[self._modelled],
            "other_predators": self.samples.others.cv.any(),
            "predator_lengths": self.samples.estimates_lengths,
        }
        return tuple(source for source in SOURCES if has.get(source, True))

    def replicate(self, number: int, sources: Collection[str] = SOURCES) -> PredatorFleet:
        """One bootstrap replicate, in which only `sources` vary. It keeps the estimate's CVs."""
        is_drawn = number < len(self._first_draws) and set(self.sources) <= set(sources)
        drawn = self._first_draws[number].copy() if is_drawn else self._drawn(number, sources)
        tonnes, thousands = drawn
        return replace(self.fleet, tonnes_at_age=tonnes, thousands_at_age=thousands)

    def fleet_with(self, cv: Array | float) -> PredatorFleet:
        """The estimate with CVs from elsewhere, which spares the bootstrap."""
        used = self._modelled
        tonnes, thousands = self.annual.at_age[:, used]
        return PredatorFleet(
            years=np.array(self.recipe.span[used]),
            first_age=self.recipe.ages[0],
            tonnes_at_age=tonnes,
            thousands_at_age=thousands,
            cv=np.where(np.isnan(tonnes[:, 0]), np.nan, cv),
            source=tuple(self.years.source[used].tolist()),
            predator_biomass_t=self.annual.biomass_t[used],
            note=self.years.note[used],
        )

    @property
    def _modelled(self) -> slice:
        first, last = map(self.recipe.span.index, self.recipe.years)
        return slice(first, last + 1)

    @cached_property
    def _first_draws(self) -> list[Array]:
        """The replicates behind the CVs, which are also the bootstrap's first."""
        return [self._drawn(n, SOURCES) for n in range(self.recipe.consumption.cv_replicates)]

    def _drawn(self, number: int, sources: Collection[str]) -> Array:
        inputs = self.samples.drawn(self.inputs, number, sources)
        drawn = annual(self.samples, inputs, self.years).at_age[:, self._modelled]
        floor = _SMALLEST_SHARE_OF_ESTIMATE * self.annual.at_age[:, self._modelled]
        ages = slice(self.recipe.ages[0], None)
        enough = drawn[0, :, ages].sum(axis=1) > floor[0, :, ages].sum(axis=1)
        return np.where(enough[:, None], drawn, floor)


def samples_of(tables: Tables, recipe: Recipe, survey: PredatorSurvey | None = None) -> Samples:
    """The samples of the recipe's method."""
    pooled = Samples.of(tables, recipe, survey)
    if recipe.diet.method == "pooled":
        return pooled
    from preystock.consumption.by_size.samples import SizeSamples

    return SizeSamples.beside(pooled, tables)


def estimate_consumption(tables: Tables, recipe: Recipe) -> ConsumptionEstimate:
    """Estimate what predators eat of one stock.

    It reads `strata`, `tows`, `survey_catch`, `stomachs`, `prey_lengths`, `age_length` and
    `length_weight`, and `conversions`, `diet_means` and `other_predators` if they are present. The
    `by_size` method reads `survey_lengths` too.
    """
    estimate = ConsumptionEstimate.of(samples_of(tables, recipe))
    fleet = estimate.fleet_with(np.nan)
    if set(fleet.source) == {"missing"}:
        first = max(recipe.years[0], recipe.diet.years[0])
        raise InputError(
            f"The consumption of {recipe.stock} is missing in every model year ({first}: "
            f"{fleet.note[first - recipe.years[0]]}). Check `stocks.{recipe.stock}.diet`."
        )
    if not np.nansum(fleet.total_t):
        raise InputError(
            f"prey_lengths: every {recipe.stock} measured is younger than the model's first age, "
            f"{recipe.ages[0]}. Check the lengths' unit, or set `young_prey: pooled`."
        )
    return estimate
