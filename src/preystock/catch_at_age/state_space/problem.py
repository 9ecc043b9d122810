"""A state-space model joined to its graphs: the results at any values of its vector."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import fields
from functools import cached_property

import numpy as np

from preystock.catch_at_age.guesses import unfished_spawners_per_recruit
from preystock.catch_at_age.model import Model
from preystock.catch_at_age.results import Component, State, Trajectory
from preystock.catch_at_age.state import harvest_fields, split_mortality, yearly_series
from preystock.catch_at_age.state_space.assembly import Assembly
from preystock.catch_at_age.state_space.reporting import block_means, reported
from preystock.dynamics import Array, BevertonHolt
from preystock.estimation import Curvature
from preystock.estimation.elements import Term
from preystock.estimation.joint_errors import JointErrors
from preystock.estimation.laplace import Laplace
from preystock.estimation.parameters import Mask

SERIES = tuple(field.name for field in fields(Trajectory))
_NUDGE = 1e-7
Outputs = dict[str, Array]


class StateSpaceProblem:
    """One model's likelihood. Its graphs are shared with every model of the same structure."""

    def __init__(self, model: Model) -> None:
        self.model, self.assembly = model, Assembly(model)
        vector, self.stock = self.assembly.vector, self.assembly.stock
        self.parameters = vector.parameters()
        self.dispersion = np.isin(np.arange(len(self.parameters.names)), vector.dispersion)
        self._report = self.stock.term(reported)
        self._expected = self.assembly.numbers.expected(self.stock)
        self._predictions = [one.prediction(self.stock) for one in self.assembly.observed]

    @cached_property
    def laplace(self) -> Laplace:
        """The marginal likelihood."""
        assembly, stages = self.assembly, self.assembly.vector.stages
        terms = [part.term for part in assembly.parts]
        terms += assembly.numbers.equations(self.stock, self._peak_age())
        return Laplace(terms, len(self.parameters.names), list(stages), list(stages.values()))

    @cached_property
    def random(self) -> Mask:
        """The random effects of the processes."""
        random = self.laplace.random.copy()
        random[self.assembly.vector.flat] = False
        return random

    def given_f(self, terms: Sequence[Term]) -> Laplace:
        """Integrate the processes' random effects alone out of these terms."""
        vector = self.assembly.vector
        stages = {at: stage for at, stage in vector.stages.items() if at not in vector.flat}
        return Laplace(terms, len(self.parameters.names), list(stages), list(stages.values()))

    def _peak_age(self) -> int:
        """Return the age of the largest F in the first year, at the model's guesses."""
        outputs, total = self.outputs(self.parameters.start), np.zeros(len(self.model.ages))
        for g in self.assembly.log_f:
            fleet = self.model.fleets[g]
            guess = fleet.first_f.guess if fleet.first_f.guess > 0 else 0.1
            total += outputs[f"fleet {g} curve"][0] * guess * (fleet.observed[0] != 0 or 1e-9)
        return int(total.argmax())

    def outputs(self, values: Array) -> Outputs:
        """Return numbers and mortality by year, taking the vector's log numbers as they are."""
        return self._report.named(self._report.values(values))

    def predictions(self, values: Array) -> Outputs:
        """Return each series' totals, counts, curve and q, under its key."""
        return {
            f"{series.key} {name}": found[:, 0] if name in ("total", "q") else found
            for series, term in zip(self.stock.form.series, self._predictions, strict=True)
            for name, found in term.named(term.values(values)).items()
        }

    def state(self, values: Array) -> State:
        """Return the stock and the predictions at these fixed and random effects."""
        model, values = self.model, self.laplace.completed(values)
        outputs = self.outputs(values) | self.predictions(values)
        outputs["ssb"] = outputs["ssb"][:, 0]
        numbers = outputs["numbers"]
        curve, expected = self._expectations(values, numbers)
        deviations = values[self.assembly.numbers.positions] - expected[:-1]
        deviations[0] = 0.0
        fleets, indices = range(len(model.fleets)), range(len(model.indices))
        selectivity = np.array([outputs[f"fleet {g} curve"] for g in fleets])
        unfished = unfished_spawners_per_recruit(model, outputs["natural mortality"][-1])
        ssb0 = max(float(curve.equilibrium_ssb(unfished)), 0.0)
        latent = {k[7:]: v for k, v in outputs.items() if k.startswith("latent ")}
        return State(
            **harvest_fields(model, self.stock.form, outputs),
            multipliers=np.array([outputs[f"fleet {g} multiplier"][:, 0] for g in fleets]),
            fleet_selectivity=selectivity,
            block_selectivity=block_means(model, selectivity),
            index_selectivity=np.reshape(
                [outputs[f"index {k} curve"] for k in indices], (-1, *model.shape)
            ),
            q=np.reshape([outputs[f"index {k} q"] for k in indices], (-1, len(model.years))),
            expected_recruits=np.exp(expected[:, 0]),
            recruit_deviations=deviations[:, 0],
            first_year_target=numbers[0],
            stock_recruit=curve,
            r0=ssb0 / unfished,
            ssb0=ssb0,
            steepness=float(curve.steepness(unfished)),
            natural_mortality=outputs["natural mortality"],
            latent={"numbers": deviations, **latent},
        )

    def abundance(self, values: Array) -> dict[str, Array]:
        """Return the numbers and yearly series of `state`, which are half of its work."""
        values = self.laplace.completed(values)
        outputs = self.outputs(values)
        numbers, mortality = outputs["numbers"], split_mortality(self.stock.form, outputs)
        expected = np.exp(self._expectations(values, numbers)[1][:, 0])
        series = yearly_series(self.model, numbers, outputs["ssb"][:, 0], *mortality)
        return series | {"numbers": numbers, "expected_recruits": expected}

    def _expectations(self, values: Array, numbers: Array) -> tuple[BevertonHolt, Array]:
        curve, expected = self._stock_recruit(values, numbers[:, 0]), self._expected.values(values)
        if not self.assembly.numbers.curve:
            expected[:, 0] = math.log(curve.alpha)
        return curve, expected

    def _stock_recruit(self, values: Array, recruits: Array) -> BevertonHolt:
        """A constant expectation is the curve that saturates at once."""
        found = {
            name: float(np.exp(values[at])) for name, at in self.assembly.numbers.curve.items()
        }
        if "log_bh_a" in found:
            return BevertonHolt(found["log_bh_a"] / found["log_bh_b"], 1 / found["log_bh_b"])
        return BevertonHolt(found.get("log_mean_recruits", float(recruits.mean())), 0.0)

    def components(self, values: Array, marginal: float | None = None) -> tuple[Component, ...]:
        """Return the joint likelihood by term and source, and what the `marginal` one adds."""
        rows: dict[tuple[str, str], Component] = {}
        for term, source, n, total in self._contributions(self.laplace.completed(values)):
            if earlier := rows.get((term, source)):
                n, total = n + earlier.n, total + earlier.contribution
            rows[term, source] = Component(term, source, n, 1.0, math.nan, total)
        if marginal is None:
            return tuple(rows.values())
        rest = marginal - math.fsum(row.contribution for row in rows.values())
        count = int(self.laplace.random.sum())
        return (*rows.values(), Component("laplace", "", count, 1.0, math.nan, rest))

    def _contributions(self, values: Array) -> Iterator[tuple[str, str, int, float]]:
        for part in self.assembly.parts:
            if part.term.defines is None:
                named, counts = part.term.named(part.term.values(values)), self.assembly.counts
                for i, (name, found) in enumerate(named.items()):
                    n = counts[part][i] if part in counts else len(found)
                    yield part.name + name, part.source, n, float(found.sum())

    def slopes(self, values: Array, yearly: Callable[[Outputs], Array]) -> Array:
        """Differentiate quantities by year, each of which depends on its own year's `outputs`.

        The result's axes run over the quantities, the years and the vector.
        """
        term = self._report
        local, years = values[term.positions], np.arange(len(term.positions))
        base = yearly(term.named(term.evaluate(local).copy()))
        found = np.zeros((*base.shape, len(values)))
        for nudge, at in zip(_NUDGE * np.eye(local.shape[1]), term.positions.T, strict=True):
            if (self.parameters.phase[at] >= 0).any():
                moved = yearly(term.named(term.evaluate(local + nudge)))
                found[:, years, at] += (moved - base) / _NUDGE * (self.parameters.phase[at] >= 0)
        return found

    def series_slopes(self, values: Array) -> Array:
        """Return the derivatives of each series of a `Trajectory`."""

        def series(outputs: Mapping[str, Array]) -> Array:
            mortality = split_mortality(self.stock.form, outputs)
            found = yearly_series(self.model, outputs["numbers"], outputs["ssb"][:, 0], *mortality)
            return np.array([found[name] for name in SERIES])

        return self.slopes(values, series)

    def restored(
        self, values: Array, estimated: Mask, covariance: Array | None
    ) -> tuple[tuple[Component, ...], Array | None]:
        """Return a saved fit's components, and its whole covariance from the fixed effects'."""
        mode = self.laplace.mode(values, with_gradient=False)
        if np.abs(mode.values - values).max() > 1e-3:
            raise ValueError("its random effects are not those that its model and data give")
        if covariance is not None:
            variances, axes = np.linalg.eigh(covariance)
            kept = variances > 1e-15 * variances.max(initial=0.0)
            directions = np.zeros((len(values), kept.sum()))
            directions[estimated] = axes[:, kept] * (covariance.diagonal() > 0)[:, None]
            curvature = Curvature(1 / variances[kept], directions)
            covariance = JointErrors(self.laplace, mode, curvature).covariance
        return self.components(values, mode.value), covariance
