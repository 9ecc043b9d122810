"""Alternate single-species VPAs with the feeding step until predation mortality settles."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from preystock.config.msvpa import Iteration
from preystock.dynamics import Array
from preystock.errors import ConvergenceError, InputError
from preystock.msvpa.community import AgedStock, Community
from preystock.msvpa.feeding import FoodWeb, Predation, feed, food_web
from preystock.spans import spans
from preystock.vpa import AtAge, Fleet, Stock, Xsa, xsa

Years = tuple[int, ...]

_NOAA_CHANGE = 0.005
_NOAA_UNSETTLED_CELLS = 3
_SLACK = 0.01


class Pass(NamedTuple):
    """How far one pass moved M2: at most, and in how many cells by more than 0.005."""

    largest_change: float
    cells_changed: int


@dataclass(frozen=True)
class MultispeciesVpa:
    """A converged run. `runs` holds each stock's last XSA, and `m2` what its numbers then gave."""

    runs: Mapping[str, Xsa]
    m2: Mapping[str, Array]
    predation: Predation
    passes: tuple[Pass, ...]
    warnings: tuple[str, ...]

    @property
    def community(self) -> Community:
        return self.predation.web.community


def msvpa(community: Community, iteration: Iteration | None = None) -> MultispeciesVpa:
    """Estimate numbers, F and M2 of every stock; a run that does not settle raises an error."""
    return settle(food_web(community), iteration or Iteration())


def settle(
    web: FoodWeb, iteration: Iteration, start: MultispeciesVpa | None = None
) -> MultispeciesVpa:
    """Iterate from each stock's `m2_start`, or from a run of the same stocks."""
    community, noaa = web.community, iteration.rule == "noaa"
    places = {stock.name: web.ages[stock.name] for stock in community.stocks}
    first = [
        start.m2[one.name] if start else _table(community.years, one, one.m2_start)
        for one in community.stocks
    ]
    m2, runs = np.hstack(first), dict(start.runs) if start else {}
    passes: list[Pass] = []
    for _ in range(iteration.max_passes):
        # In a rerun, F need only be well ahead of M2, which the next pass will move anyway.
        slack = _SLACK * passes[-1].largest_change if start and passes and not noaa else 0.0
        for stock in community.stocks:
            m = stock.m1 + m2[:, places[stock.name]]
            runs[stock.name] = _tuned_vpa(community.years, stock, m, runs.get(stock.name), slack)
        numbers = {name: run.numbers for name, run in runs.items()}
        predation = feed(web, numbers, {name: run.f + run.stock.m for name, run in runs.items()})
        found = predation.m2_by_season.sum(axis=1)[:, : m2.shape[1]]
        new = np.floor(found * 1000 + 0.5) / 1000 if noaa else found
        change = np.abs(new - m2)
        passes.append(Pass(float(change.max()), int((change > _NOAA_CHANGE).sum())))
        if _has_settled(passes[-1], iteration):
            by_stock = {name: found[:, place] for name, place in places.items()}
            warnings = tuple(_warnings(runs, predation))
            return MultispeciesVpa(runs, by_stock, predation, tuple(passes), warnings)
        m2 = new if noaa else m2 + iteration.damping * (new - m2)
    raise ConvergenceError(_unsettled(community, change, len(passes)))


def single_species(community: Community) -> dict[str, Xsa]:
    """Run each stock's XSA with its `single_species_m`, or else M1 plus the starting M2."""
    return {stock.name: single_species_vpa(community.years, stock) for stock in community.stocks}


def single_species_vpa(years: Years, stock: AgedStock) -> Xsa:
    m = stock.m1 + stock.m2_start if stock.single_species_m is None else stock.single_species_m
    return _tuned_vpa(years, stock, _table(years, stock, m))


def _tuned_vpa(
    years: Years, stock: AgedStock, m: Array, start: Xsa | None = None, slack: float = 0.0
) -> Xsa:
    """Run one stock's XSA to convergence; errors name the stock.

    Resuming from `start` reaches the same answer as starting afresh, in fewer iterations. It may
    stop once F changes by less than `slack`.
    """
    if start and np.array_equal(start.stock.m, m):
        return start
    try:
        data = replace(start.stock, m=m) if start else _vpa_data(years, stock, m)
        controls = stock.xsa.model_copy(update={"tol": max(stock.xsa.tol, slack**2)})
        run = xsa(data, controls, start=start)
    except (InputError, ConvergenceError) as error:
        raise type(error)(f"{stock.name}: {error}") from None
    if not run.converged:
        raise ConvergenceError(
            f"{stock.name}, with M up to {m.max():.2g}: {run.status} {run.remedy}"
        )
    if (unknown := np.isnan(run.numbers).any(axis=1)).any():
        raise InputError(
            f"{stock.name}: the plus group has no numbers in "
            f"{spans(np.array(years)[unknown])}, as nothing was caught at the last "
            "two true ages. Choose a younger plus group."
        )
    return run


def _table(years: Years, stock: AgedStock, rate: Array | float) -> Array:
    return np.full((len(years), len(stock.ages)), rate, dtype=float)


def _vpa_data(years: Years, stock: AgedStock, m: Array) -> Stock:
    if stock.catch is None:
        raise InputError("there is no catch at age.")
    span = _span(years)
    fleets = {
        number: Fleet(one.name, AtAge(span, _span(one.ages), one.values), one.start, one.end)
        for number, one in enumerate(stock.indices, 1)
    }
    return Stock(span, _span(stock.ages), stock.catch, m, fleets)


def _span(values: tuple[int, ...]) -> range:
    return range(values[0], values[-1] + 1)


def _has_settled(last: Pass, iteration: Iteration) -> bool:
    if iteration.rule == "noaa":
        return last.cells_changed <= _NOAA_UNSETTLED_CELLS
    return last.largest_change < iteration.tolerance


def _unsettled(community: Community, change: Array, passes: int) -> str:
    year, column = np.unravel_index(change.argmax(), change.shape)
    name, age = [(one.name, age) for one in community.stocks for age in one.ages][column]
    return (
        f"The multispecies VPA did not converge in {passes} passes: M2 of {name} aged {age} in "
        f"{community.years[year]} still changed by {change.max():.2g}. Lower the damping, or "
        "raise max_passes."
    )


def _warnings(runs: Mapping[str, Xsa], predation: Predation) -> Iterator[str]:
    for name, run in runs.items():
        yield from (f"{name}: {warning}" for warning in run.warnings)
    years = np.array(predation.web.community.years)
    for name, place in predation.web.classes.items():
        if (starved := predation.total_suitable[..., place] == 0).any():
            classes = spans(np.flatnonzero(starved.any(axis=(0, 1))) + 1)
            yield (
                f"{name}: classes {classes} (counting from 1) have no suitable prey in "
                f"{spans(years[starved.any(axis=(1, 2))])}, so they eat nothing then."
            )
