"""The state-space model of an ASAP3 input file, read as WHAM reads it or in full."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from preystock.catch_at_age import (
    Fleet,
    Index,
    Model,
    Parameter,
    Selectivity,
    Walk,
    with_state_space,
)
from preystock.formats.asap3.fields import DatFile, table_rows
from preystock.formats.asap3.to_model import to_model, usable_cv

if TYPE_CHECKING:
    from preystock.config.state_space import StateSpaceOptions

_ABSENT = 1e-15


def state_space_model(
    dat: DatFile, options: StateSpaceOptions, *, first_age: int = 1
) -> tuple[Model, list[str]]:
    """Return the model, and a note on each thing that the file says and the model ignores."""
    model = to_model(dat, first_age=first_age)
    notes = [f"A state-space model ignores {what}." for what in _never_used(model)]
    if options.conventions != "wham":
        return with_state_space(model, options), notes
    remedy = 'Set "conventions" to "preystock" to use what the file says.'
    notes += [f"As in WHAM, the fit ignores {what}. {remedy}" for what in _ignored(dat, model)]
    used = np.flatnonzero(dat["index_use_flags"] == 1).tolist()
    plain = replace(
        model,
        maturity_is_fecundity=False,
        report_weighting="none",
        blocks=tuple(_curve(curve, dat["block_tables"][b]) for b, curve in enumerate(model.blocks)),
        fleets=tuple(_fleet(dat, g, fleet) for g, fleet in enumerate(model.fleets)),
        indices=tuple(_index(dat, k, index) for k, index in zip(used, model.indices, strict=True)),
    )
    return with_state_space(plain, options, as_wham=True), notes


def _curve(curve: Selectivity, table: np.ndarray) -> Selectivity:
    """WHAM has no priors, and unlike ASAP3 takes a phase of 0 to fix a parameter."""
    rows = table[table_rows(curve.shape, len(table) - 6)].tolist()
    parameters = (Parameter(guess, 1 if phase > 0 else -1) for guess, phase, *_ in rows)
    return Selectivity(curve.shape, tuple(parameters))


def _fleet(dat: DatFile, g: int, fleet: Fleet) -> Fleet:
    landings = dat["landings"][g]
    observed = np.where(landings[:, -1] < _ABSENT, np.nan, landings[:, -1])
    return replace(
        fleet,
        observed=observed,
        composition=np.maximum(landings[:, :-1], 0.0),
        emphasis=1.0,
        directed=True,
        ages=None,
        discards=None,
        gap_sd=math.inf,
    )


def _index(dat: DatFile, k: int, index: Index) -> Index:
    rows, at_age = dat["index_data"][k], dat["index_composition_flags"][k] == 1
    assert index.selectivity is not None
    return replace(
        index,
        observed=np.where(rows[:, 1] < _ABSENT, np.nan, rows[:, 1]),
        cv=usable_cv(rows[:, 2]),
        emphasis=1.0,
        composition=np.maximum(rows[:, 3:-1], 0.0) if at_age else None,
        sample_size=np.maximum(rows[:, -1], 0.0) if at_age else 0.0,
        selectivity=_curve(index.selectivity, dat["index_tables"][k]),
        fleet=None,
        ages=None,
        q=Parameter(index.q.guess),
        q_steps=Walk(-1),
        year_order=(),
    )


def _never_used(model: Model) -> Iterator[str]:
    if walking := [index.name for index in model.indices if index.q_steps.phase > 0]:
        yield f"the random walk in the catchability of {', '.join(walking)}"
    if model.projection:
        yield "the file's projection"


def _ignored(dat: DatFile, model: Model) -> Iterator[str]:
    fleets, indices, every_age = model.fleets, model.indices, (model.ages[0], model.ages[-1])
    curves = {f"block {b}": curve for b, curve in enumerate(model.blocks, 1)}
    curves |= {index.name: index.selectivity for index in indices if index.selectivity}
    rows, calendar = dat["index_data"][dat["index_use_flags"] == 1], np.array(model.years)
    sources: list[Fleet | Index] = [*fleets, *indices]
    found = {
        "the discards and releases of": [f.name for f in fleets if _has_discards(f)],
        "the age range of": [s.name for s in sources if s.ages != every_age],
        "the link to a fleet's selectivity of": [index.name for index in indices if index.fleet],
        "the flag that marks as not directed": [f.name for f in fleets if not f.directed],
        "the lambda of": [s.name for s in sources if s.emphasis != 1],
        "the priors on the selectivity of": [
            name
            for name, curve in curves.items()
            if any(p.phase > 0 and p.prior.emphasis for p in curve.parameters)
        ],
        "the prior or fixed value of q for": [
            index.name for index in indices if index.q.phase < 1 or index.q.prior.emphasis
        ],
        "the years written in the rows of": [
            index.name
            for index, data in zip(indices, rows, strict=True)
            if (data[:, 0] != calendar)[data[:, 1] > 0].any()
        ],
    }
    yield from (f"{what} {', '.join(names)}" for what, names in found.items() if names)
    if zeros := [fleet.name for fleet in fleets if (fleet.observed == 0).any()]:
        yield f"the zero catches of {', '.join(zeros)}, and estimates F in those years"
    if model.maturity_is_fecundity:
        yield "the fecundity option, and multiplies maturity by spawning weight"
    if model.report_weighting != "none":
        yield f"the weighting of reported F by {model.report_weighting}"


def _has_discards(fleet: Fleet) -> bool:
    discards = fleet.discards
    return discards is not None and bool(discards.released.any() or (discards.observed > 0).any())
