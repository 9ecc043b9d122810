"""F0.1, Fmax, F at a share of spawning output, and maximum sustainable yields."""

from dataclasses import dataclass
from math import nan

import numpy as np

from preystock.dynamics import Array
from preystock.reference_points.conditions import Conditions
from preystock.reference_points.equilibrium import (
    equilibrium,
    landings_per_recruit,
    ssb_per_recruit,
)
from preystock.reference_points.search import F_LIMIT, first_zero, peak, slope

# Beyond this multiple of the largest SSB seen, the data hold nothing of the curve's bend.
_EXTRAPOLATION_LIMIT = 5.0


@dataclass(frozen=True)
class ReferencePoint:
    """An equilibrium at fishing mortality `f`, with predation held at `m2`.

    A point that does not exist has NaN throughout, and `undefined` gives the cause.
    """

    f: float = nan
    m2: float = nan
    ssb_t: float = nan
    biomass_t: float = nan
    yield_t: float = nan
    consumption_t: float = nan
    undefined: str = ""

    @property
    def removals_t(self) -> float:
        """What the fishery and the predators take together."""
        return self.yield_t + self.consumption_t


def reference_points(conditions: Conditions) -> dict[str, ReferencePoint]:
    """Return `f01`, `fmax`, `f40`, `f40_no_predators`, `msy` and `total_msy`."""
    return per_recruit_points(conditions) | {
        "msy": maximum_yield(conditions),
        "total_msy": maximum_yield(conditions, with_consumption=True),
    }


def per_recruit_points(conditions: Conditions) -> dict[str, ReferencePoint]:
    """Return the points that need no stock–recruit curve, scaled by mean recruitment."""

    def landings(f: Array) -> Array:
        return landings_per_recruit(conditions, f)

    gain = slope(landings)
    tenth = 0.1 * gain(np.zeros(1))
    f01, fmax = first_zero(lambda f: gain(f) - tenth), peak(landings)
    rising = f"Yield per recruit is still rising at F = {F_LIMIT:g}."
    if not tenth > 0:
        rising = "The fishery landed nothing in the recent years, so it has no selectivity."
    return {
        "f01": ReferencePoint(undefined=rising) if f01 is None else _at(conditions, f01),
        "fmax": _at(conditions, fmax) if 0 < fmax < F_LIMIT else ReferencePoint(undefined=rising),
        "f40": spr_point(conditions, 0.4),
        "f40_no_predators": spr_point(conditions, 0.4, predators_in_baseline=False),
    }


def spr_point(
    conditions: Conditions, share: float, *, predators_in_baseline: bool = True
) -> ReferencePoint:
    """Return the F that leaves `share` of unfished spawning output per recruit.

    Predators keep eating at that F either way; the choice is whether the unfished stock has them.
    """
    baseline = conditions if predators_in_baseline else conditions.with_m2(0.0)
    unfished = float(ssb_per_recruit(baseline, 0.0))
    if not unfished > 0:
        return ReferencePoint(undefined="No age is mature, so there is no spawning output.")
    left_by_predators = float(ssb_per_recruit(conditions, 0.0)) / unfished
    if left_by_predators <= share:
        return ReferencePoint(
            undefined=f"Predators alone leave {left_by_predators:.0%} of the spawning output per "
            f"recruit, which is under {share:.0%}."
        )
    f = first_zero(lambda f: ssb_per_recruit(conditions, f) - share * unfished)
    if f is None:
        return ReferencePoint(
            undefined=f"Even F = {F_LIMIT:g} leaves more than {share:.0%} of the spawning output "
            "per recruit, because fish spawn before they are caught."
        )
    return _at(conditions, f)


def maximum_yield(conditions: Conditions, *, with_consumption: bool = False) -> ReferencePoint:
    """Return the F that gives the most landings, or the most landings and consumption together."""
    if conditions.stock_recruit is None:
        return ReferencePoint(undefined="There is no stock–recruit curve.")
    if not equilibrium(conditions, 0.0).ssb > 0:
        return ReferencePoint(undefined="The stock cannot replace itself even without fishing.")

    def removals(f: Array) -> Array:
        settled = equilibrium(conditions, f)
        return settled.landings + with_consumption * settled.consumption

    f = peak(removals)
    if f == F_LIMIT:
        return ReferencePoint(undefined=f"Equilibrium yield is still rising at F = {F_LIMIT:g}.")
    if f == 0:
        return ReferencePoint(
            undefined="Any fishing lowers total removals: predators already take the most that "
            "the stock can give."
            if with_consumption and conditions.m2
            else "No fishing mortality gives any landings."
        )
    point = _at(conditions, f, on_curve=True)
    if point.ssb_t > _EXTRAPOLATION_LIMIT * conditions.largest_ssb:
        return ReferencePoint(
            undefined="The stock–recruit curve is nearly a straight line over the data: SSB at "
            f"MSY would be more than {_EXTRAPOLATION_LIMIT:g} times the largest estimated."
        )
    return point


def _at(conditions: Conditions, f: float, *, on_curve: bool = False) -> ReferencePoint:
    settled = equilibrium(conditions, f, on_curve=on_curve)
    return ReferencePoint(
        f=f,
        m2=conditions.m2,
        ssb_t=float(settled.ssb),
        biomass_t=float(settled.biomass),
        yield_t=float(settled.landings),
        consumption_t=float(settled.consumption),
    )
