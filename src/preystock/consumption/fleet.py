"""What predators remove from a stock, in the form that a population model takes."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Array = NDArray[np.float64]
AGED_SERIES, UNAGED_SERIES = "series with ages", "series"


@dataclass(frozen=True, eq=False)
class PredatorFleet:
    """Consumption in every model year. A missing year is NaN, never zero.

    Arrays at age are year by age, from age 0 to the plus group; the model sees `first_age` onward.
    `source` is `stomachs`, `predicted` (by the diet model), `hindcast`, `series`, `series with
    ages` or `missing`, and `note` says why a year is missing.
    """

    years: NDArray[np.int64]
    first_age: int
    tonnes_at_age: Array
    thousands_at_age: Array
    cv: Array
    source: tuple[str, ...]
    predator_biomass_t: Array
    note: tuple[str, ...]

    @property
    def total_t(self) -> Array:
        """Tonnes eaten of the model's ages."""
        return self.tonnes_at_age[:, self.first_age :].sum(axis=1)

    @property
    def numbers_thousands(self) -> Array:
        """Numbers eaten, by year and model age."""
        return self.thousands_at_age[:, self.first_age :]

    def by_year(self) -> pd.DataFrame:
        """The table `predator_fleet.csv`."""
        return pd.DataFrame(
            {
                "year": self.years,
                "consumption_t": self.total_t,
                "all_ages_t": self.tonnes_at_age.sum(axis=1),
                "cv": self.cv,
                "source": self.source,
                "predator_biomass_t": self.predator_biomass_t,
                "note": self.note,
            }
        )

    def by_age(self) -> pd.DataFrame:
        """The table `consumption_at_age.csv`."""
        year, age = np.indices(self.tonnes_at_age.shape).reshape(2, -1)
        return pd.DataFrame(
            {
                "year": self.years[year],
                "age": age,
                "consumption_t": self.tonnes_at_age.ravel(),
                "consumption_thousands": self.thousands_at_age.ravel(),
                "source": np.array(self.source)[year],
                "in_model": age >= self.first_age,
            }
        )

    @classmethod
    def from_tables(cls, by_year: pd.DataFrame, by_age: pd.DataFrame) -> Self:
        """Undo `by_year` and `by_age`."""
        at_age = by_age.pivot(index="year", columns="age").loc[by_year["year"]]
        return cls(
            years=by_year["year"].to_numpy(np.int64),
            first_age=int(by_age.loc[by_age["in_model"], "age"].min()),
            tonnes_at_age=at_age["consumption_t"].to_numpy(float),
            thousands_at_age=at_age["consumption_thousands"].to_numpy(float),
            cv=by_year["cv"].to_numpy(float),
            source=tuple(by_year["source"]),
            predator_biomass_t=by_year["predator_biomass_t"].to_numpy(float),
            note=tuple(note if isinstance(note, str) else "" for note in by_year["note"]),
        )
