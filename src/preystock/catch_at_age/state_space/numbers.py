"""Numbers at age in a state-space model: which are free, random or follow from the year before."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import casadi as ca
import numpy as np

from preystock.catch_at_age.model import Model
from preystock.catch_at_age.state_space.settings import StateSpace
from preystock.catch_at_age.state_space.vector import Part, Vector
from preystock.catch_at_age.state_space.year import Stock, Year, YearForm
from preystock.dynamics import Values
from preystock.estimation.densities import correlation, standard, whitened
from preystock.estimation.elements import Positions, Term

_LOG_BOUNDS = (-30.0, 50.0)


class DeviationForm(NamedTuple):
    """The ages that one density covers, and whether it corrects for bias."""

    first_age: int
    end_age: int
    bias_corrected: bool


class Numbers:
    """The entries of the log numbers, by year and age, and of the processes behind them."""

    def __init__(self, model: Model, settings: StateSpace, vector: Vector) -> None:
        self._settings, self._vector = settings, vector
        self._lag = model.recruitment.lag
        free = np.zeros(model.shape, dtype=bool)
        free[0] = settings.first_year == "free"
        free[1:, 0] = settings.numbers == "none"
        names = np.array([[f"log_N[{y}, age {a}]" for a in model.ages] for y in model.years])
        self.positions = at = np.empty(model.shape, dtype=int)
        at[free] = [vector.fixed(name, 0.0, *_LOG_BOUNDS) for name in names[free].tolist()]
        at[~free] = vector.random(names[~free].tolist(), 0.0, np.nonzero(~free)[0])
        self.first: dict[str, int] = {}
        if settings.first_year == "equilibrium":
            self.first = {
                "log_R_first": vector.fixed("log_R_first", 0.0, *_LOG_BOUNDS),
                "log F": vector.fixed("log_F_equilibrium", math.log(0.1), -14.0, 3.0),
            }
        self.curve: dict[str, int] = {}
        if settings.numbers != "none":
            on_curve = settings.recruitment == "beverton_holt"
            wanted = ("log_bh_a", "log_bh_b") if on_curve else ("log_mean_recruits",)
            self.curve = {name: vector.fixed(name, 0.0, -50.0, 50.0) for name in wanted}
        if settings.first_year == "random" and "log_mean_recruits" not in self.curve:
            self.first = {"log_R_first": vector.fixed("log_R_first", 0.0, *_LOG_BOUNDS)}

    def equations(self, stock: Stock, peak_age: int) -> Iterator[Term]:
        """Yield the equations of the numbers that have no error of their own."""
        at = self.positions
        if self._settings.first_year == "equilibrium":
            yield stock.term(_equilibrium, [0], (peak_age,), self.first, defines=at[:1])
        if self._settings.numbers != "rec+1":
            yield stock.term(_log_survivors, np.arange(len(at) - 1), defines=at[1:, 1:])

    def parts(self, stock: Stock) -> Iterator[Part]:
        """Add the parameters of the deviations, and yield their densities."""
        settings, vector, ages = self._settings, self._vector, stock.form.ages
        if settings.numbers == "none":
            return
        yearly, log_sigma_r = settings.correlation != "iid", vector.log_sigma("log_sigma_R", 1.0)
        if settings.first_year == "random":
            level = (self.first or self.curve).values()
            variables, data = stock.rows(np.arange(1))
            variables |= {"level": next(iter(level)), "log_sigma": log_sigma_r}
            form = _whiten_first, stock.form._replace(series=()), settings.bias_correct_process
            yield Part("numbers", "first year", Term(standard, variables, data, form))
        coupled = settings.numbers == "rec+1" and not settings.recruits_decoupled
        if not coupled:
            own = {"t_rho": vector.correlation("t_rho_R")} if yearly else {}
            yield Part("numbers", "recruits", self._density(stock, 0, 1, [log_sigma_r], own))
        if settings.numbers == "rec+1":
            sigmas = [log_sigma_r] * coupled + [vector.log_sigma("log_sigma_N", 0.3)] * (ages - 1)
            own = {"t_rho": vector.correlation("t_rho_N_year")} if yearly else {}
            if settings.correlation == "2dar1" and len(sigmas) > 1:
                own["t_across"] = vector.correlation("t_rho_N_age")
            term = self._density(stock, ages - len(sigmas), ages, sigmas, own)
            yield Part("numbers", "all ages" if coupled else "older ages", term)

    def expected(self, stock: Stock) -> Term:
        """Return the expected log numbers of each year, and of the one after the last."""
        variables, data = self._parents(stock, np.arange(len(self.positions) + 1), "")
        return Term(log_expected, variables, data, (stock.form._replace(series=()),))

    def _parents(self, stock: Stock, years: Positions, prefix: str) -> list[dict[str, Values]]:
        """Return the variables and the data from which these years' numbers are expected."""
        variables, data = stock.rows(np.maximum(years - 1, 0), f"{prefix}before ")
        variables |= {prefix + name: at for name, at in self.curve.items()}
        if "log_bh_a" in self.curve:
            # Recruits that come from their own year's spawners cannot be among them.
            data[f"{prefix}youngest spawn"] = (years > 0) & (self._lag > 0)
            if self._lag != 1:
                spawned = np.clip(years - self._lag, 0, len(self.positions) - 1)
                more = stock.rows(spawned, f"{prefix}parents ")
                variables, data = variables | more[0], data | more[1]
        return [variables, data]

    def _density(
        self, stock: Stock, first: int, end: int, sigmas: list[int], rhos: dict[str, int]
    ) -> Term:
        years = np.arange(1, len(self.positions))
        shared = sigmas[:1] if len(set(sigmas)) == 1 else sigmas[:2]
        variables: dict[str, Values] = {"log_sigma": [shared], **rhos}
        data: dict[str, Values] = {"first": years == 1}
        rows = {"now ": years} | ({"last ": np.maximum(years - 1, 1)} if "t_rho" in rhos else {})
        for prefix, chosen in rows.items():
            own, known = self._parents(stock, chosen, prefix)
            variables |= own | {f"{prefix}log numbers": self.positions[chosen]}
            data |= known
        form = DeviationForm(first, end, self._settings.bias_correct_process)
        return Term(standard, variables, data, (_whiten, stock.form._replace(series=()), form))


def log_expected(v: Mapping[str, Values], form: YearForm, prefix: str = "") -> Values:
    """Return expected log numbers at age. Without a model of recruitment, its value is 0."""
    before = Year(v, form, f"{prefix}before ")
    recruits = v.get(f"{prefix}log_mean_recruits", 0)
    if f"{prefix}log_bh_a" in v:
        lagged = f"{prefix}parents log numbers" in v
        spawners = (Year(v, form, f"{prefix}parents ") if lagged else before).spawners
        ssb = v[f"{prefix}youngest spawn"] * spawners[0] + ca.sum1(spawners[1:])
        crowding = ca.log1p(ca.exp(v[f"{prefix}log_bh_b"]) * ssb)
        recruits = v[f"{prefix}log_bh_a"] + ca.log(ssb) - crowding
    return ca.vertcat(recruits, before.log_survivors)


def _whiten(v: Mapping[str, Values], year: YearForm, form: DeviationForm) -> Values:
    rho, across = (correlation(v.get(name, ca.SX(0))) for name in ("t_rho", "t_across"))
    given, count = v["log_sigma"], form.end_age - form.first_age
    log_sigma = ca.vertcat(given[0], *[given[-1]] * (count - 1))
    shift = ca.exp(2 * log_sigma) / ((1 - rho**2) * (1 - across**2)) / 2

    def deviations(prefix: str) -> Values:
        found = v[f"{prefix}log numbers"] - log_expected(v, year, prefix)
        return found[form.first_age : form.end_age] + (shift if form.bias_corrected else 0)

    last = deviations("last ") if "t_rho" in v else 0
    return whitened(deviations("now "), last, log_sigma, rho, across, v["first"])


def _log_survivors(year: Year) -> Values:
    return year.log_survivors


def _equilibrium(year: Year, peak_age: int) -> Values:
    """The fleets' F is rescaled to the equilibrium's; a process's mortality is the year's own."""
    fished = [g for g, fleet in enumerate(year.form.fleets) if fleet.curves]
    keys = [f"{kind} {g}" for g in fished for kind in ("catch", "discard")]
    f = sum((year.deaths.get(key, 0) for key in keys), ca.SX.zeros(year.form.ages))
    z = year.z - f + ca.exp(year.v["log F"]) * f / f[peak_age]
    return year.v["log_R_first"] + _log_survivorship(z)


def _whiten_first(v: Mapping[str, Values], form: YearForm, bias_corrected: bool) -> Values:
    year, log_sigma = Year(v, form), v["log_sigma"]
    shift = ca.exp(2 * log_sigma) / 2 * bias_corrected
    deviations = year.log_numbers - v["level"] - _log_survivorship(year.z) + shift
    return deviations * ca.exp(-log_sigma), form.ages * log_sigma


def _log_survivorship(z: Values) -> Values:
    logs = z - ca.cumsum(z)
    return ca.vertcat(logs[:-1], logs[-1] - ca.log(1 - ca.exp(-z[-1])))
