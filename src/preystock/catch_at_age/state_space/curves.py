"""Selectivity in a state-space model: its parameters, deviations and curves.

A curve with deviations has its parameters on the logit scale, where they are added. Any other has
bounds instead, which a search reaches in a few steps where a logit would only drift.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import casadi as ca
import numpy as np

from preystock.catch_at_age.population import CURVES
from preystock.catch_at_age.settings import Parameter, Selectivity
from preystock.catch_at_age.state_space.priors import natural, prior
from preystock.catch_at_age.state_space.vector import Part, Vector, Yearly
from preystock.catch_at_age.vector import curve_labels
from preystock.dynamics import Array, Values
from preystock.estimation.densities import autoregression
from preystock.estimation.elements import Positions
from preystock.shapes import SHAPES

# A logarithm or logit that stands for a value fixed at zero, or at its limit.
_EXTREME = 40.0
_LEAST_LOG, _LARGEST_LOGIT, _LEAST_WIDTH = -16.0, 14.0, 0.01


class CurveForm(NamedTuple):
    """`pinned` has, for each parameter, the value that it is fixed at in all years, or None."""

    shape: str
    random: bool
    pinned: tuple[float | None, ...]


class Block:
    """One curve's entries in the vector. `years` are the positions of those that use it."""

    def __init__(
        self, vector: Vector, name: str, curve: Selectivity, used: Positions, axes: Sequence[range]
    ) -> None:
        calendar, ages = axes
        self.name, self.shape, self.years = name, curve.shape, used
        self.limit = float(curve.maximum if curve.shape == "by_age" else len(ages))
        labels = curve_labels(curve, ages)
        ties = list(curve.ties or range(len(labels)))
        own = {i: curve.parameters[i] for i in sorted(set(ties))}
        pins = {i: self._pin(parameter) for i, parameter in own.items()}
        moving = [i for i in own if pins[i] is None]
        self.random = curve.random != "none" and bool(moving) and len(used) > 0
        at = {i: self._add(vector, i, labels[i], p, pins[i]) for i, p in own.items()}
        self.pinned = tuple(pins[i] for i in ties)
        self.positions = np.array([at[i] for i in ties])
        # A pinned parameter is its own deviation, which leaves it pinned.
        self.deviations = np.tile(self.positions, (len(calendar), 1))
        self.parts = [part for i in own for part in self._prior(i, own[i], at[i])]
        if self.random:
            cells = [f"{name}, {calendar[y]}, {labels[i]}" for y in used for i in moving]
            names = [f"selectivity_deviations[{cell}]" for cell in cells]
            table = vector.random(names, 0.0, np.repeat(used, len(moving))).reshape(len(used), -1)
            for column, i in zip(table.T, moving, strict=True):
                self.deviations[np.ix_(used, np.equal(ties, i))] = column[:, None]
            self.parts.append(self._density(vector, table, curve.random == "2dar1"))

    def _pin(self, parameter: Parameter) -> float | None:
        if parameter.phase > 0 or 0 < parameter.guess < self.limit:
            return None
        return min(max(parameter.guess, 0.0), self.limit)

    def _add(self, vector: Vector, i: int, label: str, given: Parameter, pin: float | None) -> int:
        estimated, limit = given.phase > 0 and len(self.years) > 0, self.limit
        value = limit / 2 if math.isnan(given.guess) else given.guess
        if given.phase > 0 and not 0 < value < limit:
            value = limit * (0.05 if value <= 0 else 0.95)
        share, scale = value / limit, _scale(self.shape, i, self.random)
        if scale == "logit_":
            start = math.log(share / (1 - share)) if pin is None else _EXTREME * (1 if pin else -1)
            bounds = -_LARGEST_LOGIT, _LARGEST_LOGIT
        elif scale == "log_":
            start = math.log(min(value, limit)) if value > 0 else -_EXTREME
            least = _LEAST_LOG if self.shape == "by_age" else math.log(_LEAST_WIDTH)
            bounds = least, math.log(limit)
        else:
            start, bounds = value if pin is None else pin, (0.0, limit)
        name = f"{scale}selectivity[{self.name}, {label}]"
        return vector.fixed(name, start, *bounds, estimated=estimated)

    def _prior(self, i: int, parameter: Parameter, at: int) -> Iterator[Part]:
        if len(self.years):
            scale = _scale(self.shape, i, self.random)
            yield from prior("selectivity_prior", self.name, parameter, at, scale, self.limit)

    def _density(self, vector: Vector, table: Positions, correlated: bool) -> Part:
        log_sigma = vector.log_sigma(f"log_sigma_sel[{self.name}]", 0.2)
        t_year, t_across = (
            vector.correlation(f"t_rho_sel_{axis}[{self.name}]") if correlated and n > 1 else None
            for axis, n in zip(("year", "par"), table.shape, strict=True)
        )
        return Part("selectivity", self.name, autoregression(table, log_sigma, t_year, t_across))


def yearly_curve(owner: str, blocks: Sequence[Block], years: int) -> Yearly:
    """Join the blocks of a fleet or an index, given for each year, into one graph for all years."""
    variables, data, forms = {}, {}, []
    for i, kind in enumerate(sorted({(block.shape, block.random) for block in blocks})):
        uses = np.array([(block.shape, block.random) == kind for block in blocks])
        stand_in = blocks[int(uses.argmax())]
        chosen = [b if use else stand_in for b, use in zip(blocks, uses, strict=True)]
        variables[f"{owner} curve {i}"] = np.array([block.positions for block in chosen])
        deviations = [chosen[y].deviations[y] for y in range(years)]
        variables[f"{owner} deviations {i}"] = np.array(deviations)
        data[f"{owner} limit {i}"] = np.array([block.limit for block in chosen])
        data[f"{owner} uses {i}"] = uses
        pins = zip(*{block.pinned for block in chosen}, strict=True)
        forms.append(CurveForm(*kind, tuple(p[0] if len(set(p)) == 1 else None for p in pins)))
    return Yearly(variables, data, tuple(forms))


def selected_ages(blocks: Sequence[Block], ages: int) -> Array:
    """Mark with 1, by year and age, where selectivity is not fixed at zero."""
    rows = [[p != 0 for p in b.pinned] if b.shape == "by_age" else [True] * ages for b in blocks]
    return np.array(rows, dtype=float)


def selectivity(
    v: Mapping[str, Values], owner: str, forms: Sequence[CurveForm], ages: int
) -> Values:
    """Return one year's selectivity at age; without a curve, every age counts fully."""
    total = ca.SX.zeros(ages) if forms else ca.SX.ones(ages)
    for i, form in enumerate(forms):
        given = v[f"{owner} curve {i}"]
        if form.random:
            given = given + v[f"{owner} deviations {i}"]
        values = [
            natural(given[j], _scale(form.shape, j, form.random), v[f"{owner} limit {i}"])
            if pin is None
            else pin
            for j, pin in enumerate(form.pinned)
        ]
        curve = ca.SX(ca.vertcat(*values))
        if form.shape != "by_age":
            curve = CURVES[form.shape](ca.SX(np.arange(1.0, ages + 1)), *values)
            scaling = SHAPES[form.shape].state_space_scaling
            if scaling != "none":
                curve /= curve[-1] if scaling == "last age" else ca.mmax(curve)
        total += curve * v[f"{owner} uses {i}"] if len(forms) > 1 else curve
    return total


def _scale(shape: str, parameter: int, random: bool) -> str:
    """Return the prefix of a parameter's name. One that is an age has none."""
    if random:
        return "logit_"
    is_age = shape != "by_age" and [*SHAPES[shape].parameters.values()][parameter] == "age"
    return "" if is_age else "log_"
