"""The ages of the prey: their lengths in stomachs, through each season's age-length key."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from preystock.consumption.recipe import Recipe
from preystock.consumption.stomachs import within_recipe
from preystock.errors import InputError
from preystock.survey.design import Array, Positions, Tables
from preystock.survey.resampling import rescaled_weights


@dataclass(frozen=True, eq=False)
class PreyAges:
    """One season's measured prey and aged fish, each pooled over the years.

    Each prey item has a weight, a row of `aged` (fish by length and age, from age 0 to the plus
    group), and a `cluster` that it shares with the others of its tow.
    """

    length_cm: Array
    weight_kg: Array
    key_row: Positions
    cluster: Positions
    aged: Array
    notes: tuple[str, ...]

    @classmethod
    def of(cls, tables: Tables, recipe: Recipe, season: str) -> Self:
        prey = within_recipe(tables["prey_lengths"], recipe)
        prey = prey[prey["prey"].isin(recipe.diet.prey)]
        fish = tables["age_length"]
        fish = fish[(fish["species"] == recipe.species) & (fish["fish"] > 0)]
        fish = fish[fish["year"] <= recipe.diet.years[1]]
        prey, prey_notes = of_season(prey, season, "prey_lengths", recipe)
        fish, key_notes = of_season(fish, season, "age_length", recipe)

        key_lengths, row = np.unique(np.floor(fish["length_cm"] + 0.5), return_inverse=True)
        aged = np.zeros((len(key_lengths), recipe.ages[1] + 1))
        np.add.at(aged, (row, fish["age"].clip(upper=recipe.ages[1]).to_numpy()), fish["fish"])
        length = prey["prey_length_cm"].to_numpy(float)
        nearest = np.abs(np.floor(length + 0.5)[:, None] - key_lengths).argmin(axis=1)
        tow = prey["tow"].factorize()[0]
        cluster = np.where(tow < 0, tow.max() + np.cumsum(tow < 0), tow)
        weight = _weight_kg(length, tables, recipe.species)
        return cls(length, weight, nearest, cluster, aged, (*prey_notes, *key_notes))

    def per_tonne(self, rng: np.random.Generator | None = None) -> tuple[Array, Array]:
        """Tonnes and thousands of each age in a tonne eaten; resampled if there is an `rng`."""
        count, aged = np.ones(len(self.cluster)), self.aged
        if rng is not None:
            count = rescaled_weights(np.zeros(self.cluster.max() + 1, np.intp), rng)[self.cluster]
            # Dirichlet rather than multinomial, so that no length is left without an aged fish.
            aged = rng.gamma(aged) + 1e-12 * aged
        key = aged / aged.sum(axis=1, keepdims=True)
        kg = np.bincount(self.key_row, count * self.weight_kg, len(key))
        return kg @ key / kg.sum(), np.bincount(self.key_row, count, len(key)) @ key / kg.sum()


def of_season(
    rows: pd.DataFrame, season: str, table: str, recipe: Recipe
) -> tuple[pd.DataFrame, list[str]]:
    """A table's rows of this season or, with a note, of the nearest that has any."""
    if rows.empty:
        first, last = recipe.diet.years
        wanted = {
            "prey_lengths": f"{' or '.join(recipe.diet.prey)} in the predators of {first}–{last}",
            "age_length": f"{recipe.species} up to {last}",
        }
        raise InputError(
            f"{table}: it has no rows for {wanted[table]}, so the prey cannot be aged. Add them, "
            f"or check `stocks.{recipe.stock}`."
        )
    nearest = recipe.nearest_season(season, set(rows["season"].unique()))
    own = rows[rows["season"] == nearest] if nearest else rows
    if nearest == season:
        return own, []
    lenders = " and ".join(own["season"].unique())
    return own, [f"{table} has no {season} rows for the stock; those of {lenders} are used."]


def _weight_kg(length_cm: Array, tables: Tables, species: str) -> Array:
    curves = tables["length_weight"].set_index("species")
    if species not in curves.index:
        raise InputError(
            f"length_weight, column species: {species} has no row, so the weight eaten cannot be "
            "turned into numbers. Add one."
        )
    return np.exp(curves.at[species, "ln_a"]) * length_cm ** curves.at[species, "b"]
