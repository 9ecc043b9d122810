"""The catches, surveys and estimates of consumption that the true stock gives, with their error."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from preystock.advice.projection import Year
from preystock.catch_at_age import Fit, Fleet, Index
from preystock.catch_at_age.observations import Observations, observations
from preystock.catch_at_age.predation import process_of
from preystock.config.strategies import Evaluation
from preystock.dynamics import Array, mean_survival
from preystock.errors import InputError
from preystock.estimation.parameters import Mask
from preystock.strategies.truth import Truth

Key = tuple[str, str]
"""A series' kind and name."""

_RESIDUAL_YEARS = 10


class Sample(NamedTuple):
    """One year of one series: all that an assessment learns of the true stock."""

    total: float
    composition: Array


@dataclass(frozen=True, eq=False)
class Design:
    """How a series samples the stock.

    `rate` is an index's catchability at age, a fishery's mortality for an F of 1, or the recent
    mortality from predators. `month` is −1 for the whole year.
    """

    kind: str
    rate: Array
    month: float
    total_weight: Array | float
    composition_weight: Array | float
    sd: float
    sample_size: float

    def expected(self, year: Year, recent_m2: Array) -> Sample:
        """Return the sample without error."""
        z, rate = year.z[0], self.rate
        if self.kind == "consumption":
            rate = rate * np.divide(year.m2[0], recent_m2, out=np.ones_like(z), where=recent_m2 > 0)
        elif self.kind != "index":
            rate = rate * year.totals.f[0]
        alive = mean_survival(z) if self.month == -1 else np.exp(-z * (self.month - 1) / 12)
        counts = year.numbers[0] * alive * rate
        return Sample(float((counts * self.total_weight).sum()), counts * self.composition_weight)


def recent_mean(values: Array, used: Mask, count: int) -> Array:
    """The mean over the last `count` of the years `used`, or of all if none is."""
    return values[used if used.any() else slice(None)][-count:].mean(axis=0)


class Sampler:
    """Continues each series of an assessment that has a value in the recent years."""

    def __init__(self, truth: Truth, assessed: Fit, settings: Evaluation) -> None:
        self._recent_m2 = np.asarray(truth.recent.predation)
        self._error = settings.observation_error
        self.designs = dict(_designs(truth, assessed, settings))
        self._streams = {key: truth.random(" ".join(key)) for key in self.designs}

    def sample(self, year: Year) -> Mapping[Key, Sample]:
        """Observe the next year."""
        return {key: self._drawn(key, year) for key in self.designs}

    def _drawn(self, key: Key, year: Year) -> Sample:
        design, stream = self.designs[key], self._streams[key]
        total, counts = design.expected(year, self._recent_m2)
        if not self._error:
            return Sample(total, counts)
        # A fixed count of uniform numbers keeps the streams of all strategies in step.
        noise = stream.standard_normal()
        fish = stream.random(min(int(np.ceil(design.sample_size / self._error**2)), 100_000))
        if counts.sum() > 0 and fish.size:
            ages = np.searchsorted(counts.cumsum()[:-1] / counts.sum(), fish, side="right")
            counts = np.bincount(ages, minlength=len(counts)).astype(float)
        return Sample(total * np.exp(self._error * design.sd * noise), counts)


def _designs(truth: Truth, assessed: Fit, settings: Evaluation) -> Iterator[tuple[Key, Design]]:
    count = truth.basis.recent_years
    true_series = {(one.kind, one.name): one for one in observations(truth.fit)}
    for own in observations(assessed):
        key = own.kind, own.name
        if not np.isfinite(own.data.observed[-count:]).any() and own.kind == "index":
            continue
        if key not in true_series and own.kind != "consumption":
            raise InputError(f"The operating model has no {own.kind} {own.name} to simulate.")
        series = true_series.get(key, own)
        data, inside = series.data, np.zeros(len(assessed.model.ages))
        inside[series.ages] = 1
        weight = data.weight_at_age[-count:].mean(axis=0)
        index = data if isinstance(data, Index) else None
        owner = truth.fit if key in true_series else assessed
        # A predation process lets estimates be off by a lasting factor, which the next ones keep.
        lasting = own.kind == "consumption" and process_of(owner.model)
        bias = _lasting_factor(series) if lasting else 1.0
        sd = _error_sd(series, count, bias)
        if own.kind == "consumption":
            sd = max(sd, float(np.sqrt(np.log1p(settings.consumption_cv**2))))
        rate = (
            _rate(truth, *key) if key in true_series else _foreign_rate(truth, assessed, own.name)
        )
        design = Design(
            kind=own.kind,
            rate=bias * rate * inside,
            month=index.month if index else -1,
            total_weight=1.0 if index and index.unit == "numbers" else weight,
            composition_weight=weight if index and index.composition_unit == "biomass" else 1.0,
            sd=sd,
            sample_size=float(recent_mean(data.sample_size, np.isfinite(data.observed), count)),
        )
        yield key, design


def _lasting_factor(series: Observations) -> float:
    seen = series.data.observed > 0
    return float(series.data.observed[seen].sum() / series.prediction.total[seen].sum())


def _error_sd(series: Observations, count: int, bias: float) -> float:
    """The stated error, or the scatter of the last residuals if the data have been worse."""
    seen = series.data.observed > 0
    if not seen.any():
        return 0.0
    residuals = np.log(series.data.observed[seen] / (bias * series.prediction.total[seen]))
    scatter = np.sqrt(np.mean(residuals[-_RESIDUAL_YEARS:] ** 2))
    # A series that its assessment gives no weight has no stated error.
    stated = recent_mean(series.sigma, seen, count) if series.data.emphasis > 0 else 0.0
    return float(np.fmax(stated, scatter))


def _rate(truth: Truth, kind: str, name: str) -> Array:
    model, state, count = truth.fit.model, truth.state, truth.basis.recent_years
    if kind == "index":
        place = [index.name for index in model.indices].index(name)
        return state.q[place, -1] * state.index_selectivity[place, -1]
    place = [fleet.name for fleet in model.fleets].index(name)
    deaths = (state.f_discarded if kind == "discards" else state.f_landed)[place]
    if not model.fleets[place].directed:
        return recent_mean(deaths, _observed(model.fleets[place]), count)
    peak = state.f_at_age[-count:].mean(axis=0).max()
    return deaths[-count:].mean(axis=0) / max(peak, np.finfo(float).tiny)


def _foreign_rate(truth: Truth, assessed: Fit, name: str) -> Array:
    """Where the truth lacks these predators, their estimates go on as an index of the prey.

    Its rate is the one at which the true stock gives the recent estimates.
    """
    place = [fleet.name for fleet in assessed.model.fleets].index(name)
    seen, count = _observed(assessed.model.fleets[place]), truth.basis.recent_years
    own, true = assessed.state, truth.state
    eaten = recent_mean(own.f_landed[place] * own.numbers * mean_survival(own.z), seen, count)
    return eaten / recent_mean(true.numbers * mean_survival(true.z), seen, count)


def _observed(fleet: Fleet) -> Mask:
    return np.isfinite(fleet.observed)
