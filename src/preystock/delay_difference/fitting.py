"""Fit a delay-difference model by maximum likelihood."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache

import casadi as ca
import numpy as np

from preystock.delay_difference.equations import Column
from preystock.delay_difference.marginal import Marginal
from preystock.delay_difference.model import Model
from preystock.delay_difference.objective import (
    EXTRA_VARIANCE,
    REMOVALS_SD,
    Expressions,
    array,
    expressions,
    parameters_of,
)
from preystock.dynamics import Array
from preystock.errors import ConvergenceError, InputError
from preystock.estimation import (
    Compiled,
    Curvature,
    Differentiated,
    Minimum,
    Objective,
    Parameters,
    jacobian,
    minimise,
)
from preystock.estimation.joint_errors import JointErrors

Series = Mapping[str, Array]

# Past this CV, a 95% interval for the stock's mean size spans more than a factor of 50.
_LARGEST_SCALE_CV = 1.0


@dataclass(frozen=True, eq=False)
class Graph:
    """A model compiled once, for fits from any start; `marginal`, if any, replaces `objective`."""

    model: Model
    parameters: Parameters
    objective: Objective
    names: tuple[str, ...]
    stacked: Callable[[Array], Array]
    marginal: Marginal | None = None

    @classmethod
    def of(cls, model: Model) -> "Graph":
        parameters = parameters_of(model)
        symbols = ca.SX.sym("values", len(parameters.names))
        built = expressions(model, parameters, symbols)
        series = _series(model, built)
        stacked = Compiled(symbols, ca.vertcat(*series.values())).given()
        objective = Differentiated(symbols, built.objective).given()
        marginal = Marginal(model, parameters) if model.integration == "laplace" else None
        return cls(model, parameters, objective, tuple(series), stacked, marginal)

    def unstack(self, stacked: Array) -> Series:
        """Split the last axis into named yearly series."""
        return dict(zip(self.names, np.split(stacked, len(self.names), axis=-1), strict=True))


@dataclass(frozen=True, eq=False)
class Fit:
    """A fitted delay-difference model.

    `series` holds yearly `ssb`, `biomass`, `recruits`, `f`, `m2`, `removals` and
    `surplus_production` (NaN in the last year). `standard_errors` has the same keys; it and
    `covariance` are None, and nothing is `undetermined`, when errors were not asked for.
    `index_predictions` and `index_sd` follow the model's indices.
    """

    model: Model
    parameters: Parameters
    values: Array
    objective: float
    components: Mapping[str, float]
    series: Series
    index_predictions: tuple[Array, ...]
    index_sd: tuple[Array, ...]
    max_gradient: float
    converged: bool
    at_bound: tuple[str, ...]
    undetermined: tuple[str, ...]
    warnings: tuple[str, ...]
    covariance: Array | None
    standard_errors: Series | None
    graph: Graph = field(repr=False)


def fit(model: Model, *, errors: bool = True) -> Fit:
    """Fit from starting values worked out from the data."""
    graph = Graph.of(model)
    if not graph.marginal:
        return fit_from(graph, None, errors=errors)
    # Where no index dates a strong year class, the random effects can have two modes. Between
    # them the exact Hessian is singular, which traps a search; Fisher's information never is.
    filtered = cache(lambda: fit(replace(model, integration="filter"), errors=errors))
    for start in (lambda: None, lambda: filtered().values):
        with suppress(ConvergenceError):
            if (found := fit_from(graph, start(), errors=errors)).converged:
                return found
    failure = "Laplace's approximation has no minimum here, so this is the filter's fit."
    return replace(filtered(), warnings=(*filtered().warnings, failure))


def fit_from(graph: Graph, start: Array | None, *, errors: bool = False) -> Fit:
    """Fit a compiled model from `start`."""
    model, parameters = graph.model, graph.parameters
    size = len(parameters.names)
    curvature: Curvature | JointErrors | None
    if graph.marginal:
        found = graph.marginal.fit(start, errors=errors)
        minimum, values, curvature = found.minimum, found.values[:size], found.errors
    else:
        minimum = minimise(graph.objective, parameters, start=start, errors=errors)
        values, curvature = minimum.values, minimum.curvature
    minimum, stacked = _without_spare_variances(minimum), graph.stacked(values)
    series, covariance, standard_errors = graph.unstack(stacked), None, None
    if curvature is not None:
        slopes = jacobian(graph.stacked, parameters, values)
        slopes = np.pad(slopes, ((0, 0), (0, len(curvature.covariance) - size)))
        covariance = curvature.covariance[:size, :size]
        standard_errors = graph.unstack(curvature.standard_errors(stacked, slopes))
    built = expressions(model, parameters, ca.DM(values))
    components = {name: float(value) for name, value in built.components.items()}
    components.setdefault("laplace", minimum.objective - sum(components.values()))
    return Fit(
        model=model,
        parameters=parameters,
        values=values,
        objective=minimum.objective,
        components=components,
        series=series,
        index_predictions=tuple(np.exp(array(column)) for column in built.log_indices),
        index_sd=tuple(map(array, built.index_sd)),
        max_gradient=minimum.max_gradient,
        converged=minimum.converged,
        at_bound=minimum.at_bound,
        undetermined=minimum.undetermined,
        warnings=(*minimum.warnings, *_warnings(model, series, standard_errors)),
        covariance=covariance,
        standard_errors=standard_errors,
        graph=graph,
    )


def draw_series(fit: Fit, rng: np.random.Generator, draws: int) -> Series:
    """Return every series, by draw and year, at parameters from the fit's normal approximation."""
    if fit.covariance is None:
        raise InputError("Draws need a fit with standard errors.")
    values = rng.multivariate_normal(
        fit.values, fit.covariance, draws, method="eigh", check_valid="ignore"
    )
    inside = np.clip(values, fit.parameters.lower, fit.parameters.upper)
    return fit.graph.unstack(np.array([fit.graph.stacked(row) for row in inside]))


def _series(model: Model, built: Expressions) -> dict[str, Column]:
    population = built.population
    production = population.surplus_production(model.natural_mortality)
    fishery_share = ca.DM(model.fishery_share)
    return {
        "ssb": population.spawning_biomass(model.spawning),
        "biomass": population.stock.biomass,
        "recruits": population.recruits.numbers,
        "f": built.f * fishery_share,
        "m2": built.f * (1 - fishery_share),
        "removals": built.f * population.mean_biomass(),
        "surplus_production": ca.vertcat(production, np.nan),
    }


def _without_spare_variances(minimum: Minimum) -> Minimum:
    """An index that its sampling CVs explain has no extra variance, which is no cause to warn."""
    parameters = minimum.parameters
    variances = np.char.startswith(parameters.names, EXTRA_VARIANCE)
    phase = np.where(variances & (minimum.values < 1e-6), -1, parameters.phase)
    return replace(minimum, parameters=replace(parameters, phase=phase))


def _warnings(model: Model, series: Series, errors: Series | None) -> list[str]:
    found = []
    taken = model.removals > 0
    missed = np.abs(np.log(series["removals"][taken] / model.removals[taken])) > 3 * REMOVALS_SD
    if missed.any():
        found.append(
            f"The fitted stock cannot supply the removals of "
            f"{', '.join(map(str, model.years[taken][missed]))}. Check their units."
        )
    if errors is not None:
        cv = np.median(errors["biomass"] / series["biomass"])
        if not cv <= _LARGEST_SCALE_CV:
            found.append(
                "The data do not determine the size of the stock: the removals leave too little "
                "mark on the indices."
            )
    return found
