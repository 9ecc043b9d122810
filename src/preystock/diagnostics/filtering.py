"""One-step-ahead residuals of observations that share normal latent predictors.

Each observation is judged by its distribution given those before it, which it then updates. That
is exact for normal observations. After a count, the predictors are again taken as normal, with
the mean and variance that quadrature gives (assumed-density filtering).
"""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

import numpy as np

from preystock.dynamics import Array

_NODES = np.linspace(-7, 7, 141)
_WEIGHTS = np.exp(-(_NODES**2) / 2) / np.exp(-(_NODES**2) / 2).sum()
_KNOWN = 1e-12
_TINY = np.finfo(float).tiny


class Update(NamedTuple):
    """A residual, and the predictor's mean and variance once its observation is known."""

    residual: float
    mean: float
    variance: float


class Normal(NamedTuple):
    """A value that is its predictor plus a normal error."""

    value: float
    sd: float

    def seen(self, mean: float, variance: float, rng: np.random.Generator) -> Update:
        spread, surprise = variance + self.sd**2, self.value - mean
        gain = variance / spread
        return Update(surprise / np.sqrt(spread), mean + gain * surprise, variance * (1 - gain))


class Count(NamedTuple):
    """Successes whose predictor is the logit of their chance: binomial, or else beta-binomial."""

    successes: int
    trials: int
    precision: float = inf

    def seen(self, mean: float, variance: float, rng: np.random.Generator) -> Update:
        from scipy.special import ndtri

        logits = mean + np.sqrt(variance) * _NODES
        joint = _WEIGHTS[:, None] * self._chances(logits)
        chances, k = joint.sum(axis=0), self.successes
        # Each tail is summed for itself, since one minus the other loses large residuals.
        position = rng.uniform()
        lower = chances[:k].sum() + position * chances[k]
        upper = chances[k + 1 :].sum() + (1 - position) * chances[k]
        residual = (1 if lower < upper else -1) * ndtri(max(min(lower, upper), _TINY))
        if not chances[k] > _TINY:
            return Update(residual, mean, variance)
        centre = logits @ joint[:, k] / chances[k]
        return Update(residual, centre, (logits - centre) ** 2 @ joint[:, k] / chances[k])

    def _chances(self, logits: Array) -> Array:
        """By logit and number of successes, from the ratio of each chance to the one before."""
        k, n, odds = np.arange(self.trials), self.trials, np.clip(logits, -200, 200)[:, None]
        if self.precision < inf:
            first, second = (self.precision / (1 + np.exp(sign * odds)) for sign in (-1, 1))
            odds = np.log((k + first) / (n - k - 1 + second))
        logs = np.pad(np.cumsum(np.log((n - k) / (k + 1)) + odds, axis=1), ((0, 0), (1, 0)))
        chances = np.exp(logs - logs.max(axis=1, keepdims=True))
        return chances / chances.sum(axis=1, keepdims=True)


def filtered_residuals(
    data: Sequence[Normal | Count], mean: Array, loadings: Array, rng: np.random.Generator
) -> Array:
    """Return residuals in the order of `data`.

    Their predictors are `mean` plus `loadings` times independent standard normal innovations.
    """
    residuals, weights = np.zeros((2, len(data)))
    # The innovations' covariance is the identity less a weighted outer product for each datum.
    centre, directions = np.zeros(loadings.shape[1:]), np.zeros_like(loadings)
    for i, (datum, row) in enumerate(zip(data, loadings, strict=True)):
        directions[i] = row - (weights[:i] * (directions[:i] @ row)) @ directions[:i]
        expected, variance = mean[i] + row @ centre, max(row @ directions[i], 0.0)
        residuals[i], moved, left = datum.seen(expected, variance, rng)
        if variance > _KNOWN:
            centre += directions[i] * (moved - expected) / variance
            weights[i] = (variance - left) / variance**2
    return residuals
