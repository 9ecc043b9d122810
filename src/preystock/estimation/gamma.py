"""Ratios of gamma functions as CasADi expressions, which CasADi itself lacks."""

from __future__ import annotations

import math

import casadi as ca

from preystock.dynamics import Values

_SHIFT, _GRID = 6, 2.0**400
# Stirling's series for ln Γ(x) has these coefficients of 1/x, 1/x³, ...
_STIRLING = (1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188)


def log_rising(start: Values, steps: Values) -> Values:
    """Return ln Γ(start + steps) − ln Γ(start), which stays accurate for a huge `start`.

    `steps` must be data. The result is a cubic in `start` about its own value: the three
    derivatives that Laplace's method takes are exact, and none passes through the series.
    """
    # Rounding down on so fine a grid changes no value, but hides `start` from differentiation.
    centre = ca.floor(start * _GRID) / _GRID
    low, high = centre + _SHIFT, centre + steps + _SHIFT
    growth, closing = ca.log1p(steps / low), -steps / (low * high)
    leading = (
        (low - 0.5) * growth + steps * (ca.log(high) - 1),
        growth - closing / 2,
        closing * (1 + (1 / low + 1 / high) / 2),
        -closing * (1 / low + 1 / high) - 1 / high**3 + 1 / low**3,
    )
    value, first, second, third = (
        main + upper - lower
        for main, upper, lower in zip(leading, _rest(centre + steps), _rest(centre), strict=True)
    )
    offset = start - centre
    return value + offset * (first + offset * (second / 2 + offset * (third / 6)))


def _rest(x: Values) -> list[Values]:
    """Return the series six places up, less the logarithms of the way there, and derivatives."""
    inverses, top = [1 / (x + k) for k in range(_SHIFT)], 1 / (x + _SHIFT)
    found = [
        ca.log(math.prod(inverses)),
        -sum(inverses),
        sum(r**2 for r in inverses),
        -2 * sum(r**2 * r for r in inverses),
    ]
    coefficients, power = list(_STIRLING), top
    for order in range(4):
        series = coefficients[-1]
        for coefficient in coefficients[-2::-1]:
            series = coefficient + top**2 * series
        found[order] += power * series
        coefficients = [-(2 * k + 1 + order) * c for k, c in enumerate(coefficients)]
        power = power * top
    return found
