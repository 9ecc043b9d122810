"""Fitting a state-space model, from its data alone or from an earlier fit."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

import numpy as np

from preystock.catch_at_age.model import Model
from preystock.catch_at_age.results import Fit, Trajectory
from preystock.catch_at_age.state_space.conventions import convention_notes
from preystock.catch_at_age.state_space.explanations import cut_short, explanations
from preystock.catch_at_age.state_space.problem import SERIES, StateSpaceProblem
from preystock.catch_at_age.state_space.starts import starting_values
from preystock.catch_at_age.uncertainty import log_series, problem_of
from preystock.catch_at_age.vector import checked_start
from preystock.dynamics import Array
from preystock.errors import ConvergenceError, InputError
from preystock.estimation import Parameters
from preystock.estimation.assumption import refit_across_prior
from preystock.estimation.marginal_search import Integrated, integrate


def state_space_problem(model: Model) -> StateSpaceProblem:
    """Return the problem of a model that must have random effects."""
    problem = problem_of(model)
    if not isinstance(problem, StateSpaceProblem):
        raise InputError(f"{model.name} is not a state-space model. Use with_state_space first.")
    return problem


def fit_state_space(
    model: Model, *, errors: bool, start: Array | None, held: Mapping[str, float]
) -> Fit:
    """Estimate the fixed effects, with the random ones integrated out."""
    problem = state_space_problem(model)
    parameters = _parameters(problem, held)
    if start is not None:
        start = np.where(parameters.phase < 0, parameters.start, checked_start(parameters, start))
    found = _search(problem, parameters, errors, start)
    return _with_assumption(problem, found, _result(problem, parameters, found, held))


def refit_state_space(fitted: Fit, model: Model, *, errors: bool, held: Mapping[str, float]) -> Fit:
    """Search from an earlier fit's estimates, and from the data alone if that fails."""
    problem = state_space_problem(model)
    parameters, found = _parameters(problem, held), None
    start = _carried_over(fitted, parameters)
    with suppress(ConvergenceError):
        found = integrate(
            problem.laplace,
            parameters,
            start=start,
            inverse=_inverse(fitted, parameters),
            errors=errors,
            dispersion=problem.dispersion,
            phases=False,
        )
    if found is None or not found.converged:
        cold = _search(problem, parameters, errors)
        found = cold if not found or cold.converged or cold.objective < found.objective else found
    return _with_assumption(problem, found, _result(problem, parameters, found, held))


def condition(fitted: Fit, model: Model, *, errors: bool = False) -> Fit:
    """Keep a fit's fixed effects and F, and find the random effects that other data give."""
    problem = state_space_problem(model)
    parameters = _parameters(problem, {})
    start = _carried_over(fitted, parameters)
    known = replace(parameters, start=start, phase=np.where(parameters.phase == 0, 0, -1))
    held = dict(
        zip(
            parameters.named(parameters.estimated),
            start[parameters.estimated].tolist(),
            strict=True,
        )
    )
    found = integrate(problem.given_f(problem.laplace.terms), known, errors=errors)
    return _result(problem, known, found, held)


def _parameters(problem: StateSpaceProblem, held: Mapping[str, float]) -> Parameters:
    parameters = replace(problem.parameters, start=starting_values(problem))
    for name in held:
        if parameters.phase[parameters.position(name)] == 0:
            raise InputError(f"{name} is not a fixed effect, so it cannot be held.")
    return parameters.holding(held)


def _search(
    problem: StateSpaceProblem, parameters: Parameters, errors: bool, start: Array | None = None
) -> Integrated:
    try:
        return integrate(
            problem.laplace, parameters, start=start, errors=errors, dispersion=problem.dispersion
        )
    except ConvergenceError:
        raise ConvergenceError(
            "The likelihood has no maximum in the random effects at the starting values. Check "
            "that every fleet and index selects the ages that it caught, or use fewer random "
            "effects."
        ) from None


def _carried_over(fitted: Fit, parameters: Parameters) -> Array:
    earlier = dict(zip(fitted.parameters.names, fitted.values.tolist(), strict=True))
    pairs = zip(parameters.names, parameters.start.tolist(), strict=True)
    values = np.array([earlier.get(name, start) for name, start in pairs])
    return np.where(parameters.phase < 0, parameters.start, values)


def _inverse(fitted: Fit, parameters: Parameters) -> Array | None:
    """Return the earlier search's inverse curvature, if it covers all that is now estimated."""
    earlier = {
        name: i for i, name in enumerate(fitted.parameters.named(fitted.parameters.estimated))
    }
    places = [earlier.get(name, -1) for name in parameters.named(parameters.estimated)]
    if fitted.inverse_curvature is None or -1 in places:
        return None
    return fitted.inverse_curvature[np.ix_(places, places)]


def _result(
    problem: StateSpaceProblem, parameters: Parameters, found: Integrated, held: Mapping[str, float]
) -> Fit:
    values, minimum, errors = found.values, found.minimum, None
    state = problem.state(values)
    if found.errors is not None:
        estimates = np.array([getattr(state, name) for name in SERIES])
        errors = Trajectory(*found.errors.standard_errors(estimates, problem.series_slopes(values)))
    return Fit(
        model=problem.model,
        parameters=parameters,
        values=values,
        objective=found.objective,
        components=problem.components(values, found.objective),
        state=state,
        max_gradient=found.max_gradient,
        converged=found.converged,
        positive_definite=minimum.curvature is not None and minimum.curvature.positive_definite,
        at_bound=minimum.at_bound,
        undetermined=minimum.undetermined,
        warnings=(*convention_notes(problem.model), *explanations(found, state)),
        covariance=found.errors.covariance if found.errors else None,
        standard_errors=errors,
        held=held,
        inverse_curvature=minimum.inverse_curvature,
        random=problem.random,
    )


def _with_assumption(problem: StateSpaceProblem, found: Integrated, fitted: Fit) -> Fit:
    """Add the error of an assumed parameter, unless it is held, to the standard errors."""
    assumed, given = problem.assembly.vector.assumed, fitted.standard_errors
    if not (assumed and given and fitted.converged) or assumed[0] in fitted.held:
        return fitted
    assumption = refit_across_prior(
        problem.laplace, fitted.parameters, found, *assumed, problem.dispersion
    )
    states, errors = [problem.state(values) for values in assumption.values], {}
    for name in SERIES:
        added_cv = np.sqrt(assumption.mean_square(log_series(states, name)))
        errors[name] = np.hypot(getattr(given, name), getattr(fitted.state, name) * added_cv)
    warnings = fitted.warnings if assumption.complete else (*fitted.warnings, cut_short(assumption))
    return replace(
        fitted, assumption=assumption, standard_errors=Trajectory(**errors), warnings=warnings
    )
