"""The state-space model of an ASAP3 input file, read as WHAM reads it or in full."""

from __future__ import annotations

from typing import TYPE_CHECKING

from preystock.catch_at_age import Model, with_state_space
from preystock.catch_at_age.state_space.conventions import convention_notes
from preystock.formats.asap3.fields import DatFile
from preystock.formats.asap3.to_model import to_model

if TYPE_CHECKING:
    from preystock.config.state_space import StateSpaceOptions


def state_space_model(
    dat: DatFile, options: StateSpaceOptions, *, first_age: int = 1
) -> tuple[Model, list[str]]:
    """Return the model, and the notes on what it ignores, which its fits' warnings hold too."""
    model = with_state_space(to_model(dat, first_age=first_age), options)
    return model, convention_notes(model)
