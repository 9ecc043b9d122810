"""The catches, discards and indices of a state-space model: predictions and likelihood."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import casadi as ca
import numpy as np

from preystock.catch_at_age.graph_structure import SeriesForm
from preystock.catch_at_age.harvest import Fish
from preystock.catch_at_age.model import Fleet, Index, Series
from preystock.catch_at_age.state_space.compositions import (
    add_theta,
    composition_data,
    composition_likelihood,
    sample_sizes,
)
from preystock.catch_at_age.state_space.curves import CurveForm, selectivity
from preystock.catch_at_age.state_space.settings import StateSpace
from preystock.catch_at_age.state_space.vector import Part, Vector
from preystock.catch_at_age.state_space.year import Stock, Year
from preystock.catch_at_age.terms import log_variance
from preystock.config.likelihoods import LOGISTIC_NORMALS, Likelihood
from preystock.dynamics import Array, Values
from preystock.errors import InputError
from preystock.estimation.densities import normal
from preystock.estimation.elements import Term
from preystock.estimation.parameters import Mask


class Sampling(NamedTuple):
    """How a series meets the fish. An index has its own `curves`, or those of a `fleet`."""

    series: SeriesForm
    month: float = -1
    curves: tuple[CurveForm, ...] = ()
    fleet: int | None = None


class FittedData(NamedTuple):
    """What the likelihood takes of a series, by year; `shares` and `kept` cover its own ages.

    `shift` is added to a log total, and a year whose size is 0 has no composition.
    """

    known: Mask
    variance: Array
    shift: Array
    kind: Likelihood
    shares: Array
    kept: Array
    sizes: Array


@dataclass(frozen=True, eq=False)
class Observed:
    """One series with its own yearly inputs; `selected` marks the ages that it can take."""

    owner: Fleet | Index
    series: Series
    sampling: Sampling
    variables: Mapping[str, Values]
    data: Mapping[str, Values]
    selected: Array

    def prediction(self, stock: Stock) -> Term:
        """Return the predictions of every year."""
        return stock.term(_predicted, None, (self.sampling,), self.variables, self.data)

    def fitted(self, stock: Stock, settings: StateSpace) -> FittedData:
        """Return the totals and compositions that count, and their errors."""
        series, form, kind = self.series, self.sampling.series, settings.likelihood(self.owner.name)
        known = (series.observed > 0) & (series.emphasis > 0)
        variance = np.where(known, _variance(series, form.kind), 1.0)
        shift = variance / 2 * settings.bias_correct_observation
        shares = stock.model.proportions(series, self.owner.ages)[:, form.ages]
        kept = self.selected[:, form.ages]
        if form.composition_in_weight:
            kept = kept * (self.data["weight"] > 0)
        least = 2 if settings.as_wham or kind in LOGISTIC_NORMALS else 1
        sizes = sample_sizes(shares, series.sample_size, kept, least)
        return FittedData(known, variance, shift, kind, shares, kept, sizes)

    def part(self, stock: Stock, settings: StateSpace, vector: Vector) -> tuple[Part, list[int]]:
        """Return the likelihood, with the numbers of totals and of proportions that it fits."""
        series, form, name = self.series, self.sampling.series, self.owner.name
        known, variance, shift, kind, shares, kept, sizes = self.fitted(stock, settings)
        if (blind := known & ~self.selected[:, form.ages].any(axis=1)).any():
            raise InputError(
                f"{form.kind} {name}: has a total in {stock.model.years[blind.argmax()]}, but "
                "selectivity is fixed at 0 at all of its ages. Free some, or fix them above 0."
            )
        data = dict(self.data) | {
            "known": known,
            "log total": np.log(np.where(known, series.observed, 1.0)) + shift,
            "log sd": np.log(variance) / 2,
        }
        variables = dict(self.variables)
        ages = np.flatnonzero(kept.any(axis=0)) if sizes.any() else np.arange(0)
        if ages.size:
            data |= composition_data(kind, shares[:, ages], sizes, kept[:, ages])
            if kind != "multinomial":
                theta = add_theta(vector, f"theta[{form.kind}, {name}]", kind, sizes)
                variables["theta"] = np.full(len(sizes), theta)
        years = np.flatnonzero(known | (sizes > 0))
        variables, data = ({k: v[years] for k, v in t.items()} for t in (variables, data))
        structure = self.sampling, kind, tuple(ages.tolist())
        term = stock.term(_likelihood, years, structure, variables, data)
        return Part(f"{form.kind}_", name, term), [int(known.sum()), int(kept[sizes > 0].sum())]


def _variance(series: Series, kind: str) -> Array:
    """Return the variance of the log totals, with ASAP's emphasis folded in."""
    stated = (1.0 if kind == "index" else 0.5) if series.cv is None else log_variance(series.cv)
    return np.asarray(stated / (series.emphasis or 1.0))


def _selected(year: Year, form: Sampling) -> Values:
    if form.series.kind != "index":
        return year.deaths[form.series.key]
    if form.fleet is not None:
        return year.selectivity[form.fleet]
    return selectivity(year.v, "index", form.curves, year.form.ages)


def _predicted(year: Year, form: Sampling) -> dict[str, Values]:
    selected, q = _selected(year, form), ca.exp(year.v.get("log q", 0))
    total, counts = year.fish.sampled(form.series, form.month, selected, year.v["weight"])
    return {"total": q * total, "counts": counts, "curve": selected, "q": q}


def _likelihood(
    year: Year, form: Sampling, kind: Likelihood, ages: tuple[int, ...]
) -> dict[str, Values]:
    v, series, selected = year.v, form.series, _selected(year, form)
    total = year.fish.sampled(series, form.month, selected, v["weight"])[0]
    residual = v["log total"] - v.get("log q", 0) - ca.log(total)
    found = {
        "fit" if series.kind == "index" else "total": v["known"] * normal(residual, v["log sd"])
    }
    if ages:
        # With numbers kept as logarithms, most of the higher derivatives vanish from the graph.
        one_fish = Fish(ca.SX.ones(year.form.ages), year.z, year.survival)
        each = one_fish.sampled(series, form.month, selected, v["weight"])[1][list(ages)]
        logs = year.log_numbers[series.ages][list(ages)] + ca.log(each + (1 - v["kept"]))
        found["age_comp"] = composition_likelihood(kind, v, logs)
    return found
