"""Phrases that several sections of the assessment report use."""

import math

import pandas as pd

from preystock.words import between as between
from preystock.words import chance as chance
from preystock.words import number


def ssb_status(row: pd.Series) -> str:
    """Set SSB against its limit, from a row of the status table."""
    text = f"SSB in {row.year} was {number(row.ssb_t)} t"
    if math.isnan(row.limit_ssb_t):
        return f"{text}."
    return (
        f"{text}, {'below' if row.ssb_ratio < 1 else 'above'} its limit of "
        f"{number(row.limit_ssb_t)} t (chance of being below: {chance(row.p_below_limit)})."
    )


def f_status(row: pd.Series) -> str:
    """Set F against its threshold."""
    if row.undefined:
        return f"F was {number(row.f, 2)}, and its threshold is undefined. {row.undefined}"
    return (
        f"F was {number(row.f, 2)}, {'above' if row.f_ratio > 1 else 'below'} the threshold of "
        f"{number(row.threshold_f, 2)} (chance of overfishing: {chance(row.p_overfishing)})."
    )
