"""A model split into its form, which fixes the derivative graph, and the numbers fed to it."""

from typing import NamedTuple

import numpy as np

from preystock.catch_at_age.guesses import unfished_spawners_per_recruit
from preystock.catch_at_age.model import Fleet, Index, Model, Series
from preystock.catch_at_age.settings import Asap1Terms, Selectivity
from preystock.catch_at_age.vector import Positions, block_curves, blocks_by_year
from preystock.dynamics import Array


class SeriesForm(NamedTuple):
    """A catch, discard or index series; `source` is the position of its fleet or index."""

    kind: str
    source: int
    first_age: int
    end_age: int
    fits_composition: bool
    total_in_weight: bool
    composition_in_weight: bool

    @property
    def key(self) -> str:
        return f"{self.kind} {self.source}"

    @property
    def ages(self) -> slice:
        return slice(self.first_age, self.end_age)


class FleetForm(NamedTuple):
    blocks: tuple[int, ...]
    directed: bool
    discards: bool
    gaps: bool


class IndexForm(NamedTuple):
    """`steps_taken` counts, for each year, the steps that q has made by then."""

    fleet: int | None
    month: float
    steps_taken: tuple[int, ...]


class Outline(NamedTuple):
    """All that the graph is built from, so that models with equal outlines can share one."""

    years: int
    ages: int
    positions: Positions
    fleets: tuple[FleetForm, ...]
    indices: tuple[IndexForm, ...]
    series: tuple[SeriesForm, ...]
    spawning_time: float
    scaler_is_r0: bool
    first_year_penalty: bool
    equilibrium_target: bool
    f_penalty: bool
    recruitment_lag: int = 1


def all_series(model: Model) -> list[tuple[str, int, Fleet | Index, Series]]:
    """List kind, position, owner and data of the catches, then discards, then indices."""
    fleets = list(enumerate(model.fleets))
    return [
        *(("catch", g, fleet, fleet) for g, fleet in fleets),
        *(("discard", g, fleet, fleet.discards) for g, fleet in fleets if fleet.discards),
        *(("index", k, index, index) for k, index in enumerate(model.indices)),
    ]


def outline(model: Model, positions: Positions) -> Outline:
    """Return the form of a model."""
    names = [fleet.name for fleet in model.fleets]
    return Outline(
        *model.shape,
        positions,
        fleets=tuple(
            FleetForm(blocks, f.directed, f.discards is not None, bool(np.isnan(f.observed).any()))
            for f, blocks in zip(model.fleets, blocks_by_year(model), strict=True)
        ),
        indices=tuple(
            IndexForm(
                None if index.fleet is None else names.index(index.fleet),
                index.month,
                _steps_taken(model, index) if steps else (),
            )
            for index, steps in zip(model.indices, positions.q_steps, strict=True)
        ),
        series=series_forms(model),
        spawning_time=model.spawning_time,
        scaler_is_r0=model.recruitment.scaler_is == "r0",
        first_year_penalty=model.first_year.phase > 0 and model.first_year.prior.emphasis != 0,
        equilibrium_target=model.first_year.target != "asap3_guess",
        f_penalty=isinstance(model.terms, Asap1Terms) and model.terms.f_emphasis != 0,
        recruitment_lag=model.recruitment.lag,
    )


def _steps_taken(model: Model, index: Index) -> tuple[int, ...]:
    steps = {at: count for count, at in enumerate(model.observed_years(index).tolist())}
    taken = [steps.get(0, 0)]
    for at in range(1, len(model.years)):
        taken.append(steps.get(at, taken[-1]))
    return tuple(taken)


def series_forms(model: Model) -> tuple[SeriesForm, ...]:
    """Return the form of each of `all_series`."""
    return tuple(_series_form(model, *entry) for entry in all_series(model))


def _series_form(
    model: Model, kind: str, source: int, owner: Fleet | Index, series: Series
) -> SeriesForm:
    ages = model.age_slice(owner.ages)
    return SeriesForm(
        kind,
        source,
        ages.start,
        ages.stop,
        fits_composition=series.composition is not None and bool(series.sample_size.any()),
        total_in_weight=not isinstance(owner, Index) or owner.unit == "biomass",
        composition_in_weight=isinstance(owner, Index) and owner.composition_unit == "biomass",
    )


def inputs(model: Model, form: Outline) -> dict[str, Array]:
    """Return the numbers that the dynamics read; their names and shapes follow from `form`."""
    found = {
        "natural_mortality": model.natural_mortality,
        "fecundity": model.fecundity,
        "first_numbers": model.first_year.numbers,
        "unfished_spawners": np.array([unfished_spawners_per_recruit(model)]),
        "f_cap": np.array([model.f_cap], dtype=float),
        "peak rank": np.array([_peak_rank(c, form.ages) for c in block_curves(model).values()]),
    }
    found |= discard_shares(model)
    for g, fleet in enumerate(model.fleets):
        if form.fleets[g].gaps:
            known = np.isfinite(fleet.observed)
            found[f"known years {g}"] = known / known.sum()
    for entry, (*_, series) in zip(form.series, all_series(model), strict=True):
        if entry.total_in_weight or entry.composition_in_weight:
            found[f"{entry.key} weight"] = series.weight_at_age[:, entry.ages]
    return found


def discard_shares(model: Model) -> dict[str, Array]:
    """Return the shares of the fish caught that are landed, and that die after release."""
    found = {}
    for g, fleet in enumerate(model.fleets):
        if fleet.discards is not None:
            found[f"catch {g} share"] = 1 - fleet.discards.released
            found[f"discard {g} share"] = fleet.discards.released * fleet.discards.mortality
    return found


def _peak_rank(curve: Selectivity, ages: int) -> list[float]:
    """Let a fixed age win a tie for the peak, or the F cap would have a kink on the bound."""
    if curve.shape != "by_age":
        return [1.0] * ages
    return [1 - 1e-14 * (curve.parameters[i].phase > 0) for i in curve.ties or range(ages)]
