"""Fitting a model, from its guesses or from an earlier fit."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from preystock.catch_at_age.model import Model
from preystock.catch_at_age.problem import Problem
from preystock.catch_at_age.results import Component, Fit
from preystock.catch_at_age.uncertainty import centred_covariance, problem_of, trajectory_errors
from preystock.catch_at_age.vector import checked_start
from preystock.dynamics import Array
from preystock.estimation import Minimum, Parameters, minimise, resume


def fit(
    model: Model,
    *,
    errors: bool = True,
    start: Array | None = None,
    hold: Mapping[str, float] | None = None,
) -> Fit:
    """Fit a model in phases, from its guesses or from the whole vector `start`.

    `hold` fixes parameters by name and keeps their priors, as a profile needs. A search that does
    not converge is returned all the same, so check `converged`.
    """
    held = dict(hold or {})
    if model.state_space:
        from preystock.catch_at_age.state_space.fitting import fit_state_space

        return fit_state_space(model, errors=errors, start=start, held=held)
    problem = Problem(model)
    parameters = problem.parameters.holding(held)
    if start is not None:
        start = np.where(parameters.estimated, checked_start(parameters, start), parameters.start)
    minimum = minimise(
        problem.objective(), parameters, start=start, errors=errors, steered=problem.objective
    )
    return _result(problem, minimum, held)


def refit(
    fitted: Fit,
    model: Model | None = None,
    *,
    errors: bool = False,
    hold: Mapping[str, float] | None = None,
) -> Fit:
    """Fit a changed model from an earlier fit's estimates, which are matched by name.

    Data, weights, years, fleets and indices may all differ. What the earlier fit held stays held
    unless `hold` is given. If the warm search fails, the model is fitted from its guesses too.
    """
    model = fitted.model if model is None else model
    held = dict(fitted.held if hold is None else hold)
    if bool(model.state_space) != bool(fitted.model.state_space):
        return fit(model, errors=errors, hold=hold)
    if model.state_space:
        from preystock.catch_at_age.state_space.fitting import refit_state_space

        return refit_state_space(fitted, model, errors=errors, held=held)
    problem = problem_of(model)
    assert isinstance(problem, Problem)
    parameters = problem.parameters.holding(held)
    start, inverse = _carried_over(fitted, problem, parameters)
    minimum = resume(problem.objective(), parameters, start, inverse, errors=errors)
    if not minimum.converged:
        cold = minimise(problem.objective(), parameters, errors=errors, steered=problem.objective)
        minimum = cold if cold.converged or cold.objective < minimum.objective else minimum
    return _result(problem, minimum, held)


def _carried_over(
    fitted: Fit, problem: Problem, parameters: Parameters
) -> tuple[Array, Array | None]:
    earlier = {name: place for place, name in enumerate(fitted.parameters.names)}
    source = np.array([earlier.get(name, -1) for name in parameters.names])
    values = np.where(source >= 0, fitted.values[source], parameters.start)
    model, at = problem.model, problem.form.positions
    if model.ages == fitted.model.ages:
        # These deviations are measured from guesses, which may have changed with the data.
        old, new = (np.maximum(m.first_year.numbers[1:], 1e-300) for m in (fitted.model, model))
        values[at.first_year] += np.log(old) - np.log(new)
    shift = values[at.recruit_deviations].mean()
    values[at.recruit_deviations] -= shift
    values[at.scaler] += shift
    start = np.where(parameters.estimated, values, parameters.start)
    same = np.array_equal(parameters.estimated, fitted.parameters.estimated)
    same = same and parameters.names == fitted.parameters.names
    return start, fitted.inverse_curvature if same else None


def _result(problem: Problem, minimum: Minimum, held: Mapping[str, float]) -> Fit:
    values, curvature = minimum.values, minimum.curvature
    components, state = problem.components(values), problem.state(values)
    errors = covariance = None
    if curvature is not None:
        covariance = centred_covariance(problem, curvature)
        errors = trajectory_errors(problem, values, state, curvature)
    return Fit(
        model=problem.model,
        parameters=minimum.parameters,
        values=values,
        objective=math.fsum(row.contribution for row in components),
        components=components,
        state=state,
        max_gradient=minimum.max_gradient,
        converged=minimum.converged,
        positive_definite=curvature is not None and curvature.positive_definite,
        at_bound=minimum.at_bound,
        undetermined=minimum.undetermined,
        warnings=(*minimum.warnings, *_cap_warnings(problem.model, components)),
        covariance=covariance,
        standard_errors=errors,
        held=held,
        inverse_curvature=minimum.inverse_curvature,
    )


def _cap_warnings(model: Model, components: tuple[Component, ...]) -> Iterator[str]:
    for row in components:
        if row.term == "F_cap_penalty" and row.contribution > 0:
            yield f"The mortality from {row.source} is held back by the cap of {model.f_cap:g}."
