"""An example of a new selectivity shape: a bell."""

from typing import Any

from preystock.shapes.shape import Shape


def _curve(xp: Any, age: Any, peak: Any, width: Any) -> Any:
    return xp.exp(-(((age - peak) / (width + 0.1)) ** 2) / 2)


BELL = Shape(
    parameters={"peak": "age", "width": "width"},
    curve=_curve,
    start=lambda rise, width, ages: (rise + 1, ages / 3),
)
