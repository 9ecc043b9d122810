"""The likelihoods of an age composition: the data that each needs, and its expression."""

import math
from collections.abc import Mapping

import casadi as ca
import numpy as np

from preystock.catch_at_age.state_space.vector import Vector
from preystock.config.likelihoods import LOGISTIC_NORMALS, Likelihood
from preystock.dynamics import Array, Values
from preystock.estimation.densities import HALF_LOG_2PI
from preystock.estimation.gamma import log_rising

_ABSENT = 1e-15
_log_gamma = np.vectorize(math.lgamma, otypes=[float])


def sample_sizes(shares: Array, sizes: Array, kept: Array, least_ages: int) -> Array:
    """Return each year's sample size, or 0 unless it has fish of so many ages, and any kept."""
    present = shares > _ABSENT
    usable = (present.sum(axis=1) >= least_ages) & (present * kept).any(axis=1)
    return np.where(usable, sizes, 0.0)


def composition_data(
    kind: Likelihood, shares: Array, sizes: Array, kept: Array
) -> dict[str, Array]:
    """Prepare the observed `shares` of the `kept` ages; a year of size 0 then adds nothing."""
    shares = shares * kept * (sizes > 0)[:, None]
    rescaled = shares / np.maximum(shares.sum(axis=1, keepdims=True), 1e-300)
    found = {"size": sizes, "kept": kept}
    if kind not in LOGISTIC_NORMALS:
        counts = sizes[:, None] * rescaled
        constant = _log_gamma(counts + 1).sum(axis=1) - _log_gamma(sizes + 1)
        return found | {"counts": counts, "constant": constant}
    present = rescaled > _ABSENT
    oldest = present & (present[:, ::-1].cumsum(axis=1)[:, ::-1] == 1)
    logs, count = np.log(np.where(present, shares, 1.0)), np.maximum(present.sum(axis=1), 1)
    each = HALF_LOG_2PI - np.log(np.where(sizes > 0, sizes, 1.0)) / 2
    constant = logs.sum(axis=1) + (count - 1) * each
    # Log ratios are to the oldest age or to the mean of all, whose error they then share.
    reference = oldest * 1.0
    if kind == "logistic_normal":
        reference, constant = present / count[:, None], constant + np.log(count) / 2
    ratios = {"logs": logs, "present": present, "reference": reference}
    return found | ratios | {"ratios": count - 1, "constant": constant}


def add_theta(vector: Vector, name: str, kind: Likelihood, sizes: Array) -> int:
    """Add the parameter of a likelihood's dispersion."""
    typical = math.log(sizes[sizes > 0].mean())
    if kind == "dirichlet_multinomial":
        return vector.fixed(name, typical, -5.0, typical + 14, dispersion=True)
    return vector.fixed(name, typical / 2 - 0.5, typical / 2 - 7, typical / 2 + 7, dispersion=True)


def composition_likelihood(kind: Likelihood, v: Mapping[str, Values], logs: Values) -> Values:
    """Return the negative log likelihood, given the `logs` of predictions on any scale."""
    if kind in LOGISTIC_NORMALS:
        residuals = v["logs"] - logs
        squares = ca.dot(v["present"], (residuals - ca.dot(v["reference"], residuals)) ** 2)
        precision = v["size"] * ca.exp(-2 * v["theta"])
        return v["constant"] + v["ratios"] * v["theta"] + precision * squares / 2
    # The second part keeps a year without any kept age finite.
    predicted = ca.exp(logs) * v["kept"] + 1e-30 * (1 - v["kept"])
    if kind == "multinomial":
        return v["constant"] - ca.dot(v["counts"], logs) + v["size"] * ca.log(ca.sum1(predicted))
    phi = ca.exp(v["theta"])
    expected = phi / ca.sum1(predicted) * predicted + (1 - v["kept"])
    return v["constant"] + log_rising(phi, v["size"]) - ca.sum1(log_rising(expected, v["counts"]))
