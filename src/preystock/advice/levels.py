"""Limits, and the yield that fishery and predators share, at several levels of predation."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import isfinite, nan

import numpy as np
import pandas as pd

from preystock.advice.limits import Limits, chance_above, interval, limits
from preystock.catch_at_age import Fit, Model, State
from preystock.config.advice import LONG_TERM, RECENT, StockAdvice
from preystock.config.catch_at_age import ReferenceBasis
from preystock.reference_points import Conditions, equilibrium, recent_conditions
from preystock.reference_points.conditions import observed_predation_years

# Enough for a 90% interval.
_DRAWS = 200
_WITH_INTERVALS = ("threshold_f", "limit_ssb_t", "yield_t", "consumption_t", "fishery_share")
LEVEL_COLUMNS = (
    *("level", "multiple", "m2"),
    *(f"{name}{end}" for name in _WITH_INTERVALS for end in ("", "_lower", "_upper")),
    *("unfished_consumption_t", "p_below_limit", "p_overfishing", "undefined"),
)


def predator_levels(
    fit: Fit,
    states: Sequence[State],
    *,
    policy: StockAdvice | None = None,
    basis: ReferenceBasis | None = None,
    draws: int | None = None,
) -> pd.DataFrame:
    """Return one row for recent predation, one for its long-term mean, and one for each given.

    Yield and consumption are those of the equilibrium at the level's own threshold F. Only M2
    differs between levels. `states` express the fit's uncertainty. The chances take `draws` of
    them in turn, as the status does, so that the two agree.
    """
    policy, basis, states = policy or StockAdvice(), basis or ReferenceBasis(), states[:draws]
    turn = np.arange(draws or len(states)) % len(states)
    drawn = [dict(_levels(fit.model, state, policy, basis)) for state in states]
    ssb, f = np.array([(state.ssb[-1], state.f[-1]) for state in states])[turn].T
    best = dict(_levels(fit.model, fit.state, policy, basis))
    rows = []
    for name, conditions in best.items():
        bounds = [limits(one[name], policy) for one in drawn]
        pairs = zip(drawn[:_DRAWS], bounds, strict=False)
        first = pd.DataFrame([_shared_yield(one[name], bound) for one, bound in pairs])
        threshold, limit = np.array([bound[:2] for bound in bounds])[turn].T
        row = {"level": name, "multiple": conditions.m2 / best[RECENT].m2, "m2": conditions.m2}
        row |= _shared_yield(conditions, limits(conditions, policy))
        for column in _WITH_INTERVALS:
            row[f"{column}_lower"], _, row[f"{column}_upper"] = interval(first[column].to_numpy())
        unfished = equilibrium(conditions, 0.0, on_curve=False)
        row["unfished_consumption_t"] = float(unfished.consumption)
        row["p_below_limit"] = chance_above(limit, ssb)
        row["p_overfishing"] = chance_above(f, threshold)
        rows.append(row)
    return pd.DataFrame(rows, columns=LEVEL_COLUMNS)


def _levels(
    model: Model, state: State, policy: StockAdvice, basis: ReferenceBasis
) -> Iterator[tuple[str, Conditions]]:
    recent = recent_conditions(model, state, **basis.model_dump())
    yield RECENT, recent
    usual = state.m2_at_age[observed_predation_years(model)].mean(axis=0)
    yield LONG_TERM, replace(recent, predation=usual)
    for name, multiple in policy.predator_levels.items():
        yield name, replace(recent, predation=multiple * recent.predation)


def _shared_yield(conditions: Conditions, bound: Limits) -> dict[str, object]:
    landed = eaten = nan
    if isfinite(bound.f):
        settled = equilibrium(conditions, bound.f, on_curve=False)
        landed, eaten = float(settled.landings), float(settled.consumption)
    return {
        "threshold_f": bound.f,
        "limit_ssb_t": bound.ssb_t,
        "yield_t": landed,
        "consumption_t": eaten,
        "fishery_share": landed / (landed + eaten) if landed + eaten else nan,
        "undefined": bound.undefined,
    }
