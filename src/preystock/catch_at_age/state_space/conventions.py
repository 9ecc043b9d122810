"""WHAM's reading of an ASAP3 file, and the notes on what a state-space model leaves out."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from preystock.catch_at_age.model import Fleet, Index, Model, Series
from preystock.catch_at_age.results import Fit
from preystock.catch_at_age.settings import Parameter, Selectivity, Walk
from preystock.catch_at_age.vector import block_curves

NO_FILE = (
    '"conventions" is "wham", but it applies only to the model of an ASAP3 file. This model is '
    'fitted as under "preystock", with its discards, age ranges and priors.'
)
_BY_WHAM, _BY_ALL = "As in WHAM, the fit ignores", "A state-space model ignores"
_REMEDY = 'Set "conventions" to "preystock" to use what the file says.'
_UNRECORDED = (
    "The fit follows WHAM's conventions, which drop priors and some data, and has no record of "
    "what they dropped. Fit its ASAP3 file again to see."
)
# Leaving these out moves no estimate.
_PROJECTION, _WEIGHTING = "the file's projection", "the weighting of reported F"
_ABSENT = 1e-15


def as_wham_reads(model: Model) -> tuple[Model, list[str]]:
    """Return an ASAP3 file's model without what WHAM ignores, and a note on each such thing."""
    plain = replace(
        model,
        maturity_is_fecundity=False,
        report_weighting="none",
        blocks=tuple(map(_curve, model.blocks)),
        fleets=tuple(map(_fleet, model.fleets)),
        indices=tuple(map(_index, model.indices)),
    )
    notes = [f"{_BY_ALL} {what}." for what in _walks(model)]
    return plain, notes + [f"{_BY_WHAM} {what}. {_REMEDY}" for what in _ignored_by_wham(model)]


def convention_notes(model: Model) -> list[str]:
    """Say what a state-space model was given and does not use."""
    if model.state_space is None:
        return []
    unused = [*_walks(model), *_unused_priors(model), *[_PROJECTION] * bool(model.projection)]
    return [*(model.state_space.notes or ()), *(f"{_BY_ALL} {what}." for what in unused)]


def dropped_by_convention(fit: Fit) -> list[str]:
    """Return the notes which mean that a prior, a fixed value or data of the user's were dropped.

    An earlier release's fit may lack its notes on WHAM's conventions, and then gets one saying so.
    """
    settings = fit.model.state_space
    if settings is None:
        return []
    notes = dict.fromkeys([*fit.warnings, *convention_notes(fit.model)])
    found = [note for note in notes if note.startswith((_BY_WHAM, _BY_ALL))]
    recorded = settings.notes is not None or any(note.startswith(_BY_WHAM) for note in found)
    dropped = [note for note in found if _PROJECTION not in note and _WEIGHTING not in note]
    return [*dropped, _UNRECORDED] if settings.as_wham and not recorded else dropped


def _curve(curve: Selectivity) -> Selectivity:
    """WHAM has no priors, and unlike ASAP3 takes a phase of 0 to fix a parameter."""
    parameters = (
        Parameter(p.guess, -1 if p.phase < 1 or (p.phase == 1 and i in curve.phase_zero) else 1)
        for i, p in enumerate(curve.parameters)
    )
    return replace(curve, parameters=tuple(parameters), phase_zero=())


def _reread(series: Series) -> dict[str, Any]:
    """Return WHAM's version of those fields that are still as the file gave them."""
    years, found = len(series.observed), {}
    for reading in series.readings:
        now = getattr(series, reading.field)
        if now is not None and np.array_equal(now, reading.asap3[:years], equal_nan=True):
            found[reading.field] = reading.wham[:years]
    # Where WHAM puts whole rows in other years, a row's parts must stay together.
    moved = any(reading.field == "observed" for reading in series.readings)
    return {} if moved and len(found) < len(series.readings) else found


def _fleet(fleet: Fleet) -> Fleet:
    own = fleet.selectivity
    return replace(
        fleet,
        **_reread(fleet),
        readings=(),
        observed=np.where(fleet.observed < _ABSENT, np.nan, fleet.observed),
        selectivity=_curve(own) if isinstance(own, Selectivity) else own,
        emphasis=1.0,
        directed=True,
        ages=None,
        discards=None,
        gap_sd=math.inf,
    )


def _index(index: Index) -> Index:
    index = replace(index, **_reread(index), readings=())
    return replace(
        index,
        observed=np.where(index.observed < _ABSENT, np.nan, index.observed),
        emphasis=1.0,
        composition=index.composition if index.sample_size.any() else None,
        selectivity=index.selectivity and _curve(index.selectivity),
        fleet=None if index.selectivity else index.fleet,
        ages=None,
        q=Parameter(index.q.guess),
        q_steps=Walk(-1),
        year_order=(),
    )


def _given(parameter: Parameter) -> bool:
    return parameter.phase < 1 or parameter.prior.emphasis > 0


def _walks(model: Model) -> Iterator[str]:
    if walking := [index.name for index in model.indices if index.q_steps.phase > 0]:
        yield f"the random walk in the catchability of {', '.join(walking)}"


def _unused_priors(model: Model) -> Iterator[str]:
    """Penalties on deviations are not among these, since the random effects take their place."""
    assert model.state_space is not None
    recruitment, first = model.recruitment, model.first_year
    if model.state_space.recruitment == "beverton_holt" and _given(recruitment.steepness):
        yield "the prior or fixed value of steepness, and estimates the stock–recruit curve freely"
    if _given(recruitment.scaler):
        yield "the prior or fixed value of the unfished stock's size"
    if first.phase < 1 or (first.prior.emphasis > 0 and first.target == "asap3_guess"):
        yield "the prior or fixed values of the first year's numbers"
    if fleets := [fleet.name for fleet in model.fleets if _given(fleet.first_f)]:
        yield f"the prior or fixed value of the first year's F for {', '.join(fleets)}"


def _ignored_by_wham(model: Model) -> Iterator[str]:
    fleets, indices, every_age = model.fleets, model.indices, (model.ages[0], model.ages[-1])
    curves = block_curves(model) | {i.name: i.selectivity for i in indices if i.selectivity}
    sources: list[Fleet | Index] = [*fleets, *indices]
    found = {
        "the discards and releases of": [f.name for f in fleets if _has_discards(f)],
        "the age range of": [s.name for s in sources if s.ages not in (None, every_age)],
        "the link to a fleet's selectivity of": [
            index.name for index in indices if index.fleet and index.selectivity
        ],
        "the flag that marks as not directed": [f.name for f in fleets if not f.directed],
        "the lambda of": [s.name for s in sources if s.emphasis != 1],
        "the priors on the selectivity of": [
            name
            for name, curve in curves.items()
            if any(p.phase > 0 and p.prior.emphasis for p in curve.parameters)
        ],
        "the prior or fixed value of q for": [index.name for index in indices if _given(index.q)],
        "the years written in the rows of": [i.name for i in indices if "observed" in _reread(i)],
    }
    yield from (f"{what} {', '.join(names)}" for what, names in found.items() if names)
    if zeros := [fleet.name for fleet in fleets if (fleet.observed == 0).any()]:
        yield f"the zero catches of {', '.join(zeros)}, and estimates F in those years"
    if model.maturity_is_fecundity:
        yield "the fecundity option, and multiplies maturity by spawning weight"
    if model.report_weighting != "none":
        yield f"{_WEIGHTING} by {model.report_weighting}"


def _has_discards(fleet: Fleet) -> bool:
    discards = fleet.discards
    return discards is not None and bool(discards.released.any() or (discards.observed > 0).any())
