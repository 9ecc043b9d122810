"""The likelihood as yearly terms, from which the shared engine integrates out the yearly effects.

Recruits, mortality and the first adults are random effects. Each year's adults are further entries
of the vector, which equations define, so that every term spans one year or two.
"""

from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import replace

import casadi as ca
import numpy as np

from preystock.delay_difference import objective as likelihood
from preystock.delay_difference.equations import (
    Column,
    Fish,
    Population,
    equilibrium_adults,
    recruit_group,
)
from preystock.delay_difference.model import Group, Growth, Index, Model
from preystock.dynamics import Array, Values
from preystock.estimation import Parameters
from preystock.estimation.elements import Positions, Term
from preystock.estimation.laplace import Laplace
from preystock.estimation.marginal_search import Integrated, integrate

Inputs = Mapping[str, Column]

_NO_REMOVALS = -100.0
# Several times what a search needs that is going to converge.
_BUDGET = 800


class Marginal:
    """A model's marginal likelihood. Its vector starts with `parameters`."""

    def __init__(self, model: Model, parameters: Parameters) -> None:
        size, years = len(parameters.names), np.arange(len(model.years))
        self._at = {name: place for place, name in enumerate(parameters.names)}
        self._adults = size + np.arange(2 * len(years)).reshape(-1, 2)
        # Constants follow, for what the model may have no parameter of.
        no_f, given_sd = self._adults.size + size + np.arange(2)
        self._extra = np.append(
            np.zeros(self._adults.size), [_NO_REMOVALS, np.log(model.recruitment_sd or 1.0)]
        )
        self._recruits = np.array([self._at[f"log_recruits[{year}]"] for year in model.years])
        self._f = np.array([self._at.get(f"log_f[{year}]", no_f) for year in model.years])
        self._spread = self._at.get("log_recruitment_sd", given_sd)
        taken = model.removals > 0
        first = self._at["log_first_adults_ratio"]
        latent = np.concatenate([[first], self._recruits, self._f[taken], self._adults.ravel()])
        stages = np.concatenate([[0], years, years[taken], years.repeat(2)])
        self._laplace = Laplace(list(self._terms(model)), size + len(self._extra), latent, stages)
        phase = np.pad(parameters.phase, (0, len(self._extra)))
        phase[latent] = 0
        self._parameters = Parameters(
            (*parameters.names, *(f"state {place}" for place in range(len(self._extra)))),
            np.append(parameters.start, self._extra),
            np.append(parameters.lower, self._extra - np.inf),
            np.append(parameters.upper, self._extra + np.inf),
            phase,
        )

    def fit(self, start: Array | None, *, errors: bool) -> Integrated:
        """Search from the model's parameters at `start`."""
        names = self._parameters.names
        dispersion = np.char.startswith(names, "log_recruitment_sd")
        whole = None if start is None else np.append(start, self._extra)
        return integrate(
            self._laplace,
            self._parameters,
            start=whole,
            errors=errors,
            dispersion=dispersion,
            budget=_BUDGET,
        )

    def _terms(self, model: Model) -> Iterator[Term]:
        at, growth = self._at, model.growth

        def yearly(
            function: Callable[..., Column], years: Positions, *form: Hashable, **data: Values
        ) -> Term:
            state = {"adults": self._adults, "recruits": self._recruits, "log_f": self._f}
            variables = {name: places[years] for name, places in state.items()}
            known = {"m": model.natural_mortality, **data}
            return Term(function, variables, known, (growth, *form), count=len(years))

        level, first = at["log_mean_recruits"], at["log_first_adults_ratio"]
        variables = {"level": level, "first": first, "log_f": self._f[0]}
        mortality = {"m": model.natural_mortality}
        yield Term(_first_adults, variables, mortality, (growth,), self._adults[:1])
        yield replace(yearly(_survivors, np.arange(len(model.years) - 1)), defines=self._adults[1:])
        taken = np.flatnonzero(model.removals)
        yield yearly(_removals, taken, tonnes=model.removals[taken])
        yield Term(_recruits, {"now": self._recruits, "level": level, "log_sd": self._spread})
        estimated = (model.recruitment_sd is None,)
        yield Term(_priors, {"first": first, "log_sd": self._spread}, form=estimated)
        for index in model.indices:
            seen = np.flatnonzero(index.observed)
            data = {"value": index.values[seen], "cv": index.cv[seen]}
            term = yearly(_index, seen, index.group, index.unit, index.timing, **data)
            own = {
                name: at[f"{name}[{index.name}]"] for name in ("log_q", likelihood.EXTRA_VARIANCE)
            }
            yield replace(term, variables={**term.variables, **own})


def _year(v: Inputs, growth: Growth) -> Population:
    adults = Fish(*ca.vertsplit(ca.exp(v["adults"])))
    z = ca.exp(v["log_f"]) + v["m"]
    return Population(recruit_group(ca.exp(v["recruits"]), growth), adults, z, growth)


def _logs(fish: Fish) -> Column:
    return ca.log(ca.vertcat(fish.numbers, fish.biomass))


def _first_adults(v: Inputs, growth: Growth) -> Column:
    z = ca.exp(v["log_f"]) + v["m"]
    return _logs(equilibrium_adults(ca.exp(v["level"] + v["first"]), z, growth))


def _survivors(v: Inputs, growth: Growth) -> Column:
    year = _year(v, growth)
    return _logs(year.stock.survivors(year.z, growth))


def _removals(v: Inputs, growth: Growth) -> Column:
    predicted = ca.exp(v["log_f"]) * _year(v, growth).mean_biomass()
    return likelihood.removals_term(predicted, v["tonnes"])


def _recruits(v: Inputs) -> Column:
    return likelihood.recruitment_term(v["now"] - v["level"], ca.exp(v["log_sd"])) + v["log_sd"]


def _priors(v: Inputs, estimated_sd: bool) -> Column:
    return likelihood.first_year_term(v["first"]) + estimated_sd * likelihood.spread_term(
        ca.exp(v["log_sd"])
    )


def _index(v: Inputs, growth: Growth, group: Group, unit: str, timing: float) -> Column:
    kind = Index("", np.empty(0), np.empty(0), group, unit, timing)  # type: ignore[arg-type]
    predicted = v["log_q"] + _year(v, growth).seen_by(kind)
    sd = ca.sqrt(ca.log1p(v["cv"] ** 2) + v[likelihood.EXTRA_VARIANCE])
    return likelihood.index_term(predicted - ca.log(v["value"]), sd)
