"""From the conventional to the predation model one change at a time: what moves SSB?"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from preystock.assessment.conditioning import GIVEN_SSB, fit_conditioned
from preystock.assessment.fitting import SECOND_MINIMUM, fit_conventional, fit_predation
from preystock.assessment.predators import with_predators
from preystock.assessment.stock_data import StockData
from preystock.catch_at_age import Fit, refit
from preystock.config.models import CONVENTIONAL, PLAIN_MODELS, PREDATION
from preystock.config.stocks import Stock
from preystock.dynamics import Array, multiplier_from_catch, next_numbers, spawning_output
from preystock.errors import ConvergenceError

if TYPE_CHECKING:
    from preystock.consumption import PredatorFleet

STEPS = {
    CONVENTIONAL: "Conventional model",
    "same_recruits": "Residual M alone; same recruits and catches, not refitted",
    "control": "Residual M alone; refitted",
    "predators_added": "Predators added to the conventional M; refitted",
    PREDATION: "Residual M and predators: the predation model",
}
_SCALE_MULTIPLES = (1.0, 0.7, 0.5, 0.35), (1.4, 2.0, 2.8, 4.0)


def steps(conventional: Fit, predation: Fit) -> pd.DataFrame:
    """Return SSB by step and year. Each step changes the conventional model's M, fleets or both."""
    residual, whole = predation.model.natural_mortality, conventional.model.natural_mortality
    control = refit(conventional, replace(conventional.model, natural_mortality=residual))
    added = refit(predation, replace(predation.model, natural_mortality=whole))
    replayed = _series(conventional).assign(ssb_t=replayed_ssb(conventional, residual))
    parts = (
        _series(conventional),
        replayed.assign(objective=np.nan, plus_group_share=np.nan, oldest_selectivity=np.nan),
        *map(_series, (control, added, predation)),
    )
    return pd.concat(dict(zip(STEPS, parts, strict=True)), names=["step"]).reset_index("step")


def replayed_ssb(fitted: Fit, natural_mortality: Array) -> Array:
    """Take a one-fleet fit's catches from its first numbers and recruits, under another M."""
    model, state = fitted.model, fitted.state
    numbers, ssb = state.numbers[0], []
    for year, recruits in enumerate(np.roll(state.recruits, -1)):
        selectivity, m = state.fleet_selectivity[0, year], natural_mortality[year]
        biomass = numbers * model.catch_weight[year]
        f = multiplier_from_catch(state.catches[0].total[year], biomass, selectivity, m)
        z = m + f * selectivity
        ssb.append(spawning_output(numbers, z, model.fecundity[year], model.spawning_time).sum())
        numbers = next_numbers(numbers, z, recruits)
    return np.array(ssb)


def choices(
    stock: Stock,
    fits: Mapping[str, Fit],
    data: StockData,
    eaten: PredatorFleet,
    other_fleets: Mapping[str, PredatorFleet],
) -> pd.DataFrame:
    """Return both models' SSB by year under each of `stock.sensitivity` and each other fleet."""
    pairs: dict[str, tuple[Fit, Fit]] = {}
    failures = []
    for label in (label for label, changes in stock.sensitivity.items() if changes is not None):
        variant, conventional = stock.variant(label), fits[CONVENTIONAL]
        try:
            if variant.model != stock.model:
                conventional = fit_conventional(
                    data, variant.model, years=variant.years, ages=variant.ages
                )
        except ConvergenceError as error:
            failures.append(pd.DataFrame({"choice": [label], "problem": str(error)}))
            continue
        pairs[label] = conventional, fit_predation(conventional, eaten, variant.predation)
    for label, fleet in other_fleets.items():
        model = with_predators(fits[CONVENTIONAL].model, fleet, stock.predation)
        pairs[label] = fits[CONVENTIONAL], refit(fits[PREDATION], model)
    tables = [
        _series(fitted).assign(choice=label, model=name)
        for label, pair in pairs.items()
        for name, fitted in zip(PLAIN_MODELS, pair, strict=True)
    ]
    columns = ["choice", "model", *_series(fits[CONVENTIONAL])]
    return pd.concat([pd.DataFrame(columns=columns), *tables, *failures])[columns]


def scale_profile(conventional: Fit, predation: Fit) -> pd.DataFrame:
    """Hold the predation model's final SSB at multiples of the conventional model's.

    Each row has the rise in each term of the objective, which says which data resist.
    """
    rows = []
    for outwards in _SCALE_MULTIPLES:
        held = predation
        for multiple in outwards:
            held = fit_conditioned(held, multiple * conventional.state.ssb[-1], errors=False)
            if held.converged:
                ratio = np.median(held.state.ssb / conventional.state.ssb)
                rises = pd.Series(_by_term(held)).sub(pd.Series(_by_term(predation)), fill_value=0)
                rows.append({"final_ssb_t": held.state.ssb[-1], "median_ratio": ratio, **rises})
    columns = ["final_ssb_t", "median_ratio", *_by_term(predation)]
    return pd.DataFrame(rows, columns=columns).sort_values("final_ssb_t")


def _by_term(fitted: Fit) -> dict[str, float]:
    totals = dict.fromkeys(("indices", "catch_ages", "prey_ages", "other_terms"), 0.0)
    directed = {fleet.name for fleet in fitted.model.fleets if fleet.directed}
    for part in fitted.components:
        if part.source == GIVEN_SSB:
            continue
        term = "indices" if part.term.startswith("index") else "other_terms"
        if part.term == "catch_age_comp":
            term = "catch_ages" if part.source in directed else "prey_ages"
        totals[term] += part.contribution
    return totals | {"objective": sum(totals.values())}


def _series(fitted: Fit) -> pd.DataFrame:
    model, state = fitted.model, fitted.state
    spawners = spawning_output(state.numbers, state.z, model.fecundity, model.spawning_time)
    selectivity = state.fleet_selectivity[0, -1]
    values: dict[str, Any] = {
        "ssb_t": state.ssb,
        "recruits": state.recruits,
        "plus_group_share": spawners[:, -1].sum() / spawners.sum(),
        "oldest_selectivity": selectivity[-1] / selectivity.max(),
        "objective": fitted.objective,
    }
    if not fitted.converged:
        values = dict.fromkeys(values, np.nan)
    return pd.DataFrame({"year": model.years, **values, "problem": " ".join(_problems(fitted))})


def _problems(fitted: Fit) -> Iterator[str]:
    if not fitted.converged:
        yield "Did not converge."
    if fitted.at_bound:
        yield "Parameters lie on their bounds."
    if any(row.term == "F_cap_penalty" and row.contribution for row in fitted.components):
        yield "Mortality reaches its cap."
    yield from (warning for warning in fitted.warnings if warning.startswith(SECOND_MINIMUM))
