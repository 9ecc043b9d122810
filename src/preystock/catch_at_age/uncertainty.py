"""Standard errors, and the stock at parameters other than the estimates."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import fields, replace
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np

from preystock.catch_at_age.model import Model
from preystock.catch_at_age.problem import Problem
from preystock.catch_at_age.results import Component, Fit, State, Trajectory
from preystock.catch_at_age.state import split_mortality, yearly_series
from preystock.dynamics import Array
from preystock.errors import InputError
from preystock.estimation import Curvature

if TYPE_CHECKING:
    from preystock.catch_at_age.state_space.problem import StateSpaceProblem

_SERIES = tuple(field.name for field in fields(Trajectory))
_ABUNDANCE = ("numbers", "ssb", "biomass", "recruits", "exploitable_biomass", "expected_recruits")
_NUDGE = 1e-7


@lru_cache(maxsize=4)
def problem_of(model: Model) -> Problem | StateSpaceProblem:
    """Return a model joined to its graph, which is kept for the next call."""
    if model.state_space:
        from preystock.catch_at_age.state_space.problem import StateSpaceProblem

        return StateSpaceProblem(model)
    return Problem(model)


def state_at(fitted: Fit | Model, values: Array) -> State:
    """Return the stock and the predictions at any whole parameter vector."""
    return problem_of(fitted.model if isinstance(fitted, Fit) else fitted).state(values)


def components_at(fitted: Fit | Model, values: Array) -> tuple[Component, ...]:
    """Return the terms of the objective at any whole vector; the joint one, with random effects."""
    return problem_of(fitted.model if isinstance(fitted, Fit) else fitted).components(values)


def log_density(fitted: Fit) -> Callable[[Array], tuple[float, Array]]:
    """Return the log posterior, up to a constant, and its gradient in the whole vector.

    Priors are flat within the bounds, which the caller must enforce. The mean recruitment
    deviation changes nothing in the stock and has a standard deviation of 0.007.
    """
    problem = problem_of(fitted.model)
    if not isinstance(problem, Problem):
        raise InputError("MCMC is not available for a state-space model. Use its standard errors.")
    evaluate = problem.objective().evaluate

    def density(values: Array) -> tuple[float, Array]:
        value, gradient = evaluate(values)
        return -value, -gradient

    return density


def series_interval(fitted: Fit, name: str, deviate: float = 1.96) -> tuple[Array, Array]:
    """Return the bounds of a yearly series at this many normal deviates; NaN without errors.

    They are lognormal, but follow the skew that an assumed parameter's error gives the series.
    """
    values = getattr(fitted.state, name)
    with np.errstate(invalid="ignore"):
        squared_cv = (getattr(fitted.standard_errors, name, np.nan) / values) ** 2
    if (assumption := fitted.assumption) is None:
        reach = np.exp(deviate * np.sqrt(np.log1p(squared_cv)))
        return values / reach, values * reach
    logs = log_series([state_at(fitted, refitted) for refitted in assumption.values], name)
    given = np.sqrt(np.maximum(squared_cv - assumption.mean_square(logs), 0.0))
    lower, upper = (np.exp(assumption.quantile(logs, given, side * deviate)) for side in (-1, 1))
    return lower, upper


def log_series(states: Sequence[State], name: str) -> Array:
    """Return the logarithms of a yearly series, by state and year; they are finite even at zero."""
    return np.log([getattr(state, name) + np.finfo(float).tiny for state in states])


def draw_states(fitted: Fit, generator: np.random.Generator, count: int) -> list[State]:
    """Draw stocks from the normal approximation, each about its own draw of any assumption."""
    shifts = generator.standard_normal((count, len(fitted.values))) @ covariance_root(fitted)
    if (assumption := fitted.assumption) is None:
        return [drawn_state(fitted, shift) for shift in shifts]
    centres = assumption.between(assumption.values, generator.standard_normal(count))
    return [drawn_state(fitted, *pair) for pair in zip(shifts, centres, strict=True)]


def drawn_state(fitted: Fit, shift: Array, centre: Array | None = None) -> State:
    """Return the stock at parameters moved by `shift` from `centre`, by default the estimates.

    Abundance is linear in logarithms, as in the standard errors. Followed exactly, each year's
    curvature compounds along a cohort, into stocks too small to have given their own catch.
    Everything else is that of `state_at`, with the parameters clipped to their bounds.
    """
    problem = problem_of(fitted.model)
    base = vars(fitted.state) if centre is None else problem.abundance(centre)
    centre = fitted.values if centre is None else centre
    near = problem.abundance(centre + _NUDGE * shift)

    def extended(name: str) -> Array:
        start, nudged = base[name], near[name]
        ratio = np.divide(nudged, start, out=np.ones_like(start), where=start > 0)
        return start * ratio ** (1 / _NUDGE)

    abundance: dict[str, Any] = {name: extended(name) for name in _ABUNDANCE}
    moved = np.clip(centre + shift, fitted.parameters.lower, fitted.parameters.upper)
    return replace(problem.state(np.where(shift == 0, centre, moved)), **abundance)


def covariance_root(fitted: Fit) -> Array:
    """Return the matrix that gives standard normal deviates the fit's covariance."""
    if fitted.covariance is None:
        raise InputError("The fit has no covariance to draw from. Fit it with errors=True.")
    variances, axes = np.linalg.eigh(fitted.covariance)
    # The symmetric root is unique, so a seed gives the same draws whatever LAPACK's signs.
    root = (axes * np.sqrt(np.maximum(variances, 0.0))) @ axes.T
    return root * (fitted.covariance.diagonal() > 0)


def sensitivities(fitted: Fit) -> Trajectory:
    """Return the derivatives of each yearly series, by year and parameter."""
    problem = problem_of(fitted.model)
    if isinstance(problem, Problem):
        return Trajectory(*_jacobians(problem, fitted.values))
    return Trajectory(*problem.series_slopes(fitted.values))


def trajectory_errors(
    problem: Problem, values: Array, state: State, curvature: Curvature
) -> Trajectory:
    """Return standard errors by the delta method."""
    estimates = np.array([getattr(state, name) for name in _SERIES])
    return Trajectory(*curvature.standard_errors(estimates, _jacobians(problem, values)))


def centred_covariance(problem: Problem, curvature: Curvature) -> Array:
    """Return the covariance of the parameters, with recruitment deviations summing to zero."""
    covariance, at = curvature.covariance, problem.form.positions.recruit_deviations
    covariance[at] -= covariance[at].mean(axis=0)
    covariance[:, at] -= covariance[:, at].mean(axis=1, keepdims=True)
    return covariance


def _jacobians(problem: Problem, values: Array) -> Array:
    """Nudge the stock along its derivative in each parameter, and difference the series."""
    tangent, form = problem.tangent(values), problem.form
    numbers, ssb = tangent.outputs["numbers"], tangent.outputs["ssb"]
    mortality = split_mortality(form, tangent.outputs)
    local = split_mortality(form, {f"{key} f": slopes for key, slopes in tangent.deaths.items()})
    base = yearly_series(problem.model, numbers, ssb, *mortality)
    moved = yearly_series(
        problem.model,
        numbers + numbers * _nudge(tangent.log_numbers),
        ssb + ssb * _nudge(tangent.log_ssb),
        *(
            f + _nudge(tangent.mortality_in_vector(d))
            for f, d in zip(mortality, local, strict=True)
        ),
    )
    slopes = np.array([(moved[name] - base[name]).T / _NUDGE for name in _SERIES])
    return slopes * problem.parameters.estimated


def _nudge(slopes: Array) -> Array:
    return _NUDGE * np.moveaxis(slopes, -1, 0)
