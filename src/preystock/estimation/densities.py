"""Negative log densities as CasADi expressions, and the usual processes as terms."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Mapping

import casadi as ca
import numpy as np

from preystock.dynamics import Array, Values
from preystock.dynamics.arrays import library
from preystock.estimation.elements import Positions, Term

HALF_LOG_2PI = 0.5 * math.log(2 * math.pi)


def normal(residual: Values, log_sd: Values) -> Values:
    """Return the sum over a column of normal residuals."""
    return ca.sum1(HALF_LOG_2PI + log_sd + 0.5 * ca.exp(-2 * log_sd) * residual**2)


def correlation(parameter: Values) -> Values:
    """Map an unbounded parameter to (−1, 1)."""
    return library(parameter).tanh(parameter / 2)


def standard(v: Mapping[str, Values], whiten: Callable[..., Values], *form: Hashable) -> Values:
    """Return the density of random effects that `whiten(v, *form)` makes standard normal.

    It returns those innovations, and the log determinant of the effects' derivative in them. A
    process whose term is `Term(standard, ..., form=(whiten, ...))` can be redrawn and checked.
    """
    innovations, log_scale = whiten(v, *form)
    return innovations.numel() * HALF_LOG_2PI + log_scale + ca.sumsqr(innovations) / 2


def whitened(
    now: Values, before: Values, log_sigma: Values, rho: Values, across: Values, first: Values
) -> tuple[Values, Values]:
    """Whiten one row of a stationary process that is AR(1) in time and across columns.

    `log_sigma` is that of the innovations, for all columns or for each. `first` is 1 in the first
    row, which does not depend on `before`, and otherwise 0.
    """
    count = now.numel()
    log_sd = log_sigma - ca.log(1 - first * rho**2) / 2 + ca.SX.zeros(count)
    scaled = (now - (1 - first) * rho * before) * ca.exp(-log_sd)
    later = [scaled[i] - across * scaled[i - 1] for i in range(1, count)]
    innovations = ca.vertcat(ca.sqrt(1 - across**2) * scaled[0], *later)
    return innovations, ca.sum1(log_sd) - ca.log(1 - across**2) / 2


def autoregression(
    series: Positions, log_sigma: Values, t_rho: int | None = None, t_across: int | None = None
) -> Term:
    """Return the density of a zero-mean series, or of a table with time in rows.

    All arguments are positions in the vector; a correlation that is left out is 0.
    """
    rows = np.arange(len(series))
    given = {"log_sigma": log_sigma, "t_rho": t_rho, "t_across": t_across}
    variables = {name: np.reshape(at, (1, -1)) for name, at in given.items() if at is not None}
    variables |= {"now": series, "before": series[np.maximum(rows - 1, 0)]}
    return Term(standard, variables, {"first": rows == 0}, (_autoregression,))


def _autoregression(v: Mapping[str, Values]) -> Values:
    rho, across = (correlation(v.get(name, ca.SX(0))) for name in ("t_rho", "t_across"))
    return whitened(v["now"], v["before"], v["log_sigma"], rho, across, v["first"])


def gaussian(entries: Positions, precision: Array) -> Term:
    """Return the density of zero-mean entries with a known precision matrix."""
    rows, columns = np.nonzero(np.tril(precision))
    constant = len(entries) * HALF_LOG_2PI - np.linalg.slogdet(precision)[1] / 2
    weights = precision[rows, columns] * np.where(rows == columns, 0.5, 1.0)
    data = {"weight": weights, "constant": constant / len(rows)}
    return Term(_pair, {"one": entries[rows], "other": entries[columns]}, data)


def _pair(v: Mapping[str, Values]) -> Values:
    return v["weight"] * v["one"] * v["other"] + v["constant"]
