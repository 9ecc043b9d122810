"""A dome: a rising logistic times a falling one."""

from typing import Any

from preystock.shapes.logistic import LOGISTIC
from preystock.shapes.shape import Shape


def _curve(xp: Any, age: Any, rise: Any, rise_width: Any, fall: Any, fall_width: Any) -> Any:
    return LOGISTIC.curve(xp, age, rise, rise_width) * LOGISTIC.curve(xp, -age, -fall, fall_width)


DOUBLE_LOGISTIC = Shape(
    parameters={
        "rising midpoint": "age",
        "rising width": "width",
        "falling midpoint": "age",
        "falling width": "width",
    },
    curve=_curve,
    start=lambda rise, width, ages: (rise, width, 0.8 * ages, 1.0),
    state_space_scaling="none",
)
