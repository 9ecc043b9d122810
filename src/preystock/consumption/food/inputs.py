"""The surveys, their temperatures, and each predator's catches and stomachs by length class."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from preystock.config.consumption import Consumption
from preystock.config.food import Food
from preystock.config.survey import Survey
from preystock.consumption.by_size.lengths import CatchLengths, whole_cm
from preystock.consumption.by_size.measured import measured_catches, require_centimetres
from preystock.errors import InputError
from preystock.survey.catches import tow_catches
from preystock.survey.design import Array, Positions, SurveyDesign, Tables, survey_design
from preystock.survey.estimates import bottom_temperature

_SURVEY = ["year", "season"]
_NAMED_PREY = 8


@dataclass(frozen=True)
class FoodSettings:
    """The sections of the config that the estimate depends on."""

    survey: Survey
    consumption: Consumption
    food: Food
    seed: int = 1


@dataclass(frozen=True, eq=False)
class Catches:
    """The fish and kilograms in the sea that each catch stands for: 2 by catch by length class."""

    edges_cm: tuple[int, ...]
    tow: Positions
    amounts: Array
    notes: tuple[str, ...] = ()


def sampled_surveys(tables: Tables, settings: FoodSettings) -> tuple[SurveyDesign, pd.DataFrame]:
    """The surveys of the years with stomachs, and the prey items of each one's predators."""
    seasons, tows = list(settings.consumption.season_days), tables["tows"]
    items = tables["stomachs"]
    items = items[items["predator"].isin(settings.consumption.predators)]
    items = items[items["season"].isin(seasons)]
    tows = tows[tows["year"].isin(items["year"]) & tows["season"].isin(seasons)]
    if tows.merge(items[_SURVEY].drop_duplicates()).empty:
        raise InputError(
            "stomachs: none of `consumption.predators` is from a year and season that has tows. "
            "Check the predators' names and the seasons."
        )
    design = survey_design({**tables, "tows": tows}, settings.survey)
    surveys = design.surveys[_SURVEY].assign(
        survey=design.surveys.index, temperature_c=_temperatures(tables, design, items, settings)
    )
    groups = tables["prey_groups"].set_index("prey")["group"] if "prey_groups" in tables else {}
    items = items.drop(columns="bottom_temp_c").merge(surveys, on=_SURVEY)
    items["fish"] = items["stomach"].factorize()[0]
    items["contents_g"] = items.groupby("fish")["prey_weight_g"].transform("sum")
    items["group"] = items["prey"].map(groups).astype("str").fillna("other")
    design.surveys["temperature_c"] = surveys["temperature_c"]
    return design, items.assign(label=_labels(items, settings.food))


def _temperatures(
    tables: Tables, design: SurveyDesign, items: pd.DataFrame, settings: FoodSettings
) -> pd.Series:
    """From the config, or else the survey's tows, or else the hauls of the stomachs."""
    surveys = design.surveys[_SURVEY]
    hauls = items.drop_duplicates("tow").groupby(_SURVEY)["bottom_temp_c"].mean().reset_index()
    degrees = surveys["season"].map(settings.food.temperature_c).astype(float)
    for measured in (bottom_temperature(tables, settings.survey), hauls):
        degrees = degrees.fillna(surveys.merge(measured, "left", _SURVEY)["bottom_temp_c"])
    degrees = degrees.fillna(degrees.groupby(surveys["season"]).transform("mean"))
    if degrees.isna().any():
        raise InputError(
            f"tows, column bottom_temp_c: no {surveys['season'][degrees.isna()].iloc[0]} tow or "
            "stomach has a temperature, on which rations depend. Set `food.temperature_c`."
        )
    return degrees


def _labels(items: pd.DataFrame, food: Food) -> pd.Series:
    """The name under which each item is reported."""
    named = {name: label for label, names in food.prey.items() for name in names}
    if not named:
        heaviest = items.groupby("prey")["prey_weight_g"].sum().nlargest(_NAMED_PREY)
        named = {name: str(name).lower() for name in heaviest.index[heaviest > 0]}
    labels, group = items["prey"].map(named).astype("str"), items["group"]
    partly_named = group.isin(group[labels.notna()]) | group.isin(named.values())
    rest = group.mask(partly_named & ~group.str.startswith("other"), "other_" + group)
    return labels.fillna(rest)


def class_of(length_cm: pd.Series | Array, edges_cm: tuple[int, ...]) -> Positions:
    return np.searchsorted(edges_cm, whole_cm(length_cm), side="right")


def catches_by_class(
    tables: Tables, design: SurveyDesign, predator: str, items: pd.DataFrame, settings: FoodSettings
) -> Catches:
    """Without lengths in both the survey and the stomachs, all of a predator is one class."""
    raw, converted = (
        tow_catches(given, design, settings.survey, [predator])
        for given in ({k: v for k, v in tables.items() if k != "conversions"}, tables)
    )
    raised = np.array([converted.number[0], converted.weight_kg[0]]) * design.expansion
    raised /= settings.consumption.catchability.get(predator, 1.0)
    opened = items.dropna(subset="predator_length_cm")
    surveyed = tables["survey_lengths"]["species"] if "survey_lengths" in tables else pd.Series()
    if opened.empty or not (surveyed == predator).any():
        tow = np.flatnonzero(raised[0] > 0)
        note = (
            f"{predator} has no lengths in survey_lengths or none in stomachs, so its mean stomach "
            "stands for fish of every size. If big fish were opened more often, that is too much."
        )
        return Catches((), tow, raised[:, tow, None], (note,))

    place = "stomachs, column predator_length_cm"
    require_centimetres(opened["predator_length_cm"], opened["tow"], place, predator)
    own = measured_catches(tables, [predator])[predator]
    longest = int(whole_cm(own.rows["length_cm"]).max())
    caught = np.array([raw.number[0], raw.weight_kg[0]])
    lengths = CatchLengths.of(own, design, caught, raised, longest)
    cm, edges = np.arange(lengths.width, dtype=float), settings.food.length_edges_cm
    classes = class_of(cm, edges) == np.arange(len(edges) + 1)[:, None]
    amounts = [
        np.column_stack([lengths.by_catch(inside * per_fish) for inside in classes])
        for per_fish in (1.0, own.condition * own.curve.kg(cm))
    ]
    return Catches(edges, lengths.tow, np.array(amounts), own.notes)
