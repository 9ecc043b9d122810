"""What a state-space model reports of each year."""

import casadi as ca
import numpy as np

from preystock.catch_at_age.model import Model
from preystock.catch_at_age.state_space.year import Year
from preystock.catch_at_age.vector import block_curves, blocks_by_year
from preystock.dynamics import Array, Values


def reported(year: Year) -> dict[str, Values]:
    """Name a year's numbers, mortalities and curves, and its `latent` quantities."""
    found = {
        "numbers": year.numbers,
        "z": year.z,
        "ssb": ca.sum1(year.spawners),
        "natural mortality": year.natural_mortality,
        "other m2": year.other_m2,
    }
    found |= {f"{key} f": deaths for key, deaths in year.deaths.items()}
    for g, curve in year.selectivity.items():
        found |= {f"fleet {g} curve": curve, f"fleet {g} multiplier": year.multipliers[g]}
    if "M deviation" in year.v:
        found["latent M"] = year.v["M deviation"]
    if "beta_M" in year.v:
        found["latent covariate"] = year.covariate
    for place, process in enumerate(year.form.processes):
        found[f"latent M2 of process {place}"] = year.process_m2[place]
        found |= {f"latent {k}": v for k, v in process.reported(year, process.form).items()}
    return found


def block_means(model: Model, selectivity: Array) -> Array:
    """Return each block's mean curve over the years that use it."""
    uses = np.equal.outer(np.arange(len(block_curves(model))), np.ravel(blocks_by_year(model)))
    totals = uses @ selectivity.reshape(-1, len(model.ages))
    return totals / np.maximum(uses.sum(axis=1, keepdims=True), 1)
