"""What each fleet of a simulated stock lands and discards, as its records would show."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from preystock.config.simulation import SimulatedStock
from preystock.datasets.simulated.populations import Integers, trend
from preystock.dynamics import Array, logistic


class Removal(NamedTuple):
    """The rate at which fish are `caught` into one series, by year and age; a share `die`."""

    labels: dict[str, str]
    caught: Array
    die: float = 1.0


def removals(
    settings: SimulatedStock, years: Integers, ages: Integers, rng: np.random.Generator
) -> Iterator[Removal]:
    """The stock's own `fishery`, then the landings and any discards of its other fleets."""

    def rate(f: dict[int, float], curve: tuple[float, float]) -> Array:
        selectivity = logistic(ages, *curve) * (ages >= settings.ages[0])
        return np.outer(trend(f, years, rng), selectivity / selectivity.max())

    labels = {"fleet": "fishery"} if settings.fleets else {}
    yield Removal(labels, rate(settings.f, settings.selectivity))
    for name, fleet in settings.fleets.items():
        caught = rate(fleet.f, fleet.selectivity)
        kept = logistic(ages, *fleet.retention) if fleet.retention else 1.0
        yield Removal({"fleet": name}, caught * kept)
        if fleet.retention:
            labels = {"fleet": name, "catch_category": "discards"}
            yield Removal(labels, caught * (1 - kept), fleet.discard_mortality)
