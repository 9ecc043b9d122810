"""Which tows count, and how much sea floor each one stands for."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from preystock.config.seasons import in_calendar_order
from preystock.config.survey import Survey
from preystock.errors import InputError
from preystock.words import name_some as name_some

Array = NDArray[np.float64]
Positions = NDArray[np.intp]
Tables = Mapping[str, pd.DataFrame]
"""Input tables by name, as `preystock.tables.read_table` returns them."""


@dataclass(frozen=True, eq=False)
class SurveyDesign:
    """A stratified design. A survey is one year and season, and its tows lie together.

    The arrays have a value for each row of `tows`: its row of `surveys`, the area that it stands
    for, the area that it swept, and the group of tows within which its variance is measured.
    """

    tows: pd.DataFrame
    surveys: pd.DataFrame
    survey: Positions
    area_km2: Array
    swept_km2: Array
    variance_group: Positions

    @property
    def expansion(self) -> Array:
        """What a tow's catch is multiplied by in a swept-area total."""
        return self.area_km2 / self.swept_km2

    def total(self, values: Array) -> Array:
        """Sum the last axis, which runs over tows, within each survey."""
        return np.add.reduceat(values, self._survey_starts, axis=-1)

    def variance(self, values: Array) -> Array:
        """The sampling variance of `total(values)`; NaN if no tow of the survey has a partner."""
        first, size, survey_starts = self._groups
        mean = np.add.reduceat(values, first, axis=-1) / size
        squares = np.add.reduceat((values - np.repeat(mean, size, axis=-1)) ** 2, first, axis=-1)
        variance = np.add.reduceat(squares * size / np.maximum(size - 1, 1), survey_starts, axis=-1)
        return np.where(np.maximum.reduceat(size, survey_starts) > 1, variance, np.nan)

    @cached_property
    def _survey_starts(self) -> Positions:
        return starts(self.survey)

    @cached_property
    def _groups(self) -> tuple[Positions, Positions, Positions]:
        """Each variance group's first tow and size, and each survey's first group."""
        first = starts(self.variance_group)
        return first, np.bincount(self.variance_group), starts(self.survey[first])


def starts(group: Positions) -> Positions:
    """Where each run of equal values begins."""
    return np.flatnonzero(np.diff(group, prepend=-1))


def survey_design(tables: Tables, settings: Survey) -> SurveyDesign:
    """Lay out the tows that lie in the configured strata."""
    strata = _strata_in_use(tables, settings)
    tows = tables["tows"].merge(strata, on="stratum")
    if tows.empty:
        raise InputError("tows: none lies in the strata in use. Check the `survey` settings.")
    tows["season_order"] = tows["season"].map(in_calendar_order(tows["season"].unique()).index)
    tows = tows.sort_values(["year", "season_order", "stratum_order", "tow"], ignore_index=True)
    survey = tows.groupby(["year", "season_order"]).ngroup().to_numpy()
    cell = tows.groupby([survey, "stratum_order"]).ngroup().to_numpy()
    tows_in_cell = np.bincount(cell)[cell]
    area = tows["area_km2"].to_numpy() / tows_in_cell

    surveys = tows.loc[starts(survey), ["year", "season"]].reset_index(drop=True)
    surveys["tows"] = np.bincount(survey)
    surveys["area_km2"] = np.bincount(survey, area)
    surveys["whole_area_km2"] = strata["area_km2"].sum()
    surveys["area_share"] = surveys["area_km2"] / surveys["whole_area_km2"]
    surveys["unsampled_strata"] = len(strata) - np.bincount(survey[starts(cell)])
    surveys["single_tow_strata"] = np.bincount(survey, tows_in_cell == 1).astype(int)
    if settings.unsampled_strata == "expand":
        area = area / surveys["area_share"].to_numpy()[survey]
    group = collapse(cell, survey) if settings.single_tow_strata == "collapse" else cell
    return SurveyDesign(tows, surveys, survey, area, _swept_areas(tows, settings), group)


def collapse(cell: Positions, survey: Positions) -> Positions:
    """Join each single-tow stratum to the next of its survey; the last joins the one before."""
    sizes, surveys = np.bincount(cell).tolist(), survey[starts(cell)].tolist()
    groups = np.empty(len(sizes), np.intp)
    group, held = -1, 0
    for at, size in enumerate(sizes):
        is_first = at == 0 or surveys[at] != surveys[at - 1]
        is_last = at + 1 == len(sizes) or surveys[at] != surveys[at + 1]
        if is_first or (held > 1 and not (is_last and size == 1)):
            group, held = group + 1, 0
        groups[at] = group
        held += size
    return groups[cell]


def _strata_in_use(tables: Tables, settings: Survey) -> pd.DataFrame:
    strata, tows = tables["strata"], tables["tows"]
    unknown = tows[~tows["stratum"].isin([*strata["stratum"], *settings.leave_out_strata])]
    if len(unknown):
        raise InputError(
            f"tows, column stratum: strata has no area for stratum {name_some(unknown['stratum'])} "
            f"(first at tow {unknown['tow'].iloc[0]}). Add it to strata, or list it under "
            "`survey.leave_out_strata`."
        )
    if settings.regions is not None:
        if absent := sorted(set(settings.regions) - set(strata["region"])):
            raise InputError(
                f"strata, column region: no stratum lies in {name_some(absent)}. Correct "
                "`survey.regions`, or set it to null to use every stratum."
            )
        strata = strata[strata["region"].isin(settings.regions)]
    strata = strata[~strata["stratum"].isin(settings.leave_out_strata)]
    # Strata that follow each other in this order are taken to be neighbours.
    strata = strata.assign(digits=strata["stratum"].str.len())
    strata = strata.sort_values(["region", "digits", "stratum"])
    return strata[["stratum", "area_km2", "region"]].assign(stratum_order=range(len(strata)))


def _swept_areas(tows: pd.DataFrame, settings: Survey) -> Array:
    swept = tows["swept_area_km2"].to_numpy(float)
    if np.isnan(swept).all() and settings.tow_area_km2 is not None:
        return np.full(len(tows), settings.tow_area_km2)
    if not (swept > 0).all():
        raise InputError(
            f"tows, column swept_area_km2: tow {name_some(tows['tow'][~(swept > 0)])} has no "
            "positive area. Give every tow one, or drop the column and set `survey.tow_area_km2`."
        )
    return swept
