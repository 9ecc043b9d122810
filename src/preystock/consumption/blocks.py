"""The spans of years over which each predator's stomachs are averaged, season by season."""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np
import pandas as pd

from preystock.config.consumption import StockDiet
from preystock.consumption.recipe import Recipe
from preystock.survey.design import Positions
from preystock.survey.lookup import places


@dataclass(frozen=True)
class Block:
    """`source` is `stomachs`, `diet_means` or `none`; `pooled` counts the blocks joined in it."""

    predator: str
    season: str
    first_year: int
    last_year: int
    source: str
    stomachs: int
    prey_tows: int
    pooled: int = 1


def diet_blocks(tows: pd.DataFrame, means: pd.DataFrame, recipe: Recipe) -> list[Block]:
    """Lay blocks from the first year on, then pool the sparse ones.

    A block uses the precomputed means only if it has no raw stomachs.
    """
    raw = _on_grid(tows, tows["stomachs"], recipe)
    prey_tows = _on_grid(tows, tows["with_prey"] > 0, recipe)
    averaged = _on_grid(means, means["stomachs"], recipe) if len(means) else 0 * raw
    first, last = recipe.diet.years
    blocks = []
    for (p, predator), (s, season) in product(
        enumerate(recipe.consumption.predators), enumerate(recipe.seasons)
    ):
        width = recipe.diet.predator_block_years.get(predator, recipe.diet.block_years)
        series = []
        for start in range(first, last + 1, width):
            at = (p, slice(start - recipe.span[0], start + width - recipe.span[0]), s)
            counts = {"stomachs": raw[at].sum(), "diet_means": averaged[at].sum()}
            source = next((name for name, count in counts.items() if count), "none")
            years = (start, min(start + width - 1, last))
            sizes = (counts.get(source, 0), prey_tows[at].sum())
            series.append(Block(predator, season, *years, source, *sizes))
        blocks += _pool(series, recipe.diet)
    return blocks


def block_grid(blocks: list[Block], recipe: Recipe) -> Positions:
    """The block of each predator, year and season; -1 outside the years of the stomachs."""
    predators, span = recipe.consumption.predators, recipe.span
    grid = np.full((len(predators), len(span), len(recipe.seasons)), -1)
    for at, block in enumerate(blocks):
        years = slice(span.index(block.first_year), span.index(block.last_year) + 1)
        grid[predators.index(block.predator), years, recipe.seasons.index(block.season)] = at
    return grid


def cells(samples: pd.DataFrame, recipe: Recipe) -> tuple[Positions, Positions, Positions]:
    """Each sample's place on the axes predator, year and season."""
    return (
        places(samples["predator"], pd.Index(recipe.consumption.predators)),
        samples["year"].to_numpy(np.intp) - recipe.span[0],
        places(samples["season"], pd.Index(recipe.seasons)),
    )


def _on_grid(samples: pd.DataFrame, counts: pd.Series, recipe: Recipe) -> Positions:
    grid = np.zeros_like(block_grid([], recipe))
    np.add.at(grid, cells(samples, recipe), counts.to_numpy(np.intp))
    return grid


def _pool(series: list[Block], diet: StockDiet) -> list[Block]:
    """Join a sparse block to the next of its source; a last one joins the one before.

    A block without stomachs stays as it is, so that pooling never hides a gap.
    """

    def is_sparse(block: Block) -> bool:
        few_tows = block.source == "stomachs" and block.prey_tows < diet.min_prey_tows
        return block.source != "none" and (few_tows or block.stomachs < diet.min_stomachs)

    for _ in ("forwards", "backwards"):
        joined = series[:1]
        for block in series[1:]:
            if is_sparse(joined[-1]) and joined[-1].source == block.source:
                joined[-1] = _join(joined[-1], block)
            else:
                joined.append(block)
        series = joined[::-1]
    return series


def _join(one: Block, other: Block) -> Block:
    return replace(
        one,
        first_year=min(one.first_year, other.first_year),
        last_year=max(one.last_year, other.last_year),
        stomachs=one.stomachs + other.stomachs,
        prey_tows=one.prey_tows + other.prey_tows,
        pooled=one.pooled + other.pooled,
    )
