"""Keyword arguments checked as the config's keys are."""

from collections.abc import Mapping
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from preystock.config.messages import describe, problems_in
from preystock.config.sources import merge
from preystock.errors import InputError

Settings = TypeVar("Settings", bound=BaseModel)


def changed(settings: Settings, changes: Mapping[str, Any], verb: str) -> Settings:
    """Return the settings with these changes; a problem is blamed on the `verb` that was called."""
    kind = type(settings)
    # A default that is changed is replaced, as in a config, and not added to.
    usual = {key for key in changes if key in kind.model_fields and _is_default(settings, key)}
    try:
        return kind.model_validate(merge(settings.model_dump(exclude=usual), changes))
    except ValidationError as error:
        problems = (describe(details, kind, verb, {}) for details in problems_in(error))
        raise InputError("\n".join(dict.fromkeys(problems))) from None


def _is_default(settings: BaseModel, key: str) -> bool:
    field = type(settings).model_fields[key]
    return getattr(settings, key) == field.get_default(call_default_factory=True)
