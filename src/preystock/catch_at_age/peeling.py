"""A model without its last years."""

from dataclasses import fields, replace
from typing import Any

import numpy as np

from preystock.catch_at_age.model import Model
from preystock.catch_at_age.settings import Selectivity
from preystock.catch_at_age.vector import blocks_by_year
from preystock.errors import InputError


def peel(model: Model, years: int) -> Model:
    """Drop the last `years`, with any index left without data; unused blocks become fixed."""
    keep = len(model.years) - years
    if years < 0 or keep < 2:
        raise InputError(
            f"Cannot peel {years} of the model's {len(model.years)} years. "
            f"Peel from 0 to {len(model.years) - 2}."
        )
    fleets = tuple(
        _cut(fleet, keep, discards=fleet.discards and _cut(fleet.discards, keep))
        for fleet in model.fleets
    )
    indices = tuple(
        _cut(index, keep)
        for index in model.indices
        if not years or np.isfinite(index.observed[:keep]).any()
    )
    by_year = np.array(blocks_by_year(model))
    lost = set(by_year.ravel().tolist()) - set(by_year[:, :keep].ravel().tolist())
    return _cut(
        model,
        keep,
        years=model.years[:keep],
        fleets=fleets,
        indices=indices,
        blocks=tuple(_fixed(b) if i in lost else b for i, b in enumerate(model.blocks)),
        recruitment=_cut(model.recruitment, keep),
        state_space=model.state_space and model.state_space.peeled(keep, years),
    )


def _cut(part: Any, keep: int, **changes: Any) -> Any:
    """Shorten every array of a dataclass; in those given here, all run over years."""
    values = {field.name: getattr(part, field.name) for field in fields(part)}
    arrays = {name: v[:keep] for name, v in values.items() if isinstance(v, np.ndarray)}
    return replace(part, **arrays | changes)


def _fixed(curve: Selectivity) -> Selectivity:
    """Fix the parameters that nothing would determine; a prior still determines its own."""
    parameters = (p if p.prior.emphasis else replace(p, phase=-1) for p in curve.parameters)
    return replace(curve, parameters=tuple(parameters))
