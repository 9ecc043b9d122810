"""Do the data bound the stock's size on both sides?"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from preystock.diagnostics.checks.base import Check, Finding, Frames, failures, succeeded
from preystock.diagnostics.profiling import INTERVAL_RISE, profiles
from preystock.diagnostics.tables import profiles_tables
from preystock.words import number

if TYPE_CHECKING:
    import pandas as pd

_NAMES = {
    "scale": "The stock's scale",
    "process_error": "The process error's SD",
    "consumption_scale": "True over estimated consumption",
    "steepness": "Steepness",
    "natural_mortality": "Residual M",
}


def _judge(tables: Frames) -> Finding:
    warnings = failures(tables["profiles"], "The refit with {profile} at {value:.3g}")
    points = succeeded(tables["profiles"]).groupby("profile", sort=False)
    rises = {name: objective_rise(rows) for name, rows in points}
    sentences = {name: _described(_NAMES[name], rise) for name, rise in rises.items()}
    failed = [f"{len(warnings)} refits of the profiles failed."] * bool(warnings)
    # A state-space model whose recruits are free parameters has no one scale.
    bounded = "scale" not in rises or np.isfinite(_interval(rises["scale"])).all()
    doubts = failed if bounded else [sentences["scale"], *failed]
    passed = bool(rises) and not doubts
    return Finding(" ".join([*sentences.values(), *failed]), passed, warnings, " ".join(doubts))


def objective_rise(rows: pd.DataFrame) -> pd.Series:
    """One profile's objective above its lowest, by the value held."""
    total = rows.groupby("value").objective.first()
    return total - total.min()


def _interval(rise: pd.Series) -> tuple[float, float]:
    """Where the profile crosses the threshold on each side of its lowest point, or NaN."""
    rise = _with_vertex(rise)
    best = rise.idxmin()
    ends = []
    for side in (rise.loc[:best].iloc[::-1], rise.loc[best:]):
        # The root of a parabola is a straight line, so it interpolates well.
        root = np.sqrt(side.cummax())
        crossed = root.iloc[-1] >= np.sqrt(INTERVAL_RISE)
        ends.append(
            float(np.interp(np.sqrt(INTERVAL_RISE), root, side.index)) if crossed else np.nan
        )
    return ends[0], ends[1]


def _with_vertex(rise: pd.Series) -> pd.Series:
    """Add the lowest point of a parabola, since a steep profile has its minimum between points."""
    best = int(rise.argmin())
    if 0 < best < len(rise) - 1:
        near = rise.iloc[best - 1 : best + 2]
        parabola = np.polynomial.Polynomial.fit(near.index, near, 2)
        for vertex in parabola.deriv().roots():
            rise = rise.astype(float).reindex(
                rise.index.union([vertex]), fill_value=parabola(vertex)
            )
    return rise - rise.min()


def _described(name: str, rise: pd.Series) -> str:
    low, high = _interval(rise)
    first, last = number(rise.index[0]), number(rise.index[-1])
    if np.isnan(low) and np.isnan(high):
        return f"{name} is not determined between {first} and {last}."
    if np.isnan(high):
        return f"{name} lies above {number(low)}, with no upper limit up to {last}."
    if np.isnan(low):
        return f"{name} lies below {number(high)}, with no lower limit down to {first}."
    return f"{name} lies between {number(low)} and {number(high)}."


CHECK = Check(
    title="Likelihood profiles",
    method="One quantity is held at a range of values while the rest are refitted. Components "
    "whose minima lie apart disagree about it. The scale is unfished size (R0 or SSB0), or in a "
    "state-space model the level of recruitment. It trades off with other parameters, so see how "
    "far the last year's SSB moves with it. The interval is where the objective is within "
    f"{INTERVAL_RISE} of its lowest: 95% if the weights are right. The check fails if a refit "
    "does, or if stock size is not bounded on both sides.",
    run=profiles,
    tabulate=profiles_tables,
    judge=_judge,
)
