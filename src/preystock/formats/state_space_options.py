"""The options file of `preystock fit --state-space`."""

import json
from typing import Any

from pydantic import ValidationError

from preystock.config.state_space import StateSpaceOptions
from preystock.errors import InputError
from preystock.files import PathLike, read_text

_MAX_BYTES = 1_000_000


def read_options(path: PathLike) -> StateSpaceOptions:
    """Read and check the options; one `InputError` lists every problem, a line each."""

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        keys = [key for key, _ in pairs]
        if len(set(keys)) < len(keys):
            raise InputError(f"{path}: {max(keys, key=keys.count)}: is given twice. Keep one.")
        return dict(pairs)

    try:
        values = json.loads(read_text(path, max_bytes=_MAX_BYTES), object_pairs_hook=unique)
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: not valid JSON: {error.msg}.") from None
    except RecursionError:
        raise InputError(f"{path}: is nested too deeply to be a file of options.") from None
    if not isinstance(values, dict):
        raise InputError(f"{path}: must hold one JSON object; {{}} asks for the defaults.")
    try:
        return StateSpaceOptions.model_validate(values)
    except ValidationError as error:
        from preystock.config.messages import describe, problems_in

        problems = (
            describe(details, StateSpaceOptions, str(path), {}) for details in problems_in(error)
        )
        raise InputError("\n".join(dict.fromkeys(problems))) from None
