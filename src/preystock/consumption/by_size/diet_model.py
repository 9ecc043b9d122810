"""The grams in a stomach, by the predator's length, season, place and year."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd

from preystock.consumption.by_size.structure import FACTORS, Structure
from preystock.errors import ConvergenceError
from preystock.estimation.tweedie import Amounts, TweedieFit, fit_tweedie
from preystock.survey.design import Array

# The fit starts from contents that go with body weight.
_CUBE = 3


@dataclass(frozen=True, eq=False)
class DietModel:
    """A fit to `rows`, which are those of `Observations` once `located`."""

    structure: Structure
    rows: pd.DataFrame
    amounts: Amounts
    fit: TweedieFit

    @classmethod
    def of(
        cls,
        structure: Structure,
        rows: pd.DataFrame,
        column: str,
        power: float,
        by_tow: bool = True,
    ) -> Self:
        """Fit one column. The stomachs of a predator in a tow share an effect."""
        rows = structure.located(rows)
        terms = structure.terms(rows, by_tow=by_tow)
        tow = rows["tow"].factorize()[0]
        amounts = Amounts(
            value=rows[column].to_numpy(float),
            count=rows["count"].to_numpy(float),
            offset=_CUBE * np.log(rows["cm"].to_numpy(float)),
            levels={factor: structure.level(factor, rows) for factor in FACTORS},
            cluster=np.where(tow < 0, -1, tow * structure.sizes["p"] + rows["p"]),
            group=rows["p"].to_numpy(),
        )
        try:
            return cls(structure, rows, amounts, fit_tweedie(amounts, terms, power))
        except ConvergenceError as error:
            raise ConvergenceError(
                f"The diet model cannot be fitted: {error}. Look for extreme weights in stomachs, "
                "or set the diet's `method: pooled`."
            ) from None

    @cached_property
    def sampled_cm(self) -> pd.DataFrame:
        """The `min` and `max` length of each predator's stomachs."""
        return self.rows.groupby("p")["cm"].agg(["min", "max"])

    def at_length(self, predator: int) -> Array:
        """Season by centimetre: grams at an average place, in an average year.

        Fish longer than any that was opened hold the same share of their weight as the longest.
        """
        cm = np.arange(self.structure.sizes["cm"])
        effect = self._effect("length")[predator][:, self.read_at(predator)]
        return self.fit.lift[predator] * np.exp(effect) * cm**_CUBE

    def read_at(self, predator: int) -> Any:
        """For each centimetre, that at which the length effect is read."""
        longest = self.sampled_cm.at[predator, "max"]
        return np.minimum(np.arange(self.structure.sizes["cm"]), longest)

    def by_place(self, predator: int) -> Array:
        """Season by stratum: what `at_length` is multiplied by."""
        return np.exp(self._effect("place") + self._effect("predator_place")[predator])

    def by_catch(self, predator: int) -> Array:
        """By tow of the design: what `at_length` is multiplied by, for the size of its catch."""
        return np.exp(self._effect("catch")[predator, self.structure.catch_class[predator]])

    @cached_property
    def by_year(self) -> Array:
        """Predator by year by season: what `at_length` is multiplied by."""
        return np.exp(self._effect("survey") + self._effect("predator_year")[..., None])

    def _effect(self, factor: str) -> Array:
        shape = self.structure.shape(factor)
        if factor not in self.fit.design.bases:
            return np.zeros(shape)
        return self.fit.effect(factor).reshape(shape)
