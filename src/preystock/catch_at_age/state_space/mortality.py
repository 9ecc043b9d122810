"""Natural mortality in a state-space model: its level, its deviations and its covariate."""

import math
from collections.abc import Mapping

import numpy as np

from preystock.catch_at_age.model import Model
from preystock.catch_at_age.state_space.settings import Covariate, StateSpace
from preystock.catch_at_age.state_space.vector import Part, Vector, Yearly
from preystock.dynamics import Values
from preystock.errors import InputError
from preystock.estimation.densities import autoregression, normal
from preystock.estimation.elements import Term

_M_BOUNDS = (math.log(1e-4), math.log(10.0))


def natural_mortality(
    model: Model, settings: StateSpace, vector: Vector
) -> tuple[Yearly, list[Part]]:
    """Declare M as given values, times the exponential of whatever is estimated."""
    given, variables, parts = model.natural_mortality, dict[str, Values](), []
    mean = np.exp(np.log(np.maximum(given, 1e-300)).mean(axis=0))
    if settings.random_m:
        given = mean[None]
        names = [f"M_deviations[{year}]" for year in model.years]
        variables["M deviation"] = deviations = vector.random(names, 0.0, range(len(names)))
        spread = vector.log_sigma("log_sigma_M", 0.1), vector.correlation("t_rho_M")
        parts.append(Part("M", "", autoregression(deviations, *spread)))
    if settings.estimate_m:
        given = np.maximum(given, 1e-300) / mean
        variables["log_M"] = vector.fixed("log_M", math.log(mean.mean()), *_M_BOUNDS, late=True)
    if settings.covariate:
        own, terms = _covariate(model, settings.covariate, vector)
        variables, parts = variables | own, parts + terms
    return Yearly(variables, {"M": given}), parts


def _covariate(
    model: Model, covariate: Covariate, vector: Vector
) -> tuple[dict[str, Values], list[Part]]:
    years, first = covariate.years, model.years[0] - covariate.lag
    if years[0] > first or years[-1] < model.years[-1] - covariate.lag:
        raise InputError(
            f"covariate.years: run from {years[0]} to {years[-1]}, but with a lag of "
            f"{covariate.lag} the model needs {first} to {model.years[-1] - covariate.lag}. "
            "Add those years, with null where there is no observation."
        )
    seen = np.isfinite(covariate.observed)
    observed = covariate.observed[seen]
    if len(set(observed.tolist())) < 2:
        raise InputError(f"covariate.observed: needs two values that differ by {years[-1]}.")
    centre, spread = float(observed.mean()), float(observed.std())
    names = [f"covariate_deviations[{year}]" for year in years]
    start = np.where(seen, covariate.observed - centre, 0.0)
    deviations = vector.random(names, start, np.array(years) - first)
    mean = vector.fixed("mean_x", centre, centre - 100 * spread, centre + 100 * spread)
    logs = math.log(spread) + np.array([0.0, -7.0, 3.0])
    log_sigma = vector.fixed("log_sigma_x", *logs, dispersion=True)
    process = autoregression(deviations, log_sigma, vector.correlation("t_rho_x"))
    data = {"observed": observed, "log sd": np.log(covariate.sd[seen])}
    fitted = Term(_observed, {"mean": mean, "deviation": deviations[seen]}, data)
    variables = {
        "mean_x": mean,
        "beta_M": vector.fixed("beta_M", 0.0, -10 / spread, 10 / spread, late=True),
        "covariate deviation": deviations[first - years[0] :][: len(model.years)],
    }
    parts = [Part("covariate_process", "", process), Part("covariate_observations", "", fitted)]
    return variables, parts


def _observed(v: Mapping[str, Values]) -> Values:
    return normal(v["observed"] - v["mean"] - v["deviation"], v["log sd"])
