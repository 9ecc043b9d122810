"""What the diet model is fitted to: single stomachs, and mean diets of predators without any."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from preystock.consumption.blocks import cells
from preystock.consumption.by_size.lengths import whole_cm
from preystock.consumption.by_size.measured import require_centimetres
from preystock.consumption.recipe import Recipe
from preystock.consumption.stomachs import mean_samples, single_stomachs
from preystock.errors import InputError
from preystock.survey.design import Tables
from preystock.survey.lookup import places

# A map drawn from the few stomachs with a place would be extrapolated over all the others' sea.
_MOST_UNPLACED = 1 / 3


@dataclass(frozen=True, eq=False)
class Observations:
    """`rows` has a row for each stomach, or for each survey's mean of `count` stomachs.

    `p`, `y` and `s` are places on the axes predator, year and season. `prey_g` is the stock's
    weight in a stomach, and `share_of_power` its share of the contents' power γ. A mean has no
    tow, and is put at the middle length of all stomachs. `source` is by predator.
    """

    rows: pd.DataFrame
    source: tuple[str, ...]
    notes: tuple[str, ...]

    @classmethod
    def of(cls, tables: Tables, recipe: Recipe) -> Self:
        fish = single_stomachs(tables, recipe)
        unmeasured = fish["predator_length_cm"].isna()
        measured = fish["predator"][~unmeasured].unique()
        if lacking := sorted(set(fish["predator"].unique()) - set(measured)):
            raise InputError(
                f"stomachs, column predator_length_cm: it is blank for every {lacking[0]}, and "
                "consumption `by_size` needs it. Fill it in, or set the diet's `method: pooled`."
            )
        notes = [
            f"{count} stomachs of {name} have no predator_length_cm, and are left out."
            for name, count in fish["predator"][unmeasured].value_counts().items()
        ]
        fish = fish[~unmeasured]
        if not (fish["prey_g"] > 0).any():
            first, last = recipe.diet.years
            raise InputError(
                f"stomachs, column prey: no measured predator's stomach of {first}–{last} holds "
                f"{' or '.join(recipe.diet.prey)}. Check `stocks.{recipe.stock}.diet` and "
                "`consumption.predators`."
            )
        for name, own in fish[["predator_length_cm", "tow"]].groupby(fish["predator"]):
            place = "stomachs, column predator_length_cm"
            require_centimetres(own["predator_length_cm"], own["tow"], place, str(name))
        kept = ["predator", "year", "season", "tow", "prey_g", "contents_g"]
        stratum = _strata(fish, tables["tows"])
        if (unplaced := stratum.isna().mean()) > _MOST_UNPLACED:
            notes.append(
                f"{unplaced:.0%} of the stomachs are from no known stratum, so the diet is taken "
                "to be the same everywhere. Add their tows, or fill in the stomachs' `stratum`."
            )
            stratum[:] = None
        cm = whole_cm(fish["predator_length_cm"])
        rows = fish[kept].assign(stratum=stratum, cm=cm, count=1.0)
        source = dict.fromkeys(recipe.consumption.predators, "none")
        source |= dict.fromkeys(measured, "stomachs")

        if len(means := mean_samples(tables, recipe)):
            means = means[means["predator"].map(source) == "none"]
            source |= dict.fromkeys(means["predator"], "diet_means")
            each = means[["prey_g", "contents_g"]].div(means["stomachs"], axis=0)
            means = means[kept[:3]].join(each).assign(count=means["stomachs"] * 1.0)
            rows = pd.concat([rows, means.assign(cm=int(rows["cm"].median()))])
        rows = rows.reset_index(drop=True)
        rows["p"], rows["y"], rows["s"] = cells(rows, recipe)
        contents = rows["contents_g"].to_numpy()
        rows["contents_power"] = contents**recipe.consumption.evacuation.gamma
        share = np.divide(rows["prey_g"].to_numpy(), contents, 0 * contents, where=contents > 0)
        rows["share_of_power"] = share * rows["contents_power"]
        return cls(rows, tuple(source.values()), tuple(notes))


def _strata(fish: pd.DataFrame, tows: pd.DataFrame) -> pd.Series:
    """Each stomach's stratum: its tow's, or else its own if the survey has tows there."""
    at = places(fish["tow"], tows["tow"])
    if "stratum" in fish:
        at = np.where(at < 0, places(fish["stratum"], tows["stratum"]), at)
    return pd.Series(tows["stratum"].array.take(at, allow_fill=True), fish.index)
