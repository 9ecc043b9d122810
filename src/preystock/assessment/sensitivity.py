"""Refit a stock under other choices, to show what the data leave open."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from preystock.assessment.fitting import SECOND_MINIMUM, fit_conventional, fit_predation
from preystock.assessment.predators import with_predators
from preystock.assessment.stock_data import StockData
from preystock.assessment.variants import changed_file_model, model_changes
from preystock.catch_at_age import Fit, Parameter, fit, refit
from preystock.config.catch_at_age import ReferenceBasis
from preystock.config.stocks import Stock
from preystock.errors import ConvergenceError
from preystock.reference_points import recent_conditions, reference_points

if TYPE_CHECKING:
    from preystock.consumption import PredatorFleet

Row = dict[str, Any]

_STEEPNESS = (0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.99)


def sensitivity_table(
    stock: Stock,
    fits: Mapping[str, Fit],
    data: StockData | None,
    fleets: Mapping[str, PredatorFleet],
) -> pd.DataFrame:
    """Summarise the `fits`, the stock's `sensitivity` entries, and other estimates of consumption.

    `fleets` holds the estimates by label, the default first; it is empty without predators.
    `data` is None where the conventional model comes from a file.
    """
    base = stock.reference_points
    rows = [_row("default", "Default", model, one, base) for model, one in fits.items()]
    eaten = list(fleets.items())
    for label, changes in stock.sensitivity.items():
        if changes is not None:
            rows += _variant_rows(label, stock, fits, data, eaten[0][1] if eaten else None)
    for label, fleet in eaten[1:]:
        model = with_predators(fits["conventional"].model, fleet, stock.predation)
        changed_fit = refit(fits["predation"], model, errors=True)
        rows.append(_row("consumption", label, "predation", changed_fit, base))
    return pd.DataFrame(rows)


def _variant_rows(
    label: str,
    stock: Stock,
    fits: Mapping[str, Fit],
    data: StockData | None,
    eaten: PredatorFleet | None,
) -> Iterator[Row]:
    variant = stock.variant(label)
    conventional, basis = fits["conventional"], variant.reference_points
    if data is None and (changes := model_changes(stock, label)):
        conventional = fit(changed_file_model(conventional.model, variant.model, changes))
    elif data is not None and variant.model != stock.model:
        try:
            conventional = fit_conventional(
                data, variant.model, years=variant.years, ages=variant.ages
            )
        except ConvergenceError as error:
            yield {"kind": "model", "choice": label, "model": "conventional", "problem": str(error)}
            return
    yield _row("model", label, "conventional", conventional, basis)
    if eaten is not None:
        predation = fit_predation(conventional, eaten, variant.predation)
        yield _row("model", label, "predation", predation, basis)


def steepness_profile(fits: Mapping[str, Fit], basis: ReferenceBasis) -> pd.DataFrame:
    """Fix steepness at each of several values, without its prior, and follow MSY."""
    rows = []
    for name, fitted in fits.items():
        for steepness in _STEEPNESS:
            recruitment = replace(fitted.model.recruitment, steepness=Parameter(steepness, -1))
            held = refit(fitted, replace(fitted.model, recruitment=recruitment))
            rows.append({"model": name, "steepness": steepness} | _summary(held, basis))
    table = pd.DataFrame(rows)
    best = table.groupby("model")["objective"].transform("min")
    return table.assign(objective_rise=table["objective"] - best)


def _row(kind: str, label: str, model: str, fitted: Fit, basis: ReferenceBasis) -> Row:
    return {"kind": kind, "choice": label, "model": model} | _summary(fitted, basis)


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
