"""Writing an ASAP3 input file."""

import textwrap
from collections.abc import Iterator

import numpy as np

from preystock.catch_at_age import Fit, Model
from preystock.dynamics import Values
from preystock.files import PathLike, write_text
from preystock.formats.asap3.fields import FIELDS, DatFile, Field

# Some readers count comment lines, so each part gets the one that ASAP3's interface gives it.
_PARTS = {
    "weights": "Weight Matrix - {}",
    "block_numbers": "Fleet {} Selectivity Block Assignment",
    "block_tables": "Selectivity Block #{} Data",
    "landings": "Fleet-{} Catch Data",
    "discards": "Fleet-{} Discards Data",
    "released": "Fleet-{} Release Data",
    "index_tables": "Index-{} Selectivity Data",
    "index_data": "Index-{} Data",
}


def write_dat(source: Model | Fit | DatFile, path: PathLike) -> tuple[str, ...]:
    """Write a file that ASAP3 can run, and return what its format could not hold.

    The same sentences head the file as comments. Given a fit, what ASAP3 cannot estimate is set
    from the fit's estimates; the file's starting values are the model's guesses either way.
    """
    losses: tuple[str, ...] = ()
    if not isinstance(source, DatFile):
        from preystock.formats.asap3.from_model import from_model

        source = from_model(source)
        losses = source.notes
    lines = ["# ASAP VERSION 3.0", f"# {_one_line(source.title)}", "#"]
    lines += [f"# {line}" for loss in losses for line in textwrap.wrap(_one_line(loss), 98)]
    for field in FIELDS:
        lines += _lines(field, source[field.name])
    lines += ["######", "###### FINIS ######", "# Fleet Names"]
    lines += [f"#${_one_line(name)}" for name in source.fleet_names]
    lines += ["# Survey Names", *(f"#${_one_line(name)}" for name in source.index_names), "#"]
    write_text("\n".join(lines) + "\n", path)
    return losses


def _lines(field: Field, values: Values) -> Iterator[str]:
    parts = {field.heading: values}
    if field.name == "weight_pointers":
        # WHAM reads these a line each.
        parts = {field.heading: np.reshape(values, (-1, 1))}
    if field.name in _PARTS:
        parts = {_PARTS[field.name].format(i): part for i, part in enumerate(values, 1)}
    for heading, part in parts.items():
        yield f"# {heading}"
        for row in np.atleast_2d(np.asarray(part, dtype=float)).tolist():
            yield "  ".join(repr(number).removesuffix(".0") for number in row)


def _one_line(text: str) -> str:
    return " ".join(text.split())
