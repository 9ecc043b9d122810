"""Bootstrap replicates: resample consumption, refit, and add the fit's own error."""

from collections.abc import Sequence

import numpy as np

from preystock.assessment import with_consumption
from preystock.assessment.predators import PREDATORS
from preystock.bootstrap.draws import ALL, ESTIMATION, Draws
from preystock.bootstrap.estimation_error import with_exact_consumption
from preystock.bootstrap.quantities import Label, measure
from preystock.bootstrap.warm_start import WarmStart
from preystock.catch_at_age import Fit, refit
from preystock.catch_at_age.uncertainty import covariance_root, drawn_state
from preystock.config.bootstrap import Bootstrap
from preystock.config.catch_at_age import ReferenceBasis
from preystock.consumption import ConsumptionEstimate
from preystock.dynamics import Array
from preystock.errors import ConvergenceError
from preystock.estimation.replicates import run_replicates
from preystock.seeds import generator

Key = tuple[str, int]
"""The source of error that varies in a replicate, or `all`, and the replicate's number."""


class Resampler:
    """Replicates of a predation fit. Each depends only on the recipe's seed and its own key.

    Without a `basis`, they leave out the reference points.
    """

    def __init__(
        self, consumption: ConsumptionEstimate, fitted: Fit, basis: ReferenceBasis | None
    ) -> None:
        self._consumption, self._basis = consumption, basis
        self._root = covariance_root(with_exact_consumption(fitted))
        # A saved fit has lost the curvature that makes each refit quick.
        self._fit = refit(fitted, errors=True) if fitted.inverse_curvature is None else fitted
        self._warm = WarmStart(self._fit)
        self._estimate = point_estimate(fitted, basis)

    def keys(self, settings: Bootstrap) -> list[Key]:
        """Every replicate of a run. Those of `estimation` take consumption as exact."""
        counts = dict.fromkeys((ALL, ESTIMATION), settings.replicates)
        counts |= dict.fromkeys(self._consumption.sources, settings.source_replicates)
        return [(source, number) for source, count in counts.items() for number in range(count)]

    def run(self, keys: Sequence[Key], *, workers: int = 1) -> Draws:
        """Run any of the replicates."""
        runs = run_replicates(self._replicate, keys, label="Bootstrap", workers=workers)
        values = np.full((len(keys), len(self._estimate)), np.nan)
        parameters = np.full((len(keys), 2, len(self._fit.values)), np.nan)
        for row, key in enumerate(keys):
            if key in runs.results:
                values[row], parameters[row] = runs.results[key]
        return Draws(
            source=np.array([source for source, _ in keys], str),
            number=np.array([number for _, number in keys], np.int64),
            failure=np.array([runs.failures.get(key, "") for key in keys], str),
            values=values,
            parameters=parameters,
        )

    def _replicate(self, key: Key) -> tuple[list[float], Array]:
        source, number = key
        fitted = self._fit
        if source != ESTIMATION:
            sources = self._consumption.sources if source == ALL else (source,)
            eaten = self._consumption.replicate(number, sources)
            fitted = self._warm.refit(with_consumption(fitted.model, eaten))
            if not fitted.converged:
                raise ConvergenceError("the refit did not converge")
        shift, state = np.zeros(len(fitted.values)), fitted.state
        if source in (ALL, ESTIMATION):
            rng = generator(self._consumption.recipe.seed, "estimation error", number)
            shift = rng.standard_normal(len(shift)) @ self._root
            state = drawn_state(fitted, shift)
        if not (np.isfinite(state.numbers).all() and (state.ssb > 0).all()):
            raise ConvergenceError("the drawn stock is not finite and positive")
        found = measure(fitted.model, state, _consumption_t(fitted), self._basis)
        return list(found.values()), np.array([fitted.values, shift])


def point_estimate(fitted: Fit, basis: ReferenceBasis | None) -> dict[Label, float]:
    """The fit's own value of each quantity, in the order of `Draws.values`."""
    return measure(fitted.model, fitted.state, _consumption_t(fitted), basis)


def _consumption_t(fitted: Fit) -> Array:
    return next(fleet.observed for fleet in fitted.model.fleets if fleet.name == PREDATORS)
