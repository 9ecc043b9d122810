"""A validation error as one line that names its key."""

import re
from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

_ALTERNATIVE = re.compile(r"constrained-float|(literal|tuple)\[.*\]")


def problems_in(error: ValidationError) -> list[ErrorDetails]:
    """List the problems. A key that takes one value or a list is judged as what it was given."""
    kept = []
    for details in error.errors():
        last, is_list = str(details["loc"][-1:]), isinstance(details["input"], list | tuple)
        keys = tuple(part for part in details["loc"] if not _ALTERNATIVE.fullmatch(str(part)))
        if keys[-1:] == details["loc"][-1:] or ("tuple[" in last) == is_list:
            kept.append(details | {"loc": keys})
    return kept


def describe(
    details: ErrorDetails,
    section: type[BaseModel],
    default_place: str,
    places: Mapping[tuple[str, ...], str],
) -> str:
    """Name the place, the key and the cause of one problem in a `section`'s values."""
    at = tuple(str(part) for part in details["loc"] if part != "[key]")
    known = (places[at[:depth]] for depth in range(len(at), 0, -1) if at[:depth] in places)
    if details["type"] == "extra_forbidden":
        keys = _keys_at(section, at[:-1])
        lowered = {key.lower(): key for key in keys}
        close = [lowered[key] for key in get_close_matches(at[-1].lower(), lowered, n=1)]
        hint = f"Did you mean {close[0]}?" if close else f"The keys here are {', '.join(keys)}."
        cause = f"unknown key. {hint}"
    elif details["type"] == "missing":
        cause = "required, but missing."
    else:
        cause = details["msg"].removeprefix("Value error, ").rstrip(".")
        if not isinstance(details["input"], dict | list):
            cause += f" (found {details['input']!r})"
        cause += "."
    return ": ".join(filter(None, (next(known, default_place), ".".join(at), cause)))


def _keys_at(kind: Any, at: tuple[str, ...]) -> list[str]:
    """List the keys allowed at a place, looking through lists, mappings and optional sections."""
    if isinstance(kind, type) and issubclass(kind, BaseModel):
        if not at:
            return list(kind.model_fields)
        field = kind.model_fields.get(at[0])
        return _keys_at(field.annotation, at[1:]) if field else []
    is_container = getattr(kind, "__origin__", None) in (dict, list, tuple)
    return [key for part in get_args(kind) for key in _keys_at(part, at[is_container:])]
