"""What departs from expectation in a projection: survival, natural mortality and the catch."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import exp, sqrt, tanh
from typing import NamedTuple

import numpy as np

from preystock.catch_at_age import Model, State
from preystock.config.advice import StockAdvice
from preystock.dynamics import Array, Values

_STATE_SPACE_IMPLEMENTATION_CV = 0.1


class Errors(NamedTuple):
    """Multipliers by projected year and draw, and then age where it applies; or 1 for none."""

    survival: Values = 1.0
    natural_mortality: Values = 1.0
    implementation: Values = 1.0

    def in_year(self, year: int) -> "Errors":
        """Return one year's multipliers."""
        return Errors(*(part[year] if np.ndim(part) else part for part in self))


def implementation_cv(model: Model, policy: StockAdvice) -> float:
    """Return the CV of what is taken about what was intended."""
    if policy.implementation_cv is None:
        return _STATE_SPACE_IMPLEMENTATION_CV if model.state_space else 0.0
    return policy.implementation_cv


@dataclass(frozen=True, eq=False)
class Processes:
    """A fit's processes, each continued from every state's own last deviation.

    Their variances and correlations are taken as known, at the `estimates`.
    """

    model: Model
    estimates: Mapping[str, float]
    states: Sequence[State]
    years: int
    generator: np.random.Generator

    def errors(self, policy: StockAdvice, recent_years: int) -> Errors:
        """Draw one future's errors for each state."""
        taken = self._implementation(policy)
        return Errors(self._survival(), self._natural_mortality(recent_years), taken)

    def recruitment(self) -> Array | None:
        """Return recruits over their expectation, if that is a process."""
        if "log_sigma_R" not in self.estimates:
            return None
        if "t_rho_R" in self.estimates:
            return np.exp(self._numbers(slice(1), "R", self._rho("R"), 0.0))[..., 0]
        coupled = self.model.state_space and not self.model.state_space.recruits_decoupled
        across = self._rho("N_age") if coupled else 0.0
        return np.exp(self._numbers(slice(1), "R", self._rho("N_year"), across))[..., 0]

    def _survival(self) -> Values:
        if "log_sigma_N" not in self.estimates:
            return 1.0
        deviations = self._numbers(slice(1, None), "N", self._rho("N_year"), self._rho("N_age"))
        return np.exp(np.pad(deviations, ((0, 0), (0, 0), (1, 0))))

    def _numbers(self, ages: slice, name: str, rho: float, across: float) -> Array:
        sd = exp(self.estimates[f"log_sigma_{name}"]) / sqrt(1 - across**2)
        corrected = self.model.state_space and self.model.state_space.bias_correct_process
        mean = -(sd**2) / (1 - rho**2) / 2 if corrected else 0.0
        return mean + self._continued(self._past("numbers")[:, -1, ages] - mean, sd, rho, across)

    def _natural_mortality(self, recent_years: int) -> Values:
        """Relative to the recent mean, which holds those years' own deviations."""
        factor: Values = 1.0
        for name, series in {"M": "M", "x": "covariate"}.items():
            if f"log_sigma_{name}" in self.estimates:
                mean = self.estimates.get(f"mean_{name}", 0.0)
                effect = self.estimates["beta_M"] if name == "x" else 1.0
                past = self._past(series)[:, -recent_years:] - mean
                sd = exp(self.estimates[f"log_sigma_{name}"])
                future = self._continued(past[:, -1], sd, self._rho(name))
                factor = factor * np.exp(effect * future) / np.exp(effect * past).mean(axis=1)
        return factor

    def _implementation(self, policy: StockAdvice) -> Values:
        if not (cv := implementation_cv(self.model, policy)):
            return 1.0
        sd = sqrt(np.log1p(cv**2))
        taken = self.generator.lognormal(-(sd**2) / 2, sd, (self.years, len(self.states)))
        # Interim catches are given as taken.
        taken[: len(policy.interim_catches_t)] = 1.0
        return taken

    def _rho(self, name: str) -> float:
        return tanh(self.estimates.get(f"t_rho_{name}", 0.0) / 2)

    def _past(self, name: str) -> Array:
        return np.array([state.latent[name] for state in self.states])

    def _continued(self, last: Array, sd: float, rho: float, across: float = 0.0) -> Array:
        """AR(1) over years from `last` (draw by age), with steps correlated across ages."""
        lags = np.abs(np.subtract.outer(*[np.arange(last.shape[1])] * 2))
        steps = self.generator.standard_normal((self.years, *last.shape))
        path = sd * steps @ np.linalg.cholesky(across**lags).T
        for year in range(self.years):
            last = path[year] = rho * last + path[year]
        return path
