"""Consumption under other defensible choices, one changed at a time."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from preystock.consumption.estimate import ConsumptionEstimate, samples_of
from preystock.consumption.fleet import PredatorFleet
from preystock.consumption.recipe import Recipe
from preystock.errors import InputError
from preystock.survey.design import Tables


@dataclass(frozen=True, eq=False)
class Variant:
    """A changed recipe's result. Without one, `note` says why it could not be computed."""

    name: str
    description: str
    fleet: PredatorFleet | None
    note: str = ""


def variants(tables: Tables, base: ConsumptionEstimate) -> list[Variant]:
    """The base estimate, then each variant. All keep the base's CVs, to differ in one thing."""
    found = [Variant("base", "As configured", base.fleet)]
    cv = np.nan_to_num(base.fleet.cv, nan=np.nanmax(base.fleet.cv))
    for name, description, recipe in _choices(base.recipe):
        try:
            if _same_samples(recipe, base.recipe):
                samples = base.samples.under(recipe)
            elif recipe == base.recipe.with_diet(method="pooled"):
                samples = base.samples.pooled
            else:
                samples = samples_of(tables, recipe, base.samples.survey)
            found.append(Variant(name, description, ConsumptionEstimate.of(samples).fleet_with(cv)))
        except InputError as error:
            found.append(Variant(name, description, None, str(error)))
    return found


def _same_samples(one: Recipe, other: Recipe) -> bool:
    """Whether two recipes differ only in settings that act after the samples are laid out."""
    later = {key: getattr(other.consumption, key) for key in ("scaling", "evacuation", "by_size")}
    return other == one.with_diet(
        young_prey=other.diet.young_prey, hindcast=other.diet.hindcast
    ).with_consumption(**later)


def _choices(base: Recipe) -> Iterator[tuple[str, str, Recipe]]:
    diet, settings = base.diet, base.consumption
    if len(diet.prey) > 1:
        yield "first_prey_name", f"Only {diet.prey[0]}", base.with_diet(prey=diet.prey[:1])
    is_pooled = diet.method == "pooled"
    yield from _other_means(base) if is_pooled else _other_sizes(base)
    for name, factor, verb in (("slow", 0.5, "halved"), ("fast", 2, "doubled")):
        alpha = {"alpha": factor * settings.evacuation.alpha}
        changed = base.with_consumption(evacuation=settings.evacuation.model_copy(update=alpha))
        yield f"{name}_evacuation", f"Evacuation rate {verb}", changed
    if is_pooled:
        scaling = "biomass" if settings.scaling == "numbers" else "numbers"
        text = f"Scaled by predator {scaling}"
        yield f"{scaling}_scaling", text, base.with_consumption(scaling=scaling)
    if base.ages[0] > 0:
        young = "pooled" if diet.young_prey == "apart" else "apart"
        fate = {"pooled": "pooled into it", "apart": "left out"}[young]
        text = f"Prey below age {base.ages[0]} {fate}"
        yield f"young_{young}", text, base.with_diet(young_prey=young)
    forms = {
        "origin": "Hindcast through the origin",
        "intercept": "Hindcast with an intercept",
        "none": "No hindcast",
    }
    for form, text in forms.items():
        # By size, the regression fills only years without a survey, which a stock may not have.
        matters = is_pooled or "none" in (form, diet.hindcast)
        if matters and form != diet.hindcast and base.years[0] < diet.years[0]:
            yield f"hindcast_{form}", text, base.with_diet(hindcast=form)


def _other_means(base: Recipe) -> Iterator[tuple[str, str, Recipe]]:
    for weighting, text in (("plain", "Plain diets"), ("catch", "Diets weighted by catch")):
        if weighting != base.consumption.diet_weighting:
            yield f"{weighting}_weighting", text, base.with_consumption(diet_weighting=weighting)
    for width, text in ((1, "One-year blocks"), (10, "Ten-year blocks")):
        changed = base.with_diet(block_years=width, predator_block_years={})
        yield f"blocks_{width}", f"{text} for every predator", changed


def _other_sizes(base: Recipe) -> Iterator[tuple[str, str, Recipe]]:
    yield "pooled", "Stomachs pooled over predator sizes", base.with_diet(method="pooled")
    settings = base.consumption.by_size
    changed = settings.model_copy(update={"small_predators": not settings.small_predators})
    fate = "eat none" if settings.small_predators else "eat as extrapolated"
    text = f"Predators shorter than those opened {fate}"
    yield "small_predators", text, base.with_consumption(by_size=changed)


def summary(found: list[Variant]) -> pd.DataFrame:
    """Each variant's mean yearly consumption: of all ages where stomachs are, and as modelled."""
    rows = [
        {"variant": one.name, "description": one.description, **_means(one), "note": one.note}
        for one in found
    ]
    table = pd.DataFrame(rows)
    table.insert(3, "ratio_to_base", table["all_ages_t"] / table["all_ages_t"].iloc[0])
    return table


def _means(variant: Variant) -> dict[str, float]:
    if variant.fleet is None:
        return {}
    years = variant.fleet.by_year()
    return {
        "all_ages_t": years.loc[years["source"] == "stomachs", "all_ages_t"].mean(),
        "consumption_t": years["consumption_t"].mean(),
        "missing_years": (years["source"] == "missing").sum(),
    }


def stacked(found: list[Variant]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Every fleet's `by_year` and `by_age` tables, under a `variant` column."""
    fleets = {one.name: one.fleet for one in found if one.fleet is not None}
    by_year, by_age = (
        pd.concat({name: table(fleet) for name, fleet in fleets.items()}, names=["variant"])
        for table in (PredatorFleet.by_year, PredatorFleet.by_age)
    )
    return by_year.reset_index("variant"), by_age.reset_index("variant")


def unstacked(by_year: pd.DataFrame, by_age: pd.DataFrame) -> dict[str, PredatorFleet]:
    """Undo `stacked`."""
    return {
        name: PredatorFleet.from_tables(years, by_age[by_age["variant"] == name])
        for name, years in by_year.groupby("variant", sort=False)
    }
