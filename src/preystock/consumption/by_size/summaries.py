"""Consumption by size as tables, and what its user should be warned of."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from preystock.consumption.by_size.errors import SOURCES, Errors
from preystock.consumption.by_size.observations import Observations
from preystock.consumption.by_size.predators import PredatorLengths
from preystock.consumption.by_size.samples import SizeSamples
from preystock.consumption.by_size.totals import SizeConsumption
from preystock.consumption.recipe import Recipe
from preystock.survey.design import Array, Positions
from preystock.survey.estimates import long_table

# It is said if more of what is eaten rests on lengths or strata that gave no stomachs.
_MOST_EXTRAPOLATED = 0.25


def axes(eaten: SizeConsumption, more: int = 0) -> dict[str, np.ndarray]:
    """Predator, year and season for `long_table`, before this many further axes."""
    recipe = eaten.recipe
    values = {
        "predator": recipe.consumption.predators,
        "year": recipe.span,
        "season": recipe.seasons,
    }
    return {
        name: np.reshape(list(items), (-1, *[1] * (more + 2 - at)))
        for at, (name, items) in enumerate(values.items())
    }


def sources(eaten: SizeConsumption) -> np.ndarray:
    """Where each estimate comes from, or why there is none."""
    own = np.array(eaten.seen.source)[:, None, None]
    reasons = {
        "no survey": eaten.survey.area_share == 0,
        "no catch": eaten.uncaught,
        "no stomachs": own == "none",
        "predicted": eaten.stomachs == 0,
    }
    return np.select([*reasons.values()], [*reasons], own)


def by_predator(samples: SizeSamples, year_used: NDArray[np.bool_]) -> pd.DataFrame:
    """The rows of `consumption.csv`. Weights are means over all the fish in the sea."""
    eaten, contents = samples.eaten, samples.contents
    daily = eaten.tonnes_per_gram * 1e6 / eaten.recipe.season_days
    with np.errstate(invalid="ignore", divide="ignore"):
        columns = {
            "consumption_t": eaten.tonnes,
            "source": sources(eaten),
            "year_used": year_used[:, None],
            "abundance_millions": contents.number / 1e6,
            "biomass_t": contents.biomass_kg / 1e3,
            "bottom_temp_c": eaten.temperature_c,
            "stomach_weight_g": contents.contents_g / contents.number,
            "diet_share": eaten.held_g() / contents.contents_power,
            "daily_ration_g": daily * contents.contents_power / contents.number,
            "per_capita_g": 1e6 * eaten.tonnes / contents.number,
        }
    return long_table(axes(eaten) | columns)


def classes(eaten: SizeConsumption) -> tuple[Positions, Array]:
    """Each length class's first centimetre, and a matrix that sums centimetres into classes."""
    width, cm = eaten.recipe.consumption.by_size.length_class_cm, eaten.lengths.longest_cm + 1
    into = np.eye(-(-cm // width))[np.arange(cm) // width]
    return width * np.arange(into.shape[1]), into


def numbers_by_cm(eaten: SizeConsumption) -> Array:
    """Swept-area numbers by predator, year, season and centimetre."""
    numbers = np.zeros(eaten.held.by_cm.shape)
    for at, catches in eaten.lengths.catches.items():
        numbers[at, :, : catches.width] = catches.at_length()
    return eaten.on_grid(numbers)


def by_length(eaten: SizeConsumption) -> pd.DataFrame:
    """The table `consumption_by_size.csv`. A class holds its first length, and not its last.

    A predator with only mean diets has one class of all lengths. Classes without fish have no row.
    """
    first, into = classes(eaten)
    width, rows = eaten.recipe.consumption.by_size.length_class_cm, eaten.seen.rows
    stomachs = np.zeros(eaten.tonnes_by_cm.shape)
    np.add.at(stomachs, (rows["p"], rows["y"], rows["s"], rows["cm"]), rows["count"])
    sized = (np.array(eaten.seen.source) == "stomachs")[:, None, None, None]
    table = long_table(
        axes(eaten, 1)
        | {
            "length_from_cm": np.where(sized, first, 0),
            "length_to_cm": np.where(sized, first, first[-1]) + width,
            "consumption_t": eaten.tonnes_by_cm @ into,
            "abundance_millions": numbers_by_cm(eaten) @ into / 1e6,
            "stomachs": (stomachs @ into).astype(int),
            "extrapolated_t": _extrapolated(eaten) @ into,
            "source": sources(eaten)[..., None],
        }
    )
    return table[table["abundance_millions"] > 0].reset_index(drop=True)


def _extrapolated(eaten: SizeConsumption) -> Array:
    """`tonnes_by_cm`, for the lengths beyond those of a predator's stomachs only."""
    sampled = eaten.diet.sampled_cm.reindex(range(len(eaten.tonnes))).to_numpy()
    cm = np.arange(eaten.tonnes_by_cm.shape[-1])
    beyond = (cm < sampled[:, :1]) | (cm > sampled[:, 1:])
    return eaten.tonnes_by_cm * beyond[:, None, None]


def by_year(errors: Errors, year_source: np.ndarray) -> pd.DataFrame:
    """The surveyed predators' yearly total, and the SD of its logarithm from each source."""
    eaten, weights = errors.eaten, errors.by_year(each=False)
    variances = {name: errors.covariance(weights, (name,)).diagonal() for name in SOURCES}
    table = pd.DataFrame(
        {
            "year": eaten.recipe.span,
            "source": year_source,
            "consumption_t": np.nansum(eaten.tonnes, axis=(0, 2)),
            "log_sd": np.sqrt(sum(variances.values())),
            **{f"{name}_sd": np.sqrt(variance) for name, variance in variances.items()},
        }
    )
    return table[np.isin(year_source, ("stomachs", "predicted"))].reset_index(drop=True)


def length_sources(errors: Errors) -> pd.DataFrame:
    """For each predator with stomachs: where its lengths come from, and how well they hold."""
    eaten, trial, rows = errors.eaten, errors.lengths, []
    tonnes, beyond = np.nan_to_num(eaten.tonnes), np.nansum(_extrapolated(eaten), axis=(1, 2, 3))
    for at in eaten.lengths.measured:
        catches, total = eaten.lengths.catches[at], tonnes[at].sum() or np.nan
        row = {
            "predator": eaten.recipe.consumption.predators[at],
            "catches": len(catches.tow),
            "measured_catches": catches.measured.sum(),
            "strata": len(np.unique(eaten.stratum[catches.tow])),
            "measured_strata": len(np.unique(eaten.stratum[catches.tow[catches.measured]])),
            "estimated_share": (tonnes[at] * trial.estimated_share[at]).sum() / total,
            "shortest_stomach_cm": eaten.diet.sampled_cm.at[at, "min"],
            "longest_stomach_cm": eaten.diet.sampled_cm.at[at, "max"],
            "extrapolated_share": beyond[at] / total,
        }
        for name, found in (("years", trial.years.get(at)), ("strata", trial.strata.get(at))):
            row[f"{name}_left_out_ratio"] = found.ratio if found else np.nan
            row[f"{name}_left_out_sd"] = found.sd if found else np.nan
        rows.append(row)
    return pd.DataFrame(rows)


def input_warnings(recipe: Recipe, seen: Observations, lengths: PredatorLengths) -> Iterator[str]:
    """The `warnings` that need no fit."""
    yield from seen.notes
    for key, usual in (("diet_weighting", "plain"), ("scaling", "numbers")):
        if recipe.diet.method == "by_size" and getattr(recipe.consumption, key) != usual:
            yield f"`consumption.{key}` changes only the pooled method, and not `by_size`."
    for measured in lengths.measured.values():
        yield from measured.notes
    for name, source in zip(recipe.consumption.predators, seen.source, strict=True):
        if source == "none":
            yield f"{name} has no stomachs, so what it eats is left out."


def warnings(samples: SizeSamples) -> Iterator[str]:
    """What the estimate leaves out, or had to assume."""
    eaten, names = samples.eaten, samples.recipe.consumption.predators
    yield from input_warnings(samples.recipe, eaten.seen, eaten.lengths)
    rows, in_tows = eaten.diet.rows, eaten.held.by_tow.sum(axis=0)
    unsampled = in_tows[~np.isin(eaten.stratum, rows["k"])].sum() / in_tows.sum()
    if unsampled > _MOST_EXTRAPOLATED and rows["stratum"].notna().any():
        yield f"{unsampled:.0%} of the consumption is extrapolated to strata without any stomachs."
    beyond, total = np.nansum(_extrapolated(eaten), axis=(1, 2, 3)), np.nansum(eaten.tonnes, (1, 2))
    for at, name in enumerate(names):
        if beyond[at] > _MOST_EXTRAPOLATED * total[at]:
            low, high = eaten.diet.sampled_cm.loc[at]
            yield (
                f"{name} has stomachs only from {low} to {high} cm, so "
                f"{beyond[at] / total[at]:.0%} of what it eats is extrapolated "
                f"({beyond[at] / total.sum():.1%} of all consumption)."
            )
