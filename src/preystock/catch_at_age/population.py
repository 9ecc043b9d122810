"""The population model as CasADi expressions. Matrices have ages in rows and years in columns."""

from collections.abc import Callable, Mapping
from functools import cached_property, partial

import casadi as ca
import numpy as np

from preystock.catch_at_age import harvest
from preystock.catch_at_age.graph_structure import Outline, SeriesForm
from preystock.catch_at_age.harvest import Fish, fleet_deaths, surviving, survivors
from preystock.catch_at_age.vector import Curve
from preystock.dynamics import BevertonHolt, Values
from preystock.dynamics.arrays import library
from preystock.shapes import SHAPES
from preystock.shapes.shape import Shape


def _evaluated(shape: Shape, *values: Values) -> Values:
    return shape.curve(library(*values), *values)


TINY = harvest.TINY
CURVES: dict[str, Callable[..., Values]] = {
    name: partial(_evaluated, shape) for name, shape in SHAPES.items()
}


class Population:
    """Mortality, numbers and predictions, as functions of the parameters `x` and the `data`."""

    def __init__(self, form: Outline, x: Values, data: Mapping[str, Values]) -> None:
        self.form, self.x, self.data = form, x, data
        positions = form.positions
        self.blocks = ca.horzcat(*(self.curve(curve) for curve in positions.blocks))
        self.selectivity = [self.blocks[:, list(fleet.blocks)] for fleet in form.fleets]
        self.log_multipliers = [
            self._walk(first, steps)
            for first, steps in zip(positions.first_f, positions.f_steps, strict=True)
        ]
        self.multipliers = [ca.exp(logs) for logs in self.log_multipliers]
        self.deaths = self._deaths()
        first, *others = self.deaths.values()
        self.f = sum(others, first)
        self.z = self.f + data["natural_mortality"]
        self.survival = ca.exp(-self.z)
        self.steepness = x[positions.steepness]
        scaler, unfished = ca.exp(x[positions.scaler]), data["unfished_spawners"]
        self.r0 = scaler if form.scaler_is_r0 else scaler / unfished
        self.ssb0 = self.r0 * unfished
        self.stock_recruit = BevertonHolt.from_steepness(self.steepness, self.r0, self.ssb0)
        raw = self.part(positions.recruit_deviations)
        self.mean_deviation = ca.sum1(raw) / form.years
        self.deviations = raw - self.mean_deviation
        cohorts = _cohorts(form.years, form.ages, form.recruitment_lag)
        self.numbers, self.ssb, self.expected_recruits = cohorts(
            data["first_numbers"][1:] * ca.exp(self.part(positions.first_year)),
            self.survival,
            data["fecundity"] * surviving(self.z, form.spawning_time),
            ca.exp(self.deviations),
            *self.stock_recruit,
        )
        self._fish = Fish(self.numbers, self.z, self.survival)
        self.log_q = [self._log_q(k) for k in range(len(form.indices))]
        self.index_selectivity = [self._index_selectivity(k) for k in range(len(form.indices))]
        self.predictions = {series.key: self._predict(series) for series in form.series}

    def part(self, positions: range) -> Values:
        """Return a run of the parameters."""
        return self.x[positions.start : positions.stop]

    def curve(self, curve: Curve | None) -> Values:
        """Return selectivity at age."""
        if curve is None:
            return ca.MX.ones(self.form.ages)
        if curve.shape == "by_age":
            return self.x[list(curve.positions)]
        ages = ca.DM(np.arange(1.0, self.form.ages + 1))
        values = CURVES[curve.shape](ages, *(self.x[position] for position in curve.positions))
        return values / ca.mmax(values)

    def by_age(self, yearly: Values, ages: int | None = None) -> Values:
        """Repeat a column of yearly values for every age."""
        return ca.mtimes(ca.DM.ones(ages or self.form.ages), yearly.T)

    def shares(self, series: SeriesForm) -> Values:
        """Return predicted proportions over a series' ages, with ASAP3's floor."""
        counts = self.predictions[series.key][1]
        scale = self.by_age(1 / (ca.sum1(counts).T + TINY), counts.size1())
        return ca.fmax(counts * scale, 1e-15)

    @cached_property
    def first_year_target(self) -> Values:
        """The numbers at age that the first year's penalty pulls towards."""
        if not self.form.equilibrium_target:
            return self.data["first_numbers"]
        z, last = self.z[:, 0], self.form.ages - 1
        declined = self.expected_recruits[0] * ca.exp(z - _running_sum(z))
        return ca.vertcat(declined[:last], declined[last] / (1 - self.survival[last, 0]))

    def _walk(self, first: int, steps: range) -> Values:
        return _running_sum(self.x[[first, *steps]])

    def _deaths(self) -> dict[str, Values]:
        deaths: dict[str, Values] = {}
        for g, fleet in enumerate(self.form.fleets):
            caught = self.selectivity[g] * self.by_age(self.multipliers[g])
            deaths |= fleet_deaths(g, caught, self.data, discards=fleet.discards)
        return deaths

    def _log_q(self, k: int) -> Values:
        positions = self.form.positions
        if not positions.q_steps[k]:
            return self.x[positions.q[k]]
        walk = self._walk(positions.q[k], positions.q_steps[k])
        return walk[list(self.form.indices[k].steps_taken)]

    def _index_selectivity(self, k: int) -> Values:
        fleet, curve = self.form.indices[k].fleet, self.form.positions.index_curves[k]
        if fleet is not None:
            return self.selectivity[fleet]
        return None if curve is None else ca.repmat(self.curve(curve), 1, self.form.years)

    def _predict(self, series: SeriesForm) -> tuple[Values, Values]:
        """Return a series' yearly totals, and its composition on any scale."""
        if series.kind == "index":
            month, q = self.form.indices[series.source].month, ca.exp(self.log_q[series.source])
            selected = self.index_selectivity[series.source]
        else:
            month, q, selected = -1, 1.0, self.deaths[series.key]
        weight = self.data.get(f"{series.key} weight", 1.0)
        total, counts = self._fish.sampled(series, month, selected, weight)
        return q * total, counts


def _running_sum(column: Values) -> Values:
    size = column.numel()
    return ca.mtimes(ca.DM.ones(ca.Sparsity.lower(size)), column)


def _cohorts(years: int, ages: int, lag: int) -> Values:
    """Return the yearly recursion as one scalar graph, which is quicker than a matrix one."""
    first, deviations = ca.SX.sym("older", ages - 1), ca.SX.sym("deviations", years)
    survival, output = ca.SX.sym("survival", ages, years), ca.SX.sym("output", ages, years)
    curve = BevertonHolt(ca.SX.sym("alpha"), ca.SX.sym("beta"))
    older, numbers, expected = first, [], []
    ssb: list[Values] = []
    for year in range(years + 1):
        if year and lag:
            spawners = ssb[max(year - lag, 0)]
        else:
            # Recruits that come from their own year's spawners cannot be among them.
            spawners = ca.dot(older, output[1:, min(year, years - 1)])
        expected.append(curve.recruits(spawners + TINY))
        if year < years:
            numbers.append(ca.vertcat(expected[-1] * deviations[year], older))
            ssb.append(ca.dot(numbers[-1], output[:, year]))
            older = survivors(numbers[-1], survival[:, year])
    return ca.Function(
        "cohorts",
        [first, survival, output, deviations, *curve],
        [ca.horzcat(*numbers), ca.vertcat(*ssb), ca.vertcat(*expected)],
    )
