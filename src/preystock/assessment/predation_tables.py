"""What a fit with a predation process says of its predators, as tables with 90% intervals."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from statistics import NormalDist

import numpy as np
import pandas as pd

from preystock.assessment.predator_groups import TOTAL
from preystock.catch_at_age import Fit
from preystock.catch_at_age.predation import SCALE, scale_estimate
from preystock.catch_at_age.predation.outcome import required_process
from preystock.catch_at_age.state_space.fitting import state_space_problem
from preystock.dynamics import Array

_Z = NormalDist().inv_cdf(0.95)
Outputs = Mapping[str, Array]


def m2_table(fitted: Fit) -> pd.DataFrame:
    """M2 by group, year and age; the group `all` is their sum."""
    model, process = fitted.model, required_process(fitted.model)

    def logs(outputs: Outputs) -> Array:
        groups = [outputs[f"catch {at} f"].T for at in process.positions(model)]
        return np.log(np.concatenate([*groups, np.sum(groups, axis=0)]) + np.finfo(float).tiny)

    cells = [(*process.groups, TOTAL), model.ages, model.years]
    table = pd.MultiIndex.from_product(cells, names=["group", "age", "year"]).to_frame(index=False)
    table = table.assign(**_bands(fitted, logs, "m2{}"))
    columns = ["group", "year", "age", "m2", "m2_lower", "m2_upper"]
    return table.sort_values(["year", "age"], kind="stable")[columns]


def predator_table(fitted: Fit) -> pd.DataFrame:
    """Each group's abundance and consumption by year, as observed and as fitted.

    `sample_t` is what the year's own stomachs say, and `expected_t` what the fit expects of them.
    """
    model, process = fitted.model, required_process(fitted.model)
    fleets, places = process.fleets(model), process.positions(model)

    def eaten(outputs: Outputs) -> Array:
        z = outputs["z"]
        present = outputs["numbers"] * -np.expm1(-z) / z * fleets[0].weight_at_age
        return np.log([(outputs[f"catch {at} f"] * present).sum(axis=1) for at in places])

    estimate = np.array([fleet.observed for fleet in fleets])
    errors = [fitted.value(f"consumption_error[{group}]") for group in process.groups]
    bias = process.lasting @ errors - np.multiply(process.scaled, fitted.value(SCALE))
    survey_error = np.nan_to_num(process.log_abundance - fitted.state.latent["log predators"])
    totals = np.array([fitted.state.catches[at].total for at in places])
    surveyed = np.isfinite(process.log_abundance).any(axis=0).repeat(len(model.years))
    abundance = _bands(fitted, lambda outputs: outputs["latent log predators"].T, "abundance{}")
    cells = pd.MultiIndex.from_product([process.groups, model.years], names=["group", "year"])
    return cells.to_frame(index=False).assign(
        source=np.where(np.isfinite(estimate).ravel(), "observed", "predicted"),
        survey_abundance=np.exp(process.log_abundance.T).ravel(),
        **{name: np.where(surveyed, values, np.nan) for name, values in abundance.items()},
        estimate_t=estimate.ravel(),
        sample_t=(estimate * np.nan_to_num(process.sample_ratio.T, nan=1.0)).ravel(),
        sample_cv=np.ravel([fleet.cv for fleet in fleets]),
        expected_t=(totals * np.exp(survey_error + bias).T).ravel(),
        **_bands(fitted, eaten, "consumption{}_t"),
    )


def prey_age_table(fitted: Fit) -> pd.DataFrame:
    """The effective numbers of measured prey by group, year and age, and those expected."""
    model, process = fitted.model, required_process(fitted.model)
    parts = []
    for fleet, at in zip(process.fleets(model), process.positions(model), strict=True):
        cells = pd.MultiIndex.from_product([model.years, model.ages], names=["year", "age"])
        sizes = fleet.sample_size[:, None]
        rows = cells.to_frame(index=False).assign(
            observed=(model.proportions(fleet, None) * sizes).ravel(),
            expected=(fitted.state.catches[at].proportions * sizes).ravel(),
        )
        rows.insert(0, "group", fleet.name)
        parts.append(rows[rows["expected"] > 0])
    return pd.concat(parts)


def group_table(fitted: Fit) -> pd.DataFrame:
    """Each predator's group, or the reason that it has none."""
    process = required_process(fitted.model)
    rows = [
        (predator, group, "")
        for group, members in zip(process.groups, process.members, strict=True)
        for predator in members
    ]
    rows += [(predator, "", reason) for predator, reason in process.left_out]
    return pd.DataFrame(rows, columns=["predator", "group", "left_out"])


def scale_table(fitted: Fit) -> pd.DataFrame:
    """The prior and the estimate of true over estimated consumption, and which the fit `used`."""
    process, (estimate, se) = required_process(fitted.model), scale_estimate(fitted)
    estimated = bool(fitted.parameters.estimated[fitted.parameters.position(SCALE)])
    median = np.array([process.scale_median, np.exp(estimate)])
    sd = np.array([process.scale_sd, se])
    bounds = {"lower": median * np.exp(-_Z * sd), "upper": median * np.exp(_Z * sd)}
    table = pd.DataFrame({"kind": ["prior", "estimate"], "scale": median, **bounds, "log_sd": sd})
    return table.assign(used=[not estimated, estimated])


def _bands(fitted: Fit, logs: Callable[[Outputs], Array], name: str) -> dict[str, Array]:
    """Apply the delta method to logarithms, given by quantity and year, at every assumed scale."""
    problem = state_space_problem(fitted.model)
    centre, sd = logs(problem.outputs(fitted.values)).ravel(), np.nan
    if fitted.covariance is not None:
        slopes = problem.slopes(fitted.values, logs).reshape(len(centre), -1)
        used = np.flatnonzero(slopes.any(axis=0))
        slopes, covariance = slopes[:, used], fitted.covariance[np.ix_(used, used)]
        sd = np.sqrt(np.abs((slopes @ covariance * slopes).sum(axis=1)))
    lower, upper = centre - _Z * sd, centre + _Z * sd
    if assumption := fitted.assumption:
        refits = np.array([logs(problem.outputs(values)).ravel() for values in assumption.values])
        lower, upper = (assumption.quantile(refits, np.asarray(sd), z) for z in (-_Z, _Z))
    sides = {"": centre, "_lower": lower, "_upper": upper}
    return {name.format(side): np.exp(values) for side, values in sides.items()}


PROCESS_TABLES = {
    "m2": m2_table,
    "predators": predator_table,
    "prey_ages": prey_age_table,
    "groups": group_table,
    "scale": scale_table,
}
