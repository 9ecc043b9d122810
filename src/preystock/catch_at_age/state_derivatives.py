"""Derivatives of numbers and mortality in every parameter at once.

CasADi would need a pass over the graph for each parameter. Here the work is one pass of matrix
products, because a year depends on few *local* variables: its log numbers at age, log multipliers
and log catchabilities, then the estimated selectivity parameters.
"""

from collections.abc import Mapping

import numpy as np

from preystock.catch_at_age.graph_structure import Outline
from preystock.catch_at_age.population import CURVES, TINY
from preystock.catch_at_age.vector import Curve
from preystock.dynamics import Array
from preystock.estimation.parameters import Mask


class Tangent:
    """Derivatives at one point. The last axis runs over local variables or over the vector.

    `yearly` gives each year's local variables, selectivity aside, in terms of the vector.
    """

    def __init__(
        self,
        form: Outline,
        inputs: Mapping[str, Array],
        outputs: Mapping[str, Array],
        values: Array,
        estimated: Mask,
    ) -> None:
        self.form, self.inputs, self.outputs, self.values = form, inputs, outputs, values
        at = form.positions
        curves = [*at.blocks, *filter(None, at.index_curves)]
        self.selected = sorted({p for curve in curves for p in curve.positions if estimated[p]})
        self.first_selected = form.ages + len(form.fleets) + len(form.indices)
        self.size = self.first_selected + len(self.selected)
        self.blocks = np.array([self.curve(curve) for curve in at.blocks])
        self.deaths = self._deaths()
        self.z: Array = np.add.reduce(list(self.deaths.values()))
        self.yearly = np.zeros((form.years, self.first_selected, at.size))
        self._fill_walks()
        self.log_numbers = self.yearly[:, : form.ages]
        self.whole_z = self.mortality_in_vector(self.z)
        self.log_ssb = np.empty((form.years, at.size))
        self.log_first_expected = self._fill_numbers()

    def curve(self, curve: Curve | None) -> Array:
        """Return the local derivatives of a selectivity curve, by age."""
        slopes = np.zeros((self.form.ages, self.size))
        if curve is None:
            return slopes
        own = np.eye(self.form.ages)
        if curve.shape != "by_age":
            count = len(curve.positions)
            moved = self.values[list(curve.positions), None] + 1e-7 * np.eye(count, count + 1, 1)
            shapes = CURVES[curve.shape](np.arange(1.0, self.form.ages + 1), *moved[..., None])
            shapes /= shapes.max(axis=1, keepdims=True)
            own = (shapes[1:] - shapes[0]) / 1e-7
        slopes[:, self.first_selected :] = own.T @ np.equal.outer(curve.positions, self.selected)
        return slopes

    def mortality_in_vector(self, local: Array) -> Array:
        """Turn local derivatives that do not involve numbers into derivatives in the vector."""
        fleets = slice(self.form.ages, self.form.ages + len(self.form.fleets))
        whole = local[..., fleets] @ self.yearly[:, fleets]
        whole[..., self.selected] += local[..., self.first_selected :]
        return whole

    def _deaths(self) -> dict[str, Array]:
        multipliers = self.outputs["multipliers"].reshape(-1, self.form.years)
        deaths = {}
        for series in self.form.series:
            if series.kind != "index":
                g, key = series.source, series.key
                scale = multipliers[g, :, None] * self.inputs.get(f"{key} share", 1.0)
                deaths[key] = self.blocks[list(self.form.fleets[g].blocks)] * scale[..., None]
                deaths[key][..., self.form.ages + g] = self.outputs[f"{key} f"]
        return deaths

    def _fill_walks(self) -> None:
        at, years = self.form.positions, range(self.form.years)
        taken = [years] * len(at.first_f) + [index.steps_taken for index in self.form.indices]
        walks = zip((*at.first_f, *at.q), (*at.f_steps, *at.q_steps), taken, strict=True)
        for row, (first, steps, counts) in enumerate(walks, self.form.ages):
            self.yearly[:, row, first] = 1
            if steps:
                made = np.greater.outer(counts, range(len(steps)))
                self.yearly[:, row, steps.start : steps.stop] = made

    def _fill_numbers(self) -> Array:
        """Follow the cohorts, and return the derivatives of the first log expected recruits."""
        form, at, logs, dz = self.form, self.form.positions, self.log_numbers, self.whole_z
        numbers, z, time = self.outputs["numbers"], self.outputs["z"], form.spawning_time
        spawning = numbers * self.inputs["fecundity"] * np.exp(-time * z)
        # The spawners behind each year's recruits: first the first year's, less its first age.
        spawning = np.vstack([spawning[0] * (np.arange(form.ages) > 0), spawning])
        parents = spawning.sum(axis=1) + TINY
        shares = spawning / parents[:, None]
        recruits, response = self._recruitment(parents[:-1])
        left = numbers[:, -2:] * np.exp(-z[:, -2:])
        pooled = left / (left.sum(axis=1, keepdims=True) + TINY)
        logs[0, range(1, form.ages), at.first_year] = 1
        first_expected = recruits[0] + response[0] * shares[0] @ (logs[0] - time * dz[0])
        logs[:, 0] = recruits
        logs[0, 0] = first_expected
        logs[:, 0, at.recruit_deviations] += np.eye(form.years) - 1 / form.years
        self.log_ssb[:] = -time * (shares[1:, None] @ dz)[:, 0]
        for year in range(form.years):
            self.log_ssb[year] += shares[year + 1] @ logs[year]
            if year + 1 < form.years:
                survivors, following = logs[year] - dz[year], logs[year + 1]
                following[0] += response[year + 1] * self.log_ssb[year]
                following[1:-1] = survivors[:-2]
                following[-1] = pooled[year] @ survivors[-2:]
        return first_expected

    def _recruitment(self, parents: Array) -> tuple[Array, Array]:
        """Return the derivatives of log expected recruits in the vector, and in log spawners."""
        _, beta, _, ssb0, steepness = self.outputs["curve"]
        at, scale = self.form.positions, 5 * steepness - 1
        slopes = np.zeros((len(parents), at.size))
        slopes[:, at.scaler] = parents / (beta + parents)
        slopes[:, at.steepness] = 1 / steepness - 5 / scale + 4 * ssb0 / scale**2 / (beta + parents)
        return slopes, beta / (beta + parents)
