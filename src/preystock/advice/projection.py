"""Carry every draw forward under one catch option and one trend in predators."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from preystock.advice.futures import Futures
from preystock.config.harvest_rules.base import ComingYear, FixedF, Option
from preystock.dynamics import (
    Array,
    Values,
    baranov_catch,
    multiplier_from_catch,
    next_numbers,
    spawning_output,
)

# A fixed catch that needs more than this is not taken in full.
HIGHEST_F = 3.0


class Projection(NamedTuple):
    """Arrays by year and draw. `short` marks a fixed catch that the stock could not give."""

    ssb_t: Array
    biomass_t: Array
    recruits: Array
    f: Array
    m2: Array
    catch_t: Array
    consumption_t: Array
    short: Values


class Year(NamedTuple):
    """The stock on 1 January of one year, its mortality at age, and what came of them."""

    numbers: Array
    z: Array
    m2: Array
    totals: Projection


def project(futures: Futures, schedule: Sequence[Option], predator_trend: float) -> Projection:
    """Apply one option a year, while M2 changes by the share `predator_trend` each year."""
    years: list[Year] = []
    for year, option in enumerate(schedule):
        level = (1 + predator_trend) ** (year + 1)
        years.append(next_year(futures, years, option, level))
    return Projection(*map(np.array, zip(*(year.totals for year in years), strict=True)))


def next_year(
    futures: Futures,
    earlier: Sequence[Year],
    option: Option,
    predators: float | Callable[[Array], Values] = 1.0,
) -> Year:
    """Project the year after the `earlier` projected ones.

    `predators` multiplies the year's M2, and may be a function of its numbers at age.
    """
    year, last = len(earlier), earlier[-1] if earlier else futures
    ssb = earlier[-1].totals.ssb_t if earlier else futures.ssb
    errors = futures.errors.in_year(year)
    numbers = next_numbers(last.numbers, last.z, 0.0) * errors.survival
    numbers[:, 0] = futures.recruits(year, _parents(futures, earlier, numbers))
    m2 = futures.predation[year] * (predators(numbers) if callable(predators) else predators)
    natural = futures.natural_mortality * errors.natural_mortality + m2

    def fished(f: Values) -> Year:
        f = np.full(len(numbers), f, dtype=float)
        landed = f[:, None] * futures.selectivity
        z = natural + landed + f[:, None] * futures.discard_selectivity
        totals = Projection(
            ssb_t=spawning_output(numbers, z, futures.fecundity, futures.spawning_time).sum(axis=1),
            biomass_t=(numbers * futures.stock_weight).sum(axis=1),
            recruits=numbers[:, 0],
            f=f,
            m2=m2.max(axis=1),
            catch_t=baranov_catch(numbers * futures.catch_weight, landed, z).sum(axis=1),
            consumption_t=baranov_catch(numbers * futures.prey_weight, m2, z).sum(axis=1),
            short=np.zeros(len(f), dtype=bool),
        )
        return Year(numbers, z, m2, totals)

    target = option.target(
        ComingYear(ssb, lambda f: fished(f).totals.catch_t, lambda f: fished(f).totals.ssb_t)
    )
    if isinstance(target, FixedF):
        return fished(target.f * errors.implementation)
    f = multiplier_from_catch(
        target.catch_t * errors.implementation,
        numbers * futures.catch_weight,
        futures.selectivity,
        natural,
        discard_selectivity=futures.discard_selectivity,
        limit=HIGHEST_F,
    )
    result = fished(f)
    return result._replace(totals=result.totals._replace(short=f >= HIGHEST_F))


def _parents(futures: Futures, earlier: Sequence[Year], survivors: Array) -> Array:
    """The SSB behind a year's recruits. Its own spawners are taken to die at last year's rate."""
    if futures.lag == 0:
        z = (earlier[-1] if earlier else futures).z
        return spawning_output(survivors, z, futures.fecundity, futures.spawning_time).sum(axis=1)
    fitted = [futures.ssb] if futures.past_ssb is None else list(futures.past_ssb)
    history = [*fitted, *(year.totals.ssb_t for year in earlier)]
    return history[max(len(history) - futures.lag, 0)]


def advised_catch(futures: Futures, schedule: Sequence[Option], predator_trend: float) -> Array:
    """Return the catch that the last option intends in each draw, before implementation error."""
    exact = replace(futures, errors=futures.errors._replace(implementation=1.0))
    return project(exact, schedule, predator_trend).catch_t[-1]
