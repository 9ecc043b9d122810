"""The biology, selectivity, predation and recruitment that an equilibrium assumes."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from preystock.dynamics import Array, BevertonHolt, Values
from preystock.errors import InputError

if TYPE_CHECKING:
    from preystock.catch_at_age import Model, State


@dataclass(frozen=True, eq=False, kw_only=True)
class Conditions:
    """Values at age, the last being a plus group.

    `selectivity` (landings) and `discard_selectivity` together peak at 1, so that F is the
    fishery's mortality at its most selected age. `predation` is M2 itself. `largest_ssb` is the
    most that the stock was seen to hold, which limits how far `stock_recruit` is trusted.
    """

    natural_mortality: Array
    selectivity: Array
    catch_weight: Values
    stock_weight: Values
    fecundity: Values
    discard_selectivity: Values = 0.0
    predation: Values = 0.0
    prey_weight: Values = 0.0
    spawning_time: float = 0.0
    mean_recruits: float = 1.0
    stock_recruit: BevertonHolt | None = None
    largest_ssb: float = np.inf

    @property
    def m2(self) -> float:
        """Predation mortality at its most selected age."""
        return float(np.max(self.predation))

    def with_m2(self, m2: float) -> Conditions:
        """Return the same conditions with predation scaled to peak at `m2`."""
        if m2 and not self.m2:
            raise InputError("M2 cannot be scaled in a model without predators.")
        return replace(self, predation=self.predation * (m2 / self.m2 if m2 else 0.0))


def recent_conditions(
    model: Model,
    state: State,
    *,
    recent_years: int = 5,
    recruitment_years: tuple[int, int] | None = None,
) -> Conditions:
    """Average a fit's own last years; for M2, the last in which every predator was observed."""
    recent = slice(-recent_years, None)
    directed = np.array([fleet.directed for fleet in model.fleets])
    landed = state.f_landed[directed, recent]
    discarded = state.f_discarded[directed, recent].sum(axis=0).mean(axis=0)
    landed_at_age = landed.sum(axis=0).mean(axis=0)
    peak = max((landed_at_age + discarded).max(), np.finfo(float).tiny)
    weights = np.array([fleet.weight_at_age for fleet in model.fleets])
    eaten_years = observed_predation_years(model)[recent]
    eaten = state.f_landed[~directed][:, eaten_years]
    natural = (
        model.natural_mortality if state.natural_mortality is None else state.natural_mortality
    )
    about_a_mean = model.state_space and model.state_space.recruitment == "mean"
    return Conditions(
        natural_mortality=natural[recent].mean(axis=0),
        selectivity=landed_at_age / peak,
        discard_selectivity=discarded / peak,
        predation=state.m2_at_age[eaten_years].mean(axis=0),
        catch_weight=_mean_weight(weights[directed, recent], landed),
        prey_weight=_mean_weight(weights[~directed][:, eaten_years], eaten),
        stock_weight=model.stock_weight[recent].mean(axis=0),
        fecundity=model.fecundity[recent].mean(axis=0),
        spawning_time=model.spawning_time,
        mean_recruits=float(state.recruits[recruitment_positions(model, recruitment_years)].mean()),
        stock_recruit=None if about_a_mean else state.stock_recruit,
        largest_ssb=float(state.ssb.max()),
    )


def observed_predation_years(model: Model) -> Values:
    """Return the positions of the years in which every predator fleet has consumption.

    Where predation is a process, M2 is estimated in every year.
    """
    observed = np.ones(len(model.years), dtype=bool)
    if model.state_space and model.state_space.processes:
        return np.flatnonzero(observed)
    for fleet in model.fleets:
        if not fleet.directed:
            observed &= np.isfinite(fleet.observed)
    if not observed.any():
        raise InputError("No year has consumption for every predator fleet, so M2 is unknown.")
    return np.flatnonzero(observed)


def _mean_weight(weight: Array, mortality: Array) -> Array:
    """Average over years, then over fleets by their share of the mortality at each age."""
    share = mortality.mean(axis=1)
    total = share.sum(axis=0)
    return (weight.mean(axis=1) * share).sum(axis=0) / np.where(total > 0, total, 1.0)


def recruitment_positions(model: Model, span: tuple[int, int] | None) -> Values:
    """Return the positions of the model's years within `span`; None means all."""
    years = np.asarray(model.years)
    first, last = span or (years[0], years[-1])
    chosen = (years >= first) & (years <= last)
    if not chosen.any():
        raise InputError(
            f"recruitment_years {first}–{last} lie outside the model's {years[0]}–{years[-1]}."
        )
    return np.flatnonzero(chosen)
