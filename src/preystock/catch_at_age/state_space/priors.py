"""The priors and penalties that a state-space model keeps from its description."""

import math
from collections.abc import Iterator, Mapping

import casadi as ca
import numpy as np

from preystock.catch_at_age.model import Fleet
from preystock.catch_at_age.settings import Parameter
from preystock.catch_at_age.state_space.vector import Part
from preystock.catch_at_age.terms import log_variance
from preystock.dynamics import Values
from preystock.estimation.densities import normal
from preystock.estimation.elements import Positions, Term


def natural(value: Values, scale: str, limit: Values) -> Values:
    """Undo the `scale` that prefixes a parameter's name."""
    if scale == "logit_":
        return limit / (1 + ca.exp(-value))
    return ca.exp(value) if scale == "log_" else value


def prior(
    name: str, source: str, parameter: Parameter, at: int, scale: str, limit: float = 1.0
) -> Iterator[Part]:
    """Yield a parameter's lognormal prior, if it has one."""
    if parameter.phase > 0 and parameter.prior.emphasis > 0:
        variance = log_variance(parameter.prior.cv) / parameter.prior.emphasis
        data = {"median": parameter.guess, "variance": variance, "limit": limit}
        yield Part(name, source, Term(_lognormal, {"value": at}, data, (scale,)))


def _lognormal(v: Mapping[str, Values], scale: str) -> Values:
    value = natural(v["value"], scale, v["limit"])
    return normal(ca.log(value / v["median"]), ca.log(v["variance"]) / 2)


def gap_penalty(fleet: Fleet, log_f: Positions) -> Iterator[Part]:
    """Hold a fleet's log F, in years without a total, near its mean in those with a catch."""
    gaps, known = np.isnan(fleet.observed), fleet.observed > 0
    if gaps.any() and known.any() and math.isfinite(fleet.gap_sd):
        variables = {"gap": log_f[gaps], "known": log_f[None, known]}
        yield Part("Fmult_gaps", fleet.name, Term(_gap, variables, {"sd": fleet.gap_sd}))


def _gap(v: Mapping[str, Values]) -> Values:
    return normal(v["gap"] - ca.sum1(v["known"]) / v["known"].numel(), ca.log(v["sd"]))
