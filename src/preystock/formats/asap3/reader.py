"""Reading the stream of numbers in a .dat file into its fields."""

import math
import re
from bisect import bisect_right
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from preystock.dynamics import Array
from preystock.errors import InputError
from preystock.files import PathLike, read_text
from preystock.formats.asap3.checks import doubts, faults
from preystock.formats.asap3.fields import FIELDS, MAX_BYTES, SENTINEL, DatFile, Field, shape_of
from preystock.formats.asap3.slips import slips

_VERSION = re.compile(r"#\s*ASAP VERSION\s*(\d+)", re.IGNORECASE)
_FIRST_AGE = re.compile(r"# ASAP3 counts ages from 1: its age 1 is age (\d+)\.")
_BY_NAME = {field.name: field for field in FIELDS}


def read_fields(path: PathLike) -> DatFile:
    """Read an ASAP3 input file as it is written, unused settings included."""
    text = read_text(path, max_bytes=MAX_BYTES)
    if (version := _VERSION.search(text[:2000])) and version[1] != "3":
        raise InputError(
            f"{path}, line {text.count(chr(10), 0, version.start()) + 1}: this is an ASAP "
            f"{version[1]} file, which has another layout. Save it from ASAP3 (version 3.0)."
        )
    lines = text.split("\n")
    stream = _Stream(path, lines)
    for field in FIELDS:
        stream.read(field)
    for name, cell, problem in faults(stream.values):
        raise stream.error(_BY_NAME[name], cell, problem)
    notes = [
        f"{stream.place(_BY_NAME[name], cell)}: {problem}"
        for name, cell, problem in (*doubts(stream.values), *slips(stream.values))
    ]
    fleets, indices = _names(lines, stream.values["fleets"], stream.values["indices"])
    title = lines[1].lstrip("# \t").rstrip() if version and lines[1].startswith("#") else ""
    stated = _FIRST_AGE.search(text)
    first_age = int(stated[1]) if stated else None
    return DatFile(
        stream.values, title or Path(path).stem, fleets, indices, tuple(notes), first_age
    )


class _Stream:
    def __init__(self, path: PathLike, lines: list[str]) -> None:
        self.path = path
        self.tokens: list[str] = []
        self.values: dict[str, Any] = {}
        self._line_starts: list[int] = []
        self._after_comment: set[int] = set()
        self._field_starts: dict[str, int] = {}
        self._next = 0
        for line in lines:
            self._line_starts.append(len(self.tokens))
            numbers, comment, _ = line.partition("#")
            self.tokens += numbers.split()
            if comment:
                self._after_comment.add(len(self.tokens))

    def read(self, field: Field) -> None:
        shape = shape_of(field, self.values)
        start = self._field_starts[field.name] = self._next
        self._next += math.prod(shape)
        if self._next > len(self.tokens):
            raise InputError(
                f"{self.path}, line {self._line(len(self.tokens) - 1)}: the file ends in "
                f"{_label(field)}, after {len(self.tokens) - start} of its {math.prod(shape)} "
                f"values. {self._misalignment() or 'Check that the file is complete.'}"
            )
        numbers = _numbers(self.tokens[start : self._next]).reshape(shape)
        highest = self.values[field.highest] if isinstance(field.highest, str) else field.highest
        self._require(field, np.isfinite(numbers), "must be a number, with a point for decimals")
        if field.name == "sentinel":
            need = f"must be {SENTINEL}, so a value is missing or extra somewhere above"
            self._require(field, numbers == SENTINEL, need)
        if field.whole:
            whole = (numbers == np.round(numbers)) & (np.abs(numbers) < 1e15)
            self._require(field, whole, "must be a whole number")
        limits = f"from {field.lowest:g} to {highest:g}"
        limits = limits if highest < math.inf else f"{field.lowest:g} or more"
        self._require(field, (numbers >= field.lowest) & (numbers <= highest), f"must be {limits}")
        numbers = numbers.astype(int) if field.whole else numbers
        self.values[field.name] = numbers if shape else numbers.item()

    def place(self, field: Field, cell: tuple[int, ...]) -> str:
        labels = [
            str(self.values["first_year"] + at)
            if axis == "year"
            else f"{axis.split('_')[-1]} {at + 1}"
            for axis, at in zip(field.axes.split(), cell, strict=True)
        ]
        where = f" ({', '.join(labels)})" if labels else ""
        return f"{self.path}, line {self._line(self._token(field, cell))}, {_label(field)}{where}"

    def error(self, field: Field, cell: tuple[int, ...], problem: str) -> InputError:
        token = self.tokens[self._token(field, cell)][:30]
        message = f"{self.place(field, cell)}: is {token!r}, but {problem}. {self._misalignment()}"
        return InputError(message.rstrip())

    def _require(self, field: Field, good: Any, problem: str) -> None:
        if not good.all():
            raise self.error(field, tuple(np.argwhere(~good)[0].tolist()), problem)

    def _token(self, field: Field, cell: tuple[int, ...]) -> int:
        offset = np.ravel_multi_index(cell, shape_of(field, self.values)) if cell else 0
        return self._field_starts[field.name] + int(offset)

    def _line(self, token: int) -> int:
        return max(bisect_right(self._line_starts, token), 1)

    def _misalignment(self) -> str:
        """Point to the first field that does not fit the file's own lines and comments.

        These carry no meaning, so they serve only to explain a failure.
        """
        starts = [(name, at) for name, at in self._field_starts.items() if at < len(self.tokens)]
        commented = all(at in self._after_comment for _, at in starts[:7])
        breaks = self._after_comment if commented else set(self._line_starts)
        if not all(at in breaks for _, at in starts[:7]):
            return ""
        for (name, begin), (_, end) in pairwise(starts):
            field = _BY_NAME[name]
            if clue := self._odd_row(field, begin, end):
                return f"The values go out of step in {_label(field)}: {clue}."
            if end not in breaks:
                return (
                    f"The values go out of step in {_label(field)}, which starts on line "
                    f"{self._line(begin)} and needs {end - begin}: count them."
                )
        return ""

    def _odd_row(self, field: Field, begin: int, end: int) -> str:
        shape = shape_of(field, self.values)
        counts = np.diff([*self._line_starts, len(self.tokens)])
        lines = [n for n in range(self._line(begin), self._line(end - 1) + 1) if counts[n - 1]]
        odd = [n for n in lines if shape and counts[n - 1] != shape[-1]]
        if not 0 < 2 * len(odd) < len(lines):
            return ""
        return (
            f"it needs {math.prod(shape[:-1])} rows of {shape[-1]}, and line {odd[0]} holds "
            f"{counts[odd[0] - 1]}"
        )


def _label(field: Field) -> str:
    return f"field '{re.split(r' [(]| 1=', field.heading)[0]}'"


def _numbers(tokens: list[str]) -> Array:
    try:
        return np.array(list(map(float, tokens)))
    except ValueError:
        return np.array(list(map(_number, tokens)))


def _number(token: str) -> float:
    try:
        return float(token)
    except ValueError:
        return math.nan


def _names(lines: list[str], fleets: int, indices: int) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Take the names that the interface writes after the last field, or number the sources."""
    given = [line.strip()[2:].strip() for line in lines if line.lstrip().startswith("#$")]
    if len(given) != fleets + indices:
        given = [""] * (fleets + indices)
    return _distinct(given[:fleets], "fleet"), _distinct(given[fleets:], "index")


def _distinct(names: list[str], kind: str) -> tuple[str, ...]:
    found: list[str] = []
    for number, name in enumerate(names, 1):
        name = name or f"{kind} {number}"
        while name in found:
            name = f"{name} ({number})"
        found.append(name)
    return tuple(found)
