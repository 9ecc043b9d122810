"""Stomachs summed by predator and tow, the unit in which they were sampled."""

import numpy as np
import pandas as pd

from preystock.consumption.recipe import Recipe
from preystock.errors import InputError
from preystock.survey.design import Tables, name_some
from preystock.survey.lookup import places

SUMS = ["weight", "contents_g", "contents_power", "prey_g", "body_g", "body_weight"]
"""Weighted sums over a sample's stomachs: of 1, of the contents, of their power γ, of the stock's
part of them, of body weight, and of 1 where body weight is known."""

_SAMPLE = ["predator", "year", "season", "tow"]


def within_recipe(rows: pd.DataFrame, recipe: Recipe) -> pd.DataFrame:
    """The rows of a diet table that belong to the recipe's predators, years and seasons."""
    return rows[_is_within(rows, recipe)]


def _is_within(rows: pd.DataFrame, recipe: Recipe) -> pd.Series:
    return (
        rows["year"].between(*recipe.diet.years)
        & rows["predator"].isin(recipe.consumption.predators)
        & rows["season"].isin(recipe.seasons)
    )


def single_stomachs(tables: Tables, recipe: Recipe) -> pd.DataFrame:
    """A row for each stomach, with its `contents_g` and the stock's part of them, `prey_g`."""
    # Copying columns of text is most of the work, so rows are picked by their positions.
    table = tables["stomachs"]
    kept = np.flatnonzero(_is_within(table, recipe))
    rows = table[["stomach", "tow", "predator"]].take(kept)
    stomach, _ = rows["stomach"].factorize()
    grams = table["prey_weight_g"].to_numpy(float)[kept]
    fish = table.take(kept[np.unique(stomach, return_index=True)[1]]).reset_index(drop=True)
    _require_one_owner(rows, fish, stomach)
    prey = grams * table["prey"].isin(recipe.diet.prey).to_numpy()[kept]
    return fish.assign(contents_g=np.bincount(stomach, grams), prey_g=np.bincount(stomach, prey))


def tow_samples(tables: Tables, recipe: Recipe) -> pd.DataFrame:
    """A row for each predator and tow, with the `SUMS` and counts of `stomachs` and `with_prey`."""
    fish = single_stomachs(tables, recipe)
    contents, prey = fish["contents_g"].to_numpy(), fish["prey_g"].to_numpy()
    by_catch = recipe.consumption.diet_weighting == "catch"
    weight = _catch_weights(fish, tables) if by_catch else np.ones(len(fish))
    body = _body_weights(fish, tables)
    power = contents**recipe.consumption.evacuation.gamma
    values = (np.ones(len(fish)), contents, power, prey, body.fillna(0), body.notna())
    sums = {name: weight * value for name, value in zip(SUMS, values, strict=True)}
    counted = fish[_SAMPLE].assign(**sums, stomachs=1, with_prey=prey > 0)[weight > 0]
    return counted.groupby(_SAMPLE, as_index=False).sum()


def mean_samples(tables: Tables, recipe: Recipe) -> pd.DataFrame:
    """`diet_means` in the form of `tow_samples`: a survey's mean is a sample without a tow."""
    if "diet_means" not in tables:
        return pd.DataFrame()
    rows = within_recipe(tables["diet_means"], recipe)
    rows = rows.assign(prey_g=rows["prey_weight_g"] * rows["prey"].isin(recipe.diet.prey))
    means = rows.groupby(_SAMPLE[:3], as_index=False).agg(
        prey_g=("prey_g", "sum"),
        contents_g=("stomach_weight_g", "max"),
        stomachs=("stomachs", "max"),
    )
    count = means["stomachs"]
    return means.assign(
        weight=count,
        contents_power=count * means["contents_g"] ** recipe.consumption.evacuation.gamma,
        contents_g=count * means["contents_g"],
        prey_g=count * means["prey_g"],
        body_g=0.0,
        body_weight=0.0,
        with_prey=0,
    )


def _require_one_owner(rows: pd.DataFrame, fish: pd.DataFrame, stomach: np.ndarray) -> None:
    for column in ("tow", "predator"):
        differs = rows[column].array != fish[column].array.take(stomach)
        if differs.any():
            raise InputError(
                f"stomachs, column stomach: {name_some(rows['stomach'][differs])} is used for more "
                f"than one {column}. Give every stomach an identifier of its own."
            )


def _body_weights(fish: pd.DataFrame, tables: Tables) -> pd.Series:
    """Grams, as weighed or else from the length."""
    curves = tables["length_weight"]
    at = places(fish["predator"], curves["species"])
    ln_a, b = (np.append(curves[name].to_numpy(float), np.nan)[at] for name in ("ln_a", "b"))
    return fish["predator_weight_g"].fillna(1e3 * np.exp(ln_a) * fish["predator_length_cm"] ** b)


def _catch_weights(fish: pd.DataFrame, tables: Tables) -> np.ndarray:
    """NEFSC's weights: a tow counts as the fish that it caught, shared by the number at length.

    A stomach without a number at length is dropped, unless none of that predator's stomachs in
    the survey has one. A blank number in the tow comes from `survey_catch`.
    """
    tow = fish.groupby(["predator", "tow"]).ngroup()
    at_length = fish["number_at_length"]
    recorded = at_length.notna().groupby([fish[name] for name in _SAMPLE[:3]]).transform("any")
    alike = at_length.groupby([tow, fish["predator_sex"], fish["predator_length_cm"]], dropna=False)
    share = np.maximum(at_length, alike.transform("count")).where(recorded, 1.0).fillna(0.0)

    catch = tables["survey_catch"]
    catch = catch[catch["species"].isin(fish["predator"].unique())]
    caught = catch.groupby(["species", "tow"])["number"].sum()
    surveyed = caught.reindex(pd.MultiIndex.from_frame(fish[["predator", "tow"]])).to_numpy()
    in_tow = fish["number_in_tow"].fillna(np.fmax(tow.map(tow.value_counts()), surveyed))
    return (in_tow * share / share.groupby(tow).transform("sum")).fillna(0.0).to_numpy()
