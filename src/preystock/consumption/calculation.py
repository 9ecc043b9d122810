"""From abundance, diet and temperature to the tonnes and numbers eaten in every year."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from preystock.consumption.draws import Inputs, Samples
from preystock.consumption.evacuation import daily_turnover
from preystock.consumption.hindcast import MIN_YEARS, Regression, annual_biomass, regress
from preystock.consumption.recipe import Recipe
from preystock.survey.design import Array
from preystock.survey.resampling import lognormal


@dataclass(frozen=True, eq=False)
class Eaten:
    """Axes run predator, year, season. `ration_g` is a fish's daily meal of every prey.

    `ration_g` and `predators` are the pooled method's, whichever gave the `tonnes`.
    """

    ration_g: Array
    predators: Array
    tonnes: Array


@dataclass(frozen=True, eq=False)
class Years:
    """Which surveys can be used, and each year's source with its reason. No replicate alters it."""

    surveyed: NDArray[np.bool_]
    source: NDArray[np.str_]
    note: tuple[str, ...]

    @property
    def estimated(self) -> NDArray[np.bool_]:
        """The years whose predators were surveyed, and whose diet was sampled or predicted."""
        return np.isin(self.source, ("stomachs", "predicted"))


@dataclass(frozen=True, eq=False)
class Annual:
    """`at_age` is (tonnes, thousands) by year by age; `fish_t` leaves out the other predators."""

    at_age: Array
    fish_t: Array
    biomass_t: Array
    regression: Regression


def eaten(samples: Samples, inputs: Inputs) -> Eaten:
    """Equations 1 to 4 of Moustahfid et al. (2009); NaN without a survey, catches or stomachs."""
    recipe, block, diet = samples.recipe, samples.diets.grid, inputs.diet
    turnover = daily_turnover(inputs.temperature_c, inputs.evacuation)
    ration = turnover * diet.contents_power[block]
    predators = inputs.number
    if recipe.consumption.scaling == "biomass":
        like_the_sampled = 1e3 * inputs.biomass_kg / diet.body_g[block]
        predators = np.where(np.isnan(like_the_sampled), predators, like_the_sampled)
    predators = np.where(samples.uncaught, np.nan, predators)
    grams = ration * recipe.season_days * predators * diet.diet_share[block]
    if inputs.sized:
        grams = turnover * recipe.season_days * inputs.sized.held_g
    return Eaten(ration, predators, grams / 1e6)


def classify_years(samples: Samples, inputs: Inputs) -> Years:
    """Decide from the observations whether each year is estimated, hindcast or missing."""
    recipe, area = samples.recipe, samples.survey.area_share
    surveyed = (area > 0) & (area >= recipe.diet.min_area_share)
    tonnes = eaten(samples, inputs).tonnes
    coverage, total = _diet_coverage(tonnes), np.nansum(tonnes, axis=(0, 2))
    notes = [_why_missing(recipe, *year) for year in zip(area, coverage, total, strict=True)]
    source = np.where([bool(note) for note in notes], "missing", "stomachs")
    first, last = (recipe.span.index(year) for year in recipe.diet.years)
    if inputs.sized:
        opened, whole = np.nansum([tonnes * inputs.sized.sampled, tonnes], axis=1)
        few = (opened < recipe.diet.min_diet_coverage * whole) | ((opened == 0) & (whole > 0))
        source = np.where((source == "stomachs") & few.any(axis=1), "predicted", source)
    else:
        notes[last + 1 :] = ["after the last year of stomachs"] * (len(notes) - last - 1)

    biomass = _biomass_t(inputs, surveyed)
    predicted = _regression(recipe, biomass, total, source).predict(biomass)
    for at in range(first):
        if source[at] != "predicted" or recipe.diet.hindcast == "none":
            source[at], notes[at] = _before_the_stomachs(recipe, predicted[at], surveyed[at])
    return Years(surveyed, source, tuple(notes))


def annual(samples: Samples, inputs: Inputs, years: Years) -> Annual:
    """Sum the predators (equation 5), fill the years before the stomachs, and split by age."""
    recipe, observed = samples.recipe, years.source == "stomachs"
    seasonal = np.nansum(eaten(samples, inputs).tonnes, axis=0)
    biomass = _biomass_t(inputs, years.surveyed)
    regression = _regression(recipe, biomass, seasonal.sum(axis=1), years.source)

    predicted = np.maximum(regression.predict(biomass), 0)
    if inputs.hindcast_deviates is not None:
        line, own = inputs.hindcast_deviates[0], inputs.hindcast_deviates[1:]
        cv = regression.residual_cv
        predicted *= lognormal(line, cv / np.sqrt(regression.years)) * lognormal(own, cv)
    usual = seasonal[observed].sum(axis=0)
    with np.errstate(invalid="ignore"):
        hindcast = np.outer(predicted, usual / usual.sum())
    seasonal = np.where(years.estimated[:, None], seasonal, hindcast)
    seasonal[years.source == "missing"] = np.nan

    if inputs.sized:
        at_age = np.einsum("ys,yska->kya", seasonal, inputs.sized.per_tonne)
    else:
        at_age = np.einsum("ys,ska->kya", seasonal, inputs.per_tonne)
    at_age += samples.others.at_age(inputs.others_t, inputs.per_tonne)
    if recipe.diet.young_prey == "pooled":
        first_age = recipe.ages[0]
        at_age[..., first_age] += at_age[..., :first_age].sum(axis=-1)
        at_age[..., :first_age] *= 0
    return Annual(at_age, seasonal.sum(axis=1), biomass, regression)


def _biomass_t(inputs: Inputs, surveyed: NDArray[np.bool_]) -> Array:
    return annual_biomass(inputs.biomass_kg.sum(axis=0) / 1e3, surveyed)


def _regression(
    recipe: Recipe, biomass_t: Array, total_t: Array, source: NDArray[np.str_]
) -> Regression:
    observed = source == "stomachs"
    return regress(biomass_t[observed], total_t[observed], recipe.diet.hindcast)


def _diet_coverage(tonnes: Array) -> Array:
    """The share of a season's usual consumption that falls to the predators with stomachs."""
    known = ~np.isnan(tonnes)
    usual = np.nansum(tonnes, axis=1, keepdims=True) / np.maximum(known.sum(1, keepdims=True), 1)
    total = usual.sum(axis=0)
    covered = (usual * known).sum(axis=0)
    return np.divide(covered, total, out=known.any(axis=0).astype(float), where=total > 0)


def _why_missing(recipe: Recipe, area: Array, coverage: Array, total_t: float) -> str:
    reasons = []
    for season, sampled, covered in zip(recipe.seasons, area, coverage, strict=True):
        if not sampled:
            reasons.append(f"no {season} survey")
        elif sampled < recipe.diet.min_area_share:
            reasons.append(f"the {season} survey sampled {sampled:.0%} of the area")
        elif not covered or covered < recipe.diet.min_diet_coverage:
            reasons.append(f"{season} stomachs cover {covered:.0%} of the usual consumption")
    return "; ".join(reasons) or ("" if total_t else "no stomach held the prey")


def _before_the_stomachs(
    recipe: Recipe, predicted_t: float, surveyed: NDArray[np.bool_]
) -> tuple[str, str]:
    if recipe.diet.hindcast == "none":
        return "missing", "before the first year of stomachs"
    if np.isnan(predicted_t):
        return "missing", f"a hindcast needs {MIN_YEARS} years with stomachs and unequal biomass"
    if predicted_t <= 0:
        return "missing", "the hindcast is not positive"
    if surveyed.all():
        return "hindcast", ""
    if surveyed.any():
        seasons = " and ".join(np.array(recipe.seasons)[surveyed])
        return "hindcast", f"predator biomass from the {seasons} survey"
    return "hindcast", "predator biomass from the nearest surveyed years"
