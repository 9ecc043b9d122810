"""Refit a stock under other choices, to show what the data leave open."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd

from preystock.advice.limits import limits
from preystock.assessment.fitting import (
    SECOND_MINIMUM,
    fit_conventional,
    fit_predation,
    fit_state_space,
)
from preystock.assessment.predation_process import fit_predation_process
from preystock.assessment.predators import with_predators
from preystock.assessment.stock_data import StockData
from preystock.assessment.variants import alike, changed_file_model, model_changes
from preystock.catch_at_age import Fit, Parameter, fit, refit
from preystock.config.catch_at_age import ReferenceBasis
from preystock.config.models import CONVENTIONAL, PREDATION, STATE_SPACE
from preystock.config.stocks import Stock
from preystock.errors import ConvergenceError
from preystock.reference_points import recent_conditions, reference_points, spr_point

if TYPE_CHECKING:
    from preystock.consumption import PredatorFleet
    from preystock.consumption.predator_data import PredatorData

Row = dict[str, Any]

_STEEPNESS = (0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.99)


def sensitivity_table(
    stock: Stock,
    fits: Mapping[str, Fit],
    data: StockData | None,
    fleets: Mapping[str, PredatorFleet],
    predators: PredatorData | None = None,
) -> pd.DataFrame:
    """Summarise the `fits`, the stock's `sensitivity` entries, and other estimates of consumption.

    `fleets` holds the estimates by label, the default first; it is empty without predators.
    `data` is None where the conventional model comes from a file. `predators` serve the process.
    """
    rows = [_row("default", "Default", model, one, stock) for model, one in fits.items()]
    eaten = list(fleets.items())
    for label in (label for label, changes in stock.sensitivity.items() if changes is not None):
        variant, done = stock.variant(label), dict[str, Fit]()
        inputs = _Inputs(stock, variant, fits, data, eaten[0][1] if eaten else None, predators)
        for model in fits:
            try:
                done[model] = inputs.refitted(model, model_changes(stock, label), done)
            except ConvergenceError as error:
                rows.append(_key("model", label, model) | {"problem": str(error)})
                break
            rows.append(_row("model", label, model, done[model], variant))
    for label, fleet in eaten[1:]:
        changed = with_predators(fits[CONVENTIONAL].model, fleet, stock.predation)
        refitted = refit(fits[PREDATION], changed, errors=True)
        rows.append(_row("consumption", label, PREDATION, refitted, stock))
    return pd.DataFrame(rows)


class _Inputs(NamedTuple):
    stock: Stock
    variant: Stock
    fits: Mapping[str, Fit]
    data: StockData | None
    eaten: PredatorFleet | None
    predators: PredatorData | None

    def refitted(self, model: str, changes: Mapping[str, Any], done: Mapping[str, Fit]) -> Fit:
        """A model that the variant leaves as it was keeps its fit."""
        own, variant = self.fits[model], self.variant
        if model == CONVENTIONAL:
            if self.data is None and changes:
                return fit(changed_file_model(own.model, variant.model, changes))
            if self.data is None or variant.model == self.stock.model:
                return own
            spans = {"years": variant.years, "ages": variant.ages}
            return fit_conventional(self.data, variant.model, **spans)
        if model == PREDATION:
            assert self.eaten is not None
            changed = with_predators(done[CONVENTIONAL].model, self.eaten, variant.predation)
            if alike(changed, own.model):
                return own
            return fit_predation(done[CONVENTIONAL], self.eaten, variant.predation)
        if model == STATE_SPACE:
            same = done[CONVENTIONAL] is self.fits[CONVENTIONAL]
            return own if same else fit_state_space(done[CONVENTIONAL], variant.state_space)
        assert self.predators is not None
        residual = variant.predation.residual_mortality
        same = done[STATE_SPACE] is self.fits[STATE_SPACE]
        if same and residual == self.stock.predation.residual_mortality:
            return own
        settings = variant.state_space_predation
        return fit_predation_process(done[STATE_SPACE], self.predators, settings, residual)


def steepness_profile(fits: Mapping[str, Fit], basis: ReferenceBasis) -> pd.DataFrame:
    """Fix steepness at each of several values, without its prior, and follow MSY."""
    rows = []
    for name, fitted in ((name, one) for name, one in fits.items() if not one.model.state_space):
        for steepness in _STEEPNESS:
            recruitment = replace(fitted.model.recruitment, steepness=Parameter(steepness, -1))
            held = refit(fitted, replace(fitted.model, recruitment=recruitment))
            rows.append({"model": name, "steepness": steepness} | _summary(held, basis))
    table = pd.DataFrame(rows)
    best = table.groupby("model")["objective"].transform("min")
    return table.assign(objective_rise=table["objective"] - best)


def _key(kind: str, label: str, model: str) -> Row:
    return {"kind": kind, "choice": label, "model": model}


def _row(kind: str, label: str, model: str, fitted: Fit, stock: Stock) -> Row:
    row, basis = _key(kind, label, model), stock.reference_points
    if not fitted.converged:
        return row | _summary(fitted, basis)
    state = fitted.state
    conditions = recent_conditions(fitted.model, state, **basis.model_dump())
    f40 = spr_point(conditions, 0.4)
    threshold, limit, _ = limits(conditions, stock.advice)
    return (row | _summary(fitted, basis)) | {
        "f40_ssb_t": f40.ssb_t,
        "f40_yield_t": f40.yield_t,
        "threshold_f": threshold,
        "limit_ssb_t": limit,
        "ssb_ratio": state.ssb[-1] / limit,
        "f_ratio": state.f[-1] / threshold,
    }


def _summary(fitted: Fit, basis: ReferenceBasis) -> Row:
    if not fitted.converged:
        return {"objective": np.nan, "problem": "Did not converge."}
    model, state, errors = fitted.model, fitted.state, fitted.standard_errors
    points = reference_points(recent_conditions(model, state, **basis.model_dump()))
    problems = [
        f"{what}: {', '.join(names[:3])}{' and others' * (len(names) > 3)}."
        for what, names in (("Undetermined", fitted.undetermined), ("On a bound", fitted.at_bound))
        if names
    ]
    problems += [warning for warning in fitted.warnings if warning.startswith(SECOND_MINIMUM)]
    return {
        "objective": fitted.objective,
        "first_ssb_t": state.ssb[0],
        "mean_ssb_t": state.ssb.mean(),
        "final_ssb_t": state.ssb[-1],
        "final_ssb_cv": errors.ssb[-1] / state.ssb[-1] if errors else np.nan,
        "mean_m2": state.m2.mean(),
        "steepness": state.steepness,
        "f40": points["f40"].f,
        "fmsy": points["msy"].f,
        "msy_t": points["msy"].yield_t,
        "problem": " ".join([*problems, points["msy"].undefined]).strip(),
    }
