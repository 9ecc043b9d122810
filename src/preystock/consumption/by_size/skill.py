"""The diet model against block means, on tows that neither has seen."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from preystock.consumption.blocks import block_grid, diet_blocks
from preystock.consumption.by_size.totals import SizeConsumption
from preystock.consumption.recipe import Recipe
from preystock.estimation.tweedie import fit_tweedie, tweedie_deviance
from preystock.seeds import generator
from preystock.survey.design import Array, Positions

# A block mean of zero would make the deviance of the first prey found there infinite.
_FLOOR = 0.05
_COLUMNS = [
    *("predator", "stomachs", "stomachs_with_prey", "deviance", "block_deviance"),
    *("joined_block_deviance", "deviance_ratio", "joined_deviance_ratio", "predicted_over_seen"),
]


def held_out_skill(eaten: SizeConsumption) -> pd.DataFrame:
    """Each predator's Tweedie deviance over folds of whole tows. Every fold is smoothed anew.

    Blocks have their configured widths; joined blocks also follow `min_stomachs` and
    `min_prey_tows`. A predator with the prey in under two tows cannot be judged.
    """
    recipe, model, settings = eaten.recipe, eaten.diet, eaten.recipe.consumption.by_size
    rows, amounts = model.rows, model.amounts
    tow = rows["tow"].factorize(sort=True)[0]
    fed = np.unique(tow[(amounts.value > 0) & (tow >= 0)])
    if min(settings.folds, len(fed)) < 2:
        return pd.DataFrame(columns=_COLUMNS)
    # Tows with the prey are dealt out first, so that no fold holds them all.
    order = generator(recipe.seed, "diet folds").permutation(tow.max() + 1)
    order = order[np.argsort(~np.isin(order, fed), kind="stable")]
    fold = np.where(tow < 0, -1, np.argsort(order)[tow] % settings.folds)
    blocks = [
        _blocks(rows, one) for one in (recipe.with_diet(min_stomachs=0, min_prey_tows=0), recipe)
    ]
    predicted = np.ones((3, len(rows)))
    for number in range(settings.folds):
        out = fold == number
        fitted = fit_tweedie(amounts.only(~out), model.fit.design.terms, settings.power, model.fit)
        predicted[0, out] = fitted.mean(amounts.only(out))
        for at, block in enumerate(blocks, 1):
            predicted[at, out] = _block_means(amounts.value, block, amounts.group, ~out)[out]

    deviances = dict(
        zip(_COLUMNS[3:6], tweedie_deviance(amounts.value, predicted, settings.power), strict=True)
    )
    scored = rows[["predator", "tow"]].assign(
        stomachs=1, stomachs_with_prey=amounts.value > 0, seen=amounts.value, **deviances
    )
    scored = scored.assign(predicted=predicted[0])[fold >= 0]
    judged = scored[scored["seen"] > 0].groupby("predator")["tow"].nunique() > 1
    table = scored.drop(columns="tow").groupby("predator").sum().loc[judged.index[judged]]
    return table.reset_index().assign(
        deviance_ratio=lambda t: t["deviance"] / t["block_deviance"],
        joined_deviance_ratio=lambda t: t["deviance"] / t["joined_block_deviance"],
        predicted_over_seen=lambda t: t["predicted"] / t["seen"],
    )[_COLUMNS]


def _blocks(rows: pd.DataFrame, recipe: Recipe) -> Positions:
    fish = rows.assign(stomachs=1, with_prey=rows["prey_g"] > 0)
    key = ["predator", "year", "season", "tow"]
    tows = fish.groupby(key, as_index=False)[["stomachs", "with_prey"]].sum()
    grid = block_grid(diet_blocks(tows, pd.DataFrame(), recipe), recipe)
    return grid[rows["p"], rows["y"], rows["s"]]


def _block_means(
    grams: Array, block: Positions, predator: Positions, kept: NDArray[np.bool_]
) -> Array:
    """For every stomach, its block's mean among those `kept`, or else its predator's."""

    def means(group: Positions) -> Array:
        with np.errstate(invalid="ignore"):
            return (np.bincount(group, grams * kept) / np.bincount(group, kept))[group]

    overall = means(predator)
    overall = np.where(overall > 0, overall, _FLOOR * grams[kept].mean())
    own = means(block)
    return np.where(np.isnan(own), overall, np.maximum(own, _FLOOR * overall))
