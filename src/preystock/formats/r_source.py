"""Lists, vectors, matrices and data frames as source text that R's `dget` reads."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

_PER_LINE = 200


@dataclass(frozen=True)
class Matrix:
    """A matrix with names for its rows and columns; by default they count from 1."""

    values: ArrayLike
    rows: range | None = None
    columns: range | None = None


@dataclass(frozen=True)
class DataFrame:
    """Named columns of numbers, with names for the rows."""

    columns: Mapping[str, ArrayLike]
    rows: range


def r_source(value: object) -> str:
    """Write a mapping as a named list, and anything else as its nearest R object."""
    if isinstance(value, str):
        return json.dumps(value)
    if isinstance(value, Mapping):
        items = (f"{json.dumps(name)} = {r_source(item)}" for name, item in value.items())
        return "list(\n" + ",\n".join(items) + ")"
    if isinstance(value, DataFrame):
        rows = _names(value.rows)
        return f'structure({r_source(value.columns)}, row.names = {rows}, class = "data.frame")'
    if isinstance(value, Matrix):
        cells = np.asarray(value.values, dtype=float)
        height, width = cells.shape
        names = (
            _names(value.rows or range(1, height + 1)),
            _names(value.columns or range(1, width + 1)),
        )
        return (
            f"structure({_vector(cells.T)}, dim = c({height}L, {width}L),\n"
            f"dimnames = list({', '.join(names)}))"
        )
    return _vector(np.asarray(value, dtype=float))


@cache
def _names(labels: range) -> str:
    return "c(" + ", ".join(f'"{label}"' for label in labels) + ")"


def _vector(values: np.ndarray) -> str:
    cells = values.ravel().tolist()
    if not cells:
        return "numeric(0)"
    chunks = (cells[start : start + _PER_LINE] for start in range(0, len(cells), _PER_LINE))
    text = ",\n".join(",".join(["%.7g"] * len(chunk)) % tuple(chunk) for chunk in chunks)
    text = text.replace("nan", "NA").replace("inf", "Inf")
    return text if len(cells) == 1 else f"c({text})"
