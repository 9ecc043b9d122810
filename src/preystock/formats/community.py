"""The inputs of a multispecies VPA, stored as JSON."""

from pydantic import TypeAdapter, ValidationError

from preystock.errors import InputError
from preystock.files import PathLike, read_json, write_json
from preystock.msvpa import Community

_FORMAT_VERSION = 1


def write_community(community: Community, path: PathLike) -> None:
    """Write every field under its own name; a missing number is null."""
    content = TypeAdapter(Community).dump_python(community, exclude_none=True)
    write_json({"format_version": _FORMAT_VERSION, **content}, path)


def read_community(path: PathLike) -> Community:
    """Read and check a community."""
    content = read_json(path)
    if not isinstance(content, dict) or content.pop("format_version", 1) != _FORMAT_VERSION:
        raise InputError(f"{path}: is not a community of format version {_FORMAT_VERSION}.")
    try:
        return TypeAdapter(Community).validate_python(content, extra="forbid")
    except ValidationError as error:
        first = error.errors()[0]
        place = ".".join(map(str, first["loc"]))
        cause = first["msg"].removeprefix("Value error, ")
        if first["type"] in ("unexpected_keyword_argument", "extra_forbidden"):
            cause = "unknown key. Correct or remove it."
        raise InputError(": ".join(filter(None, (str(path), place, cause)))) from None
