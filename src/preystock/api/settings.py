"""Keyword arguments checked as the config's keys are."""

from collections.abc import Mapping
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from preystock.config.messages import describe
from preystock.config.sources import merge
from preystock.errors import InputError

Settings = TypeVar("Settings", bound=BaseModel)


def changed(settings: Settings, changes: Mapping[str, Any], verb: str) -> Settings:
    """Return the settings with these changes; a problem is blamed on the `verb` that was called."""
    kind = type(settings)
    try:
        return kind.model_validate(merge(settings.model_dump(exclude_unset=True), changes))
    except ValidationError as error:
        problems = (describe(details, kind, verb, {}) for details in error.errors())
        raise InputError("\n".join(dict.fromkeys(problems))) from None
