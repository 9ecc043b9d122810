"""Age-length keys for every year and season."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from preystock.consumption.ages import of_season
from preystock.consumption.by_size.lengths import whole_cm
from preystock.consumption.recipe import Recipe
from preystock.survey.design import Array, Tables

# At each length, the key of all years counts as this many of a year's own fish.
_POOLED_FISH = 2.0


@dataclass(frozen=True, eq=False)
class Keys:
    """Fish aged, by centimetre and age from 0: `own` by year and season, `pooled` by season."""

    own: Array
    pooled: Array
    shortest_cm: tuple[int, ...]

    @classmethod
    def of(cls, tables: Tables, recipe: Recipe, width: int) -> Self:
        fish, span = tables["age_length"], recipe.span
        fish = fish[(fish["species"] == recipe.species) & (fish["fish"] > 0)]
        fish = fish[fish["year"] <= span[-1]]
        fish = fish.assign(cm=whole_cm(fish["length_cm"]), age=fish["age"].clip(0, recipe.ages[1]))
        own = np.zeros((len(span), len(recipe.seasons), width, recipe.ages[1] + 1))
        pooled, shortest = np.zeros(own.shape[1:]), []
        for at, season in enumerate(recipe.seasons):
            rows = of_season(fish, season, "age_length", recipe)[0]
            lengths, row = np.unique(rows["cm"], return_inverse=True)
            aged = np.zeros((len(lengths), own.shape[-1]))
            np.add.at(aged, (row, rows["age"]), rows["fish"])
            pooled[at] = _at_every_length(aged, lengths, width)
            shortest.append(int(lengths[0]))
            rows = rows[(rows["season"] == season) & (rows["year"] >= span[0])]
            rows = rows[rows["cm"] < width]
            np.add.at(own, (rows["year"] - span[0], at, rows["cm"], rows["age"]), rows["fish"])
        return cls(own, pooled, tuple(shortest))

    def shares(self, rng: np.random.Generator | None = None) -> Array:
        """Year by season by centimetre by age; drawn from a Dirichlet if there is an `rng`."""
        own, pooled = (_drawn(fish, rng) for fish in (self.own, self.pooled))
        fish = own + _POOLED_FISH * pooled / pooled.sum(axis=-1, keepdims=True)
        return fish / fish.sum(axis=-1, keepdims=True)


def _at_every_length(aged: Array, lengths: Array, width: int) -> Array:
    """A length without aged fish takes the nearest's, unless it is shorter than them all.

    Those are younger than the key's youngest, in proportion to their length.
    """
    cm = np.arange(width)
    filled = aged[np.abs(cm[:, None] - lengths).argmin(axis=1)]
    small = cm[cm < lengths[0]]
    youngest = np.flatnonzero(aged[0])[0]
    filled[small] = np.eye(aged.shape[1])[youngest * small // lengths[0]]
    return filled


def _drawn(fish: Array, rng: np.random.Generator | None) -> Array:
    if rng is None:
        return fish
    drawn = 1e-12 * fish
    drawn[fish > 0] += rng.gamma(fish[fish > 0])
    return drawn
