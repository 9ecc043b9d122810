"""What defines a selectivity curve with a few parameters."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, NamedTuple


class Shape(NamedTuple):
    """A curve over ages, of which the model's first is 1.

    `parameters` names each one, in order. An "age" and a "width" both lie between 0 and the number
    of ages, and a state-space model estimates a width's logarithm.
    `curve(xp, age, *parameters)` gives selectivity on any scale, using only arithmetic and the
    functions of `xp`, which is NumPy or CasADi.
    `start(rise, width, ages)` gives starting values for a curve that rises through one half at the
    age `rise`, in a model with so many `ages`.
    A curve is scaled to peak at 1, but a state-space model can follow WHAM's other scalings.
    """

    parameters: Mapping[str, Literal["age", "width"]]
    curve: Callable[..., Any]
    start: Callable[[float, float, int], Sequence[float]]
    state_space_scaling: Literal["peak", "last age", "none"] = "peak"
