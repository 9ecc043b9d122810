"""Animals by size class and season, and the trends and errors that drive them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from preystock.config.simulation import SimulatedPredator, SimulatedPrey, SimulatedSpecies
from preystock.dynamics import Array

Integers = NDArray[np.int64]

SEASON_MIDDLES = np.array([0.25, 0.75])
SEASON_DAYS = 182.5
HALF_YEARS = np.array([0.5, 0.5])
_SIZE_CLASSES = 6
_TREND_CV = 0.1


@dataclass(frozen=True, eq=False)
class Population:
    """Lengths and weights by season and class; mean numbers by year, season and class."""

    length_cm: Array
    weight_kg: Array
    thousands: Array

    @property
    def tonnes(self) -> Array:
        """Biomass by year, season and class."""
        return self.thousands * self.weight_kg


def joined(parts: Sequence[Population]) -> Population:
    """One population with the classes of all the parts."""
    return Population(
        np.concatenate([part.length_cm for part in parts], axis=-1),
        np.concatenate([part.weight_kg for part in parts], axis=-1),
        np.concatenate([part.thousands for part in parts], axis=-1),
    )


def weight_kg(species: SimulatedSpecies, length_cm: Array) -> Array:
    """Weight at length."""
    ln_a, b = species.length_weight
    return np.exp(ln_a) * length_cm**b


def lognormal_error(rng: np.random.Generator, cv: float, shape: int | tuple[int, ...]) -> Array:
    """Multipliers with a median of 1, as lognormal likelihoods assume."""
    return rng.lognormal(0, np.sqrt(np.log1p(cv**2)), shape)


def trend(points: Mapping[int, float], years: Integers, rng: np.random.Generator) -> Array:
    """Join the points with straight lines, level beyond their ends, and add yearly noise."""
    known = sorted(points)
    line = np.interp(years, known, [points[year] for year in known])
    return line * lognormal_error(rng, _TREND_CV, len(years))


def trending_population(
    species: SimulatedPrey | SimulatedPredator,
    years: Integers,
    rng: np.random.Generator,
    seasons: int = 2,
) -> Population:
    """A species whose biomass follows its trend, in a fixed, humped spread over lengths."""
    position = (np.arange(_SIZE_CLASSES) + 0.5) / _SIZE_CLASSES
    shortest, longest = species.lengths_cm
    length = np.tile(shortest + position * (longest - shortest), (seasons, 1))
    weight = weight_kg(species, length)
    hump = position**2 * (1 - position)
    biomass = trend(species.biomass_t or {}, years, rng)
    return Population(length, weight, biomass[:, None, None] * hump / hump.sum() / weight)


def draw_classes(weights: ArrayLike, rng: np.random.Generator) -> Integers:
    """Draw one column from each row, in proportion to its weights."""
    cumulative = np.cumsum(weights, axis=1)
    return (cumulative < rng.random((len(cumulative), 1)) * cumulative[:, -1:]).sum(axis=1)
