"""NEFSC's own exports, accepted in place of the tables that they hold."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import pandas as pd

from preystock.tables import nefsc
from preystock.tables.columns import Column, Kind, Table, optional
from preystock.tables.problems import Problem
from preystock.tables.schemas import SEASONS
from preystock.tables.sheets import Sheet
from preystock.tables.validate import validate


@dataclass(frozen=True)
class Export:
    """The columns that are read from an export, and the tables that are made of them."""

    layout: Table
    tables: Mapping[str, Callable[[pd.DataFrame], pd.DataFrame]]


def _code(name: str) -> Column:
    return Column(name, Kind.CODE, "")


def _amount(name: str, low: float = 0) -> Column:
    return Column(name, Kind.NUMBER, "", blank_allowed=True, low=low)


_FOUND_CONVERTED = (
    "its weights have more decimals than the survey records, so they are taken as already "
    "converted and are not converted again. To say so yourself, or to overrule this, add a "
    "column `converted` with yes or no."
)
_SPECIES_CODE = Column("svspp", Kind.INTEGER, "")
_TOW = (
    *map(_code, ("cruise6", "stratum", "station")),
    Column("year", Kind.INTEGER, ""),
    Column("season", Kind.CHOICE, "", choices=(*SEASONS, "winter", "summer")),
)
_SURVDAT = (
    *_TOW,
    Column("svvessel", Kind.UPPER, ""),
    *(optional(_amount(name, -math.inf)) for name in ("bottemp", "lat", "lon")),
    replace(_SPECIES_CODE, blank_allowed=True),
    optional(_code("catchsex")),
    *map(_amount, ("abundance", "biomass")),
    optional(Column("converted", Kind.FLAG, "")),
)
_FOOD_HABITS = (
    *_TOW,
    _SPECIES_CODE,
    _code("pdid"),
    optional(_code("pdsex")),
    _amount("pdlen"),
    *(optional(_amount(name)) for name in ("pdwgt", "numlen", "catnum")),
    Column("pynam", Kind.UPPER, ""),
    _amount("pyamtw"),
)
_EXPORTS = (
    Export(
        Table("survdat", "", _SURVDAT), {"tows": nefsc.tows, "survey_catch": nefsc.survey_catch}
    ),
    Export(
        Table("survdat", "", (*_SURVDAT, *(optional(_amount(n)) for n in ("length", "numlen")))),
        {"survey_lengths": nefsc.survey_lengths},
    ),
    Export(
        Table("food-habits", "", _FOOD_HABITS),
        dict.fromkeys(("stomachs", "all_size_stomachs"), nefsc.stomachs),
    ),
)


def export_holding(name: str) -> Export | None:
    """The export that can stand in for a table."""
    return next((export for export in _EXPORTS if name in export.tables), None)


def convert_export(
    sheet: Sheet, export: Export, table: Table, file: str
) -> tuple[pd.DataFrame, list[Problem]]:
    """One table from an export. Problems keep the export's row numbers."""
    rows, problems = validate(sheet, export.layout, file)
    if any(not problem.warning for problem in problems):
        return validate(Sheet(pd.DataFrame(columns=table.names)), table, file)[0], problems
    # Its many other columns are no sign of a misspelt heading.
    problems = []
    surveyed = rows["season"].isin(SEASONS)
    if not surveyed.all():
        message = "these winter and summer rows are left out."
        problems.append(Problem(file, message, tuple(rows.index[~surveyed]), "season", True))
    if "converted" in rows and "converted" not in sheet.cells:
        rows["converted"] = nefsc.already_converted(rows)
        if rows["converted"].any():
            problems.append(Problem(file, _FOUND_CONVERTED, warning=True))
    frame, more = validate(Sheet(export.tables[table.name](rows[surveyed])), table, file)
    frame.attrs["converted"] = "converted" in rows and bool(rows["converted"].any())
    return frame, problems + more
