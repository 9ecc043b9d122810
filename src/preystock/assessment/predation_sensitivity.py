"""Refit a predation process under the two assumptions that the data barely inform."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from preystock.advice.limits import limits
from preystock.catch_at_age import Fit, Model, refit
from preystock.catch_at_age.predation import SCALE, scale_estimate
from preystock.config.advice import StockAdvice
from preystock.config.catch_at_age import ReferenceBasis
from preystock.dynamics import baranov_catch, next_numbers
from preystock.errors import ConvergenceError
from preystock.reference_points import recent_conditions

_OUTCOMES = (
    *("objective", "prior", "mean_m1", "mean_m2", "mean_m", "recent_m2", "ssb_t", "f"),
    *("threshold_f", "limit_ssb_t", "ssb_ratio", "f_ratio", "threshold_catch_t"),
)


def scale_profile(
    fitted: Fit, scales: Iterable[float], basis: ReferenceBasis, policy: StockAdvice
) -> pd.DataFrame:
    """Hold the scale at each value, and at one more if they do not span its estimate.

    `rise` is that of the objective over the fit's own, and `data_rise` leaves out the prior.
    """
    own, (favoured, _) = fitted.value(SCALE), scale_estimate(fitted)
    done, rows = {own: fitted}, [_row(fitted, basis, policy)]
    values = {math.log(scale) for scale in scales}
    if len(values) > 1 and (favoured < min(values) or favoured > max(values)):
        values.add(favoured + math.copysign(math.log(2), favoured - min(values)))
    for value in sorted(values - {own}, key=lambda value: abs(value - own)):
        nearest = done[min(done, key=lambda known: abs(known - value))]
        if (found := _refitted(nearest, fitted.model, {SCALE: value})) and found.converged:
            done[value] = found
        rows.append(_row(found, basis, policy) | {"scale": math.exp(value)})
    table = _table(rows)
    data = table["objective"] - table.pop("prior")
    table = table.assign(rise=table["objective"] - fitted.objective, data_rise=data - data[0])
    return table.sort_values("scale")


def residual_sensitivity(
    fitted: Fit, multiples: Iterable[float], basis: ReferenceBasis, policy: StockAdvice
) -> pd.DataFrame:
    """Refit with M1 times each multiple; an estimated scale is estimated again."""
    rows, model = [_row(fitted, basis, policy) | {"multiple": 1.0}], fitted.model
    for multiple in sorted(set(multiples) - {1.0}):
        changed = replace(model, natural_mortality=model.natural_mortality * multiple)
        rows.append(_row(_refitted(fitted, changed, {}), basis, policy) | {"multiple": multiple})
    table = _table(rows).drop(columns="prior")
    table.insert(0, "multiple", [row["multiple"] for row in rows])
    return table.assign(rise=table["objective"] - fitted.objective).sort_values("multiple")


def _refitted(start: Fit, model: Model, hold: Mapping[str, float]) -> Fit | None:
    try:
        return refit(start, model, hold=hold)
    except ConvergenceError:
        return None


def _table(rows: list[dict[str, float]]) -> pd.DataFrame:
    table = pd.DataFrame(rows, columns=["scale", *_OUTCOMES])
    table.insert(1, "fitted", table.index == 0)
    table.insert(2, "converged", table["objective"].notna())
    return table


def _row(fitted: Fit | None, basis: ReferenceBasis, policy: StockAdvice) -> dict[str, float]:
    """Mean mortalities are over years and ages; the catch is next year's, at the threshold F."""
    if fitted is None or not fitted.converged:
        return {}
    state = fitted.state
    recent = recent_conditions(fitted.model, state, **basis.model_dump())
    threshold, limit, _ = limits(recent, policy)
    born = np.asarray(fitted.model.years)
    first, last = policy.recruitment_years or basis.recruitment_years or (born[0], born[-1])
    recruits = np.median(state.recruits[(born >= first) & (born <= last)])
    numbers = next_numbers(state.numbers[-1], state.z[-1], recruits)
    landed = threshold * recent.selectivity
    z = recent.natural_mortality + recent.predation + landed
    z = z + threshold * recent.discard_selectivity
    m1, m2 = state.natural_mortality.mean(), state.m2_at_age.mean()
    values = (
        fitted.objective,
        sum(row.contribution for row in fitted.components if row.term == "scale_prior"),
        *(m1, m2, m1 + m2, recent.m2, state.ssb[-1], state.f[-1], threshold, limit),
        *(state.ssb[-1] / limit, state.f[-1] / threshold),
        baranov_catch(numbers * recent.catch_weight, landed, z).sum(),
    )
    return {"scale": math.exp(fitted.value(SCALE)), **dict(zip(_OUTCOMES, values, strict=True))}
