"""The lengths of the prey that each predator eats at each of its own lengths.

They are those of the prey that were measured, each weighted by how like this predator its own
was. How far that likeness reaches is chosen by cross-validation over tows.
"""

from dataclasses import dataclass
from itertools import product
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from preystock.consumption.blocks import cells
from preystock.consumption.by_size.lengths import whole_cm
from preystock.consumption.by_size.measured import WeightCurve
from preystock.consumption.by_size.observations import Observations
from preystock.consumption.recipe import Recipe
from preystock.consumption.stomachs import within_recipe
from preystock.errors import InputError
from preystock.survey.design import Array, Positions, Tables
from preystock.survey.resampling import rescaled_weights

_CLASS_WIDTH = 0.1
_FOLDS = 5
# Held-out prey are scored in classes that hold about a sixth of the weight each.
_SCORED_CLASSES = 6


class Likeness(NamedTuple):
    """The SD of a kernel in log predator length, and the weights of other predators and seasons."""

    length: float
    predator: float
    season: float


_CANDIDATES = [
    Likeness(*values) for values in product((0.1, 0.2, 0.4), (0.003, 0.03, 0.3), (0.003, 0.03, 0.3))
]


def length_class(length_cm: "Array | pd.Series") -> Positions:
    """Predators' classes, each about a tenth longer than the last."""
    return np.round(np.log(np.maximum(np.asarray(length_cm), 1)) / _CLASS_WIDTH).astype(np.intp)


@dataclass(frozen=True, eq=False)
class PreySizes:
    """`items` has each prey's `p`, `y`, `s`, predator class `z`, own `cm`, `kg` and `cluster`.

    `shape` is predator by season by class by the prey's centimetre; `kg` is by the last.
    """

    items: pd.DataFrame
    shape: tuple[int, int, int, int]
    kg: Array
    likeness: Likeness

    @classmethod
    def of(cls, tables: Tables, recipe: Recipe, seen: Observations, longest_cm: int) -> Self:
        prey = within_recipe(tables["prey_lengths"], recipe)
        prey = prey[prey["prey"].isin(recipe.diet.prey)]
        p, y, s = cells(prey, recipe)
        fed = seen.rows[seen.rows["prey_g"] > 0]
        usual = fed.groupby("p")["cm"].median().reindex(p).fillna(fed["cm"].median()).to_numpy()
        given = prey["predator_length_cm"].to_numpy(float)
        predator_cm = np.where(np.isnan(given), usual, given)
        _require_plausible(prey["prey_length_cm"].to_numpy(), predator_cm, usual)
        cm, tow = whole_cm(prey["prey_length_cm"]), prey["tow"].factorize()[0]
        kg = WeightCurve.of(tables, recipe.species).kg(np.maximum(np.arange(cm.max() + 1.0), 1))
        items = pd.DataFrame({"p": p, "y": y, "s": s, "cm": cm, "kg": kg[cm]}).assign(
            z=length_class(np.minimum(predator_cm, longest_cm)),
            cluster=np.where(tow < 0, tow.max() + np.cumsum(tow < 0), tow),
        )
        classes = int(length_class(np.array(longest_cm))) + 1
        shape = (len(recipe.consumption.predators), len(recipe.seasons), classes, len(kg))
        return cls(items, shape, kg, _cross_validated(items, shape))

    def shares(self, rng: np.random.Generator | None = None) -> Array:
        """Shares of the weight eaten, in `shape`; the tows are resampled if there is an `rng`."""
        items, weight = self.items, self.items["kg"].to_numpy()
        if rng is not None:
            cluster = items["cluster"].to_numpy()
            weight = weight * rescaled_weights(np.zeros(cluster.max() + 1, np.intp), rng)[cluster]
        return _smoothed(_tally(items, items["cm"], weight, self.shape), self.likeness)


def _tally(items: pd.DataFrame, size: pd.Series, weight: Array, shape: tuple[int, ...]) -> Array:
    cell = np.ravel_multi_index((items["p"], items["s"], items["z"], size), shape)
    return np.bincount(cell, weight, int(np.prod(shape))).astype(float).reshape(shape)


def _smoothed(kg: Array, likeness: Likeness) -> Array:
    log_cm = _CLASS_WIDTH * np.arange(kg.shape[2])
    near = (1 + ((log_cm[:, None] - log_cm) / likeness.length) ** 2 / 10) ** -5
    lent = near @ kg
    lent += likeness.predator * (lent.sum(axis=0, keepdims=True) - lent)
    lent += likeness.season * (lent.sum(axis=1, keepdims=True) - lent)
    return lent / lent.sum(axis=-1, keepdims=True)


def _cross_validated(items: pd.DataFrame, shape: tuple[int, ...]) -> Likeness:
    """The likeness that best predicts the lengths of the weight eaten in other tows."""
    fold, kg = items["cluster"].to_numpy() % _FOLDS, items["kg"].to_numpy()
    if len(np.unique(fold)) < 2:
        return _CANDIDATES[-1]
    lighter = items.groupby("cm")["kg"].sum().cumsum().shift(fill_value=0) / kg.sum()
    size = items["cm"].map((lighter * _SCORED_CLASSES).astype(int))
    coarse = (*shape[:3], _SCORED_CLASSES)
    folds = np.array([_tally(items, size, kg * (fold == one), coarse) for one in np.unique(fold)])
    others = np.maximum(folds.sum(axis=0) - folds, 0)

    def score(likeness: Likeness) -> float:
        predicted = np.array([_smoothed(rest, likeness) for rest in others])
        return float((folds * np.log(predicted + 0.01)).sum())

    return max(_CANDIDATES, key=score)


def _require_plausible(prey_cm: Array, predator_cm: Array, usual_cm: Array) -> None:
    if not 1 / 3 < np.median(predator_cm / usual_cm) < 3:
        raise InputError(
            f"prey_lengths, column predator_length_cm: its median is {np.median(predator_cm):g}, "
            f"against {np.median(usual_cm):g} cm in stomachs. Give both in cm."
        )
    if np.median(prey_cm / predator_cm) > 1:
        raise InputError(
            f"prey_lengths, column prey_length_cm: most prey (median {np.median(prey_cm):g}) are "
            "longer than their predators. Lengths must be in cm, not mm."
        )
