"""Selectivity curves, not rescaled."""

from preystock.dynamics.arrays import Values, library
from preystock.shapes.double_logistic import DOUBLE_LOGISTIC
from preystock.shapes.logistic import LOGISTIC


def logistic(age: Values, midpoint: Values, width: Values) -> Values:
    """Return a curve that rises through one half at `midpoint`."""
    return LOGISTIC.curve(library(age, midpoint, width), age, midpoint, width)


def double_logistic(
    age: Values, rise: Values, rise_width: Values, fall: Values, fall_width: Values
) -> Values:
    """Return a dome: a rising logistic times a falling one."""
    values = age, rise, rise_width, fall, fall_width
    return DOUBLE_LOGISTIC.curve(library(*values), *values)
