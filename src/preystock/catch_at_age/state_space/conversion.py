"""Turning a catch-at-age model into a state-space one."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from preystock.catch_at_age.model import Model
from preystock.catch_at_age.settings import Parameter, Selectivity
from preystock.catch_at_age.state_space.conventions import NO_FILE, as_wham_reads
from preystock.catch_at_age.state_space.settings import Covariate, StateSpace
from preystock.catch_at_age.vector import block_curves, blocks_by_year
from preystock.dynamics import Array
from preystock.errors import InputError
from preystock.shapes import SHAPES

if TYPE_CHECKING:
    from preystock.config.state_space import Block, StateSpaceOptions

_UNSEEN = 1e-5


def with_state_space(
    model: Model, options: StateSpaceOptions | None = None, *, as_wham: bool = False
) -> Model:
    """Return the model with random effects; without `options`, on the numbers at all ages.

    The model of an ASAP3 file follows WHAM's conventions, unless the options say otherwise. Any
    other keeps its discards, age ranges and non-directed fleets, and its priors on selectivity
    and q. The random effects take the place of the other penalties. A fit's warnings say what was
    left out. `as_wham` imposes WHAM's likelihood and defaults on any model. A model that
    already has random effects keeps its conventions and its processes.
    """
    if options is None:
        from preystock.config.state_space import StateSpaceOptions

        options = StateSpaceOptions()
    before = model.state_space
    if before and model.from_file and options.conventions == ("wham", "preystock")[before.as_wham]:
        raise InputError(
            f"conventions: {model.name} was already read under the other conventions. Start from "
            "its ASAP3 file, or from its fit without random effects."
        )
    notes = list(before.notes or ()) if before else []
    if model.from_file and (before.as_wham if before else options.conventions != "preystock"):
        (model, ignored), as_wham = as_wham_reads(model), True
        notes += ignored
    elif options.conventions == "wham" and not as_wham:
        notes.append(NO_FILE)
    settings = replace(_settings(model, options, as_wham), notes=tuple(dict.fromkeys(notes)))
    settings = replace(settings, processes=before.processes if before else ())
    model = replace(model, state_space=settings)
    curves: list[Any] = [
        *block_curves(model).values(),
        *(index.selectivity for index in model.indices),
    ]
    blocks = options.selectivity
    if blocks is not None and len(blocks) != len(curves):
        raise InputError(
            f"selectivity: has {len(blocks)} blocks, but the model needs {len(curves)}: "
            f"{len(curves) - len(model.indices)} for its fleets, then one for each of its "
            f"{len(model.indices)} indices in use."
        )
    for b, (seen, counted) in enumerate(_ages_seen(model)):
        curve, block = curves[b], blocks[b] if blocks else None
        if curve is not None and not (block and block.start):
            curve = _determined(curve, seen, counted, as_wham)
        curves[b] = _overridden(curve, block, len(model.ages), b) if block else curve
    own = iter(curves[len(model.blocks) :])
    fleets = tuple(
        replace(fleet, selectivity=next(own))
        if isinstance(fleet.selectivity, Selectivity)
        else fleet
        for fleet in model.fleets
    )
    indices = tuple(replace(index, selectivity=next(own)) for index in model.indices)
    return replace(model, blocks=tuple(curves[: len(model.blocks)]), fleets=fleets, indices=indices)


def _settings(model: Model, options: StateSpaceOptions, as_wham: bool) -> StateSpace:
    names = [fleet.name for fleet in model.fleets] + [index.name for index in model.indices]
    covariate = None
    for name in options.composition_of.keys() - names:
        raise InputError(f"composition_of.{name}: is none of {', '.join(names)}.")
    if given := options.covariate:
        observed = np.array(given.observed, dtype=float)
        sd = np.array(given.sd, dtype=float) + np.zeros_like(observed)
        covariate = Covariate(range(given.years[0], given.years[-1] + 1), observed, sd, given.lag)
    plain = options.numbers.random == "none"
    # Free numbers can match the first ages exactly, which leaves the likelihood without a bound.
    free = plain or (as_wham and options.selectivity is not None)
    return StateSpace(
        numbers=options.numbers.random,
        correlation=options.numbers.correlation,
        first_year=options.numbers.first_year or ("free" if free else "random"),
        recruits_decoupled=options.numbers.recruits_decoupled,
        recruitment=options.recruitment,
        estimate_m=options.M.mean == "estimated",
        random_m=options.M.random != "none",
        covariate=covariate,
        composition=options.composition,
        composition_of=tuple(options.composition_of.items()),
        bias_correct_process=options.bias_correct_process,
        bias_correct_observation=options.bias_correct_observation,
        variances=options.variances or ("ml" if as_wham or plain else "reml"),
        as_wham=as_wham,
    )


def _ages_seen(model: Model) -> list[tuple[Array, slice]]:
    """List for each curve its observed proportions summed over years, and the ages it counts."""
    seen = np.zeros((len(block_curves(model)), len(model.ages)))
    for fleet, blocks in zip(model.fleets, blocks_by_year(model), strict=True):
        for series in filter(None, (fleet, fleet.discards)):
            shares = model.proportions(series, fleet.ages) * (series.sample_size > 0)[:, None]
            np.add.at(seen, list(blocks), shares)
    found = [(row, slice(None)) for row in seen]
    for index in model.indices:
        shares = model.proportions(index, index.ages)[index.sample_size > 0]
        found.append((shares.sum(axis=0), model.age_slice(index.ages)))
    return found


def _determined(curve: Selectivity, seen: Array, counted: slice, as_wham: bool) -> Selectivity:
    """Fix ages never caught at 0, and the most selected at 1 if nothing else sets the scale."""
    if curve.shape != "by_age":
        return curve
    ties, parameters = np.array(curve.ties or range(len(seen))), list(curve.parameters)
    totals, used = np.bincount(ties, seen, len(seen)), set(ties[counted].tolist())
    for i, parameter in enumerate(parameters):
        informed = i in used and (parameter.prior.emphasis or not (as_wham or seen.any()))
        if parameter.phase > 0 and totals[i] < _UNSEEN and not informed:
            parameters[i] = Parameter(0.0, -1)
    anchors = (parameters[i] for i in used)
    if seen.any() and not any(p.guess > 0 and (p.phase < 1 or p.prior.emphasis) for p in anchors):
        free = [i for i in used if parameters[i].phase > 0]
        if free and not as_wham:
            parameters[max(free, key=lambda i: (parameters[i].guess, totals[i]))] = Parameter(
                1.0, -1
            )
    largest = max((p.guess for p in parameters if p.phase < 1 and not as_wham), default=0.0)
    return replace(curve, parameters=tuple(parameters), maximum=max(curve.maximum, largest))


def _overridden(curve: Selectivity | None, block: Block, ages: int, place: int) -> Selectivity:
    where, curve = f"selectivity.{place}", curve or Selectivity.fixed(np.ones(ages))
    shape = block.shape or curve.shape
    usual = [0.5] * ages if shape == "by_age" else SHAPES[shape].start(ages / 3, 1.0, ages)
    start, count = block.start or usual, len(usual)
    if len(start) != count:
        raise InputError(f"{where}.start: has {len(start)} values, but {shape} needs {count}.")
    if block.start or shape != curve.shape:
        curve = Selectivity(shape, tuple(Parameter(value) for value in start))
    if block.fixed is not None:
        if max(block.fixed, default=0) > count:
            raise InputError(
                f"{where}.fixed: has {max(block.fixed)}, but {shape} has {count} values."
            )
        phases = (-1 if i in block.fixed else 1 for i in range(1, count + 1))
        parameters = (replace(p, phase=n) for p, n in zip(curve.parameters, phases, strict=True))
        curve = replace(curve, parameters=tuple(parameters))
    limit = curve.maximum if shape == "by_age" else ages
    if block.start and max(start) > limit:
        raise InputError(
            f"{where}.start: has {max(start):g}, but {shape} allows at most {limit:g}."
        )
    if block.random != "none" and not any(
        p.phase > 0 or 0 < p.guess < limit for p in curve.parameters
    ):
        raise InputError(
            f"{where}.random: is {block.random}, but every value is fixed at 0 or {limit:g}, "
            "where it cannot vary. Free some, or set random to none."
        )
    return replace(curve, random=block.random)
