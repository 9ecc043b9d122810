"""All that the predators eat, of any prey: a check that needs no assessment."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from preystock.consumption.by_size.diet_model import DietModel
from preystock.consumption.by_size.totals import SizeConsumption
from preystock.survey.design import Array

# The yearly food over body weight of Northeast US shelf fishes, as Link et al. (2006, chapter 13)
# give it: 1.2 to 3.9 by Palomares and Pauly's formula, and 3.2 to 4.9 from Sissenwine et al.
PUBLISHED_RATIONS = (1.2, 4.9)


@dataclass(frozen=True, eq=False)
class Contents:
    """Sums over the predators in the sea, by predator, year and season.

    `contents_g` is all that their stomachs hold, and `contents_power` that to the power γ.
    """

    number: Array
    biomass_kg: Array
    contents_g: Array
    contents_power: Array

    @classmethod
    def of(cls, eaten: SizeConsumption) -> Self:
        totals = eaten.survey.totals(np.ones(len(eaten.survey.design.tows)))
        number, biomass = np.where(eaten.uncaught, np.nan, totals)
        grams = _summed(eaten, "contents_g")
        is_linear = eaten.recipe.consumption.evacuation.gamma == 1
        return cls(number, biomass, grams, grams if is_linear else _summed(eaten, "contents_power"))


def _summed(eaten: SizeConsumption, column: str) -> Array:
    """The diet model without its places and tows, which needs only each length's mean."""
    rows = eaten.seen.rows
    rows = rows.assign(total=rows[column] * rows["count"])
    means = rows.groupby(["p", "y", "s", "cm"], as_index=False)[["total", "count"]].sum()
    means = means.assign(prey_g=means["total"] / means["count"], tow=None, stratum=None)
    power = eaten.recipe.consumption.by_size.power
    model = DietModel.of(eaten.diet.structure, means, "prey_g", power, by_tow=False)
    return eaten.on_grid(eaten.summed(model).by_cm.sum(axis=-1)) * model.by_year


def rations(eaten: SizeConsumption, contents: Contents) -> pd.DataFrame:
    """Each predator's yearly food over its body weight, in the surveys that have its stomachs.

    Predator numbers and catchability cancel in it, so it tests stomachs and evacuation alone.
    """
    used = (eaten.stomachs.sum(axis=2, keepdims=True) > 0) & np.isfinite(eaten.tonnes)
    food_t = contents.contents_power * eaten.tonnes_per_gram
    food, prey, biomass = (
        np.where(used, values, 0).sum(axis=1)
        for values in (food_t, eaten.tonnes, contents.biomass_kg / 1e3)
    )
    with np.errstate(invalid="ignore"):
        ration, share = np.nansum(food / biomass, axis=1), prey.sum(axis=1) / food.sum(axis=1)
    names, settings = eaten.recipe.consumption.predators, eaten.recipe.consumption.by_size
    low, high = np.array([settings.published_rations.get(n, PUBLISHED_RATIONS) for n in names]).T
    table = pd.DataFrame(
        {
            "predator": names,
            "yearly_ration": ration,
            "published_low": low,
            "published_high": high,
            "against_published": np.select(
                [ration < low, ration > high], ["below", "above"], "within"
            ),
            "stock_share": share,
        }
    )
    return table[used.any(axis=(1, 2))].reset_index(drop=True)
