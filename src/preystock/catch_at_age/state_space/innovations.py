"""A fit's random effects as independent standard normal innovations, and back."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace

import casadi as ca
import numpy as np

from preystock.catch_at_age.results import Fit
from preystock.catch_at_age.state_space.fitting import state_space_problem
from preystock.dynamics import Array, Values
from preystock.errors import InputError
from preystock.estimation.densities import standard
from preystock.estimation.laplace import Laplace


class Innovations:
    """The innovations of all processes, one for each random effect.

    `sources` has the term and source of the `Component` that each belongs to, and `laplace` is
    the model's own likelihood.
    """

    def __init__(self, fitted: Fit) -> None:
        problem = state_space_problem(fitted.model)
        self.laplace, self._given_f = problem.laplace, problem.given_f
        parts = [part for part in problem.assembly.parts if part.term.function is standard]
        self._terms = [replace(part.term, function=_innovations) for part in parts]
        self._sizes = [term.instances * term.element.expression.numel() for term in self._terms]
        counted = zip(parts, self._sizes, strict=True)
        self.sources = [(part.name, part.source) for part, n in counted for _ in range(n)]
        if len(self.sources) != problem.random.sum():
            raise InputError("Some of the model's random effects have no standard innovations.")

    def at(self, values: Array) -> Array:
        """Return the innovations of a whole vector."""
        values = self.laplace.completed(values)
        return np.concatenate([np.empty(0), *(t.values(values) for t in self._terms)], axis=None)

    def jacobian(self, values: Array) -> Array:
        """Return the whole vector's derivatives in the innovations, at its fixed effects."""
        laplace = self._matching(self.at(values))
        mode, joint = laplace.mode(values), laplace.joint
        slopes = np.zeros((joint.size, len(self.sources)))
        first = np.cumsum([0, *self._sizes])
        for term, start, end in zip(self._terms, first[:-1], first[1:], strict=True):
            local, columns = (
                values[term.positions],
                np.arange(start, end).reshape(term.instances, -1),
            )
            for nudge, at in zip(1e-5 * np.eye(local.shape[1]), term.positions.T, strict=True):
                change = term.evaluate(local + nudge).copy() - term.evaluate(local - nudge)
                slopes[at[:, None], columns] += change / 2e-5
        found = np.zeros_like(slopes)
        found[joint.latent] = mode.factor.solve(slopes[joint.latent])
        return found[: len(values)]

    def values(self, innovations: Array, values: Array) -> Array:
        """Return the whole vector that has these innovations and the fixed effects of `values`."""
        return self._matching(innovations).mode(values).values

    def _matching(self, innovations: Array) -> Laplace:
        """Return the problem whose solution has these innovations, and obeys the equations."""
        terms = [term for term in self.laplace.terms if term.defines is not None]
        targets = np.split(innovations, np.cumsum(self._sizes)[:-1]) if self._terms else []
        for term, target in zip(self._terms, targets, strict=True):
            data = {**term.data, "target": target.reshape(term.instances, -1)}
            terms.append(replace(term, function=_mismatch, data=data))
        return self._given_f(terms)


def _innovations(v: Mapping[str, Values], whiten: Callable[..., Values], *form: Hashable) -> Values:
    return whiten(v, *form)[0]


def _mismatch(v: Mapping[str, Values], whiten: Callable[..., Values], *form: Hashable) -> Values:
    return ca.sumsqr(whiten(v, *form)[0] - v["target"]) / 2
