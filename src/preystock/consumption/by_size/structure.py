"""The diet model's terms: how a stomach's prey varies with length, season, place, year and catch.

Each effect has a part that all predators share, and a part of each one's own that is shrunk
towards none. That is how a rare predator borrows strength.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd
from scipy import sparse

from preystock.consumption.by_size.bases import curve, map_patterns, product, walk_components
from preystock.consumption.recipe import Recipe
from preystock.estimation.terms import Term
from preystock.survey.design import Array, Positions, Tables
from preystock.survey.lookup import places

FACTORS = {
    "length": ("p", "s", "cm"),
    "survey": ("y", "s"),
    "predator_year": ("p", "y"),
    "place": ("s", "k"),
    "predator_place": ("p", "s", "k"),
    "catch": ("p", "c"),
}
"""The axes of each factor: predator, year, season, centimetre, stratum and class of catch."""

_SHARED_KNOTS, _OWN_KNOTS = 10, 4
_OWN_PATTERNS = 4
# Each class of catch is twice as heavy as the one before; the middle one is a predator's usual.
_CATCH_CLASSES = 25
# A predator's own course over the years gains a wave for this many tows with the prey.
_TOWS_A_WAVE = 10


@dataclass(frozen=True, eq=False)
class Structure:
    """`sizes` gives each axis's length. The last stratum, and the last class, are the unknown."""

    sizes: dict[str, int]
    strata: pd.Index
    patterns: Array
    catch_class: pd.DataFrame

    @classmethod
    def of(cls, tables: Tables, recipe: Recipe, longest_cm: int, density: pd.DataFrame) -> Self:
        """`density` is the catch for the area swept, by tow and predator.

        `strata` names that axis, and `patterns` are smooth maps over it.
        """
        tows = tables["tows"]
        stratum, names = tows["stratum"].factorize(sort=True)
        sizes = {
            "p": len(recipe.consumption.predators),
            "y": len(recipe.span),
            "s": len(recipe.seasons),
            "cm": longest_cm + 1,
            "k": len(names) + 1,
            "c": _CATCH_CLASSES + 1,
        }
        centres = tows[["latitude", "longitude"]].groupby(stratum).median().to_numpy(float)
        region = tables["strata"].set_index("stratum")["region"].reindex(names)
        patterns = map_patterns(centres, region.factorize()[0])
        patterns = np.pad(patterns, ((0, 1), (0, 0)))
        doublings = np.log2(density.where(density > 0))
        classes = (doublings - doublings.mean()).round() + _CATCH_CLASSES // 2
        classes = classes.clip(0, _CATCH_CLASSES - 1).fillna(_CATCH_CLASSES).astype(np.intp)
        return cls(sizes, names, patterns, classes)

    def located(self, rows: pd.DataFrame) -> pd.DataFrame:
        """Observations with their stratum `k` and their class of catch `c`."""
        tow = places(rows["tow"], self.catch_class.index)
        known = self.catch_class.to_numpy()[tow, rows["p"]]
        return rows.assign(
            k=self.place(rows["stratum"]), c=np.where(tow < 0, _CATCH_CLASSES, known)
        )

    def place(self, stratum: pd.Series) -> Positions:
        """The places of these strata on their axis."""
        return places(stratum, self.strata) % self.sizes["k"]

    def level(self, factor: str, at: Any) -> Positions:
        """A factor's level at the places that `at` gives by axis."""
        axes = FACTORS[factor]
        return np.asarray(np.ravel_multi_index([at[axis] for axis in axes], self.shape(factor)))

    def shape(self, factor: str) -> tuple[int, ...]:
        return tuple(self.sizes[axis] for axis in FACTORS[factor])

    def terms(self, rows: pd.DataFrame, *, by_tow: bool = True) -> list[Term]:
        """The terms for these observations, the intercept first; `by_tow` adds place and catch."""
        of_tows = [*self._places(rows), *self._catches(rows)] if by_tow else []
        return [*self._lengths(rows), *self._years(rows), *of_tows]

    def _lengths(self, rows: pd.DataFrame) -> Iterator[Term]:
        predators, seasons, width = self.shape("length")
        counts = np.zeros((predators, width))
        np.add.at(counts, (rows["p"], rows["cm"]), 1)
        each, every = np.eye(predators)[:, counts.any(axis=1)], np.ones((predators, 1))
        by_season, always = np.eye(seasons)[:, : seasons * (seasons > 1)], np.ones((seasons, 1))
        level = np.ones((width, 1))
        log_cm = np.log(np.maximum(np.arange(width), 1))
        slope, bends = curve(log_cm, counts.sum(axis=0), _SHARED_KNOTS)
        own = [curve(log_cm, row, _OWN_KNOTS) for row in counts]

        def term(name: str, sd: float, *parts: Array, fixed: bool = False) -> Term:
            return Term(name, "length", product(*parts), sd, fixed)

        def apart(part: int) -> Any:
            return sparse.block_diag([np.tile(one[part], (seasons, 1)) for one in own])

        yield term("intercept", 100, every, always, level, fixed=True)
        yield term("length", 5, every, always, slope, fixed=True)
        yield term("length, bends", 1.5, every, always, bends)
        yield term("season", 1, every, by_season, level)
        yield term("length by season", 0.5, every, by_season, slope)
        if each.shape[1] > 1:
            yield term("predator", 1, each, always, level)
            yield term("predator by season", 0.5, each, by_season, level)
            yield Term("predator's length", "length", apart(0), 1)
            yield Term("predator's length, bends", "length", apart(1), 1)

    def _years(self, rows: pd.DataFrame) -> Iterator[Term]:
        predators, years = self.shape("predator_year")
        seasons = self.sizes["s"]
        if years == 1:
            return
        steps = np.tri(years, years - 1, -1)
        steps -= steps[rows["y"].unique()].mean(axis=0)
        always = np.ones((seasons, 1))
        yield Term("trend", "survey", product(steps, always), 0.2)
        yield Term("year", "survey", product(np.eye(years), always), 0.2)
        if seasons > 1:
            yield Term("year by season", "survey", np.eye(years * seasons), 0.2)
        if rows["p"].nunique() > 1:
            waves = walk_components(years)
            fed = rows[rows["prey_g"] > 0].groupby("p")["tow"].nunique()
            counts = 3 + fed.reindex(range(predators), fill_value=0) // _TOWS_A_WAVE
            own = sparse.block_diag([waves[:, :count] for count in counts])
            yield Term("predator's trend", "predator_year", own, 0.1)

    def _places(self, rows: pd.DataFrame) -> Iterator[Term]:
        predators, seasons, strata = self.shape("predator_place")
        if rows["stratum"].nunique() < 2:
            return
        by_season = np.eye(seasons)
        yield Term("place", "place", product(by_season, self.patterns), 1)
        yield Term("stratum", "place", product(by_season, np.eye(strata)), 0.3)
        if rows["p"].nunique() > 1:
            own = product(np.eye(predators), by_season, self.patterns[:, :_OWN_PATTERNS])
            yield Term("predator's place", "predator_place", own, 0.5)

    def _catches(self, rows: pd.DataFrame) -> Iterator[Term]:
        """Few stomachs come from the large catches that hold most fish, and theirs may differ."""
        counts = np.zeros(self.shape("catch"))
        np.add.at(counts, (rows["p"], rows["c"]), 1)
        log_catch = np.log(2) * np.arange(_CATCH_CLASSES)
        slopes, bends = [], []
        for own in counts[:, :-1]:
            # Beyond the catches that gave stomachs, the effect stays as it was.
            sampled = log_catch[own > 0] if own.any() else log_catch
            slope, bend = curve(log_catch.clip(sampled[0], sampled[-1]), own, _OWN_KNOTS)
            slopes.append(np.pad(slope, ((0, 1), (0, 0))))
            bends.append(np.pad(bend, ((0, 1), (0, 0))))
        yield Term("catch", "catch", sparse.block_diag(slopes), 0.1)
        yield Term("catch, bends", "catch", sparse.block_diag(bends), 0.03)
