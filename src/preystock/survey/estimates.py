"""Stratified means, swept-area totals and bottom temperature, with what weakens each one."""

from collections.abc import Callable, Mapping
from itertools import compress
from typing import Any

import numpy as np
import pandas as pd

from preystock.config.survey import Survey
from preystock.survey.catches import TowCatches, tow_catches
from preystock.survey.design import Array, SurveyDesign, Tables, starts, survey_design

_FLAGS = {
    "unsampled_strata": "unsampled strata",
    "single_tow_strata": "single-tow strata",
    "blank_catches": "blank catches",
    "false_zeros": "false zeros",
}


def swept_area(tables: Tables, settings: Survey) -> pd.DataFrame:
    """Every species' mean catch, numbers and biomass in every survey, with standard errors.

    It reads `strata`, `tows`, `survey_catch` and, if present, `conversions`.
    """
    design = survey_design(tables, settings)
    frame = _estimates(design, tow_catches(tables, design, settings))
    raised = (frame[list(_FLAGS)].to_numpy() > 0).tolist()
    flags = ["; ".join(compress(_FLAGS.values(), row)) for row in raised]
    # Columns keep the places that they had in earlier releases.
    frame.insert(frame.columns.get_loc("false_zeros"), "flags", flags)
    return frame


def swept_area_by_region(tables: Tables, settings: Survey) -> pd.DataFrame:
    """`swept_area` for each region that has tows; strata without a region are in `other`."""
    tows = survey_design(tables, settings).tows
    strata = tables["strata"]
    labelled = {**tables, "strata": strata.assign(region=_or_other(strata["region"]))}
    frames = {
        region: swept_area(labelled, settings.model_copy(update={"regions": (region,)}))
        for region in _or_other(tows["region"]).unique()
    }
    return pd.concat(frames, names=["region"]).reset_index("region").reset_index(drop=True)


def _or_other(region: pd.Series) -> pd.Series:
    return region.astype(object).fillna("other")


def _estimates(design: SurveyDesign, catches: TowCatches) -> pd.DataFrame:
    share = design.area_km2 / design.total(design.area_km2)[design.survey]
    to_tonnes = design.expansion / 1e3
    contributions = {
        ("abundance_millions", "abundance_se_millions"): (catches.number, design.expansion / 1e6),
        ("biomass_t", "biomass_se_t"): (catches.weight_kg, to_tonnes),
        ("number_per_tow", "number_per_tow_se"): (catches.number, share),
        ("kg_per_tow", "kg_per_tow_se"): (catches.weight_kg, share),
    }

    def each_species(summary: Callable[[Array], Array], caught: Array, factor: Array) -> Array:
        # One at a time, since arrays of every species and tow outgrow the processor's cache.
        return np.reshape([summary(row * factor) for row in caught], (-1, len(design.surveys)))

    surveys = design.surveys.to_dict("series")
    columns = {"species": np.array(catches.species)[:, None]}
    columns |= {name: surveys.pop(name) for name in ("year", "season")}
    for (estimate, error), parts in contributions.items():
        columns[estimate] = each_species(design.total, *parts)
        columns[error] = np.sqrt(each_species(design.variance, *parts))
    first = starts(design.survey)
    columns |= surveys | {"blank_catches": np.add.reduceat(catches.had_blank, first, -1, float)}
    largest = each_species(lambda t: np.maximum.reduceat(t, first), catches.weight_kg, to_tonnes)
    with np.errstate(invalid="ignore"):
        columns["largest_tow_share"] = largest / columns["biomass_t"]
    if catches.had_false_zero is not None:
        columns["false_zeros"] = np.add.reduceat(catches.had_false_zero, first, -1, float)
    return long_table(columns)


def long_table(columns: Mapping[str, Any]) -> pd.DataFrame:
    """Broadcast arrays against each other, and give each cell a row."""
    arrays = np.broadcast_arrays(*map(np.asarray, columns.values()))
    return pd.DataFrame({name: array.ravel() for name, array in zip(columns, arrays, strict=True)})


def bottom_temperature(tables: Tables, settings: Survey) -> pd.DataFrame:
    """The stratified mean of the tows that have a temperature.

    A survey with none takes its season's mean over the years, and is marked `filled`.
    """
    design = survey_design(tables, settings)
    area = temperature_areas(design)
    measured_share = design.total(area) / design.total(design.area_km2)
    degrees = design.total(area * design.tows["bottom_temp_c"].fillna(0).to_numpy())
    frame = design.surveys[["year", "season"]].assign(
        bottom_temp_c=pd.Series(degrees) / design.total(area),
        tows=design.total((area > 0).astype(float)),
        area_share=measured_share * design.surveys["area_share"],
        filled=measured_share == 0,
    )
    usual = frame.groupby("season")["bottom_temp_c"].transform("mean")
    return frame.assign(bottom_temp_c=frame["bottom_temp_c"].fillna(usual))


def temperature_areas(design: SurveyDesign) -> Array:
    """Share each stratum's area among its tows that have a temperature."""
    tows = design.tows
    measured = tows["bottom_temp_c"].notna()
    share = measured.groupby([design.survey, tows["stratum_order"]]).transform("mean").to_numpy()
    return np.divide(design.area_km2, share, out=np.zeros(len(tows)), where=measured.to_numpy())
