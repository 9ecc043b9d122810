"""A model's parameters as one vector, in ASAP3's order and within its bounds."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from preystock.catch_at_age.guesses import with_guesses
from preystock.catch_at_age.model import Model
from preystock.catch_at_age.settings import Parameter, Selectivity
from preystock.dynamics import Array
from preystock.errors import InputError
from preystock.estimation import Parameters
from preystock.shapes import SHAPES

_DEVIATION_BOUNDS = (-15.0, 15.0)


class Curve(NamedTuple):
    """A selectivity curve, and the position of each of its parameters; tied ages share one."""

    shape: str
    positions: tuple[int, ...]


class Positions(NamedTuple):
    """Where each group of parameters lies in the vector.

    `blocks` has the model's blocks, then the fleets' own curves. An index has `q_steps` only if
    they are estimated, one for each observation after its first.
    """

    blocks: tuple[Curve, ...]
    first_f: range
    f_steps: tuple[range, ...]
    recruit_deviations: range
    first_year: range
    q: range
    q_steps: tuple[range, ...]
    index_curves: tuple[Curve | None, ...]
    scaler: int
    steepness: int
    size: int


@dataclass(frozen=True, eq=False)
class Layout:
    """The parameter vector of a model."""

    parameters: Parameters
    positions: Positions


def block_curves(model: Model) -> dict[str, Selectivity]:
    """Return the model's blocks, then the fleets' own curves, by name."""
    curves = {f"block {number}": block for number, block in enumerate(model.blocks, 1)}
    for fleet in model.fleets:
        if isinstance(fleet.selectivity, Selectivity):
            curves[fleet.name + " fleet" * (fleet.name in curves)] = fleet.selectivity
    return curves


def blocks_by_year(model: Model) -> list[tuple[int, ...]]:
    """Return for each fleet and year a position in `block_curves`."""
    own = iter(range(len(model.blocks), len(model.blocks) + len(model.fleets)))
    return [
        (next(own),) * len(model.years)
        if isinstance(fleet.selectivity, Selectivity)
        else tuple(fleet.selectivity.tolist())
        for fleet in model.fleets
    ]


def curve_labels(curve: Selectivity, ages: range) -> Sequence[str]:
    """Name each of a curve's parameters."""
    if curve.shape == "by_age":
        return [f"age {age}" for age in ages]
    return list(SHAPES[curve.shape].parameters)


def checked_start(parameters: Parameters, start: Array) -> Array:
    """Refuse a start that is not a whole vector."""
    if np.shape(start) != parameters.start.shape:
        raise InputError(
            f"start has shape {np.shape(start)}, but the model has "
            f"{len(parameters.names)} parameters, fixed ones included."
        )
    return start


def layout(model: Model) -> Layout:
    """Name, bound and place every parameter of a model."""
    model = with_guesses(model)
    vector, recruitment = _Vector(model), model.recruitment
    fleets, indices, years = model.fleets, model.indices, np.array(model.years)
    positions = Positions(
        blocks=tuple(
            vector.curve("fleet_selectivity", *named) for named in block_curves(model).items()
        ),
        first_f=vector.logs("log_Fmult_first_year", {f.name: f.first_f for f in fleets}, -15, 2),
        f_steps=tuple(
            vector.deviations(f"log_Fmult_steps[{f.name}, ", model.years[1:], f.f_steps.phase)
            for f in fleets
        ),
        recruit_deviations=vector.deviations("log_recruit_devs[", model.years, recruitment.phase),
        first_year=vector.deviations(
            "log_N_first_year_devs[age ", model.ages[1:], model.first_year.phase
        ),
        q=vector.logs("log_q_first_obs", {index.name: index.q for index in indices}, -30, 5),
        q_steps=tuple(
            vector.deviations(
                f"log_q_steps[{index.name}, ",
                years[model.observed_years(index)][1:] if index.q_steps.phase > 0 else (),
                index.q_steps.phase,
            )
            for index in indices
        ),
        index_curves=tuple(
            vector.curve("index_selectivity", index.name, index.selectivity)
            if index.selectivity
            else None
            for index in indices
        ),
        scaler=vector.add("log_sr_scaler", _logged(recruitment.scaler), -1, 200),
        steepness=vector.add("steepness", recruitment.steepness, 0.20001, 1),
        size=len(vector.rows),
    )
    names, *columns = zip(*vector.rows, strict=True)
    start, lower, upper = (np.array(column, dtype=float) for column in columns[:3])
    if model.start_mid_bounds:
        start = (lower + upper) / 2
    return Layout(Parameters(names, start, lower, upper, np.array(columns[3])), positions)


class _Vector:
    def __init__(self, model: Model) -> None:
        self.ages = model.ages
        self.rows: list[tuple[str, float, float, float, int]] = []

    def add(self, name: str, parameter: Parameter, lower: float, upper: float) -> int:
        guess = (lower + upper) / 2 if math.isnan(parameter.guess) else parameter.guess
        self.rows.append((name, guess, lower, upper, parameter.phase))
        return len(self.rows) - 1

    def logs(self, group: str, named: dict[str, Parameter], lower: float, upper: float) -> range:
        first = len(self.rows)
        for name, parameter in named.items():
            self.add(f"{group}[{name}]", _logged(parameter), lower, upper)
        return range(first, len(self.rows))

    def deviations(self, prefix: str, labels: Iterable[int], phase: int) -> range:
        first = len(self.rows)
        self.rows += [(f"{prefix}{label}]", 0.0, *_DEVIATION_BOUNDS, phase) for label in labels]
        return range(first, len(self.rows))

    def curve(self, group: str, owner: str, curve: Selectivity) -> Curve:
        labels = curve_labels(curve, self.ages)
        upper = curve.maximum if curve.shape == "by_age" else len(self.ages)
        ties = curve.ties or range(len(labels))
        placed = {
            i: self.add(f"{group}[{owner}, {labels[i]}]", curve.parameters[i], 0, upper)
            for i in sorted(set(ties))
        }
        return Curve(curve.shape, tuple(placed[i] for i in ties))


def _logged(parameter: Parameter) -> Parameter:
    return Parameter(math.log(max(parameter.guess, 1e-300)), parameter.phase)
