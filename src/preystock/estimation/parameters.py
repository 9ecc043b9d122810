"""A model's parameters as one named, bounded vector."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from preystock.dynamics import Array
from preystock.errors import InputError
from preystock.words import name_some

Mask = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Parameters:
    """Names, starting values, finite bounds and phases. A phase below 1 fixes a parameter."""

    names: tuple[str, ...]
    start: Array
    lower: Array
    upper: Array
    phase: NDArray[np.int_]

    @property
    def estimated(self) -> Mask:
        """Which parameters are free."""
        return self.phase > 0

    def position(self, name: str) -> int:
        """Return the place of a parameter in the vector."""
        if name not in self.names:
            from difflib import get_close_matches

            nearest = ", ".join(get_close_matches(name, self.names, cutoff=0))
            raise InputError(f"No parameter is named {name}. The nearest names are {nearest}.")
        return self.names.index(name)

    def named(self, chosen: Mask) -> tuple[str, ...]:
        """Return the names of the chosen parameters."""
        return tuple(self.names[i] for i in np.flatnonzero(chosen))

    def only(self, chosen: Mask) -> Parameters:
        """Return the chosen parameters as a vector of their own."""
        parts = self.start[chosen], self.lower[chosen], self.upper[chosen]
        return Parameters(self.named(chosen), *parts, self.phase[chosen])

    def holding(self, held: Mapping[str, float]) -> Parameters:
        """Return these parameters with some fixed at the values given."""
        start, phase = self.start.copy(), self.phase.copy()
        for name, value in held.items():
            place = self.position(name)
            if not self.lower[place] <= value <= self.upper[place]:
                raise InputError(
                    f"{name} cannot be held at {value:g}: its bounds are "
                    f"{self.lower[place]:g} and {self.upper[place]:g}."
                )
            start[place], phase[place] = value, -1
        return replace(self, start=start, phase=phase)


def first_names(names: Sequence[str]) -> str:
    """List parameters for a message, and count those that there is no room for."""
    return name_some(names, 8)
