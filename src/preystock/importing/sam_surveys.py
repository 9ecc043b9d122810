"""SAM's surveys as the `indices` table, with the settings that fit them as SAM would."""

from typing import Any

import numpy as np
import pandas as pd

from preystock.errors import InputError
from preystock.importing.sam_files import SamFiles
from preystock.importing.stock_tables import by_age, plain_name
from preystock.importing.summary import Summary
from preystock.spans import spans

_STARTING_CV = 0.3
_FEWEST_YEARS = 3
# The values of SAM's `keyBiomassTreat` that have a counterpart: meaning, unit and selectivity.
_WITHOUT_AGES = {
    0: ("spawning biomass", "biomass", "mature"),
    5: ("total biomass", "biomass", "flat"),
    6: ("total numbers", "numbers", "flat"),
}


def survey_tables(
    files: SamFiles, years: range, spawning_time: float, summary: Summary
) -> tuple[pd.DataFrame, dict[str, Any]]:
    """Return the table and `model.indices`. As in SAM, each age has its own catchability."""
    frames, choices = [], dict[str, Any]()
    for number, fleet in files.surveys.fleets.items():
        name, index = plain_name(fleet.name, choices, "index"), fleet.index
        month = 1 + 6 * (fleet.start + fleet.end)
        rows = by_age(index.years, index.ages, value=index.values, month=month, unit="numbers")
        choice: dict[str, Any] | None = {"ages_as": "separate", "estimate_cv": True}
        if number in files.surveys.without_ages:
            rows, choice = _without_ages(rows, name, _kind(files, number), spawning_time, summary)
        known = rows[rows["value"] >= 0]
        summary.dropped(f"values of {name}", len(rows) - len(known), "missing or negative")
        if known.empty:
            continue
        fitted = known[known["year"].isin(years) & ~(known["age"] < files.ages[0])]
        later = known[~known["year"].isin(years)]
        why = f"those of {spans(later['year'])} lie outside the catch's years, and are not fitted"
        summary.kept(f"values of {name}", len(known), why if len(later) else "")
        if choice and fitted.loc[fitted["value"] > 0, "year"].nunique() < _FEWEST_YEARS:
            summary.warn(f"{name} has too few values in the catch's years and ages to be fitted.")
            choice = None
        if choice and fitted["age"].notna().any():
            choice["ages"] = [
                int(min(age, files.ages[-1])) for age in fitted["age"].agg(["min", "max"])
            ]
        if choice:
            choice["years"] = [int(year) for year in fitted["year"].agg(["min", "max"])]
        frames.append(known.assign(index=name, cv=_STARTING_CV))
        choices[name] = choice
    if not any(choices.values()):
        raise InputError(f"{files.place}: no survey has values in the years and ages of the catch.")
    table = pd.concat(frames, ignore_index=True)
    why = f"{_STARTING_CV}, as the files have none; the config estimates them from the residuals"
    summary.filled("CVs of indices", len(table), why)
    return table, choices


def _kind(files: SamFiles, number: int) -> int:
    """SAM's settings list the surveys last; by default, one without ages follows SSB."""
    kinds = files.biomass_kinds[-len(files.surveys.fleets) :]
    return max(kinds[number - 1], 0) if len(kinds) == len(files.surveys.fleets) else 0


def _without_ages(
    rows: pd.DataFrame, name: str, kind: int, spawning_time: float, summary: Summary
) -> tuple[pd.DataFrame, dict[str, Any] | None]:
    rows = rows.assign(age=np.nan, unit="biomass")
    if kind not in _WITHOUT_AGES:
        summary.warn(f"{name} is no index of abundance (keyBiomassTreat {kind}), so is not fitted.")
        return rows, None
    meaning, unit, shape = _WITHOUT_AGES[kind]
    summary.converted(f"values of {name}", (rows["value"] >= 0).sum(), f"to an index of {meaning}")
    if shape == "mature":
        rows = rows.assign(month=1 + 12 * spawning_time)
    return rows.assign(unit=unit), {"selectivity": {"shape": shape}, "estimate_cv": True}
