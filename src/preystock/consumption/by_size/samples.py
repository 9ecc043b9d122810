"""Consumption by size as the inputs of a stock's estimate: as observed, or as drawn."""

from collections.abc import Collection
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Self

import numpy as np

from preystock.consumption.by_size.errors import Errors
from preystock.consumption.by_size.keys import Keys
from preystock.consumption.by_size.prey_sizes import PreySizes, length_class
from preystock.consumption.by_size.rations import Contents
from preystock.consumption.by_size.totals import SizeConsumption
from preystock.consumption.draws import Inputs, Samples, Sized, stream_of
from preystock.consumption.recipe import Recipe
from preystock.survey.design import Array, Tables

# These are drawn from the normal approximation of their logarithms.
_NORMAL = ("stomachs", "calibration", "predator_lengths")


@dataclass(frozen=True, eq=False)
class SizeSamples(Samples):
    """The pooled method's samples, and beside them the models that replace its means."""

    eaten: SizeConsumption
    prey: PreySizes
    keys: Keys

    @classmethod
    def beside(cls, pooled: Samples, tables: Tables) -> Self:
        eaten = SizeConsumption.of(tables, pooled.recipe, pooled.survey)
        prey = PreySizes.of(tables, pooled.recipe, eaten.seen, eaten.lengths.longest_cm)
        keys = Keys.of(tables, pooled.recipe, len(prey.kg))
        shared = {field.name: getattr(pooled, field.name) for field in fields(Samples)}
        return cls(**shared, eaten=eaten, prey=prey, keys=keys)

    @property
    def estimates_lengths(self) -> bool:
        return not all(one.measured.all() for one in self.eaten.lengths.catches.values())

    def under(self, recipe: Recipe) -> Self:
        """The diet model is kept, since nothing that this may change enters it."""
        return replace(self, recipe=recipe, eaten=replace(self.eaten, recipe=recipe))

    @cached_property
    def contents(self) -> Contents:
        return Contents.of(self.eaten)

    @cached_property
    def errors(self) -> Errors:
        return Errors(self.eaten)

    @cached_property
    def tonnes_by_class(self) -> Array:
        """Predator by season by year by the predator's `length_class`; zero where unknown."""
        by_cm = np.nan_to_num(self.eaten.tonnes_by_cm).swapaxes(1, 2)
        return by_cm @ np.eye(self.prey.shape[2])[length_class(np.arange(by_cm.shape[-1]))]

    def tonnes_by_prey_cm(self, rng: np.random.Generator | None = None) -> Array:
        """Predator by year by season by the prey's length; zero where unknown."""
        return (self.tonnes_by_class @ self.prey.shares(rng)).swapaxes(1, 2)

    def at_age(self, by_prey_cm: Array, rng: np.random.Generator | None = None) -> Array:
        """From tonnes by year, season and prey length, to (tonnes, thousands) and age."""
        return np.stack([by_prey_cm, by_prey_cm / self.prey.kg], axis=-2) @ self.keys.shares(rng)

    def observed(self) -> Inputs:
        per_tonne = self._per_tonne()
        sized = Sized(self.eaten.held_g(), self.eaten.stomachs > 0, per_tonne)
        return replace(super().observed(), per_tonne=per_tonne.mean(axis=0), sized=sized)

    def drawn(self, observed: Inputs, replicate: int, sources: Collection[str]) -> Inputs:
        """The diet model is drawn from its posterior, and is not fitted again."""
        seed, sized = self.recipe.seed, observed.sized
        assert sized
        unused = {"stomachs", "prey_ages"}
        unused |= set() if sized.has_hindcast else {"abundance", "calibration", "hindcast"}
        inputs = super().drawn(observed, replicate, set(sources) - unused)
        held = sized.held_g
        if "abundance" in sources:
            held = self.eaten.held_g(inputs.tow_weights)
        for source in _NORMAL:
            if source in sources:
                held = held * self.errors.drawn(source, stream_of(seed, replicate, source))
        per_tonne = sized.per_tonne
        if "prey_ages" in sources:
            per_tonne = self._per_tonne(stream_of(seed, replicate, "prey ages"))
        sized = replace(sized, held_g=held, per_tonne=per_tonne)
        return replace(inputs, per_tonne=per_tonne.mean(axis=0), sized=sized)

    def _per_tonne(self, rng: np.random.Generator | None = None) -> Array:
        """A season without a survey takes the prey lengths that it has in the other years."""
        tonnes = self.tonnes_by_prey_cm(rng).sum(axis=0)
        usual = tonnes.sum(axis=0) + 1e-12 * tonnes.sum(axis=(0, 1))
        tonnes = np.where(tonnes.any(axis=-1, keepdims=True), tonnes, usual)
        return self.at_age(tonnes / tonnes.sum(axis=-1, keepdims=True), rng)
