"""The variances of a Tweedie mixed model: of amounts, of clusters and of each term.

`expected` is an observation's μ^(2-p), and `seen` its y μ^(1-p), whose difference is its score.
"""

import numpy as np
from numpy.typing import NDArray

from preystock.estimation.terms import Array, Positions

_MAX_LOG_VARIANCE_STEP = 1.5
# A term's SD stays within this many times its guess. Only repeated data press against that.
_MOST_SD_RATIO = 8.0
# A term's `sd` counts as this many observed coefficients, which keeps its estimate off zero.
_PRIOR_COEFFICIENTS = 1.0
# The dispersion of all groups together counts as this many amounts above zero.
_PRIOR_AMOUNTS = 5.0


def group_dispersion(
    group: Positions, clustered: Array, expected: Array, seen: Array, patchiness: float
) -> Array:
    """Match each group's squared scores to its information.

    Pearson's estimate would hang on the few amounts that turn up where almost none is expected.
    """
    squares = np.bincount(group, (seen - expected) ** 2)
    between = patchiness * np.bincount(group, clustered * expected**2)
    # A perfect fit, or clusters that explain everything, must still leave some error.
    information = np.bincount(group, expected)
    within = np.maximum(squares - between, 0.2 * squares + 1e-6 * information)
    positives = np.bincount(group, seen > 0)
    own = np.log(np.divide(within, information, np.ones(len(within)), where=positives > 0))
    pooled = np.average(own, weights=positives)
    shrunk = (positives * own + _PRIOR_AMOUNTS * pooled) / (positives + _PRIOR_AMOUNTS)
    return np.asarray(np.exp(shrunk), float)


def cluster_variance(
    cluster: Positions, clustered: Array, expected: Array, seen: Array, previous: float
) -> float:
    """The variance of u, from the products of the residuals of each two members of a cluster."""

    def pairs(values: Array) -> Array:
        return np.asarray(
            np.bincount(cluster, values) ** 2 - np.bincount(cluster, values**2), float
        )

    weight = clustered / (1 + previous * np.bincount(cluster, expected)) ** 2
    # One pair's worth of doubt keeps a sample with hardly any pairs at no clustering.
    return max(float(weight @ pairs(seen - expected) / (weight @ pairs(expected) + 1)), 0.0)


def variance_step(
    beta: Array,
    covariance: Array,
    term: Positions,
    variance: Array,
    usual: Array,
    free: NDArray[np.bool_],
) -> tuple[Array, float]:
    """A step in the terms' log variances by the average information, and the gain it promises."""
    scaled = np.zeros((len(term), len(variance)))
    scaled[np.arange(len(term)), term] = beta / variance[term]
    size = np.bincount(term, beta**2) / variance
    freedom = np.bincount(term, 1 - covariance.diagonal() / variance[term])
    prior = _PRIOR_COEFFICIENTS * usual / variance
    slope = (size + prior - freedom - _PRIOR_COEFFICIENTS) / 2
    room = np.log(_MOST_SD_RATIO**2 * usual / variance)
    free = free & ((room > 0.01) | (slope < 0))
    slope = slope[free]
    average = np.diag(size + prior + _PRIOR_COEFFICIENTS / 2) - scaled.T @ covariance @ scaled
    change = np.zeros(len(variance))
    change[free] = np.linalg.solve(average[np.ix_(free, free)] / 2, slope)
    gain = float(slope @ change[free])
    return change.clip(-_MAX_LOG_VARIANCE_STEP, np.minimum(room, _MAX_LOG_VARIANCE_STEP)), gain
