"""Reference points and projections exactly as ASAP3 computes them, oddities included."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from preystock.catch_at_age import Model, ProjectionYear, State
from preystock.catch_at_age.state import report_weights
from preystock.dynamics import Array, Values, baranov_catch, next_numbers, spawning_output
from preystock.reference_points.conditions import Conditions
from preystock.reference_points.equilibrium import per_recruit

SEARCH_LIMITS = {"F01": 5.0, "Fmax": 10.0, "F30": 5.0, "F40": 5.0, "Fmsy": 3.0}
LARGEST_PROJECTED_F = 3.0
_BISECTIONS = 20
_STEP = 1e-5


class Asap3Points(NamedTuple):
    """`multiplier` scales directed landings; `report_scale` includes the non-directed fleets."""

    multiplier: dict[str, float]
    report_scale: dict[str, float]
    msy: float
    ssb_msy: float
    ssb_ratio: float
    f_ratio: float


class Projected(NamedTuple):
    """One projected year. `landings` and `discards` are the directed fleets'."""

    year: int
    multiplier: float
    numbers: Array
    f_at_age: Array
    landings: float
    discards: float
    biomass: float
    ssb: float


def asap3_points(model: Model, state: State) -> Asap3Points | None:
    """Return ASAP3's points for the last year, or None if no directed fleet lands fish in it."""
    directed = np.array([fleet.directed for fleet in model.fleets])
    if not state.f_landed[directed, -1].any():
        return None
    conditions, curve = _last_year(model, state), state.stock_recruit
    unfished = state.ssb0 / state.r0
    tenth = 0.1 * per_recruit(conditions, _STEP).landings / _STEP

    def too_high(f: Array) -> Values:
        each = per_recruit(conditions, np.array([f, f + _STEP]))
        slopes = (each.landings[1] - each.landings[0]) / _STEP
        yields = each.landings[:, 4] * curve.equilibrium_ssb(each.ssb[:, 4]) / each.ssb[:, 4]
        shares = each.ssb[0] / unfished
        rising = yields[1] > yields[0]
        return [slopes[0] < tenth, slopes[1] < 0, shares[2] < 0.3, shares[3] < 0.4, not rising]

    found = _bisect(too_high, np.array(list(SEARCH_LIMITS.values())))
    return points_at(model, state, dict(zip(SEARCH_LIMITS, found.tolist(), strict=True)))


def points_at(model: Model, state: State, multiplier: dict[str, float]) -> Asap3Points:
    """Evaluate points whose multipliers are known; `Fmsy` must be among them."""
    directed = np.array([fleet.directed for fleet in model.fleets])
    conditions, curve = _last_year(model, state), state.stock_recruit
    report_scale = {name: _reported(model, conditions, f) for name, f in multiplier.items()}
    landed = state.f_landed[directed, -1].sum(axis=0)
    current = float((landed + state.f_discarded[~directed, -1].sum(axis=0)).max())
    each = per_recruit(conditions, multiplier["Fmsy"])
    ssb_msy = float(curve.equilibrium_ssb(each.ssb))
    return Asap3Points(
        multiplier | {"Fcurrent": current},
        report_scale,
        msy=float(each.landings * ssb_msy / each.ssb),
        ssb_msy=ssb_msy,
        ssb_ratio=float(state.ssb[-1] / ssb_msy) if ssb_msy > 0 else 0.0,
        f_ratio=current / multiplier["Fmsy"],
    )


def asap3_projection(model: Model, state: State, points: Asap3Points) -> list[Projected]:
    """Project the stock through the model's `projection` years, with the last year's biology."""
    last = _last_year(model, state)
    numbers, z, ssb = state.numbers[-1], state.z[-1], state.ssb[-1]
    years = []
    for year, row in enumerate(model.projection, model.years[-1] + 1):
        recruits = state.stock_recruit.recruits(ssb) if row.recruits < 0 else row.recruits
        numbers = next_numbers(numbers, z, recruits)
        now = replace(last, predation=last.predation * row.non_directed_multiplier)
        if row.rule == "landings":
            f = _multiplier_for_landings(now, numbers, row.target)
        else:
            f = _multiplier_for_rule(row, last, points, state.ssb0 / state.r0)
        z = now.natural_mortality + _mortality(now, f)
        ssb = spawning_output(numbers, z, now.fecundity, now.spawning_time).sum()
        discards = baranov_catch(numbers, f * now.discard_selectivity, z) @ model.discard_weight[-1]
        landings = f * _landings_per_unit(now, numbers, f)
        biomass = numbers @ now.stock_weight
        years.append(
            Projected(year, f, numbers, _mortality(now, f), landings, discards, biomass, ssb)
        )
    return years


def _last_year(model: Model, state: State) -> Conditions:
    """ASAP3 scales by the peak of landings alone, and forgets the non-directed fleets' discards."""
    directed = np.array([fleet.directed for fleet in model.fleets])
    landed = state.f_landed[directed, -1].sum(axis=0)
    return Conditions(
        natural_mortality=model.natural_mortality[-1],
        selectivity=landed / landed.max(),
        discard_selectivity=state.f_discarded[directed, -1].sum(axis=0) / landed.max(),
        predation=state.f_landed[~directed, -1].sum(axis=0),
        catch_weight=model.catch_weight[-1],
        stock_weight=model.stock_weight[-1],
        fecundity=model.fecundity[-1],
        spawning_time=model.spawning_time,
    )


def _mortality(conditions: Conditions, f: float) -> Array:
    return f * (conditions.selectivity + conditions.discard_selectivity) + conditions.predation


def _bisect(too_high: Callable[[Array], Values], limits: Array) -> Array:
    low, high = np.zeros_like(limits), limits
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        down = too_high(middle)
        low, high = np.where(down, low, middle), np.where(down, middle, high)
    return middle


def _reported(model: Model, conditions: Conditions, f: float) -> float:
    mortality = _mortality(conditions, f)
    survival = np.exp(-conditions.natural_mortality - mortality)
    # ASAP3 weights by one year's survival, where survival since recruitment was meant.
    numbers = np.concatenate([[1.0], survival[:-1]])
    numbers[-1] /= 1 - survival[-1]
    return float(report_weights(model, numbers, -1) @ mortality)


def _landings_per_unit(conditions: Conditions, numbers: Array, f: float) -> float:
    z = conditions.natural_mortality + _mortality(conditions, f)
    return float(baranov_catch(numbers, conditions.selectivity, z) @ conditions.catch_weight)


def _multiplier_for_landings(conditions: Conditions, numbers: Array, target: float) -> float:
    if LARGEST_PROJECTED_F * _landings_per_unit(conditions, numbers, LARGEST_PROJECTED_F) <= target:
        return LARGEST_PROJECTED_F
    f = 0.0
    for _ in range(20):
        f = target / _landings_per_unit(conditions, numbers, f)
    return f


def _multiplier_for_rule(
    row: ProjectionYear, conditions: Conditions, points: Asap3Points, unfished: float
) -> float:
    if row.rule == "spr":
        limit = np.array(SEARCH_LIMITS["F40"])
        return float(
            _bisect(lambda f: per_recruit(conditions, f).ssb / unfished < row.target, limit)
        )
    known = {"fmsy": points.multiplier["Fmsy"], "current": points.multiplier["Fcurrent"]}
    return known.get(row.rule, row.target)
