"""Carry every draw forward under one catch option and one trend in predators."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from preystock.advice.futures import Futures
from preystock.advice.options import FixedCatch, FixedF, Option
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


def project(futures: Futures, schedule: Sequence[Option], predator_trend: float) -> Projection:
    """Apply one option a year, while M2 changes by the share `predator_trend` each year."""
    numbers, z, ssb = futures.numbers, futures.z, futures.ssb
    years = []
    for year, option in enumerate(schedule):
        errors = futures.errors.in_year(year)
        numbers = next_numbers(numbers, z, futures.recruits(year, ssb)) * errors.survival
        m2 = futures.predation[year] * (1 + predator_trend) ** (year + 1)
        natural = futures.natural_mortality * errors.natural_mortality + m2
        f = _fishing_mortality(option, futures, numbers, natural, ssb, errors.implementation)
        landed = f[:, None] * futures.selectivity
        z = natural + landed + f[:, None] * futures.discard_selectivity
        ssb = spawning_output(numbers, z, futures.fecundity, futures.spawning_time).sum(axis=1)
        years.append(
            Projection(
                ssb_t=ssb,
                biomass_t=(numbers * futures.stock_weight).sum(axis=1),
                recruits=numbers[:, 0],
                f=f,
                m2=m2.max(axis=1),
                catch_t=baranov_catch(numbers * futures.catch_weight, landed, z).sum(axis=1),
                consumption_t=baranov_catch(numbers * futures.prey_weight, m2, z).sum(axis=1),
                short=(f >= HIGHEST_F) & isinstance(option, FixedCatch),
            )
        )
    return Projection(*map(np.array, zip(*years, strict=True)))


def advised_catch(futures: Futures, schedule: Sequence[Option], predator_trend: float) -> Array:
    """Return the catch that the last option intends in each draw, before implementation error."""
    exact = replace(futures, errors=futures.errors._replace(implementation=1.0))
    return project(exact, schedule, predator_trend).catch_t[-1]


def _fishing_mortality(
    option: Option, futures: Futures, numbers: Array, natural: Array, last_ssb: Array, error: Values
) -> Array:
    if isinstance(option, FixedF):
        return np.full(len(numbers), option.f) * error
    if isinstance(option, FixedCatch):
        return multiplier_from_catch(
            option.catch_t * error,
            numbers * futures.catch_weight,
            futures.selectivity,
            natural,
            discard_selectivity=futures.discard_selectivity,
            limit=HIGHEST_F,
        )
    return option.f_at(last_ssb) * error
