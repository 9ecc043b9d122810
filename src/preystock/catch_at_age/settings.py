"""How the parameters of a catch-at-age model start, move and are penalised."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from preystock.dynamics import Values
from preystock.errors import InputError


@dataclass(frozen=True)
class Prior:
    """A lognormal penalty. `emphasis` is ASAP's lambda, which multiplies the whole term."""

    cv: float
    emphasis: float = 1.0


NO_PRIOR = Prior(1.0, emphasis=0.0)


@dataclass(frozen=True)
class Parameter:
    """A parameter on its natural scale.

    `guess` starts the search and centres the prior; NaN asks for a start worked out from the
    data. The parameter is freed in its `phase`, and is fixed at its guess if that is below 1.
    """

    guess: float = math.nan
    phase: int = 1
    prior: Prior = NO_PRIOR


@dataclass(frozen=True)
class Walk:
    """Steps in a logarithm from one year or observation to the next; none if `phase` is below 1."""

    phase: int = 1
    prior: Prior = NO_PRIOR


@dataclass(frozen=True)
class Selectivity:
    """A selectivity curve, whose `shape` is "by_age" or one of `preystock.shapes.SHAPES`.

    By age, the values lie in [0, `maximum`] and are not rescaled, so one must be fixed; `ties`
    gives for each age the position of the age whose value it takes. The other shapes peak at 1,
    and their parameters count the model's first age as 1. In a state-space model, `random` lets the
    parameters vary between years, independently or correlated over years and parameters.
    `phase_zero` lists those that an ASAP3 file puts in phase 0, which is phase 1 here.
    """

    shape: str
    parameters: tuple[Parameter, ...]
    ties: tuple[int, ...] | None = None
    maximum: float = 1.0
    random: Literal["none", "iid", "2dar1"] = "none"
    phase_zero: tuple[int, ...] = ()

    @classmethod
    def by_age(
        cls,
        ages: Sequence[int],
        *,
        fixed: Mapping[int, float],
        guess: Values = 0.5,
        flat_from: int | None = None,
        prior: Prior = NO_PRIOR,
        maximum: float = 1.0,
        phase: int = 2,
    ) -> Selectivity:
        """Estimate a value for each of the model's `ages`, except those `fixed` or made flat."""
        ages = list(ages)
        flat_from = ages[-1] if flat_from is None else flat_from
        if flat_from not in ages or any(age not in ages or age > flat_from for age in fixed):
            raise InputError(
                f"Selectivity is fixed at ages {sorted(fixed)} and flat from age {flat_from}. "
                f"Use ages {ages[0]}–{ages[-1]}, and fix none above the start of the flat part."
            )
        parameters = tuple(
            Parameter(fixed[age], -1) if age in fixed else Parameter(float(value), phase, prior)
            for age, value in zip(ages, np.broadcast_to(guess, len(ages)), strict=True)
        )
        ties = tuple(ages.index(min(age, flat_from)) for age in ages)
        return cls("by_age", parameters, ties, maximum)

    @classmethod
    def fixed(cls, values: Values) -> Selectivity:
        """Take a known value at each age."""
        return cls("by_age", tuple(Parameter(float(value), -1) for value in values))

    @classmethod
    def logistic(cls, midpoint: float, width: float, prior: Prior = NO_PRIOR) -> Selectivity:
        """Estimate a rising curve from these guesses."""
        return cls("logistic", (Parameter(midpoint, 2, prior), Parameter(width, 2, prior)))


@dataclass(frozen=True, eq=False)
class Recruitment:
    """Beverton–Holt recruitment with deviations that sum to zero.

    `scaler` is unfished recruits or unfished SSB, both without predators. `cv` is a number or one
    for each year, and `phase` and `emphasis` belong to the deviations. Recruits come from the
    spawners `lag` years before, which is 1 in ASAP3; those of earlier years from the first year's.
    """

    steepness: Parameter = Parameter(1.0, -1)
    scaler: Parameter = Parameter()
    scaler_is: Literal["r0", "ssb0"] = "r0"
    cv: Values = 0.5
    emphasis: float = 1.0
    phase: int = 1
    lag: int = 1


@dataclass(frozen=True, eq=False)
class FirstYear:
    """Numbers at age in the first year; without `numbers`, guesses come from the catch.

    The `prior` pulls them towards a `target`. "equilibrium" is a proper penalty on the ages above
    the first, around expected recruits declining at that year's mortality. The other two targets
    are ASAP3's, whose term also holds the logarithm of the target.
    """

    numbers: Values = None
    phase: int = 1
    prior: Prior = NO_PRIOR
    target: Literal["equilibrium", "asap3_equilibrium", "asap3_guess"] = "equilibrium"


@dataclass(frozen=True)
class Asap1Terms:
    """ASAP 1's weighted least squares.

    A total without a CV adds emphasis × RSS, and an index without one half of that. With CVs each
    adds emphasis × Σ r² / 2σ². Recruitment deviations are penalised a second time, by
    `deviation_emphasis` × RSS, and `f_emphasis` weights the squares of ln F − ln M.
    """

    deviation_emphasis: float = 1.0
    f_emphasis: float = 0.001


@dataclass(frozen=True)
class Asap3Terms:
    """ASAP3's likelihood. Its `constants` are not all constant: they move the optimum."""

    constants: bool = False


@dataclass(frozen=True)
class ProjectionYear:
    """One year of ASAP3's deterministic projection; negative `recruits` follow the curve."""

    recruits: float
    rule: Literal["landings", "spr", "fmsy", "current", "multiplier"]
    target: float = 0.0
    non_directed_multiplier: float = 1.0
