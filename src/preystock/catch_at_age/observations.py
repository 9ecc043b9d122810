"""A model's data as one list of series, whatever fleet or index each belongs to."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from preystock.catch_at_age.graph import OFFSET
from preystock.catch_at_age.model import Model, Series
from preystock.catch_at_age.results import Fit, Prediction
from preystock.catch_at_age.terms import log_variance
from preystock.dynamics import Array
from preystock.estimation.parameters import Mask

Kind = Literal["catch", "consumption", "discards", "index"]


@dataclass(frozen=True, eq=False)
class Observations:
    """One series of data beside its prediction."""

    name: str
    kind: Kind
    data: Series
    prediction: Prediction
    proportions: Array
    ages: slice

    @property
    def sigma(self) -> Array:
        """Standard deviations of the log totals; without a CV, those that the emphasis implies."""
        if self.data.cv is not None:
            return np.sqrt(log_variance(self.data.cv))
        precision = self.data.emphasis * (1 if self.kind == "index" else 2)
        return np.full(len(self.data.observed), precision**-0.5 if precision > 0 else np.nan)

    @property
    def standardised(self) -> Array:
        """Log observed less log predicted totals, over `sigma`; NaN in a year without one."""
        offset = 0.0 if self.kind == "index" else OFFSET
        with np.errstate(divide="ignore"):
            ratio = (self.data.observed + offset) / (self.prediction.total + offset)
            return np.log(ratio) / self.sigma

    @property
    def aged(self) -> Mask:
        """The years whose age composition is fitted."""
        return (self.data.sample_size > 0) & (self.proportions.sum(axis=1) > 0)

    @property
    def mean_age(self) -> tuple[Array, Array, Array]:
        """Observed and predicted means, with the first age as 1, and the SE where fitted."""
        return self._mean_age(self.aged)

    @property
    def francis_multiplier(self) -> float:
        """One over the variance of the standardised residuals of mean age, or 1 without any."""
        return self._francis(self.aged)

    @property
    def asap3_francis_multiplier(self) -> float:
        """ASAP3's, in which a year with a sample size but no composition has a mean age of 0."""
        return self._francis((self.data.sample_size > 0) & np.isfinite(self.data.observed))

    def _mean_age(self, years: Mask) -> tuple[Array, Array, Array]:
        shares = self.prediction.proportions
        ages = np.arange(1, shares.shape[1] + 1)
        predicted = shares @ ages
        variance = (shares * (ages - predicted[:, None]) ** 2).sum(axis=1)
        sizes = np.where(years & (variance > 1e-9), self.data.sample_size, np.nan)
        return self.proportions @ ages, predicted, np.sqrt(variance / sizes)

    def _francis(self, years: Mask) -> float:
        observed, predicted, se = self._mean_age(years)
        residuals = ((observed - predicted) / se)[np.isfinite(se)]
        variance = float(residuals.var(ddof=1)) if len(residuals) > 1 else 0.0
        return 1 / variance if variance > 0 else 1.0


def observations(fit: Fit) -> list[Observations]:
    """List the landings and discards of each fleet, then the indices."""
    model, state = fit.model, fit.state

    def paired(
        name: str, kind: Kind, data: Series, prediction: Prediction, ages: tuple[int, int] | None
    ) -> Observations:
        proportions = model.proportions(data, ages)
        return Observations(name, kind, data, prediction, proportions, model.age_slice(ages))

    found = []
    for fleet, landed, discarded in zip(model.fleets, state.catches, state.discards, strict=True):
        kind: Kind = "catch" if fleet.directed else "consumption"
        found.append(paired(fleet.name, kind, fleet, landed, fleet.ages))
        if fleet.discards is not None:
            found.append(paired(fleet.name, "discards", fleet.discards, discarded, fleet.ages))
    for index, prediction in zip(model.indices, state.indices, strict=True):
        found.append(paired(index.name, "index", index, prediction, index.ages))
    return found


def with_data(fit: Fit, changes: Callable[[Observations], dict[str, Any]]) -> Model:
    """Return the fit's model with the fields that `changes` gives for each series."""
    changed = {id(series.data): changes(series) for series in observations(fit)}
    fleets = tuple(
        replace(
            fleet,
            discards=fleet.discards and replace(fleet.discards, **changed[id(fleet.discards)]),
            **changed[id(fleet)],
        )
        for fleet in fit.model.fleets
    )
    indices = tuple(replace(index, **changed[id(index)]) for index in fit.model.indices)
    return replace(fit.model, fleets=fleets, indices=indices)
