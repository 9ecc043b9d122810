"""A retrospective in which each peel has only the tows and stomachs of its own years."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from preystock.assessment.predators import PREDATORS, predator_data
from preystock.catch_at_age import Fit, Model, peel, refit
from preystock.config.catch_at_age import Predation
from preystock.consumption import Recipe, estimate_consumption
from preystock.consumption.estimate import ConsumptionEstimate
from preystock.dynamics import Array
from preystock.errors import ConvergenceError, InputError
from preystock.estimation.retrospective import Retrospective, run_peels
from preystock.survey.design import Tables


def consumption_retrospective(
    tables: Tables,
    recipe: Recipe,
    fitted: Fit,
    settings: Predation,
    peels: int,
    keep: Callable[[int, ConsumptionEstimate], None] | None = None,
) -> dict[str, Retrospective[Fit]]:
    """Peel a predation fit with its consumption `fixed`, and with it `reestimated`.

    Fixed consumption lets a peel see later stomachs, through its blocks, prey ages and hindcast.
    `keep` is given the years removed and the new estimate, which other models' peels can use.
    """

    def fixed(years: int) -> Fit:
        return refit(fitted, peel(fitted.model, years))

    def reestimated(years: int) -> Fit:
        model = peel(fitted.model, years)
        estimate = consumption_until(model.years[-1], tables, recipe)
        if keep:
            keep(years, estimate)
        return refit(fitted, with_estimate(model, estimate, settings))

    ways = {"fixed": fixed, "reestimated": reestimated}
    return {name: run_peels(fitted, way, peels, _series) for name, way in ways.items()}


def consumption_until(last: int, tables: Tables, recipe: Recipe) -> ConsumptionEstimate:
    """Estimate consumption from no data later than the year `last`."""
    # The recipe's years cut every other table; this one is interpolated across them.
    if "other_predators" in tables:
        others = tables["other_predators"]
        tables = {**tables, "other_predators": others[others["year"] <= last]}
    try:
        return estimate_consumption(tables, recipe.ending(last))
    except InputError as error:
        raise ConvergenceError(f"consumption cannot be estimated up to {last}: {error}") from None


def with_estimate(model: Model, estimate: ConsumptionEstimate, settings: Predation) -> Model:
    """Give a predation model's predator fleet another estimate of its consumption."""
    uses_bootstrap_cv = not (settings.weight or settings.cv)
    eaten = estimate.fleet if uses_bootstrap_cv else estimate.fleet_with(settings.cv or np.nan)
    data = predator_data(model, eaten) | ({} if settings.weight else {"cv": eaten.cv})
    fleets = (
        replace(fleet, **data) if fleet.name == PREDATORS else fleet  # type: ignore[arg-type]
        for fleet in model.fleets
    )
    return replace(model, fleets=tuple(fleets))


def _series(fitted: Fit) -> dict[str, Array]:
    state = fitted.state
    predators = [fleet.name for fleet in fitted.model.fleets].index(PREDATORS)
    return {
        "ssb_t": state.ssb,
        "recruits": state.recruits,
        "f": state.f,
        "m2": state.m2,
        "consumption_t": state.catches[predators].total,
    }


def peel_table(runs: dict[str, Retrospective[Fit]]) -> pd.DataFrame:
    """Every converged peel's fitted series; peel 0 is the whole fit."""
    return pd.concat(
        pd.DataFrame({"consumption": way, "peel": years, "year": fit.model.years, **_series(fit)})
        for way, run in runs.items()
        for years, fit in {0: run.base, **run.peels.results}.items()
    )


def rho_table(runs: dict[str, Retrospective[Fit]]) -> pd.DataFrame:
    """Mohn's rho, with the numbers of peels that it uses and that failed."""
    rows = [
        (way, quantity, rho, len(run.peels.results), len(run.peels.failures))
        for way, run in runs.items()
        for quantity, rho in run.rho.items()
    ]
    return pd.DataFrame(rows, columns=["consumption", "quantity", "rho", "peels", "failed"])
