"""A start for refitting to other consumption that is already close to the answer."""

from copy import copy
from dataclasses import replace

import numpy as np

from preystock.catch_at_age import Fit, Model, refit
from preystock.catch_at_age.problem import Problem
from preystock.catch_at_age.uncertainty import problem_of
from preystock.dynamics import Array
from preystock.estimation import Objective, resume
from preystock.estimation.descent import Descent

_PASSES = 3
# The weight that tight totals have at first, and the gain at which they get their own back.
_LOOSE_WEIGHT, _LOOSE_GAIN = 20.0, 1e-4


class WarmStart:
    """Refits of one fit to models that differ only in their fleets' data.

    Totals with a large weight make a narrow, curved valley. The search is a few times shorter if
    each fleet's yearly mortality is first scaled to them, and if it begins with a lower weight.
    """

    def __init__(self, fitted: Fit) -> None:
        self._fit, self._loose = fitted, None
        if any(
            fleet.cv is None and fleet.emphasis > _LOOSE_WEIGHT for fleet in fitted.model.fleets
        ):
            loose = _loosened(_problem(fitted.model))
            self._loose = resume(loose, fitted.parameters, fitted.values, errors=True)

    def refit(self, model: Model) -> Fit:
        """The minimum of the model's own objective."""
        fitted, problem = self._fit, _problem(model)
        evaluate = problem.objective().evaluate
        matched = _matching_totals(fitted, problem)
        start = matched if evaluate(matched)[0] < evaluate(fitted.values)[0] else fitted.values
        if self._loose is None:
            return refit(replace(fitted, values=start), model)
        free = fitted.parameters.estimated
        with np.errstate(all="ignore"):
            descent = Descent(_loosened(problem), fitted.parameters, start, free)
            descent.inverse = self._loose.inverse_curvature[np.ix_(free, free)]
            descent.run(gain=_LOOSE_GAIN, slope=0.0)
        return refit(replace(fitted, values=descent.values, inverse_curvature=None), model)


def refit_to_removals(fitted: Fit, model: Model) -> Fit:
    """Refit one model that differs only in its fleets' data."""
    return WarmStart(fitted).refit(model)


def _problem(model: Model) -> Problem:
    problem = problem_of(model)
    assert isinstance(problem, Problem)
    return problem


def _loosened(problem: Problem) -> Objective:
    tight = {("catch_total", fleet.name) for fleet in problem.model.fleets if fleet.cv is None}
    loose = copy(problem)
    loose.terms = [
        term._replace(emphasis=min(term.emphasis, _LOOSE_WEIGHT))
        if (term.name, term.source) in tight
        else term
        for term in problem.terms
    ]
    return loose.objective()


def _matching_totals(fitted: Fit, problem: Problem) -> Array:
    """Values that leave every fleet with the residuals that it has in the earlier fit."""
    at, values = problem.form.positions, fitted.values.copy()
    fleets = zip(problem.model.fleets, fitted.model.fleets, fitted.state.catches, strict=True)
    with np.errstate(divide="ignore", invalid="ignore"):
        wanted = [new.observed / old.observed * fit.total for new, old, fit in fleets]
        for _ in range(_PASSES):
            outputs = problem.outputs(values)
            for fleet, total in enumerate(wanted):
                change = np.log(total / outputs[f"catch {fleet} total"])
                change[~np.isfinite(change)] = 0
                values[at.first_f[fleet]] += change[0]
                values[at.f_steps[fleet]] += np.diff(change)
    bounded = np.clip(values, fitted.parameters.lower, fitted.parameters.upper)
    return np.where(fitted.parameters.estimated, bounded, fitted.values)
