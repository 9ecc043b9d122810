"""Mean stomach contents by block, under any weighting of the tows."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from preystock.consumption.blocks import Block, block_grid, cells, diet_blocks
from preystock.consumption.recipe import Recipe
from preystock.consumption.stomachs import SUMS, mean_samples, tow_samples
from preystock.errors import InputError
from preystock.survey.design import Array, Positions, SurveyDesign, Tables
from preystock.survey.lookup import places
from preystock.survey.resampling import weighted_sums


class BlockMeans(NamedTuple):
    """A value for each block, and a last NaN for the years that belong to none."""

    contents_g: Array
    contents_power: Array
    diet_share: Array
    body_g: Array


@dataclass(frozen=True, eq=False)
class Diets:
    """The samples behind each block.

    `sums` takes a weight for each tow of the design, and then for each extra unit. These are the
    tows outside the design, resampled within their survey, and the precomputed means, resampled
    within their block; `extra_group` holds those groups.
    """

    blocks: list[Block]
    grid: Positions
    samples: pd.DataFrame
    sums: Callable[[Array], Array]
    extra_group: Positions

    @classmethod
    def of(cls, tables: Tables, recipe: Recipe, design: SurveyDesign) -> Self:
        tows, means = tow_samples(tables, recipe), mean_samples(tables, recipe)
        blocks = diet_blocks(tows, means, recipe)
        grid = block_grid(blocks, recipe)
        if len(means):
            wanted = np.array([block.source == "diet_means" for block in blocks])
            tows = pd.concat([tows, means[wanted[grid[cells(means, recipe)]]]], ignore_index=True)
        if not (tows["prey_g"] > 0).any():
            first, last = recipe.diet.years
            raise InputError(
                f"stomachs, column prey: no predator's stomach of {first}–{last} holds "
                f"{' or '.join(recipe.diet.prey)}. Check `stocks.{recipe.stock}.diet` and "
                "`consumption.predators`."
            )
        samples = tows.assign(block=grid[cells(tows, recipe)])
        unit, extra_group = _units(samples, design)
        shape = (len(blocks) + 1, len(design.tows) + len(extra_group))
        values = samples[SUMS].to_numpy(float).T
        sums = weighted_sums(samples["block"].to_numpy(), unit, values, shape)
        return cls(blocks, grid, samples, sums, extra_group)

    def means(self, tow_weights: Array, extra_weights: Array) -> BlockMeans:
        """A block none of whose samples has weight is NaN."""
        weights = np.concatenate([tow_weights, extra_weights])
        weight, contents, power, prey, body, body_weight = self.sums(weights)
        with np.errstate(invalid="ignore"):
            # Stomachs that are all empty have a share of zero, but no stomachs have none.
            share = np.where(contents > 0, prey / contents, 0 / weight)
            return BlockMeans(contents / weight, power / weight, share, body / body_weight)


def _units(samples: pd.DataFrame, design: SurveyDesign) -> tuple[Positions, Positions]:
    unit = places(samples["tow"], design.tows["tow"]).copy()
    extra = samples[unit < 0]
    is_mean = extra["tow"].isna()
    survey = extra.groupby(["year", "season"]).ngroup()
    group = survey.mask(is_mean, -1 - extra["block"])
    keys = pd.DataFrame({"group": group, "tow": extra["tow"], "year": extra["year"]})
    within = keys.groupby(["group", "tow", "year"], dropna=False).ngroup().to_numpy()
    unit[unit < 0] = len(design.tows) + within
    first = np.unique(within, return_index=True)[1]
    return unit, np.unique(group.to_numpy()[first], return_inverse=True)[1]
