"""Predators that the survey does not sample, such as mammals, large pelagic fish and seabirds."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from preystock.consumption.recipe import Recipe
from preystock.consumption.series import ConsumptionSeries, refuse, stock_rows
from preystock.survey.design import Array, Tables
from preystock.tables.read import empty_table

_TABLE = "other_predators"


@dataclass(frozen=True, eq=False)
class OtherPredators:
    """`tonnes` is group by year by season; `cv` and `given` are group by year.

    A year without rows is interpolated, or takes the nearest year's value at either end.
    """

    names: tuple[str, ...]
    tonnes: Array
    cv: Array
    given: NDArray[np.bool_]
    per_tonne: Array | None = None

    @classmethod
    def of(cls, tables: Tables, recipe: Recipe) -> Self:
        rows = tables[_TABLE] if _TABLE in tables else empty_table(_TABLE)
        rows = stock_rows(rows if recipe.diet.other_predators else rows[:0], recipe.stock)
        refuse(
            rows[rows["predator"].isin(recipe.consumption.predators)],
            "is also in `consumption.predators`, and would eat twice. Remove one",
        )
        groups = dict(list(rows.groupby("predator")))
        shape = (len(groups), len(recipe.span))
        tonnes, cv = np.zeros((*shape, len(recipe.seasons))), np.zeros(shape)
        given = np.zeros(shape, bool)
        for at, group in enumerate(groups.values()):
            yearly = _by_season(group, recipe).groupby(group["year"]).sum()
            for season, values in enumerate(yearly.to_numpy().T):
                tonnes[at, :, season] = np.interp(recipe.span, yearly.index, values)
            cv[at] = np.interp(
                recipe.span, yearly.index, group.groupby("year")["cv"].mean().fillna(0)
            )
            given[at] = np.isin(recipe.span, yearly.index)
        return cls(tuple(groups), tonnes, cv, given, _per_tonne(rows, recipe))

    def at_age(self, tonnes: Array, per_tonne: Array) -> Array:
        """(Tonnes, thousands) by year and age, in `tonnes` by group, year and season.

        A group without prey ages of its own takes the fish's `per_tonne`, by season.
        """
        if self.per_tonne is None:
            return np.einsum("gys,ska->kya", tonnes, per_tonne)
        own = self.per_tonne[:, None]
        return np.einsum("gys,gska->kya", tonnes, np.where(np.isnan(own), per_tonne, own))


def _per_tonne(rows: pd.DataFrame, recipe: Recipe) -> Array | None:
    if rows["prey_age"].isna().all():
        return None
    years = range(rows["year"].min(), rows["year"].max() + 1)
    return ConsumptionSeries.of(rows, years, range(recipe.ages[0], recipe.ages[1] + 1)).per_tonne


def _by_season(rows: pd.DataFrame, recipe: Recipe) -> pd.DataFrame:
    """A whole year's consumption is shared by the seasons' days, as is an unsurveyed season's."""
    days = recipe.season_days
    own = np.column_stack([rows["season"] == season for season in recipe.seasons])
    shares = np.where(own.any(axis=1, keepdims=True), own, days / days.sum())
    return pd.DataFrame(shares * rows[["eaten"]].to_numpy(float), rows.index)
