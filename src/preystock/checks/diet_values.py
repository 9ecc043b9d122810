"""Diet values that cannot be what their column means."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from preystock.checks.outliers import far_from, median_by, surveys
from preystock.checks.survey_values import fish_kg
from preystock.checks.tables import Tables, found
from preystock.config.root import Config
from preystock.tables.problems import Problem

# Grams over length in cm cubed: an eel has a fifth of this, and a goosefish twice.
_USUAL_CONDITION = 0.008
_CONDITION_SLIP = 30
# A fed fish holds 0.3% to 7% of its weight, so a thousandth of either lies below this.
_LIGHTEST_MEAL = 1.5e-4
_HEAVIEST_MEAL = 0.5
_UNIT_SLIP = 150
_ENOUGH_FISH = 10
_MISTAKE = "which looks like a unit mistake."


def diet_value_problems(tables: Tables, config: Config) -> Iterator[Problem]:
    """Lengths and weights that disagree with each other, and shares that do not add up."""
    surveyed_g = 1e3 * fish_kg(tables).groupby(tables["survey_catch"]["species"]).median()
    for table in ("stomachs", "all_size_stomachs"):
        if tables.has(table):
            yield from _stomachs(tables, table, surveyed_g)
    if tables.has("diet_means"):
        yield from _diet_means(tables, surveyed_g)
    if tables.has("prey_lengths") or tables.has("age_length"):
        yield from _lengths(tables, config)
    if tables.has("length_weight"):
        yield from _curves(tables)
    if tables.has("size_composition"):
        yield from _size_classes(tables)


def _stomachs(tables: Tables, table: str, surveyed_g: pd.Series) -> Iterator[Problem]:
    rows = tables[table].dropna(subset=["stomach", "predator"])
    fish = rows.drop_duplicates("stomach")
    contents = fish["stomach"].map(rows.groupby("stomach")["prey_weight_g"].sum()).astype(float)
    from_length = _USUAL_CONDITION * fish["predator_length_cm"] ** 3
    in_survey = fish["predator"].map(surveyed_g).astype(float)
    body = fish["predator_weight_g"].fillna(from_length).fillna(in_survey)

    misshapen = fish[far_from(fish["predator_weight_g"], from_length, _CONDITION_SLIP)]
    message = f"it does not fit the predator's length, {_MISTAKE} They should be in g and cm."
    yield from tables.at(table, misshapen, "predator_weight_g", message, warning=True)
    meal = (contents / body).drop(misshapen.index)
    fish = fish.drop(misshapen.index).assign(meal=meal.to_numpy())
    usual = median_by(fish["meal"], fish["predator"])
    fed = (fish["meal"] > 0).groupby(fish["predator"]).transform("sum")
    wrong = {
        "over half": usual > _HEAVIEST_MEAL,
        "under a five-thousandth of": (usual < _LIGHTEST_MEAL)
        & (fed >= min(_ENOUGH_FISH, fed.max())),
    }
    for size, chosen in wrong.items():
        if chosen.any():
            message = (
                f"most meals of {found(fish[chosen], 'predator')} are {size} their predator's "
                f"weight, {_MISTAKE} Both weights should be in g."
            )
            yield tables.about(table, message, warning=True)
    if any(chosen.any() for chosen in wrong.values()):
        return
    keys = [fish[name] for name in ("predator", "year", "season")]
    enough = (fish["meal"] > 0).groupby(keys).transform("sum") >= _ENOUGH_FISH
    odd = enough & far_from(median_by(fish["meal"], *keys), usual, _UNIT_SLIP)
    if odd.any():
        message = (
            f"the meals of {found(fish[odd], 'predator')} in {surveys(fish[odd])} are far from "
            f"those of other surveys, {_MISTAKE} They should be in g."
        )
        yield from tables.at(table, fish[odd], "prey_weight_g", message, warning=True)
    message = f"the stomach holds more than twice what its predator weighs, {_MISTAKE}"
    sized = fish["predator_weight_g"].notna() | fish["predator_length_cm"].notna()
    gorged = fish[(fish["meal"] > 2) & sized & ~odd]
    yield from tables.at(table, gorged, "prey_weight_g", message, warning=True)
    sampled = body.groupby(rows["predator"].groupby(level=0).first()).median()
    for name in sampled.index[far_from(sampled, surveyed_g.reindex(sampled.index), 2 * _UNIT_SLIP)]:
        message = (
            f"a {name} typically weighs {sampled[name]:,.3g} g here and {surveyed_g[name]:,.3g} g "
            f"in {tables.files['survey_catch']}, {_MISTAKE} Check the units of both."
        )
        yield tables.about(table, message, warning=True)


def _diet_means(tables: Tables, surveyed_g: pd.Series) -> Iterator[Problem]:
    rows = tables["diet_means"]
    sample = rows.groupby(["predator", "year", "season"])
    whole = sample["stomach_weight_g"].transform("max")
    # Rounded means may add up to a little more than their total.
    too_much = rows[sample["prey_weight_g"].transform("sum") > 1.05 * whole + 0.01]
    message = "the prey add up to more than stomach_weight_g. Both should be mean grams a stomach."
    yield from tables.at("diet_means", too_much, "prey_weight_g", message, warning=True)
    for column in ("stomach_weight_g", "stomachs"):
        lower = rows[rows[column] < 0.99 * sample[column].transform("max")]
        message = "it differs between the prey of one predator and survey; the largest is used."
        yield from tables.at("diet_means", lower, column, message, warning=True)
    meal = median_by(
        rows["stomach_weight_g"] / rows["predator"].map(surveyed_g).astype(float), rows["predator"]
    )
    odd = rows[(meal < _LIGHTEST_MEAL) | (meal > 4 * _HEAVIEST_MEAL)]
    message = f"it does not fit the weight of {found(odd, 'predator')} in the survey, {_MISTAKE}"
    yield from tables.at("diet_means", odd, "stomach_weight_g", message, warning=True)


def _lengths(tables: Tables, config: Config) -> Iterator[Problem]:
    prey, aged = tables["prey_lengths"], tables["age_length"]
    ratio = prey["prey_length_cm"] / prey["predator_length_cm"]
    if ratio.median() > 1:
        message = f"most prey are longer than their predators, {_MISTAKE} Both should be in cm."
        yield tables.about("prey_lengths", message, warning=True)
        return
    message = f"the prey is over twice as long as its predator, {_MISTAKE} Both should be in cm."
    yield from tables.at("prey_lengths", prey[ratio > 2], "prey_length_cm", message, warning=True)
    usual = median_by(aged["length_cm"], aged["species"], aged["age"])
    odd = aged[far_from(aged["length_cm"], usual, 6)]
    message = f"it is far from the usual length at that age, {_MISTAKE} It should be in cm."
    yield from tables.at("age_length", odd, "length_cm", message, warning=True)
    for stock in config.stocks.values():
        key = aged.drop(odd.index).query("species == @stock.species and fish > 0")["length_cm"]
        own = prey[prey["prey"].isin(stock.diet.prey if stock.diet else ()) & ~(ratio > 2)]
        length = own["prey_length_cm"]
        beyond = length > 2 * key.max()
        if ((length < key.min() / 2) | beyond).mean() > 0.5 or beyond.any():
            message = (
                f"these prey are far outside the {key.min():g}–{key.max():g} cm of the aged "
                f"{stock.species}, and take the nearest length's ages. Both should be in cm."
            )
            outside = own[(length < key.min() / 2) | beyond]
            yield from tables.at("prey_lengths", outside, "prey_length_cm", message, warning=True)


def _curves(tables: Tables) -> Iterator[Problem]:
    """A curve whose two numbers are each usual, but which together give no fish's weight."""
    rows = tables["length_weight"]
    rows = rows[rows["ln_a"].between(-17, -7)]
    grams = 1e3 * np.exp(rows["ln_a"]) * 20 ** rows["b"]
    odd = rows[far_from(grams, _USUAL_CONDITION * 20**3, _CONDITION_SLIP)]
    message = f"no fish of 20 cm has the weight that this gives, {_MISTAKE} Use kg and cm."
    yield from tables.at("length_weight", odd, "ln_a", message, warning=True)


def _size_classes(tables: Tables) -> Iterator[Problem]:
    rows = tables["size_composition"].sort_values("min_length_cm", kind="stable")
    classes = rows.groupby(["species", "year"], dropna=False)
    overlapping = rows[rows["min_length_cm"] < classes["max_length_cm"].shift() - 1]
    message = "this class overlaps the one below, so those lengths count twice."
    yield from tables.at("size_composition", overlapping, "min_length_cm", message, warning=True)
    partial = rows[(classes["biomass_share"].transform("sum") - 1).abs() > 0.03]
    message = (
        f"the shares of {found(partial, 'species')} do not add up to 1, and are scaled to. "
        "If a class is missing, add it."
    )
    yield from tables.at("size_composition", partial, "biomass_share", message, warning=True)
