"""What a stock settles to under constant mortality."""

from typing import NamedTuple

import numpy as np

from preystock.dynamics import (
    Array,
    Values,
    baranov_catch,
    spawners_per_recruit,
    spawning_output,
    survivorship,
    yield_per_recruit,
)
from preystock.reference_points.conditions import Conditions


class Equilibrium(NamedTuple):
    """Arrays with one value for each F. `landings` are the fishery's alone."""

    recruits: Array
    ssb: Array
    biomass: Array
    landings: Array
    consumption: Array


def per_recruit(conditions: Conditions, f: Values) -> Equilibrium:
    """Return the equilibrium of one recruit a year."""
    landed, z = _mortality(conditions, f)
    alive = survivorship(z)
    dying = baranov_catch(alive, 1.0, z)
    return Equilibrium(
        recruits=np.ones(z.shape[:-1]),
        ssb=spawning_output(alive, z, conditions.fecundity, conditions.spawning_time).sum(-1),
        biomass=(alive * conditions.stock_weight).sum(-1),
        landings=(dying * landed * conditions.catch_weight).sum(-1),
        consumption=(dying * conditions.predation * conditions.prey_weight).sum(-1),
    )


def ssb_per_recruit(conditions: Conditions, f: Values) -> Array:
    """Return only that field of `per_recruit`, for a search."""
    z = _mortality(conditions, f)[1]
    return spawners_per_recruit(z, conditions.fecundity, conditions.spawning_time)


def landings_per_recruit(conditions: Conditions, f: Values) -> Array:
    """Return only that field of `per_recruit`, for a search."""
    return yield_per_recruit(*_mortality(conditions, f), conditions.catch_weight)


def _mortality(conditions: Conditions, f: Values) -> tuple[Array, Array]:
    """Return the landings' mortality at age, and the total."""
    multiplier = np.asarray(f, dtype=float)[..., None]
    landed = multiplier * conditions.selectivity
    discarded = multiplier * conditions.discard_selectivity
    return landed, conditions.natural_mortality + conditions.predation + landed + discarded


def equilibrium(conditions: Conditions, f: Values, *, on_curve: bool = True) -> Equilibrium:
    """Return the equilibrium on the stock–recruit curve, or else at mean recruitment.

    A stock that cannot replace itself settles at zero.
    """
    each = per_recruit(conditions, f)
    recruits = conditions.mean_recruits
    if on_curve and conditions.stock_recruit is not None:
        ssb = np.maximum(conditions.stock_recruit.equilibrium_ssb(each.ssb), 0.0)
        recruits = ssb / np.where(each.ssb > 0, each.ssb, np.inf)
    return Equilibrium(*(recruits * values for values in each))
