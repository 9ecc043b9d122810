"""The tables of lengths, weights and ages."""

import numpy as np
import pandas as pd

from preystock.config.simulation import SimulatedSpecies, Simulation
from preystock.datasets.simulated.community import Community
from preystock.dynamics import Array

_LENGTH_SD = 0.07
_AGED_PER_SURVEY = 150
_CLASS_WIDTH_CM = 5
_FISH_PER_CLASS = 200


def scatter_lengths(species: SimulatedSpecies, usual: Array, rng: np.random.Generator) -> Array:
    """Lengths of single fish, whose mean weight is the weight at the usual length."""
    power = species.length_weight[1]
    return usual * rng.lognormal(-power * _LENGTH_SD**2 / 2, _LENGTH_SD, usual.shape)


def length_weight_table(settings: Simulation) -> pd.DataFrame:
    """The table `length_weight`."""
    species = settings.prey | settings.predators
    rows = [(name, *kind.length_weight) for name, kind in species.items()]
    return pd.DataFrame(rows, columns=["species", "ln_a", "b"])


def age_length_table(community: Community, rng: np.random.Generator) -> pd.DataFrame:
    """The table `age_length`: a random sample of each prey stock in each survey."""
    first, seasons = community.settings.survey.first_year, [*community.settings.season_days]
    starts = np.maximum([first[name] for name in seasons], community.settings.years[0])
    sample_size = _AGED_PER_SURVEY * (community.years[:, None] >= starts)
    parts = []
    for stock in (stock for name, stock in community.stocks.items() if name in community.columns):
        fish = stock.population()
        shares = fish.thousands / fish.thousands.sum(axis=-1, keepdims=True)
        aged = rng.multinomial(sample_size, shares)
        year, season, age = np.repeat(np.indices(aged.shape).reshape(3, -1), aged.ravel(), axis=1)
        length = scatter_lengths(stock.species, fish.length_cm[season, age], rng)
        sample = {"year": community.years[year], "season": season}
        sample |= {"length_cm": np.maximum(length.round(), 1), "age": age}
        parts.append(pd.DataFrame(sample).assign(species=stock.settings.species))
    counts = pd.concat(parts).groupby(["species", *sample]).size().reset_index(name="fish")
    return counts.assign(season=np.array(seasons)[counts["season"]], fish=counts["fish"] * 1.0)


def size_composition_table(community: Community, rng: np.random.Generator) -> pd.DataFrame:
    """The table `size_composition`: each surveyed species' biomass by length, over all years."""
    settings = community.settings
    surveyed = settings.predators | {n: p for n, p in settings.prey.items() if p.catchability}
    parts = []
    for name, kind in surveyed.items():
        population = community.species[name]
        usual = np.repeat(population.length_cm, _FISH_PER_CLASS)
        tonnes = np.repeat(population.tonnes[community.reported].mean(axis=0), _FISH_PER_CLASS)
        classes = (scatter_lengths(kind, usual, rng) // _CLASS_WIDTH_CM).astype(int)
        shares = np.bincount(classes, tonnes) / tonnes.sum()
        lower = np.flatnonzero(shares) * float(_CLASS_WIDTH_CM)
        edges = {"min_length_cm": lower, "max_length_cm": lower + _CLASS_WIDTH_CM}
        parts.append(pd.DataFrame({"species": name, **edges, "biomass_share": shares[shares > 0]}))
    return pd.concat(parts, ignore_index=True)
