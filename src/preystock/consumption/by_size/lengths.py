"""One predator's swept-area numbers at length, catch by catch."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse

from preystock.consumption.by_size.measured import Measured
from preystock.consumption.by_size.shapes import Shapes
from preystock.survey.design import Array, Positions, SurveyDesign
from preystock.survey.lookup import places

# What a catch that was written down as 0 kg is taken to weigh.
_UNWEIGHED_KG = 0.025
_FOLDS = 5
_MOST_TILT = 3.0


def whole_cm(length_cm: "Array | pd.Series") -> Positions:
    """The nearest centimetre, and at least 1."""
    return np.maximum(np.floor(np.asarray(length_cm, float) + 0.5), 1).astype(np.intp)


@dataclass(frozen=True, eq=False)
class CatchLengths:
    """Each catch has a `tow` of the design, its `survey`, and the `fish` that it stands for.

    Its shares by centimetre are its row of `mix` times `table`: its own lengths if it was
    `measured`, and otherwise those of its kind. `tilt` is by survey and centimetre.
    """

    tow: Positions
    survey: Positions
    fish: Array
    measured: NDArray[np.bool_]
    mix: Any
    table: Array
    tilt: Array
    lenders: "Lenders | None" = None

    @classmethod
    def of(
        cls, own: Measured, design: SurveyDesign, raw: Array, raised: Array, longest_cm: int
    ) -> Self:
        """`raw` is (number, kg) by tow as caught, and `raised` the same converted and raised."""
        tow = np.flatnonzero((raised[0] > 0) & (raw[0] > 0))
        number, weight = raw[:, tow]
        fish_kg = np.where(weight > 0, weight, _UNWEIGHED_KG) / number
        shapes = Shapes(longest_cm)
        kinds = shapes.kinds(number, own.curve.log_cm(fish_kg / own.condition))

        lent, names = own.rows["tow"].factorize()
        count, length = own.rows["number"].to_numpy(float), own.rows["length_cm"].to_numpy(float)
        share = count / np.bincount(lent, count)[lent]
        log_cm = own.curve.log_cm(np.bincount(lent, share * own.curve.kg(length)).astype(float))
        lenders = Lenders(
            shapes,
            shapes.kinds(np.bincount(lent, count).astype(float), log_cm),
            shapes.relative(lent, share, np.log(length) - log_cm[lent], len(names)),
            places(names, design.tows["tow"].take(tow)),
            kinds,
        )
        catch = lenders.catch[lent]
        used = catch >= 0
        at = (catch[used], whole_cm(length[used]))
        lengths = sparse.csr_array((share[used], at), (len(tow), longest_cm + 1))
        measured = np.bincount(catch[used], minlength=len(tow)) > 0
        mix = sparse.hstack([kinds.multiply(~measured[:, None]), lengths], "coo")
        table = np.vstack([shapes.learnt(lenders.kinds, lenders.relative), np.eye(longest_cm + 1)])

        survey, fish, surveys = design.survey[tow], raised[0, tow], len(design.surveys)
        level = np.ones((surveys, longest_cm + 1))
        numbers = cls(tow, survey, fish, measured, mix, table, level).at_length()
        as_caught = np.bincount(survey, fish * weight / number, surveys)
        converted = np.bincount(survey, raised[1, tow], surveys)
        heavier = np.divide(converted, as_caught, np.ones(surveys), where=as_caught * converted > 0)
        tilt = _tilt(numbers, own.curve.b, heavier)
        return cls(tow, survey, fish, measured, mix, table, tilt, lenders)

    @classmethod
    def alike(cls, design: SurveyDesign, raised: Array, length_cm: int) -> Self:
        """A predator whose lengths do not matter, with all of its fish at one."""
        tow = np.flatnonzero(raised[0] > 0)
        mix = sparse.coo_array(np.ones((len(tow), 1)))
        table, tilt = np.eye(length_cm + 1)[-1:], np.ones((len(design.surveys), 1))
        return cls(tow, design.survey[tow], raised[0, tow], tow >= 0, mix, table, tilt)

    @property
    def width(self) -> int:
        """The length of its axis of centimetres."""
        return int(self.table.shape[1])

    def at_length(self, weight: Array | float = 1.0) -> Array:
        """Survey by centimetre: the numbers of fish, with each catch's times its `weight`."""
        mix, shape = self.mix, (len(self.tilt), len(self.table))
        cell = self.survey[mix.row] * shape[1] + mix.col
        by_kind = np.bincount(cell, (self.fish * weight)[mix.row] * mix.data, shape[0] * shape[1])
        return by_kind.reshape(shape) @ self.table * self.tilt

    def by_catch(self, per_fish: Array) -> Array:
        """Each catch's total of something that is given for a fish by survey and centimetre."""
        mix, by_kind = self.mix, (per_fish * self.tilt) @ self.table.T
        amounts = mix.data * by_kind[self.survey[mix.row], mix.col]
        return self.fish * np.bincount(mix.row, amounts, len(self.fish))

    def left_out(self, group: Positions, per_fish: Array) -> Array:
        """`by_catch` for measured catches, as if their fifth of the groups had not been measured.

        `group` is by catch, and neighbours in its order are left out together. The result is NaN
        for the other catches, and where no lender is left.
        """
        found = np.full(len(self.fish), np.nan)
        if lenders := self.lenders:
            for kept, catch in lenders.folds(group):
                table = lenders.shapes.learnt(lenders.kinds[kept], lenders.relative[kept])
                by_kind = ((per_fish * self.tilt) @ table.T)[self.survey[catch]]
                found[catch] = lenders.kinds_by_weight[catch].multiply(by_kind).sum(axis=1)
        return self.fish * found


@dataclass(frozen=True, eq=False)
class Lenders:
    """Measured catches; `catch` is each one's place among the design's, or -1 if it has none."""

    shapes: Shapes
    kinds: Any
    relative: Any
    catch: Positions
    kinds_by_weight: Any

    def folds(self, group: Positions) -> Iterator[tuple[Positions, Positions]]:
        """The lenders that each fold keeps, and the catches that it leaves out."""
        inside = np.flatnonzero(self.catch >= 0)
        fold = np.full(len(self.catch), -1)
        fold[inside] = fifths(group[self.catch[inside]])
        for number in np.unique(fold[inside]):
            if len(kept := np.flatnonzero(fold != number)):
                yield kept, self.catch[fold == number]


def fifths(group: Positions) -> Positions:
    """Split the distinct groups into five runs of neighbours."""
    names, rank = np.unique(group, return_inverse=True)
    return rank * _FOLDS // max(len(names), 1)


def _tilt(numbers: Array, power: float, heavier: Array) -> Array:
    """The power of length that keeps each survey's number and makes its fish this much heavier.

    Where gears differ more in numbers than in weight, it is the small fish that they differ in.
    """
    log_cm = np.log(np.maximum(np.arange(numbers.shape[1]), 1))
    weight, shares = np.exp(power * log_cm), numbers + 1e-300
    shares /= shares.sum(axis=1, keepdims=True)
    wanted = heavier * (shares @ weight)
    low, high = np.full((2, len(shares)), [[-_MOST_TILT], [_MOST_TILT]])
    for _ in range(25):
        middle = (low + high) / 2
        tilt = np.exp(np.outer(middle, log_cm))
        tilt /= (shares * tilt).sum(axis=1, keepdims=True)
        too_light = (shares * tilt) @ weight < wanted
        low, high = np.where(too_light, middle, low), np.where(too_light, high, middle)
    return np.where(np.isclose(heavier, 1)[:, None], 1.0, tilt)
