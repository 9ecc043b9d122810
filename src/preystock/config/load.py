"""Turn a config file and overrides into a validated `Config`."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from preystock.config.messages import describe, problems_in
from preystock.config.root import Config
from preystock.config.sources import KeyPath, merge, read_source
from preystock.errors import InputError
from preystock.files import PathLike

Places = dict[KeyPath, str]

_BY_STOCK = ("stocks", "delay_difference", "production", "strategies")


class SettingsError(InputError):
    """Settings that are not valid, with their `values` as written."""

    def __init__(self, message: str, values: Mapping[str, Any]) -> None:
        super().__init__(message)
        self.values = values


def load_config(path: PathLike = "config.yaml", /, **overrides: Any) -> Config:
    """Read and validate the settings; one `InputError` lists every problem, a line each.

    Later layers win: included files, the file itself, its `datasets.<dataset>` block, `overrides`.
    """
    return load_overridden(Path(path), overrides)


def load_overridden(
    path: Path, overrides: Mapping[str, Any], files: Iterable[PathLike] = ()
) -> Config:
    """Like `load_config`, where the overrides may have come from these files."""
    source = read_source(path)
    default = source.values.get("dataset", Config.model_fields["dataset"].default)
    dataset = str(overrides.get("dataset", default))
    if not _has_valid_blocks(merge(source.values, overrides)):
        place = _places(overrides, files)["datasets",] if _has_valid_blocks(source.values) else path
        raise InputError(f"{place}: `datasets` must give a block of settings for each dataset.")
    values = _layered(source.values, overrides, dataset)
    try:
        return Config.model_validate(values)
    except ValidationError as error:
        problems = problems_in(error)
    # The overrides are to blame for any problem that the file does not have without them.
    written, given = (
        _in_force(source.places, dataset),
        _in_force(_places(overrides, files), dataset),
    )
    without = _problems(_layered(source.values, {}, dataset)) if given else []
    anywhere = " or ".join(dict.fromkeys(place.split(", line ")[0] for place in given.values()))
    lines = (
        describe(problem, Config, anywhere, given)
        if given and (problem["loc"], problem["msg"]) not in without
        else describe(problem, Config, str(path), written)
        for problem in problems
    )
    raise SettingsError("\n".join(dict.fromkeys(lines)), values)


def _has_valid_blocks(values: Mapping[str, Any]) -> bool:
    blocks = values.get("datasets") or {}
    return isinstance(blocks, dict) and all(isinstance(b, dict) for b in blocks.values())


def _layered(
    written: Mapping[str, Any], overrides: Mapping[str, Any], dataset: str
) -> dict[str, Any]:
    values = merge(written, overrides)
    blocks = (values.get("datasets") or {}) if _has_valid_blocks(values) else {}
    values = merge(values, {str(name): block for name, block in blocks.items()}.get(dataset, {}))
    values = merge(values, overrides)
    values.pop("datasets", None)
    for key in _BY_STOCK:
        entries = values.get(key) or {}
        if isinstance(entries, dict):
            values[key] = {name: entry for name, entry in entries.items() if entry is not None}
    return values


def _problems(values: Mapping[str, Any]) -> list[tuple[object, str]]:
    try:
        Config.model_validate(values)
    except ValidationError as error:
        return [(problem["loc"], problem["msg"]) for problem in problems_in(error)]
    return []


def _in_force(places: Places, dataset: str) -> Places:
    return places | {at[2:]: p for at, p in places.items() if at[:2] == ("datasets", dataset)}


def _places(overrides: Mapping[str, Any], files: Iterable[PathLike]) -> Places:
    """Each override is from the last file that gives it its value, or else the command line."""
    values = dict(_keys(overrides))
    places = dict.fromkeys(values, "command line")
    for file in map(Path, files):
        inside = file.is_relative_to(Path.cwd())
        source = read_source(file.relative_to(Path.cwd()) if inside else file)
        for at, value in _keys(source.values):
            if at in values and (isinstance(value, Mapping) or value == values[at]):
                places[at] = source.places.get(at, str(file))
    return places


def _keys(values: Mapping[str, Any], at: KeyPath = ()) -> Iterator[tuple[KeyPath, Any]]:
    for key, value in values.items():
        yield (*at, str(key)), value
        if isinstance(value, Mapping):
            yield from _keys(value, (*at, str(key)))
