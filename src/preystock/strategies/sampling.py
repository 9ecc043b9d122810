"""The catches, surveys and estimates of consumption that the true stock gives, with their error."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from math import ceil
from typing import NamedTuple

import casadi as ca
import numpy as np

from preystock.advice.projection import Year
from preystock.catch_at_age import Fit, Fleet, Index
from preystock.catch_at_age.graph_structure import SeriesForm, all_series, series_forms
from preystock.catch_at_age.harvest import Fish
from preystock.catch_at_age.observations import Observations, observations
from preystock.catch_at_age.predation import process_of
from preystock.catch_at_age.sampling import Sampled, Scatter, sampled_series
from preystock.config.strategies import Evaluation
from preystock.dynamics import Array, mean_survival
from preystock.errors import InputError
from preystock.estimation.parameters import Mask
from preystock.strategies.truth import Truth

Key = tuple[str, str]
"""A series' kind and name."""

_RESIDUAL_YEARS = 10
_MOST_FISH = 100_000


class Sample(NamedTuple):
    """One year of one series: all that an assessment learns of the true stock."""

    total: float
    composition: Array


@dataclass(frozen=True, eq=False)
class Design:
    """How a series samples the stock; `weight` and `seen` cover its own ages.

    `rate` is an index's catchability at age, a fishery's mortality for an F of 1, or the recent
    mortality from predators. `month` is −1 for the whole year.
    """

    kind: str
    form: SeriesForm
    rate: Array
    month: float
    weight: Array
    sd: float
    sample_size: float
    seen: Mask
    scatter: Scatter

    def expected(self, year: Year, recent_m2: Array) -> Sample:
        """Return the sample without error, by the model's own equation."""
        z, rate = year.z[0], self.rate
        if self.kind == "consumption":
            rate = rate * np.divide(year.m2[0], recent_m2, out=np.ones_like(z), where=recent_m2 > 0)
        elif self.kind != "index":
            rate = rate * year.totals.f[0]
        fish, composition = Fish(*map(ca.DM, (year.numbers[0], z, np.exp(-z)))), np.zeros_like(z)
        total, counts = fish.sampled(self.form, self.month, ca.DM(rate), ca.DM(self.weight))
        composition[self.form.ages] = counts.elements()
        return Sample(float(total), composition)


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
        # A stream gives each year the same count of numbers, which keeps all strategies in step.
        total = design.scatter.totals(total, self._error * design.sd, stream)
        size, ages = design.sample_size / self._error**2, design.form.ages
        fish, rng = stream.random(min(ceil(size), _MOST_FISH)), stream.spawn(1)[0]
        if size and counts[ages][design.seen].any():
            counts[ages] = design.scatter.ages(counts[ages], size, design.seen, rng, fish=fish)
        return Sample(float(total), counts)


def _fitted(fit: Fit) -> dict[Key, Sampled]:
    """A series that a process fits in its own way keeps its stated errors."""
    every = [*map(Sampled.as_stated, observations(fit)), *sampled_series(fit)]
    return {(one.series.kind, one.series.name): one for one in every}


def _designs(truth: Truth, assessed: Fit, settings: Evaluation) -> Iterator[tuple[Key, Design]]:
    """A series follows the likelihood of the operating model's fit, if that has it."""
    count, true_series = truth.basis.recent_years, _fitted(truth.fit)
    for key, own in _fitted(assessed).items():
        kind, name = key
        if kind == "index" and not np.isfinite(own.series.data.observed[-count:]).any():
            continue
        if key not in true_series and kind != "consumption":
            raise InputError(f"The operating model has no {kind} {name} to simulate.")
        sampled, model = (
            true_series.get(key, own),
            (truth.fit if key in true_series else assessed).model,
        )
        series, data, scatter = sampled.series, sampled.series.data, sampled.scatter
        # A predation process lets estimates be off by a lasting factor, which the next ones keep.
        bias = _lasting_factor(series) if kind == "consumption" and process_of(model) else 1.0
        sd = _error_sd(sampled, count, bias)
        if kind == "consumption":
            sd = max(sd, float(np.sqrt(np.log1p(settings.consumption_cv**2))))
        if scatter.likelihood == "dirichlet_multinomial" and settings.observation_error:
            # Its dispersion is a sample size too, and would otherwise put a floor under the error.
            scatter = replace(
                scatter, dispersion=scatter.dispersion / settings.observation_error**2
            )
        rate = _rate(truth, *key) if key in true_series else _foreign_rate(truth, assessed, name)
        forms = zip(all_series(model), series_forms(model), strict=True)
        shares = series.proportions[:, series.ages] * sampled.kept
        design = Design(
            kind=kind,
            form=next(form for (*_, one), form in forms if one is data),
            rate=bias * rate,
            month=data.month if isinstance(data, Index) else -1,
            weight=data.weight_at_age[-count:, series.ages].mean(axis=0),
            sd=sd,
            sample_size=float(recent_mean(data.sample_size, np.isfinite(data.observed), count)),
            seen=recent_mean(shares, sampled.sizes > 0, count) > 0,
            scatter=scatter,
        )
        yield key, design


def _lasting_factor(series: Observations) -> float:
    seen = series.data.observed > 0
    return float(series.data.observed[seen].sum() / series.prediction.total[seen].sum())


def _error_sd(sampled: Sampled, count: int, bias: float) -> float:
    """The stated error, or the scatter of the last residuals if the data have been worse."""
    series, seen = sampled.series, sampled.series.data.observed > 0
    if not seen.any():
        return 0.0
    residuals = np.log(series.data.observed[seen] / (bias * series.prediction.total[seen]))
    scatter = np.sqrt(np.mean(residuals[-_RESIDUAL_YEARS:] ** 2))
    # A series that its assessment gives no weight has a stated error of NaN.
    return float(np.fmax(recent_mean(sampled.sd, seen, count), scatter))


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
