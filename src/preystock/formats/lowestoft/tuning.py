"""A Lowestoft tuning file, or SAM's `survey.dat`."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from preystock.errors import InputError
from preystock.formats.lowestoft.lines import MOST_AGES, MOST_YEARS, Lines
from preystock.vpa.stock import AtAge, Fleet


@dataclass(frozen=True)
class Surveys:
    """A file's fleets, numbered from 1, as catch per unit of effort.

    Those in `without_ages` are SAM's indices of biomass; their one column is listed as age 0.
    """

    fleets: dict[int, Fleet]
    without_ages: set[int]
    warnings: list[str]


def read_surveys(path: Path, *, beyond_the_count: bool = False) -> Surveys:
    """Read as many fleets as line 2 declares, or all that there are if it holds no such count.

    SAM pays no heed to that line, and reads `beyond_the_count`.
    """
    lines = Lines(path)
    code = "".join(lines.codes()[:1])
    declared = int(code) - 100 if code.isdecimal() and len(code) == 3 and code > "100" else None
    found = Surveys({}, set(), [])
    while not found.fleets or _a_fleet_follows(lines) or _rows_then_a_fleet(lines):
        if len(found.fleets) == declared and not beyond_the_count:
            break
        _read_fleet(lines, found)
    count = len(found.fleets)
    if lines.left and (declared or 0) > count and lines.numbers_ahead(1):
        # What follows was meant as a fleet, so say what is wrong with it.
        _read_fleet(lines, found)
    if count != declared and declared is not None:
        found.warnings.append(
            f"{path}, line 2: {code} stands for {declared} fleets, but the file holds {count}, "
            "which are read. Check that it is complete."
        )
    found.warnings.extend(lines.surplus(f"the {count} fleets that it declares"))
    return found


def read_tuning(path: Path) -> tuple[dict[int, Fleet], list[str]]:
    """Read the fleets at age, numbered from 1, as catch per unit of effort; and any warnings."""
    found = read_surveys(path)
    aged = {n: fleet for n, fleet in found.fleets.items() if n not in found.without_ages}
    notes = [
        f"{path}: fleet {n}, {found.fleets[n].name}, has no ages, so XSA cannot use it."
        for n in sorted(found.without_ages)
    ]
    return aged, found.warnings + notes


def is_tuning(path: Path) -> bool:
    """Whether a file begins as a tuning file does."""
    try:
        lines = Lines(path)
        lines.codes()
    except InputError:
        return False
    return _a_fleet_follows(lines)


def _a_fleet_follows(lines: Lines, offset: int = 0) -> bool:
    """A name, and then the years, the codes and season, and the ages."""
    name, years, season, ages = (len(lines.numbers_ahead(offset + at)) for at in range(4))
    return name < 2 and years >= 2 and season >= 4 and ages >= 2


def _rows_then_a_fleet(lines: Lines) -> bool:
    """Skip comments before a fleet's name, and refuse rows there: the last fleet had too many."""
    ahead = range(min(len(lines.left), MOST_YEARS))
    offset = next((at for at in ahead if _a_fleet_follows(lines, at)), 0)
    for _ in range(offset):
        numbers = lines.numbers_ahead()
        lines.text("")
        if numbers:
            raise lines.error(
                "the fleet above has more rows than years. Correct its last year, or delete the "
                "row."
            )
    return offset > 0


def _read_fleet(lines: Lines, found: Surveys) -> None:
    number = len(found.fleets) + 1
    name = " ".join(lines.text(f"the name of fleet {number}").rstrip(lines.separator).split())
    years = lines.span(f"year of {name}", MOST_YEARS)
    start, end = lines.values(4, f"the two codes and the season of {name}")[2:]
    season_line = lines.number
    if "".join(lines.numbers_ahead()[:1]).startswith(("-", "−")):
        lines.text("")
        found.without_ages.add(number)
        ages = range(1)
    else:
        ages = lines.span(f"age of {name}", MOST_AGES)
    width, dated = 1 + len(ages), lines.starts_with_years(years) and len(years) > 1
    spare = dated and all(len(lines.numbers_ahead(at)) > width for at in range(len(years)))
    rows = lines.rows(years, width + spare, f" of {name} (effort, then each age)")[:, -width:]
    effort = np.where(rows[:, :1] > 0, rows[:, :1], np.nan)
    if dated:
        effort = effort if spare else np.ones_like(effort)
        fate = "is passed over" if spare else "stands where the effort should, which is taken as 1"
        found.warnings.append(
            f"{lines.path}: each row of {name} starts with its year, which {fate}."
        )
    try:
        found.fleets[number] = Fleet(name, AtAge(years, ages, rows[:, 1:] / effort), start, end)
    except InputError as error:
        raise InputError(f"{lines.path}, line {season_line}: {error}") from None
