"""Building a state-space model's vector of fixed effects, random effects and derived numbers."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from preystock.dynamics import Values
from preystock.estimation import Parameters
from preystock.estimation.elements import Positions, Term

# At this standard deviation a process no longer changes the likelihood's second decimal;
# below it, rounding swamps the gradient.
LEAST_SIGMA = 5e-4
_LARGEST_SIGMA = 20.0
# A correlation of 0.9999.
_LARGEST_T = 10.0


class Part(NamedTuple):
    """A term of the likelihood under the names of its `Component`.

    A function that returns a mapping has a component for each key, with `name` as its prefix.
    """

    name: str
    source: str
    term: Term


@dataclass(frozen=True, eq=False)
class Yearly:
    """What a part of the model gives each year's graph: a row for each year, or one for all.

    A process's `form` is the hashable structure that its expressions depend on, `private` what it
    needs for its terms, and `fleets` the names of the model's fleets whose mortality it supplies.
    """

    variables: Mapping[str, Values] = field(default_factory=dict)
    data: Mapping[str, Values] = field(default_factory=dict)
    form: Any = ()
    private: Any = None
    fleets: tuple[str, ...] = ()


class Vector:
    """Entries in the order that they are added; each method returns positions.

    `flat` lists those that are integrated out without a density, and so are no process's.
    `assumed` names a fixed parameter whose error is carried into the results, with that error's SD.
    """

    def __init__(self) -> None:
        self._rows: list[tuple[str, float, float, float, int]] = []
        self.stages: dict[int, int] = {}
        self.dispersion: list[int] = []
        self.flat: list[int] = []
        self.assumed: tuple[str, float] | None = None

    def fixed(
        self,
        name: str,
        start: float,
        lower: float,
        upper: float,
        *,
        dispersion: bool = False,
        estimated: bool = True,
        late: bool = False,
    ) -> int:
        """Add a fixed effect. Variances and `late` ones wait until the rest has nearly settled."""
        if dispersion:
            self.dispersion.append(len(self._rows))
        phase = 1 + (dispersion or late) if estimated else -1
        start = min(max(start, lower), upper) if estimated else start
        self._rows.append((name, start, lower, upper, phase))
        return len(self._rows) - 1

    def log_sigma(self, name: str, sigma: float) -> int:
        """Add the logarithm of a standard deviation."""
        logs = map(math.log, (sigma, LEAST_SIGMA, _LARGEST_SIGMA))
        return self.fixed(name, *logs, dispersion=True)

    def correlation(self, name: str) -> int:
        """Add the parameter of a correlation, which starts at 0."""
        return self.fixed(name, 0.0, -_LARGEST_T, _LARGEST_T, dispersion=True)

    def random(self, names: Iterable[str], start: Values, stages: Values) -> Positions:
        """Add random effects, or entries that an equation defines. A stage is a year's position."""
        names, first = list(names), len(self._rows)
        starts, stages = (np.broadcast_to(v, len(names)).tolist() for v in (start, stages))
        self._rows += [(n, s, -math.inf, math.inf, 0) for n, s in zip(names, starts, strict=True)]
        self.stages |= dict(enumerate(stages, first))
        return np.arange(first, len(self._rows))

    def parameters(self) -> Parameters:
        """Return the whole vector."""
        names, *columns = zip(*self._rows, strict=True)
        start, lower, upper = (np.array(column, dtype=float) for column in columns[:3])
        return Parameters(names, start, lower, upper, np.array(columns[3]))
