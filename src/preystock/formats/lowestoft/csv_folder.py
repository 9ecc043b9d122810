"""A stock exported as CSV: tables with ages across, and its indices with a row a value."""

from math import inf
from pathlib import Path

import pandas as pd

from preystock.errors import InputError
from preystock.formats.lowestoft.doubts import doubts
from preystock.tables.columns import Column, Kind, Table
from preystock.tables.problems import raise_errors
from preystock.tables.sheets import Sheet, read_sheet
from preystock.tables.validate import validate
from preystock.tables.wide import ages_down
from preystock.vpa.stock import AtAge, Fleet, Stock

_YEAR = Column("year", Kind.INTEGER, "Year.", high=3000)
_AGE = Column("age", Kind.INTEGER, "Age.", high=300)
_AT_AGE = Table(
    "at_age",
    "Values with a row a year and a column an age.",
    (_YEAR, _AGE, Column("value", Kind.NUMBER, "Value.", blank_allowed=True, low=-inf)),
    key=("year", "age"),
    at_age=("value",),
)
_INDICES = Table(
    "indices",
    "Abundance indices, already divided by effort.",
    (
        Column("fleet", Kind.INTEGER, "The fleet's number."),
        Column("name", Kind.TEXT, "The fleet's name."),
        Column("start", Kind.NUMBER, "Start of its season, as a fraction of the year.", high=1),
        Column("end", Kind.NUMBER, "End of its season.", high=1),
        _YEAR,
        _AGE,
        Column("index", Kind.NUMBER, "The index.", blank_allowed=True, low=-inf),
    ),
    key=("fleet", "year", "age"),
)
_REQUIRED = {"catch": "catch_n", "m": "m"}
_OPTIONAL = {"stock_weight": "stock_wt", "catch_weight": "catch_wt", "maturity": "maturity"}


def read_csv_folder(folder: Path) -> tuple[Stock, list[str]]:
    """Read `catch_n.csv`, `m.csv`, `indices.csv` and any weights and maturity beside them."""
    names = {role: name for role, name in _OPTIONAL.items() if (folder / f"{name}.csv").exists()}
    files = {role: folder / f"{name}.csv" for role, name in (_REQUIRED | names).items()}
    tables = {role: _at_age(_read(file, _AT_AGE), "value") for role, file in files.items()}
    catch = tables.pop("catch")
    biology = {role: table.aligned(catch.years, catch.ages) for role, table in tables.items()}
    path = folder / "indices.csv"
    fleets = {
        int(number): _fleet(rows, path) for number, rows in _read(path, _INDICES).groupby("fleet")
    }
    stock = Stock(catch.years, catch.ages, catch.values, fleets=fleets, **biology)
    return stock, list(doubts(stock, files, folder))


def _read(path: Path, table: Table) -> pd.DataFrame:
    sheet = read_sheet(path, lambda headings: len(set(headings) & set(table.names)))
    sheet = Sheet(ages_down(sheet.cells, table, str(path)), sheet.delimiter)
    frame, problems = validate(sheet, table, str(path))
    raise_errors(problems)
    return frame


def _at_age(rows: pd.DataFrame, column: str) -> AtAge:
    return AtAge.from_cells(rows["year"], rows["age"], rows[column])


def _fleet(rows: pd.DataFrame, path: Path) -> Fleet:
    described = rows[["name", "start", "end"]].drop_duplicates()
    if len(described) > 1:
        raise InputError(
            f"{path}, row {described.index[1]}: the fleet's name or season differs from that in "
            f"row {described.index[0]}. Give each fleet its own number."
        )
    name, start, end = described.iloc[0]
    try:
        return Fleet(name, _at_age(rows, "index"), start, end)
    except InputError as error:
        raise InputError(f"{path}, row {described.index[0]}: {error}") from None
