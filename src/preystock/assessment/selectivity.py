"""A selectivity curve from its settings, with starting values from the ages observed."""

from dataclasses import replace

import numpy as np

from preystock.catch_at_age import Parameter, Prior, Selectivity
from preystock.config.catch_at_age import Selection
from preystock.dynamics import Array
from preystock.shapes import SHAPES

# Values are relative to the fixed age, which need not turn out to be the most selected.
_MAXIMUM = 20.0


def selectivity_curve(
    settings: Selection,
    ages: range,
    *,
    composition: Array | None,
    maturity: Array,
    counted: tuple[int, int] | None = None,
) -> Selectivity:
    """Return the curve of a series that counts the ages `counted`; by default, all."""
    if settings.shape == "flat":
        return Selectivity.fixed(np.ones(len(ages)))
    if settings.shape == "mature":
        return Selectivity.fixed(maturity.mean(axis=0))
    first, last = counted or (ages[0], ages[-1])
    age = np.asarray(ages)
    seen = ((age >= first) & (age <= last)) * _mean_shares(composition, len(ages))
    commonest = int(age[np.argmax(seen)])
    if shape := SHAPES.get(settings.shape):
        start = shape.start(max(commonest - ages[0] + 0.5, 1.0), 0.5, len(ages))
        return Selectivity(settings.shape, tuple(Parameter(value, 2) for value in start))
    return _by_age(settings, ages, seen, commonest)


def _mean_shares(composition: Array | None, count: int) -> Array:
    if composition is None:
        return np.ones(count)
    totals = np.nansum(composition, axis=1, keepdims=True)
    return np.nansum(composition / np.where(totals > 0, totals, np.inf), axis=0)


def _by_age(settings: Selection, ages: range, seen: Array, commonest: int) -> Selectivity:
    flat_from = ages[-1] if settings.flat_from is None else settings.flat_from
    full_age = min(commonest, flat_from) if settings.full_age is None else settings.full_age
    # An age that never appears would only drive its value to the bound at zero.
    absent = [
        age
        for place, age in enumerate(ages)
        if age <= flat_from and not seen[place : None if age == flat_from else place + 1].any()
    ]
    curve = Selectivity.by_age(
        ages,
        fixed=dict.fromkeys(absent, 0.0) | {full_age: 1.0},
        flat_from=flat_from,
        maximum=_MAXIMUM,
    )
    if settings.dome_cv is None:
        return curve
    held = Parameter(1.0, 2, Prior(settings.dome_cv))
    parameters = tuple(
        held if full_age < age <= flat_from and parameter.phase > 0 else parameter
        for age, parameter in zip(ages, curve.parameters, strict=True)
    )
    return replace(curve, parameters=parameters)
