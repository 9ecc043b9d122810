"""The parameters of a delay-difference model, and its negative log-likelihood."""

from dataclasses import dataclass

import casadi as ca
import numpy as np

from preystock.delay_difference.equations import (
    Column,
    Population,
    equilibrium_adults,
    project,
)
from preystock.delay_difference.laplace import laplace_term
from preystock.delay_difference.model import Index, Model
from preystock.dynamics import Array
from preystock.estimation import Parameters

# Removals are taken as known. A term this tight holds them without solving the catch equation
# inside the objective, which has no solution whenever the search tries too small a stock.
REMOVALS_SD = 0.01
EXTRA_VARIANCE = "extra_variance"
_FIRST_YEAR_SD = 1.0
# A weak lognormal prior, without which noisy indices are read as constant recruitment.
_USUAL_RECRUITMENT_SD, _ITS_LOG_SD = 0.6, 0.5
_LOG_RANGE = 12.0
_LOG_F_BOUNDS = (-25.0, np.log(5.0))
_START_F = 0.2


@dataclass(frozen=True)
class Expressions:
    """The model at one parameter vector. `f` is F + M2; `log_indices` are the predictions."""

    population: Population
    f: Column
    log_indices: tuple[Column, ...]
    index_sd: tuple[Column, ...]
    components: dict[str, Column]

    @property
    def objective(self) -> Column:
        return sum(self.components.values())


def parameters_of(model: Model) -> Parameters:
    """Start from the constant recruitment that would sustain the larger removals at a modest F."""
    years, removed = model.years, model.removals
    z = ca.DM.ones(len(years)) * (_START_F + model.natural_mortality)
    unit = project(equilibrium_adults(1, z[0], model.growth), z / z, z, model.growth)
    typical = np.quantile(removed[removed > 0], 0.75)
    level = np.log(typical / _START_F / float(unit.mean_biomass()[0]))

    rows = [_around("log_mean_recruits", level), _around("log_first_adults_ratio", 0.0)]
    if model.recruitment_sd is None:
        rows.append(_around("log_recruitment_sd", np.log(_USUAL_RECRUITMENT_SD), 3.0))
    rows += [_around(f"log_recruits[{year}]", level) for year in years]
    for year, tonnes in zip(years[removed > 0], removed[removed > 0], strict=True):
        start = np.clip(np.log(_START_F * tonnes / typical), _LOG_F_BOUNDS[0] + 1, 0)
        rows.append((f"log_f[{year}]", start, *_LOG_F_BOUNDS))
    for index in model.indices:
        seen = level + array(unit.seen_by(index))[index.observed]
        log_q = np.mean(np.log(index.values[index.observed]) - seen)
        rows.append(_around(f"log_q[{index.name}]", log_q, 2 * _LOG_RANGE))
        rows.append((f"{EXTRA_VARIANCE}[{index.name}]", 0.5, 0.0, 25.0))
    names, start, lower, upper = zip(*rows, strict=True)
    return Parameters(
        names, np.array(start), np.array(lower), np.array(upper), np.ones(len(names), int)
    )


def _around(name: str, start: float, reach: float = _LOG_RANGE) -> tuple[str, float, float, float]:
    return name, start, start - reach, start + reach


def expressions(model: Model, parameters: Parameters, values: Column) -> Expressions:
    """Build the stock and the likelihood from `values`, which may be symbols or numbers."""
    named = {name: values[place] for place, name in enumerate(parameters.names)}
    log_recruits = ca.vertcat(*(named[f"log_recruits[{year}]"] for year in model.years))
    # A year without removals has no parameter.
    f = ca.exp(ca.vertcat(*(named.get(f"log_f[{year}]", -np.inf) for year in model.years)))
    z = f + model.natural_mortality
    level, first = named["log_mean_recruits"], named["log_first_adults_ratio"]
    adults = equilibrium_adults(ca.exp(level + first), z[0], model.growth)
    population = project(adults, ca.exp(log_recruits), z, model.growth)

    spread = model.recruitment_sd or ca.exp(named["log_recruitment_sd"])
    taken = np.flatnonzero(model.removals).tolist()
    predicted = (f * population.mean_biomass())[taken]
    components = {
        "removals": removals_term(predicted, model.removals[taken]),
        "recruitment": recruitment_term(log_recruits - level, spread),
        "first year": first_year_term(first),
    }
    if model.recruitment_sd is None:
        components["recruitment SD"] = spread_term(spread)
    log_indices, spreads = [], []
    for index in model.indices:
        log_indices.append(named[f"log_q[{index.name}]"] + population.seen_by(index))
        sampling = np.log1p(np.where(index.observed, index.cv, 1) ** 2)
        spreads.append(ca.sqrt(ca.DM(sampling) + named[f"{EXTRA_VARIANCE}[{index.name}]"]))
        components[f"index {index.name}"] = _index_term(index, log_indices[-1], spreads[-1])
    observed = np.column_stack([index.observed for index in model.indices]).astype(float)
    if model.integration == "filter":
        components["laplace"] = laplace_term(
            model,
            population,
            ca.DM(observed) / ca.horzcat(*spreads) ** 2,
            recruitment_sd=spread,
            first_year_sd=_FIRST_YEAR_SD,
        )
    return Expressions(population, f, tuple(log_indices), tuple(spreads), components)


def _index_term(index: Index, log_predicted: Column, sd: Column) -> Column:
    rows = np.flatnonzero(index.observed).tolist()
    return index_term(log_predicted[rows] - np.log(index.values[rows]), sd[rows])


def index_term(log_residuals: Column, sd: Column) -> Column:
    """Each value of an index is lognormal."""
    return ca.sumsqr(log_residuals / sd) / 2 + ca.sum1(ca.log(sd))


def removals_term(predicted: Column, observed: Column) -> Column:
    """Removals are all but known."""
    return ca.sumsqr(ca.log(predicted / observed)) / (2 * REMOVALS_SD**2)


def recruitment_term(log_deviations: Column, sd: Column) -> Column:
    """Recruits are lognormal; the log of `sd` is counted with the integral over them."""
    return ca.sumsqr(log_deviations / sd) / 2


def first_year_term(log_ratio: Column) -> Column:
    """The first adults are near equilibrium."""
    return (log_ratio / _FIRST_YEAR_SD) ** 2 / 2


def spread_term(sd: Column) -> Column:
    """The prior on the SD of log recruitment."""
    return (ca.log(sd / _USUAL_RECRUITMENT_SD) / _ITS_LOG_SD) ** 2 / 2


def array(column: Column) -> Array:
    """Return a numeric CasADi column as a NumPy vector."""
    return np.array(column, dtype=float).ravel()
