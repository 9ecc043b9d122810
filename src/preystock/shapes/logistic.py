"""A curve that rises through one half at its midpoint."""

from typing import Any

from preystock.shapes.shape import Shape

# Widths may reach zero, so the exponent is clipped where ASAP3 softens it.
_LARGEST_EXPONENT = 60.0
_NARROWEST = 1e-30


def _curve(xp: Any, age: Any, midpoint: Any, width: Any) -> Any:
    exponent = (midpoint - age) / (width + _NARROWEST)
    return 1 / (1 + xp.exp(xp.fmin(xp.fmax(exponent, -_LARGEST_EXPONENT), _LARGEST_EXPONENT)))


LOGISTIC = Shape(
    parameters={"midpoint": "age", "width": "width"},
    curve=_curve,
    start=lambda rise, width, ages: (rise, width),
    state_space_scaling="last age",
)
