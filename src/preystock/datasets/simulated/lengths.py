"""The length of every predator that the trawl caught, and which fish are measured or opened."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from preystock.datasets.simulated.community import Community
from preystock.datasets.simulated.populations import Integers, weight_kg
from preystock.datasets.simulated.sizes import scatter_lengths
from preystock.datasets.simulated.trawl import Trawl
from preystock.dynamics import Array


@dataclass(frozen=True, eq=False)
class Fish:
    """Single fish of one predator, each with its tow and its class in the community."""

    tow: Integers
    size_class: Integers
    length_cm: Array

    @property
    def whole_cm(self) -> Array:
        """The lengths as they are written down."""
        return np.maximum(self.length_cm.round(), 1)

    def only(self, kept: Integers) -> "Fish":
        """Some of the fish."""
        return Fish(self.tow[kept], self.size_class[kept], self.length_cm[kept])


def caught_fish(
    community: Community, survey: Trawl, predator: str, rng: np.random.Generator
) -> Fish:
    """Divide each catch among the size classes, and give every fish a length."""
    kind, population = community.settings.predators[predator], community.species[predator]
    dispersion = community.settings.survey.size_dispersion
    shares = population.thousands[survey.year, survey.season]
    shares = shares / shares.sum(axis=1, keepdims=True)
    if dispersion:
        # The floor keeps a tow from losing every class to underflow.
        shares = rng.gamma(dispersion * shares) + 1e-300
        shares /= shares.sum(axis=1, keepdims=True)
    counts = rng.multinomial(survey.number[predator], shares)
    tow, size = np.repeat(np.indices(counts.shape).reshape(2, -1), counts.ravel(), axis=1)
    length = scatter_lengths(kind, population.length_cm[survey.season[tow], size], rng)
    if not dispersion:
        # The trawl has drawn each catch's weight, and the fish must add up to it.
        drawn = np.bincount(tow, weight_kg(kind, length))
        length *= (survey.weight_kg[predator][tow] / drawn[tow]) ** (1 / kind.length_weight[1])
    return Fish(tow, size, length)


def by_length_class(fish: Fish, width_cm: float, most: int, rng: np.random.Generator) -> Fish:
    """At most `most` fish of each length class in each tow, taken at random."""
    length_class = fish.whole_cm // width_cm
    cell = fish.tow * (length_class.max(initial=0) + 1) + length_class
    order = np.argsort(cell + rng.random(len(cell)) / 2)
    rank = np.arange(len(cell)) - np.searchsorted(cell[order], cell[order])
    return fish.only(order[rank < most])


def number_alike(fish: Fish, opened: Fish) -> Array:
    """For each fish opened, the number of its length that its tow caught."""
    longest = fish.whole_cm.max(initial=0) + 1
    cells, counts = np.unique(fish.tow * longest + fish.whole_cm, return_counts=True)
    return counts[np.searchsorted(cells, opened.tow * longest + opened.whole_cm)].astype(float)


def measured_tows(community: Community, survey: Trawl, rng: np.random.Generator) -> Integers:
    """The tows whose predators were all measured."""
    settings = community.settings.survey
    regions = settings.measured_regions or [one.region for one in settings.strata.values()]
    strata = [code for code, one in settings.strata.items() if one.region in regions]
    chosen = rng.random(len(survey.tows)) < settings.measured_share
    return np.flatnonzero(chosen & survey.tows["stratum"].isin(strata))


def length_rows(survey: Trawl, predator: str, fish: Fish, measured: Integers) -> pd.DataFrame:
    """One predator's rows of the table `survey_lengths`."""
    fish = fish.only(np.flatnonzero(np.isin(fish.tow, measured)))
    longest = int(fish.whole_cm.max(initial=0)) + 1
    cells, number = np.unique(fish.tow * longest + fish.whole_cm.astype(int), return_counts=True)
    tow, length = np.divmod(cells, longest)
    columns = {"species": predator, "length_cm": length * 1.0, "number": number * 1.0}
    return pd.DataFrame({"tow": survey.tows["tow"].array.take(tow), **columns})
