"""Catches by species and tow, converted to the standard gear, with blanks resolved."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from preystock.config.survey import Survey
from preystock.errors import InputError
from preystock.survey.conversions import TWO_FACTORS, Match, matches, overlaps, same_factors
from preystock.survey.design import Array, Positions, SurveyDesign, Tables, name_some
from preystock.survey.lookup import places

# A lighter catch may be written as 0 by a survey that weighs to the kilogram.
_ROUNDS_TO_ZERO_KG = 0.5
_SMALL_FISH_KG = 0.05


@dataclass(frozen=True, eq=False)
class Calibration:
    """A conversion factor that has an error, and the catches that it multiplied."""

    species: int
    tows: Positions
    factor: tuple[str, float, float]
    number_cv: float
    weight_cv: float


@dataclass(frozen=True, eq=False)
class TowCatches:
    """Arrays are species by tow, in the order of the design's tows."""

    species: tuple[str, ...]
    number: Array
    weight_kg: Array
    had_blank: NDArray[np.bool_]
    calibrations: tuple[Calibration, ...]
    had_false_zero: NDArray[np.bool_] | None = None


def tow_catches(
    tables: Tables, design: SurveyDesign, settings: Survey, species: Sequence[str] | None = None
) -> TowCatches:
    """Convert each row of `survey_catch`, then sum the sexes. By default, take every species."""
    rows = tables["survey_catch"]
    rows_of = rows.groupby("species").indices
    names = tuple(sorted(rows_of) if species is None else species)
    if absent := [name for name in names if name not in rows_of]:
        raise InputError(
            f"survey_catch, column species: {name_some(absent)} never occurs. Correct the name "
            "in the config, or add its catches."
        )
    tow = _tow_positions(tables, design)
    amounts = rows[["number", "weight_kg"]].to_numpy(float)
    doubtful = false_zeros(rows)
    if settings.false_zeros == "blank":
        amounts = np.where(doubtful, np.nan, amounts)
    conversions = _conversions(tables, design, names)

    totals = np.zeros((2, len(names), len(design.tows)))
    had_blank, had_false_zero = np.zeros(totals.shape, bool)
    for at, name in enumerate(names):
        own = rows_of[name][tow[rows_of[name]] >= 0]
        caught = _convert(amounts[own], tow[own], conversions[name], settings.round_numbers)
        had_blank[at, tow[own][np.isnan(caught).any(axis=1)]] = True
        had_false_zero[at, tow[own][doubtful[own].any(axis=1)]] = True
        if settings.missing_catch == "impute":
            caught = _impute(caught, design.survey[tow[own]])
        totals[:, at] = [np.bincount(tow[own], column, len(design.tows)) for column in caught.T]
    if settings.missing_catch == "zero":
        totals = np.nan_to_num(totals)
    calibrations = tuple(_calibrations(conversions, totals[0] + totals[1] > 0))
    return TowCatches(names, totals[0], totals[1], had_blank, calibrations, had_false_zero)


def false_zeros(rows: pd.DataFrame) -> NDArray[np.bool_]:
    """For each row of `survey_catch`: is its number, and its weight, a 0 that the other denies?"""
    number, weight = rows[["number", "weight_kg"]].to_numpy(float).T
    unweighed = (weight == 0) & (number > 0)
    if unweighed.any():
        fish_kg = rows["weight_kg"].where(weight > 0) / rows["number"].where(number > 0)
        usual_kg = fish_kg.groupby(rows["species"]).transform("median").fillna(_SMALL_FISH_KG)
        unweighed &= number * usual_kg.to_numpy() >= _ROUNDS_TO_ZERO_KG
    return np.column_stack([(number == 0) & (weight > 0), unweighed])


def _tow_positions(tables: Tables, design: SurveyDesign) -> Positions:
    """Each catch's place among the design's tows, or -1 if its tow is outside the design."""
    codes, names = tables["survey_catch"]["tow"].factorize()
    place = places(names, design.tows["tow"])
    outside = names[place < 0]
    if len(unknown := outside[places(outside, tables["tows"]["tow"]) < 0]):
        raise InputError(
            f"survey_catch, column tow: {name_some(list(unknown))} is not in tows. "
            "Add the tow there, or remove its catches."
        )
    return place[codes]


def _conversions(
    tables: Tables, design: SurveyDesign, species: Sequence[str]
) -> dict[str, list[Match]]:
    """Each species' rows, with a tow left to the first row of a step that matches it."""
    found: dict[str, list[Match]] = {name: [] for name in species}
    if "conversions" not in tables:
        return found
    rows, unconverted = tables["conversions"], ~design.tows["converted"].to_numpy(bool)
    own = matches(rows[rows["species"].isin(species)], design.tows)
    steps = [(row, applies & unconverted) for row, applies in own]
    for one, other, said in overlaps(steps, design.tows):
        if not same_factors(one, other):
            raise InputError(f"conversions: {said}, {TWO_FACTORS}")
    done: dict[tuple[str, str], NDArray[np.bool_]] = {}
    for row, applies in steps:
        earlier = done.get((row.conversion, row.species), np.zeros_like(applies))
        found[row.species].append((row, applies & ~earlier))
        done[row.conversion, row.species] = earlier | applies
    return found


def _convert(caught: Array, tow: Positions, steps: list[Match], rounded: bool) -> Array:
    caught = caught.copy()
    for row, applies in steps:
        changed = applies[tow]
        caught[changed] *= (row.number_factor, row.weight_factor)
        if rounded:
            # A factor written to ten digits must not tip an exact half either way.
            caught[changed, 0] = caught[changed, 0].round(5).round()
    return caught


def _impute(caught: Array, survey: Positions) -> Array:
    """Fill a blank from the mean fish weight or, failing that, the species' mean catch.

    The means are those of the same survey if it has any, otherwise of all surveys. A species that
    is never counted, or never weighed, stays blank.
    """
    if not np.isnan(caught).any():
        return caught
    number, weight = caught.T
    both = (number > 0) & (weight > 0)
    with np.errstate(invalid="ignore", divide="ignore"):
        fish_kg = _mean(weight, both, survey) / _mean(number, both, survey)
        filled = np.where(np.isnan(caught), np.c_[weight / fish_kg, number * fish_kg], caught)
        usual = np.column_stack([_mean(column, column > 0, survey) for column in filled.T])
    return np.where(np.isnan(filled), usual, filled)


def _mean(values: Array, known: NDArray[np.bool_], survey: Positions) -> Array:
    sums, counts = np.bincount(survey, np.where(known, values, 0)), np.bincount(survey, known)
    return np.where(counts > 0, sums / counts, sums.sum() / counts.sum())[survey]


def _calibrations(
    conversions: dict[str, list[Match]], present: NDArray[np.bool_]
) -> Iterator[Calibration]:
    for at, steps in enumerate(conversions.values()):
        for row, applies in steps:
            number_cv, weight_cv = np.nan_to_num([row.number_cv, row.weight_cv])
            tows = np.flatnonzero(applies & present[at])
            if len(tows) and number_cv + weight_cv > 0:
                factor = (row.conversion, row.number_factor, row.weight_factor)
                yield Calibration(at, tows, factor, number_cv, weight_cv)
