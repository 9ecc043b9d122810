"""Does the model forecast its indices better than their last value does?"""

from __future__ import annotations

from math import nan
from typing import TYPE_CHECKING

import numpy as np

from preystock.diagnostics.checks.base import Check, Finding, Frames, failures, succeeded
from preystock.diagnostics.prediction import hindcast
from preystock.diagnostics.statistics import mase
from preystock.diagnostics.tables import hindcast_tables
from preystock.words import number

if TYPE_CHECKING:
    import pandas as pd


def pooled_mase(forecasts: pd.DataFrame) -> float:
    """The MASE of all these forecasts together, on the log scale."""
    values = succeeded(forecasts)[["observed", "predicted", "previous"]].to_numpy(float)
    return mase(*np.log(values).T) if len(values) else nan


def _judge(tables: Frames) -> Finding:
    forecasts = tables["hindcast"]
    warnings = failures(forecasts, "The forecast of {year}")
    skill = np.array([pooled_mase(rows) for _, rows in forecasts.groupby("series")], dtype=float)
    skill, pooled = skill[~np.isnan(skill)], pooled_mase(forecasts)
    if not len(skill):
        verdict = "No forecast of an index could be scored in the last years."
        return Finding(verdict, False if warnings else None, warnings)
    skilled = int((skill < 1).sum())
    return Finding(
        f"The model forecasts {skilled} of {len(skill)} indices better than their previous value "
        f"does (MASE {number(pooled, 2)} over {len(succeeded(forecasts))} forecasts)."
        + (f" {len(warnings)} refits failed." if warnings else ""),
        2 * skilled >= len(skill) and pooled < 1 and not warnings,
        warnings,
    )


CHECK = Check(
    title="Hindcast skill",
    method="Each of the last years is forecast by a fit that ends in that year and has its catch "
    "but none of its indices. MASE below 1 beats repeating the previous observation. The check "
    "fails if a refit does, or if MASE is 1 or more over all indices or for most of them.",
    run=hindcast,
    tabulate=hindcast_tables,
    judge=_judge,
)
