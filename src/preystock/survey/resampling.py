"""Bootstrap draws of a stratified survey."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from preystock.survey.catches import Calibration
from preystock.survey.design import Array, Positions


def rescaled_weights(group: Positions, rng: np.random.Generator) -> Array:
    """Draw the Rao-Wu multipliers of units that are sorted by `group`, numbered from 0.

    It draws n - 1 of a group's n units and scales by n / (n - 1). Drawing n, as the plain
    bootstrap does, would halve the variance of a stratum with two tows. A lone unit keeps 1.
    """
    size = np.bincount(group)
    draws = np.maximum(size - 1, 1)
    drawn_from = np.repeat(np.arange(len(size)), draws)
    offset = (rng.random(len(drawn_from)) * size[drawn_from]).astype(np.intp)
    drawn = (np.cumsum(size) - size)[drawn_from] + offset
    return np.bincount(drawn, minlength=len(group)) * (size / draws)[group]


def lognormal(deviate: ArrayLike, cv: ArrayLike) -> Array:
    """Turn standard normal deviates into multipliers with a mean of 1 and this CV."""
    variance = np.log1p(np.square(cv))
    return np.exp(np.sqrt(variance) * np.asarray(deviate) - variance / 2)


def calibration_errors(steps: Sequence[Calibration], rng: np.random.Generator) -> Array:
    """One draw of what each factor is multiplied by: a row for numbers, and one for weights.

    A factor's number and weight come from one experiment, so they share a deviate; so do rows
    that repeat a factor, such as for a sister vessel.
    """
    keys = [(step.species, step.factor) for step in steps]
    deviates = dict(zip(keys, rng.standard_normal(len(keys)), strict=True))
    cvs = [[step.number_cv for step in steps], [step.weight_cv for step in steps]]
    return lognormal([deviates[key] for key in keys], cvs)


def weighted_sums(
    row: Positions, unit: Positions, values: Array, shape: tuple[int, int]
) -> Callable[[Array], Array]:
    """Return a function from the weights of units to each row's sums of `values`.

    `values` is kind by entry, the result kind by row, and `shape` counts rows and units.
    """
    from scipy.sparse import csr_array

    kinds = np.arange(len(values))[:, None]
    at = ((row + kinds * shape[0]).ravel(), np.tile(unit, len(values)))
    matrix = csr_array((values.ravel(), at), shape=(len(values) * shape[0], shape[1]))
    matrix.eliminate_zeros()
    return partial(_sums_by_kind, matrix, len(values))


def _sums_by_kind(matrix: Any, kinds: int, weights: Array) -> Array:
    return (matrix @ weights).reshape(kinds, -1)
