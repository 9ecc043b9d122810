"""The true history of age-structured stocks under fishing and, for prey, predation."""

from collections.abc import Callable, Sequence

import numpy as np

from preystock.config.simulation import SimulatedSpecies, SimulatedStock
from preystock.datasets.simulated.fleets import removals
from preystock.datasets.simulated.populations import (
    HALF_YEARS,
    Integers,
    Population,
    weight_kg,
)
from preystock.dynamics import Array, BevertonHolt, logistic, mean_survival, next_numbers
from preystock.errors import ConvergenceError

Predation = Callable[[int, Array], Array]
"""From a year's position and mean numbers by season and age, the share eaten in each season."""

_TOLERANCE = 1e-9
_MAX_PASSES = 200


class Stock:
    """One stock's biology, and its numbers and mortality by year and age once `live` has run."""

    def __init__(
        self,
        settings: SimulatedStock,
        species: SimulatedSpecies,
        years: Integers,
        rng: np.random.Generator,
        season_shares: Array = HALF_YEARS,
    ) -> None:
        self.season_shares = season_shares
        self._season_starts = np.cumsum(season_shares) - season_shares
        self.settings, self.species = settings, species
        self.ages = np.arange(settings.ages[1] + 1)
        self.maturity = logistic(self.ages, *settings.maturity) * (self.ages > 0)
        self.removals = list(removals(settings, years, self.ages, rng))
        self.f: Array = np.sum([part.die * part.caught for part in self.removals], axis=0)
        self.m2 = np.zeros_like(self.f)
        self.numbers = np.zeros_like(self.f)
        spread = settings.recruitment_sd
        self._luck = rng.lognormal(-(spread**2) / 2, spread, len(years))
        self._luck *= [settings.year_classes.get(year, 1) for year in years]
        self._fecundity = self.maturity * self.weight_kg(settings.spawning_time)

        m1, recruits = settings.residual_mortality, settings.recruits_millions * 1000
        self.numbers[0] = recruits * np.exp(-m1 * self.ages)
        self.numbers[0, -1] /= -np.expm1(-m1)
        unfished = self._spawners(self.numbers[0], np.asarray(m1))
        self._curve = BevertonHolt.from_steepness(settings.steepness, recruits, unfished)

    def length_cm(self, time: float | Array) -> Array:
        """Length at age at a share of the year, or a row for each of several."""
        longest, rate, start = self.settings.growth
        return -longest * np.expm1(-rate * (np.add.outer(time, self.ages) - start))

    def weight_kg(self, time: float | Array) -> Array:
        """Weight at age, as `length_cm`."""
        return weight_kg(self.species, self.length_cm(time))

    @property
    def z(self) -> Array:
        """Total mortality by year and age."""
        return self.f + self.m2 + self.settings.residual_mortality

    @property
    def ssb_t(self) -> Array:
        """Spawning biomass by year."""
        return self._spawners(self.numbers, self.z)

    def population(self) -> Population:
        """The stock as predators and the trawl meet it."""
        means = self.numbers[:, None] * self._season_survival(self.z)
        middles = self._season_starts + self.season_shares / 2
        return Population(self.length_cm(middles), self.weight_kg(middles), means)

    def settle(self, year: int, m2: Array) -> Array:
        """Set a year's numbers under this M2, and return their means by season."""
        other = self.settings.residual_mortality
        if year:
            before = self.f[year - 1] + self.m2[year - 1] + other
            self.numbers[year] = next_numbers(self.numbers[year - 1], before, 0.0)
        self.m2[year] = m2
        z = self.f[year] + m2 + other
        spawners = self._spawners(self.numbers[year], z)
        self.numbers[year, 0] = self._curve.recruits(spawners) * self._luck[year]
        return self.numbers[year] * self._season_survival(z)

    def _spawners(self, numbers: Array, z: Array) -> Array:
        return (numbers * np.exp(-z * self.settings.spawning_time)) @ self._fecundity

    def _season_survival(self, z: Array) -> Array:
        z, shares, starts = z[..., None, :], self.season_shares, self._season_starts
        return mean_survival(z * shares[:, None]) * np.exp(-z * starts[:, None])


def live(stocks: Sequence[Stock], predation: Predation | None = None) -> None:
    """Run stocks through their years together, since eating one relieves the others.

    M2 is the constant rate at which Baranov's equation takes what the seasons' predators eat.
    """
    if not stocks:
        return
    edges = np.cumsum([0, *(len(stock.ages) for stock in stocks)])
    m2 = np.zeros(edges[-1])
    for year in range(len(stocks[0].f)):
        for _ in range(_MAX_PASSES):
            parts = [s.settle(year, m2[edges[i] : edges[i + 1]]) for i, s in enumerate(stocks)]
            if predation is None:
                break
            means = np.concatenate(parts, axis=1)
            yearly = stocks[0].season_shares @ means
            previous, m2 = m2, (predation(year, means) * means).sum(axis=0) / yearly
            if np.abs(m2 - previous).max() < _TOLERANCE:
                break
        else:
            raise ConvergenceError(
                "simulation: the predators need more food than there is. "
                "Lower their biomass, or add prey that has a `biomass_t`."
            )
