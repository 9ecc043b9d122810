"""Every predator's swept-area numbers at length."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from preystock.consumption.abundance import PredatorSurvey
from preystock.consumption.by_size.lengths import CatchLengths, whole_cm
from preystock.consumption.by_size.measured import Measured, measured_catches
from preystock.consumption.by_size.observations import Observations
from preystock.consumption.recipe import Recipe
from preystock.errors import InputError
from preystock.survey.catches import tow_catches
from preystock.survey.design import Tables
from preystock.survey.lookup import places

# Stomachs are from the survey's own fish, and inches or millimetres are further off than this.
_MOST_LENGTH_RATIO = 2.0


@dataclass(frozen=True, eq=False)
class PredatorLengths:
    """`catches` and `measured` are by place in `consumption.predators`.

    A predator without a diet has neither, and one with only mean diets needs no lengths.
    `density` is the converted catch in kg a km², by tow and predator.
    """

    catches: dict[int, CatchLengths]
    measured: dict[int, Measured]
    longest_cm: int
    density: pd.DataFrame

    @classmethod
    def of(cls, tables: Tables, recipe: Recipe, survey: PredatorSurvey, seen: Observations) -> Self:
        names, design = recipe.consumption.predators, survey.design
        sized = [at for at, source in enumerate(seen.source) if source == "stomachs"]
        found = measured_catches(_up_to(tables, recipe.span[-1]), [names[at] for at in sized])
        measured = {at: found[names[at]] for at in sized}
        opened = dict(list(seen.rows["cm"].groupby(seen.rows["p"])))
        longest = {at: whole_cm(own.rows["length_cm"]).max() for at, own in measured.items()}
        longest_cm = int(max(*longest.values(), seen.rows["cm"].max()))

        unconverted = {name: rows for name, rows in tables.items() if name != "conversions"}
        raw, converted = tow_catches(unconverted, design, recipe.survey, names), survey.catches
        catches = {}
        for at, lengths in opened.items():
            raised = np.array([converted.number[at], converted.weight_kg[at]]) * design.expansion
            raised /= recipe.consumption.catchability.get(names[at], 1.0)
            if at in measured:
                _require_the_same_unit(names[at], lengths, measured[at].rows["length_cm"])
                caught = np.array([raw.number[at], raw.weight_kg[at]])
                own_longest = int(max(longest[at], lengths.max()))
                found_lengths = CatchLengths.of(measured[at], design, caught, raised, own_longest)
            else:
                found_lengths = CatchLengths.alike(design, raised, int(lengths.iloc[0]))
            catches[at] = found_lengths
        density = pd.DataFrame((converted.weight_kg / design.swept_km2).T, design.tows["tow"])
        return cls(catches, measured, longest_cm, density)


def _up_to(tables: Tables, year: int) -> Tables:
    """Without the later years' lengths, which a retrospective peel must not see."""
    if "survey_lengths" not in tables:
        return tables
    lengths, tows = tables["survey_lengths"], tables["tows"]
    later = places(lengths["tow"], tows["tow"][tows["year"] > year]) >= 0
    return {**tables, "survey_lengths": lengths[~later]}


def _require_the_same_unit(name: str, opened: pd.Series, measured: pd.Series) -> None:
    middle, low, high = opened.median(), measured.quantile(0.25), measured.max()
    if not low / _MOST_LENGTH_RATIO <= middle <= high * _MOST_LENGTH_RATIO:
        raise InputError(
            f"stomachs, column predator_length_cm: the median {name} is {middle:g} cm long, but "
            f"most of those in survey_lengths are {low:g} to {high:g} cm. Give both in cm."
        )
