"""One Lowestoft data file."""

from collections import deque
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from preystock.dynamics import Array
from preystock.errors import InputError
from preystock.formats.lowestoft.lines import MAX_BYTES, MOST_AGES, MOST_YEARS, Lines
from preystock.formats.lowestoft.tuning import read_tuning
from preystock.vpa.stock import AtAge

__all__ = ["MAX_BYTES", "DataFile", "Lines", "read_data", "read_tuning", "type_code"]

_BY_YEAR_AND_AGE, _BY_AGE, _CONSTANT, _BY_YEAR = 1, 2, 3, 5


@dataclass(frozen=True)
class DataFile:
    """A data file's values over the years and ages that it declares."""

    table: AtAge
    layout: int
    warnings: list[str]
    title: str = ""

    def aligned(self, years: range, ages: range) -> Array:
        """A layout without rows by year holds for any year, and likewise for ages."""
        own = self.table
        if self.layout in (_BY_AGE, _CONSTANT):
            own = AtAge(years, own.ages, own.values[[0] * len(years)])
        if self.layout in (_BY_YEAR, _CONSTANT):
            own = AtAge(own.years, ages, own.values[:, [0] * len(ages)])
        return own.aligned(years, ages)


def read_data(path: Path) -> DataFile:
    """Read a file in any of the four layouts, whatever its second line holds."""
    lines = Lines(path)
    _, years, ages, layout = _header(lines)
    width = len(ages) if layout in (_BY_YEAR_AND_AGE, _BY_AGE) else 1
    yearly = layout in (_BY_YEAR_AND_AGE, _BY_YEAR)
    _join_wrapped_rows(lines, len(years) if yearly else 1, width)
    values, warnings = _rows_by_year(lines, years, width) if yearly else _one_row(lines, width)
    table = AtAge(years, ages, np.broadcast_to(values, (len(years), len(ages))))
    return DataFile(table, layout, warnings, lines.title.strip())


def type_code(path: Path) -> int | None:
    """The type that a data file claims; 0 if it claims none, and None if it is no data file."""
    try:
        codes = _header(Lines(path))[0]
    except InputError:
        return None
    return int(codes[1]) if codes[1:] and codes[1].isdecimal() and len(codes[1]) < 4 else 0


def _header(lines: Lines) -> tuple[list[str], range, range, int]:
    codes = lines.codes()
    lines.skip_comments()
    years, ages = lines.span("year", MOST_YEARS), lines.span("age", MOST_AGES)
    (layout,) = lines.integers(1, "the layout code")
    if layout not in (_BY_YEAR_AND_AGE, _BY_AGE, _CONSTANT, _BY_YEAR):
        raise lines.error(f"the layout code is {layout}, but must be 1, 2, 3 or 5.")
    return codes, years, ages, layout


def _join_wrapped_rows(lines: Lines, rows: int, width: int) -> None:
    """Fortran wraps a long row. Only rows that all break at the same places are joined."""
    each, spare = divmod(len(lines.left), rows)
    if each < 2 or spare:
        return
    counts = np.reshape([len(lines.words(line)) for _, line in lines.left], (rows, each))
    if (counts == counts[0]).all() and counts[0].sum() == width:
        parts = [(at, " ".join(lines.words(line))) for at, line in lines.left]
        lines.left = deque(
            (parts[first][0], " ".join(text for _, text in parts[first : first + each]))
            for first in range(0, len(parts), each)
        )


def _rows_by_year(lines: Lines, years: range, width: int) -> tuple[Array, list[str]]:
    dated = lines.starts_with_years(years) and (
        len(years) > 1 or len(lines.numbers_ahead()) > width
    )
    warnings = []
    if dated:
        warnings.append(f"{lines.path}: each row starts with its year, which is passed over.")
    for at, year in enumerate(years):
        if _surplus(lines, at, width + dated, year):
            warnings.append(_too_long(lines, at, width))
            break
    values = lines.rows(years, width + dated)[:, -width:]
    return values, warnings + lines.surplus(f"the last year, {years[-1]}")


def _one_row(lines: Lines, width: int) -> tuple[Array, list[str]]:
    first = lines.numbers_ahead()[:width]
    # One value written out for every age says no more than the one.
    uniform = len(set(lines.numbers_ahead())) == 1
    warnings = [_too_long(lines, 0, width)] if _surplus(lines, 0, width) and not uniform else []
    values = np.array([lines.values(width, "the row for all years")])
    while lines.left and lines.numbers_ahead()[:width] == first:
        lines.text("")
    return values, warnings + lines.surplus(
        "the one row that its layout code gives all years. For a row a year, make that code 1"
    )


def _surplus(lines: Lines, offset: int, width: int, year: int | None = None) -> bool:
    """Whether a row holds more values than it should, other than its year as a label."""
    extra = [word for word in lines.numbers_ahead(offset)[width:] if word.lower() != "na"]
    return extra not in ([], [str(year)])


def _too_long(lines: Lines, offset: int, width: int) -> str:
    return (
        f"{lines.path}, line {lines.left[offset][0]}: the row has "
        f"{len(lines.numbers_ahead(offset))} values, but the ages and layout code allow {width}, "
        "so the last are ignored."
    )
