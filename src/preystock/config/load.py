"""Turn a config file and overrides into a validated `Config`."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from preystock.config.messages import describe
from preystock.config.root import Config
from preystock.config.sources import KeyPath, merge, read_source
from preystock.errors import InputError
from preystock.files import PathLike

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
    source = read_source(Path(path))
    values = merge(source.values, overrides)
    dataset = str(values.get("dataset", Config.model_fields["dataset"].default))
    blocks = values.get("datasets") or {}
    if not isinstance(blocks, dict) or not all(isinstance(b, dict) for b in blocks.values()):
        raise InputError(f"{path}: `datasets` must give a block of settings for each dataset.")
    values = merge(
        merge(values, {str(k): v for k, v in blocks.items()}.get(dataset, {})), overrides
    )
    values.pop("datasets", None)
    for key in _BY_STOCK:
        entries = values.get(key) or {}
        if isinstance(entries, dict):
            values[key] = {name: entry for name, entry in entries.items() if entry is not None}

    places = source.places | {
        at[2:]: place for at, place in source.places.items() if at[:2] == ("datasets", dataset)
    }
    places |= dict.fromkeys(_leaves(overrides), "command line")
    try:
        return Config.model_validate(values)
    except ValidationError as error:
        problems = (describe(details, Config, str(path), places) for details in error.errors())
        raise SettingsError("\n".join(dict.fromkeys(problems)), values) from None


def _leaves(values: Mapping[str, Any], at: KeyPath = ()) -> Iterator[KeyPath]:
    for key, value in values.items():
        if isinstance(value, Mapping):
            yield from _leaves(value, (*at, str(key)))
        else:
            yield (*at, str(key))
