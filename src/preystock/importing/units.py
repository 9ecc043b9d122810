"""Units that differ between submitters, found by holding weights against lengths."""

import numpy as np
import pandas as pd

from preystock.importing.records import some
from preystock.importing.summary import Summary

_WEIGHT_UNITS = {-3: "kg", -2: "100 g", 3: "mg"}
# In cm, half of a submitter's fish are never this long; in mm, most are.
_LONG_CM = 100
_VERY_LONG_CM = 150


def usual_grams(length_cm: pd.Series) -> pd.Series:
    """Most fish weigh within a factor of three of this."""
    return 0.01 * length_cm**3


def factors(
    submitter: pd.Series, length: pd.Series, condition: pd.Series
) -> tuple[pd.Series, pd.Series]:
    """What turns each record's length into cm, and its weight into g or, if nothing does, NaN.

    `condition` is the recorded weight over `usual_grams`, and blank where it tells nothing.
    """
    power = np.log10(condition.where(condition > 0)).groupby(submitter).transform("median")
    typical = length.groupby(submitter).transform("median")
    in_mm = ((power.round() == -3) & (typical > _LONG_CM)) | (
        (typical > _VERY_LONG_CM) & ~(power > -1.5)
    )
    power = power + 3 * in_mm
    to_grams = (10 ** -power.round()).where(power.round().isin(_WEIGHT_UNITS))
    return 1 - 0.9 * in_mm, to_grams.mask(~(power.abs() > 1), 1.0)


def report(
    summary: Summary, what: str, submitter: pd.Series, to_cm: pd.Series, to_grams: pd.Series
) -> None:
    """Say whose `what` (such as `predator`) lengths and weights were converted or dropped."""
    by = submitter[to_cm != 1]
    summary.converted(f"{what} lengths", len(by), f"from mm, judged by their size, in {some(by)}")
    for power, unit in _WEIGHT_UNITS.items():
        by = submitter[np.isclose(to_grams, 10.0**-power)]
        why = f"from units of {unit}, judged by the lengths, in {some(by)}"
        summary.converted(f"{what} weights", len(by), why)
    by = submitter[to_grams.isna()]
    why = f"no known unit makes them fit the lengths, in {some(by)}"
    summary.dropped(f"{what} weights", len(by), why)
