"""A catch-at-age model: a description that is checked and held at full size."""

from dataclasses import dataclass

import numpy as np

from preystock.catch_at_age.description import Description, Discards, Fleet, Index, Series
from preystock.catch_at_age.validation import completed_fields
from preystock.dynamics import Array, Values

__all__ = ["Discards", "Fleet", "Index", "Model", "Series"]


@dataclass(frozen=True, eq=False, kw_only=True)
class Model(Description):
    """A catch-at-age model whose last age is a plus group; `Description` explains its fields."""

    def __post_init__(self) -> None:
        for name, value in completed_fields(self).items():
            object.__setattr__(self, name, value)

    @property
    def fecundity(self) -> Array:
        """Spawning output of one fish, by year and age."""
        return self.maturity if self.maturity_is_fecundity else self.maturity * self.spawning_weight

    def age_slice(self, ages: tuple[int, int] | None) -> slice:
        """Return the array positions of a range of ages; None means all."""
        first, last = ages or (self.ages[0], self.ages[-1])
        return slice(first - self.ages[0], last - self.ages[0] + 1)

    def observed_years(self, index: Index) -> Values:
        """Return the array positions of an index's observations, in its own order."""
        rank = {year - self.years[0]: place for place, year in enumerate(index.year_order)}
        seen = np.flatnonzero(np.isfinite(index.observed))
        return seen[np.argsort([rank.get(at, len(rank)) for at in seen.tolist()], kind="stable")]

    def proportions(self, series: Series, ages: tuple[int, int] | None) -> Array:
        """Return observed proportions as they are fitted: zero outside `ages` and in gaps."""
        counts = np.zeros(self.shape)
        if series.composition is not None:
            used = self.age_slice(ages)
            counts[:, used] = series.composition[:, used]
        if not (self.state_space and self.state_space.as_wham):
            gaps = np.isnan(series.observed) if isinstance(series, Index) else series.observed <= 0
            counts[gaps] = 0
        sums = counts.sum(axis=1, keepdims=True)
        return counts / np.where(sums > 0, sums, 1.0)
