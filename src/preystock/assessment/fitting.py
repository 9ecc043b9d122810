"""Fit a model for use in advice: indices weighted by their residuals, and failure an error."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from preystock.assessment.conventional import conventional_model
from preystock.assessment.indices import surveys_to_reweight
from preystock.assessment.predators import with_predators
from preystock.assessment.stock_data import StockData
from preystock.catch_at_age import Fit, Model, fit, refit, with_state_space
from preystock.catch_at_age.terms import log_variance
from preystock.config.catch_at_age import CatchAtAge, Predation
from preystock.errors import ConvergenceError

if TYPE_CHECKING:
    from preystock.config.state_space import StateSpaceOptions
    from preystock.consumption import PredatorFleet

SECOND_MINIMUM = "A second minimum"
_SAME_OBJECTIVE = 0.01
_ROUNDS = 40
_SETTLED = 0.01
# Left alone, a short index that the model can match exactly would take all the weight. So each
# age of a survey borrows this many observations' worth of the survey's variance, above a floor.
_BORROWED = 10
_LEAST_SD = 0.1


def fit_conventional(
    data: StockData, settings: CatchAtAge, *, years: tuple[int, int], ages: tuple[int, int]
) -> Fit:
    """Fit the model without predators, estimating the index CVs that the settings ask for."""
    cautions: list[str] = []
    model = conventional_model(data, settings, years=years, ages=ages, warn=cautions.append)
    return with_cautions(_reweighted(model, surveys_to_reweight(model, settings)), cautions)


def with_cautions(fitted: Fit, cautions: Sequence[str]) -> Fit:
    """Return the fit with what was said of its inputs added to its warnings."""
    return replace(fitted, warnings=(*fitted.warnings, *cautions))


def _reweighted(model: Model, surveys: Sequence[Sequence[int]]) -> Fit:
    fitted = fit(model, errors=not surveys)
    if not surveys:
        return fitted
    for _ in range(_ROUNDS):
        factors = dict(pair for survey in surveys for pair in _sd_factors(fitted, survey))
        indices = tuple(
            replace(index, cv=np.sqrt(np.expm1(factors[place] ** 2 * log_variance(index.cv))))
            if place in factors
            else index
            for place, index in enumerate(fitted.model.indices)
        )
        settled = all(abs(factor - 1) < _SETTLED for factor in factors.values())
        fitted = refit(fitted, replace(fitted.model, indices=indices), errors=settled)
        if settled:
            return fitted
    raise ConvergenceError(
        f"{model.name}: the index CVs were still moving after {_ROUNDS} rounds of reweighting. "
        "Give some indices a fixed `cv` in place of `estimate_cv`."
    )


def _sd_factors(fitted: Fit, survey: Sequence[int]) -> Iterator[tuple[int, float]]:
    """Yield, for each index of one survey, what its standard deviations must be multiplied by."""
    assumed, squares, freedom = np.zeros((3, len(survey)))
    for row, place in enumerate(survey):
        index = fitted.model.indices[place]
        seen = np.isfinite(index.observed)
        variance = log_variance(index.cv[seen])
        residuals = np.log(index.observed[seen] / fitted.state.indices[place].total[seen])
        assumed[row] = variance.mean()
        squares[row] = (residuals**2 / variance).sum() * assumed[row]
        freedom[row] = seen.sum() - 1  # Catchability uses one.
    if freedom.sum() > 0:
        pooled = squares.sum() / freedom.sum()
        found = np.maximum((squares + _BORROWED * pooled) / (freedom + _BORROWED), _LEAST_SD**2)
        yield from zip(survey, np.sqrt(found / assumed), strict=True)


def fit_predation(conventional: Fit, eaten: PredatorFleet, settings: Predation) -> Fit:
    """Add predators to a conventional fit, and fit from both the guesses and its estimates.

    Consumption can be explained by a large stock or by a heavily eaten small one, so there may be
    two minima. The lower is returned, with a warning of the other.
    """
    model = with_predators(conventional.model, eaten, settings)
    return lower_minimum(fit(model, errors=False), refit(conventional, model))


def fit_state_space(conventional: Fit, options: StateSpaceOptions | None) -> Fit:
    """Give a conventional fit's model random effects, and fit it."""
    return fit(with_state_space(conventional.model, options))


def lower_minimum(one: Fit, other: Fit) -> Fit:
    """Return the better of two fits of a model, with standard errors."""
    best, worse = sorted((one, other), key=lambda fitted: (not fitted.converged, fitted.objective))
    best = refit(best, errors=True)
    if not worse.converged or worse.objective - best.objective < _SAME_OBJECTIVE:
        return best
    warning = (
        f"{SECOND_MINIMUM}, {worse.objective - best.objective:.3g} higher, has "
        f"{worse.state.ssb[-1] / best.state.ssb[-1]:.2g} times the last SSB."
    )
    return replace(best, warnings=(*best.warnings, warning))


def require_converged(fitted: Fit, what: str) -> Fit:
    """Return the fit, unless it did not reach a minimum."""
    if not fitted.converged:
        raise ConvergenceError(
            f"The {what} did not converge, so check its data. {' '.join(fitted.warnings)}"
        )
    return fitted
