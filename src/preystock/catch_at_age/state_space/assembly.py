"""A state-space model as one vector and a list of terms."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from preystock.catch_at_age.graph_structure import all_series, discard_shares, series_forms
from preystock.catch_at_age.model import Fleet, Index, Model
from preystock.catch_at_age.state_space.curves import Block, selected_ages, yearly_curve
from preystock.catch_at_age.state_space.mortality import natural_mortality
from preystock.catch_at_age.state_space.numbers import Numbers
from preystock.catch_at_age.state_space.priors import gap_penalty, prior
from preystock.catch_at_age.state_space.process import processes_of
from preystock.catch_at_age.state_space.series import Observed, Sampling
from preystock.catch_at_age.state_space.vector import Part, Vector, Yearly
from preystock.catch_at_age.state_space.year import FleetForm, ProcessForm, Stock, YearForm
from preystock.catch_at_age.vector import block_curves, blocks_by_year
from preystock.dynamics import Values
from preystock.errors import InputError
from preystock.estimation.elements import Positions

_LEAST_LOG_F, _LARGEST_LOG_F = -20.0, 3.0
_WHAM_LARGEST_Q = 1000.0


class Assembly:
    """Declares every part of the model in turn.

    `fitted` has the series that no process drives, and `counts` their numbers of data.
    """

    def __init__(self, model: Model) -> None:
        assert model.state_space is not None
        self.model, self.settings, self.vector = model, model.state_space, Vector()
        self.parts: list[Part] = []
        self._processes = processes_of(model)
        processes = [process.declare(model, self.vector) for process in self._processes]
        self._driven = {name for own in processes for name in own.fleets}
        self.log_f: dict[int, Positions] = {}
        self.log_q: dict[int, int] = {}
        self._blocks = self._fleet_blocks()
        self.numbers = Numbers(model, self.settings, self.vector)
        self.stock = stock = self._stock(processes)
        self.observed = list(self._observed())
        self.counts: dict[Part, list[int]] = {}
        self.fitted = [
            one
            for one in self.observed
            if not (isinstance(one.owner, Fleet) and one.owner.name in self._driven)
        ]
        for one in self.fitted:
            part, self.counts[part] = one.part(stock, self.settings, self.vector)
        self.parts = [*self.counts, *self.numbers.parts(stock), *self.parts]
        for process, own in zip(self._processes, processes, strict=True):
            self.parts += process.terms(stock, own)

    def _block(self, name: str, curve: Values, years: Positions) -> Block:
        block = Block(self.vector, name, curve, years, (self.model.years, self.model.ages))
        self.parts += block.parts
        return block

    def _fleet_blocks(self) -> dict[int, list[Block]]:
        """Return each year's block, for the fleets that no process drives."""
        model = self.model
        own = [g for g, fleet in enumerate(model.fleets) if fleet.name not in self._driven]
        if not own:
            raise InputError("The model needs a fleet whose mortality no process supplies.")
        by_year = np.array(blocks_by_year(model))[own]
        blocks = {
            b: self._block(name, curve, np.flatnonzero((by_year == b).any(axis=0)))
            for b, (name, curve) in enumerate(block_curves(model).items())
            if b in by_year
        }
        return {g: [blocks[b] for b in row] for g, row in zip(own, by_year.tolist(), strict=True)}

    def _stock(self, processes: list[Yearly]) -> Stock:
        model, years = self.model, len(self.model.years)
        curves = {g: yearly_curve(f"fleet {g}", b, years) for g, b in self._blocks.items()}
        self.log_f = {g: self._log_f(model.fleets[g]) for g in curves}
        mortality, parts = natural_mortality(model, self.settings, self.vector)
        self.parts += parts
        levels = {f"log F {g}": at for g, at in self.log_f.items()}
        data = {"fecundity": model.fecundity, **discard_shares(model)}
        basic = Yearly({"log numbers": self.numbers.positions, **levels}, data)
        inputs, names = (
            [basic, mortality, *curves.values(), *processes],
            [f.name for f in model.fleets],
        )
        form = YearForm(
            len(model.ages),
            tuple(
                FleetForm(curves.get(g, Yearly()).form, fleet.directed, fleet.discards is not None)
                for g, fleet in enumerate(model.fleets)
            ),
            series_forms(model),
            model.spawning_time,
            tuple(
                ProcessForm(p.mortality, p.reported, own.form, tuple(map(names.index, own.fleets)))
                for p, own in zip(self._processes, processes, strict=True)
            ),
        )
        variables = {name: at for own in inputs for name, at in own.variables.items()}
        known = {name: values for own in inputs for name, values in own.data.items()}
        return Stock(model, form, _by_year(variables, years), _by_year(known, years))

    def _log_f(self, fleet: Fleet) -> Positions:
        """A fleet has no F to estimate in a year in which it is known to have taken nothing."""
        idle = fleet.observed == 0
        if fleet.discards is not None:
            idle &= ~(fleet.discards.observed > 0)
        # A penalty on gaps joins all the years, which random effects could do only slowly.
        penalised = np.isnan(fleet.observed).any() and math.isfinite(fleet.gap_sd)
        flat = (fleet.observed > 0) & (self.settings.variances == "reml" and not penalised)
        names = [f"log_F[{fleet.name}, {year}]" for year in self.model.years]
        positions = np.empty(len(names), dtype=int)
        for y, name in enumerate(names):
            if flat[y]:
                positions[y] = self.vector.random([name], 0.0, y)[0]
                self.vector.flat.append(positions[y])
            else:
                bounds = _LEAST_LOG_F, _LARGEST_LOG_F
                start = _LEAST_LOG_F * idle[y]
                positions[y] = self.vector.fixed(name, start, *bounds, estimated=not idle[y])
        self.parts += gap_penalty(fleet, positions)
        return positions

    def _observed(self) -> Iterator[Observed]:
        model, everything = self.model, np.ones(self.model.shape)
        for form, (_, source, owner, series) in zip(
            self.stock.form.series, all_series(model), strict=True
        ):
            data = {"weight": series.weight_at_age[:, form.ages]}
            if isinstance(owner, Index):
                yield self._index(
                    owner, Sampling(form._replace(source=0), owner.month), source, data
                )
                continue
            selected = self.stock.data.get(f"{form.key} share", everything) > 0
            if source in self._blocks:
                selected = selected * selected_ages(self._blocks[source], len(model.ages))
            yield Observed(owner, series, Sampling(form), {}, data, selected.astype(float))

    def _index(self, index: Index, sampling: Sampling, k: int, data: dict[str, Values]) -> Observed:
        (years, ages), blocks, curve = self.model.shape, [], Yearly()
        if index.fleet is not None:
            fleet = [one.name for one in self.model.fleets].index(index.fleet)
            sampling, blocks = sampling._replace(fleet=fleet), self._blocks.get(fleet, [])
        elif index.selectivity is not None:
            taken = index.name in block_curves(self.model)
            name = index.name + " index" * taken
            blocks = [self._block(name, index.selectivity, np.arange(years))] * years
            curve = yearly_curve("index", blocks, years)
            sampling = sampling._replace(curves=curve.form)
        largest = math.log(_WHAM_LARGEST_Q) if self.settings.as_wham else 40.0
        start = math.log(index.q.guess) if index.q.guess > 0 else 0.0
        estimated = index.q.phase > 0 and index.emphasis > 0 and bool((index.observed > 0).any())
        at = self.vector.fixed(f"log_q[{index.name}]", start, -40.0, largest, estimated=estimated)
        self.log_q[k] = at
        self.parts += prior("q_first_prior", index.name, index.q, at, "log_")
        variables = {**curve.variables, "log q": np.full(years, at)}
        selected = selected_ages(blocks, ages) if blocks else np.ones((years, ages))
        return Observed(index, index, sampling, variables, {**data, **curve.data}, selected)


def _by_year(named: Mapping[str, Values], years: int) -> dict[str, Values]:
    arrays = {name: np.asarray(values) for name, values in named.items()}
    rows = {name: a if a.ndim == 2 else a.reshape(-1, 1) for name, a in arrays.items()}
    return {name: np.broadcast_to(a, (years, a.shape[1])) for name, a in rows.items()}
