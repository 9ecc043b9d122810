"""A log-linear mixed model for amounts with many zeros, sampled in clusters.

An amount has the mean μu and the Tweedie variance φuμ^p. A cluster's u has a mean of 1, and is
replaced by its best linear predictor (Ma and Jørgensen's orthodox predictor), so μ is the mean
over clusters and needs no back-transformation. Every coefficient has a normal prior. The priors'
variances maximise the marginal likelihood of the working linear model.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.linalg.lapack import dpotrf, dpotri, dpotrs

from preystock.errors import ConvergenceError
from preystock.estimation.terms import Array, Design, Positions, Rows, Term
from preystock.estimation.variances import cluster_variance, group_dispersion, variance_step

_MAX_ITERATIONS = 200
# Twice the gain in log likelihood that a further step promises.
_TOLERANCE, _TOLERANCE_A_COEFFICIENT = 0.02, 2e-4
_MAX_RISE = 2.0


@dataclass(frozen=True, eq=False)
class Amounts:
    """Observations. Each is the mean of `count` amounts, and has a level of every factor.

    Each `group` has its own dispersion. A negative `cluster` marks an independent observation.
    """

    value: Array
    count: Array
    offset: Array
    levels: Mapping[str, Positions]
    cluster: Positions
    group: Positions

    def only(self, kept: NDArray[np.bool_]) -> "Amounts":
        """Some of the observations."""
        levels = {name: level[kept] for name, level in self.levels.items()}
        numbers = (self.value[kept], self.count[kept], self.offset[kept])
        return Amounts(*numbers, levels, self.cluster[kept], self.group[kept])


@dataclass(frozen=True, eq=False)
class TweedieFit:
    """Coefficients in the order of the design, with their posterior covariance.

    `sd` and `degrees_of_freedom` are by term. `information` and `evidence` are by observation:
    over any set of whole clusters, their ratio is observed over expected, and the first's sum is
    one over that ratio's variance. `score` is each one's pull on its own log mean. `lift` is each
    group's posterior mean over its mode.
    """

    design: Design
    coefficients: Array
    covariance: Array
    sd: Array
    degrees_of_freedom: Array
    dispersion: Array
    cluster_variance: float
    information: Array
    evidence: Array
    score: Array
    lift: Array
    iterations: int

    def effect(self, factor: str) -> Array:
        """The sum of a factor's terms, at each of its levels."""
        return self.design.bases[factor] @ self.coefficients[self.design.columns[factor]]

    def mean(self, amounts: Amounts) -> Array:
        """What is expected of observations from new clusters."""
        effects = sum(self.effect(name)[amounts.levels[name]] for name in self.design.bases)
        lift = np.append(self.lift, 1)[np.minimum(amounts.group, len(self.lift))]
        return np.exp(amounts.offset + effects) * lift


def fit_tweedie(
    amounts: Amounts, terms: Sequence[Term], power: float, start: TweedieFit | None = None
) -> TweedieFit:
    """Fit by Newton's method. The first term is the intercept; `start` has the same terms."""
    design = Design(terms)
    rows = design.rows(amounts.levels, amounts.cluster)
    cluster, term = rows.cluster, design.term
    usual = np.array([one.sd for one in design.terms]) ** 2
    free = np.array([not one.fixed for one in design.terms])
    if start is None:
        beta, variance, patchiness = np.zeros(len(term)), usual.copy(), 0.0
        total = amounts.count @ amounts.value / (amounts.count @ np.exp(amounts.offset))
        beta[0] = np.log(total)
    else:
        beta, variance, patchiness = start.coefficients.copy(), start.sd**2, start.cluster_variance
    eta = amounts.offset + rows.times(beta)

    for iteration in range(1, _MAX_ITERATIONS + 1):
        per_gram = amounts.count * np.exp((1 - power) * eta)
        expected, seen = per_gram * np.exp(eta), per_gram * amounts.value
        dispersion = group_dispersion(
            amounts.group, rows.clustered[cluster], expected, seen, patchiness
        )
        expected, seen = expected / dispersion[amounts.group], seen / dispersion[amounts.group]
        patchiness = cluster_variance(cluster, rows.clustered, expected, seen, patchiness)
        own = patchiness * rows.clustered
        discount = 1 / (1 + own * np.bincount(cluster, expected))
        patch = (1 + own * np.bincount(cluster, seen)) * discount

        covariance = _inverse(_root(rows.curvature(expected, own * discount), variance[term]))
        residual = seen - patch[cluster] * expected
        score = rows.sums(residual) - beta / variance[term]
        step = covariance @ score
        change, gain = variance_step(beta + step, covariance, term, variance, usual, free)
        freedom: Any = np.bincount(term, 1 - covariance.diagonal() / variance[term])
        if score @ step + gain < max(_TOLERANCE, _TOLERANCE_A_COEFFICIENT * freedom.sum()):
            information, evidence = np.array([expected, seen]) * discount[cluster]
            # A cluster whose own effect dominates has a variance that goes with the mean squared.
            powers = 2 - (2 - power) * discount[cluster]
            lift = _lift(amounts, rows, covariance, np.exp(eta), information, powers)
            by_term = (np.sqrt(variance), freedom)
            by_row = (information, evidence, residual)
            return TweedieFit(
                design, beta, covariance, *by_term, dispersion, patchiness, *by_row, lift, iteration
            )
        # Smaller steps end a cycle between the coefficients and the variances, should one arise.
        damping = min(1.0, 30 / iteration)
        # Steps by the expected curvature would overshoot wherever an amount is far above its mean.
        observed = (2 - power) * patch[cluster] * expected + (power - 1) * seen
        shrinkage = own * discount * np.bincount(cluster, expected) / np.bincount(cluster, observed)
        after = variance[term] * np.exp(change[term])
        root = _root(rows.curvature(observed, shrinkage), after)
        step = dpotrs(root, score + beta / variance[term] - beta / after, lower=True)[0]
        moved = rows.times(step)
        length = damping * _MAX_RISE / max(moved.max(), _MAX_RISE)
        beta, eta = beta + length * step, eta + length * moved
        variance = variance * np.exp(length * change)
    raise ConvergenceError(f"the Tweedie model did not converge in {_MAX_ITERATIONS} iterations")


def tweedie_deviance(value: ArrayLike, mean: ArrayLike, power: float) -> Array:
    """Each observation's deviance, for a power between 1 and 2."""
    y, mu, low, high = np.asarray(value, float), np.asarray(mean, float), 1 - power, 2 - power
    return 2 * (y**high / (low * high) - y * mu**low / low + mu**high / high)


def _root(curvature: Array, prior_variance: Array) -> Array:
    """The Cholesky factor of the posterior's curvature, in the place of the data's."""
    curvature[np.diag_indices_from(curvature)] += 1 / prior_variance
    root, failed = dpotrf(curvature.T, lower=True, overwrite_a=True)
    if failed or not np.isfinite(root.diagonal()).all():
        raise ConvergenceError("the Tweedie model's curvature is not positive definite")
    return np.asarray(root)


def _inverse(root: Array) -> Array:
    lower = dpotri(root, lower=True, overwrite_c=True)[0]
    inverse = lower + lower.T
    inverse[np.diag_indices_from(inverse)] /= 2
    return np.asarray(inverse)


def _lift(
    amounts: Amounts, rows: Rows, covariance: Array, mode: Array, information: Array, power: Array
) -> Array:
    """Each group's total under the posterior mean over that at the mode, to first order.

    Where chance has put a large amount, the fit raises the mean and so trusts that amount less.
    The mode's total is therefore too low, the more so the higher the power.
    """
    variance = rows.variance(covariance)
    skew = rows.times(covariance @ rows.sums(information * variance * (power - 1.5)))
    weight = amounts.count * mode
    total = np.bincount(amounts.group, weight)
    gain = np.bincount(amounts.group, weight * (skew + variance / 2))
    return np.exp(np.divide(gain, total, np.zeros(len(total)), where=total > 0))
