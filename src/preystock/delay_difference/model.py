"""What a delay-difference model is fitted to. Mass is in tonnes and numbers in thousands."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from preystock.dynamics import Array
from preystock.errors import InputError

Group = Literal["all", "recruits", "adults"]

MIN_INDEX_YEARS = 3
_MIN_YEARS = 5


@dataclass(frozen=True)
class Growth:
    """Ford-Brody growth in kg: next year's weight is `alpha` + `rho` x this year's."""

    recruit_weight: float
    alpha: float
    rho: float

    def __post_init__(self) -> None:
        if not (self.recruit_weight > 0 and self.alpha >= 0 and 0 <= self.rho <= 1):
            raise InputError(f"{self} needs a weight above 0, alpha of 0 or more and rho in 0-1.")

    @classmethod
    def from_weights(cls, weights: ArrayLike) -> "Growth":
        """Fit the line to weights at consecutive ages, from the recruit age, with no plus group."""
        at_age = np.asarray(weights, float)
        if len(at_age) < 3 or not at_age[-1] > at_age[0] > 0:
            raise InputError(
                "Growth needs weights that rise over at least three ages between the recruit age "
                "and the plus group. Check `recruit_age` and the stock weights."
            )
        # Above 1, growth would speed up without end and an unfished stock would have no limit.
        rho = float(np.clip(np.polyfit(at_age[:-1], at_age[1:], 1)[0], 0, 1))
        return cls(float(at_age[0]), float(np.mean(at_age[1:] - rho * at_age[:-1])), rho)


@dataclass(frozen=True)
class Spawning:
    """The mature share of the recruits' and of the adults' biomass, and the time of spawning."""

    recruits: float = 1.0
    adults: float = 1.0
    timing: float = 0.0


@dataclass(frozen=True, eq=False)
class Index:
    """A lognormal index, with a value and a sampling CV for each model year (NaN if none).

    `group` says which fish it sees: this year's recruits, the adults that recruited earlier, or
    all. `timing` is the share of the year that has passed.
    """

    name: str
    values: Array
    cv: Array
    group: Group = "all"
    unit: Literal["numbers", "biomass"] = "biomass"
    timing: float = 0.0

    @property
    def observed(self) -> NDArray[np.bool_]:
        """The years that are fitted; a lognormal index cannot be zero."""
        return np.nan_to_num(self.values) > 0


@dataclass(frozen=True, eq=False)
class Model:
    """Removals and indices of the recruited stock.

    Without `consumption`, M2 is zero. Without `recruitment_sd`, it is estimated. The yearly
    effects are integrated out by the shared Laplace engine, or approximately by a Kalman filter.
    """

    first_year: int
    catch: Array
    indices: tuple[Index, ...]
    growth: Growth
    natural_mortality: float
    consumption: Array | None = None
    spawning: Spawning = Spawning()
    recruitment_sd: float | None = None
    integration: Literal["filter", "laplace"] = "filter"

    def __post_init__(self) -> None:
        if len(self.catch) < _MIN_YEARS:
            raise InputError(f"A delay-difference model needs at least {_MIN_YEARS} years.")
        for name, series in (("catch", self.catch), ("consumption", self.consumption)):
            if series is not None:
                self._check_removals(name, series)
        if not self.removals.any():
            raise InputError("With no catch or consumption, nothing sets the size of the stock.")
        if not self.indices:
            raise InputError(f"No index has {MIN_INDEX_YEARS} years above zero. Add an index.")
        for index in self.indices:
            self._check_index(index)
        if not (
            self.natural_mortality > 0 and (self.recruitment_sd is None or self.recruitment_sd > 0)
        ):
            raise InputError("Natural mortality and the SD of recruitment must be above zero.")

    def _check_removals(self, name: str, series: Array) -> None:
        if len(series) != len(self.catch):
            raise InputError(f"Give {name} for each of the {len(self.catch)} years of catch.")
        unusable = self.years[~(np.isfinite(series) & (series >= 0))]
        if len(unusable):
            raise InputError(
                f"The {name} of {', '.join(map(str, unusable))} is missing or negative. The "
                "delay-difference model needs it in every year: supply it or shorten the years."
            )

    def _check_index(self, index: Index) -> None:
        if not len(index.values) == len(index.cv) == len(self.catch):
            raise InputError(f"Index {index.name} needs a value and a CV, or NaN, for each year.")
        if index.observed.sum() < MIN_INDEX_YEARS:
            raise InputError(
                f"Index {index.name} has fewer than {MIN_INDEX_YEARS} values above zero in "
                f"{self.years[0]}-{self.years[-1]}. Leave it out."
            )
        if not np.all(index.cv[index.observed] > 0):
            raise InputError(f"Index {index.name} needs a CV above zero for each of its values.")

    @property
    def years(self) -> NDArray[np.int64]:
        return self.first_year + np.arange(len(self.catch))

    @property
    def removals(self) -> Array:
        """Catch plus consumption."""
        return self.catch if self.consumption is None else self.catch + self.consumption

    @property
    def fishery_share(self) -> Array:
        """The catch's share of the removals, and so F's share of F + M2."""
        return self.catch / np.where(self.removals > 0, self.removals, 1)


def peel(model: Model, years: int) -> Model:
    """Drop the last years, and any index that this leaves too short. Growth stays as it is."""
    if not 0 <= years <= len(model.catch) - _MIN_YEARS:
        raise InputError(
            f"Cannot remove {years} of {len(model.catch)} years: a delay-difference model needs "
            f"{_MIN_YEARS}. Lower `peels`."
        )
    kept = slice(len(model.catch) - years)
    indices = (replace(i, values=i.values[kept], cv=i.cv[kept]) for i in model.indices)
    return replace(
        model,
        catch=model.catch[kept],
        consumption=None if model.consumption is None else model.consumption[kept],
        indices=tuple(index for index in indices if index.observed.sum() >= MIN_INDEX_YEARS),
    )
