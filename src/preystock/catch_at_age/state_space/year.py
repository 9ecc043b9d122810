"""One year of the stock as CasADi expressions, and the terms that repeat it over years."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import casadi as ca
import numpy as np

from preystock.catch_at_age.graph_structure import SeriesForm
from preystock.catch_at_age.harvest import Fish, fleet_deaths, surviving, survivors
from preystock.catch_at_age.model import Model
from preystock.catch_at_age.state_space.curves import CurveForm, selectivity
from preystock.dynamics import Values
from preystock.estimation.elements import Positions, Term


class FleetForm(NamedTuple):
    """A fleet without `curves` takes its mortality from a process."""

    curves: tuple[CurveForm, ...]
    directed: bool
    discards: bool


class ProcessForm(NamedTuple):
    """A process's two static methods, its `form`, and the places of the fleets that it drives."""

    mortality: Callable[[Mapping[str, Values], Any], Values]
    reported: Callable[[Year, Any], Mapping[str, Values]]
    form: Hashable
    fleets: tuple[int, ...]


class YearForm(NamedTuple):
    """All that a year's graph is built from."""

    ages: int
    fleets: tuple[FleetForm, ...]
    series: tuple[SeriesForm, ...]
    spawning_time: float
    processes: tuple[ProcessForm, ...]


class Year:
    """Mortality and numbers, as columns over ages, from the variables and data `v`."""

    def __init__(self, v: Mapping[str, Values], form: YearForm, prefix: str = "") -> None:
        self.v = v = {
            k.removeprefix(prefix): value for k, value in v.items() if k.startswith(prefix)
        }
        self.form, self.log_numbers = form, v["log numbers"]
        self.numbers = ca.exp(self.log_numbers)
        self.covariate = v.get("mean_x", 0) + v.get("covariate deviation", 0)
        change = v.get("log_M", 0) + v.get("M deviation", 0) + v.get("beta_M", 0) * self.covariate
        self.natural_mortality = v["M"] * ca.exp(change)
        self.other_m2 = ca.SX.zeros(form.ages)
        self.selectivity: dict[int, Values] = {}
        self.multipliers: dict[int, Values] = {}
        self.deaths: dict[str, Values] = {}
        for g, fleet in enumerate(form.fleets):
            if fleet.curves:
                self.selectivity[g] = selectivity(v, f"fleet {g}", fleet.curves, form.ages)
                self.multipliers[g] = ca.exp(v[f"log F {g}"])
                caught = self.selectivity[g] * self.multipliers[g]
                self.deaths |= fleet_deaths(g, caught, v, discards=fleet.discards)
        self.process_m2 = [self._add(process) for process in form.processes]
        self.f = sum(self.deaths.values(), ca.SX.zeros(form.ages))
        self.z = self.f + self.natural_mortality + self.other_m2
        self.survival = ca.exp(-self.z)
        self.fish = Fish(self.numbers, self.z, self.survival)

    def _add(self, process: ProcessForm) -> Values:
        """Add a process's mortality, and return the part of it that is M2."""
        mortality = process.mortality(self.v, process.form)
        if not process.fleets:
            self.other_m2 += ca.sum2(mortality)
            return ca.sum2(mortality)
        m2 = ca.SX.zeros(self.form.ages)
        for column, g in enumerate(process.fleets):
            self.deaths[f"catch {g}"] = deaths = mortality[:, column]
            self.multipliers[g] = ca.mmax(deaths)
            self.selectivity[g] = deaths / self.multipliers[g]
            m2 += 0 if self.form.fleets[g].directed else deaths
        return m2

    def present(self, month: float) -> Values:
        """Return numbers in a month, or their mean over the year for month −1."""
        return self.fish.present(month)

    @cached_property
    def spawners(self) -> Values:
        """Spawning biomass at age."""
        return self.numbers * self.v["fecundity"] * surviving(self.z, self.form.spawning_time)

    @cached_property
    def log_survivors(self) -> Values:
        """Next year's expected log numbers above the first age; linear but for the plus group."""
        plus_group = survivors(self.numbers, self.survival)[-1]
        return ca.vertcat((self.log_numbers - self.z)[: self.form.ages - 2, 0], ca.log(plus_group))


@dataclass(frozen=True, eq=False)
class Stock:
    """The variables and data of every year's graph, each with a row for each year."""

    model: Model
    form: YearForm
    variables: Mapping[str, Values]
    data: Mapping[str, Values]

    def rows(self, years: Positions, prefix: str = "") -> tuple[dict[str, Values], ...]:
        """Return the variables and the data of these years."""
        tables = self.variables, self.data
        return tuple({prefix + name: rows[years] for name, rows in t.items()} for t in tables)

    def term(
        self,
        function: Callable[..., Values],
        years: Values = None,
        form: tuple[Hashable, ...] = (),
        variables: Mapping[str, Values] | None = None,
        data: Mapping[str, Values] | None = None,
        defines: Positions | None = None,
    ) -> Term:
        """Repeat `function(year, *form)` over the positions `years`, by default all of them.

        Further `variables` and `data` have a row for each of those years, or one for all.
        """
        years = np.arange(len(self.model.years)) if years is None else np.asarray(years, dtype=int)
        own, known = self.rows(years)
        inputs = {**own, **(variables or {})}, {**known, **(data or {})}
        # Leaving the series out lets models with other indices share the graph.
        structure = (function, self.form._replace(series=()), *form)
        return Term(_of_year, *inputs, structure, defines, len(years))


def _of_year(
    v: Mapping[str, Values], function: Callable[..., Values], form: YearForm, *more: Hashable
) -> Values:
    return function(Year(v, form), *more)
