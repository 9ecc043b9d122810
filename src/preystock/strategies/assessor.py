"""The assessment in the loop. It is given samples and its own advice, and never the truth."""

from collections.abc import Mapping, Sequence

import numpy as np

from preystock.advice.assessed import Assessed
from preystock.advice.options import FixedCatch, Option
from preystock.advice.projection import project
from preystock.catch_at_age import Fit, refit
from preystock.config.advice import StockAdvice
from preystock.config.catch_at_age import ReferenceBasis
from preystock.errors import ConvergenceError
from preystock.estimation.replicates import require_converged
from preystock.reference_points import recent_conditions
from preystock.strategies.extension import extended, warm_start
from preystock.strategies.sampling import Key, Sample
from preystock.strategies.truth import expected_futures

_VANISHED = 0.01


class Assessor:
    """Refits one model as data come in, each time from its last fit that converged."""

    def __init__(self, fit: Fit, policy: StockAdvice, basis: ReferenceBasis) -> None:
        self._real, self._last = fit.model, fit
        self._policy, self._basis = policy, basis

    def assess(
        self, samples: Sequence[Mapping[Key, Sample]], interim_t: Sequence[float], last_t: float
    ) -> Assessed:
        """Fit the real data and these, and forecast through the catches advised since."""
        if len(self._real.years) + len(samples) > len(self._last.model.years):
            self._require_fish(samples[-1])
            model = extended(self._real, samples, self._basis.recent_years)
            self._last = require_converged(refit(warm_start(self._last, model), model))
        fit = self._last
        years = len(interim_t) + 1
        futures = expected_futures(fit.model, fit.state, self._policy, self._basis, years)

        def catch_under(option: Option) -> float:
            return float(
                project(futures, [*map(FixedCatch, interim_t), option], 0.0).catch_t[-1, 0]
            )

        return Assessed(
            year=fit.model.years[-1] + years,
            ssb_t=float(fit.state.ssb[-1]),
            last_advice_t=last_t,
            conditions=recent_conditions(fit.model, fit.state, **self._basis.model_dump()),
            policy=self._policy,
            fit=fit,
            catch_under=catch_under,
        )

    def _require_fish(self, latest: Mapping[Key, Sample]) -> None:
        """Real surveys would catch nothing, and a search among the last few fish takes minutes."""
        found = [
            latest["index", index.name].total / np.nanmin(index.observed)
            for index in self._real.indices
            if ("index", index.name) in latest
        ]
        if found and max(found) < _VANISHED:
            raise ConvergenceError("No survey finds the stock.")
