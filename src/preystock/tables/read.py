"""Reading and writing one input table."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

import pandas as pd

from preystock.errors import InputError
from preystock.files import PathLike, write_csv
from preystock.tables.columns import Kind, Table
from preystock.tables.native import convert_export, export_holding
from preystock.tables.problems import Problem, raise_errors, suggestion
from preystock.tables.schemas import TABLES
from preystock.tables.sheets import Sheet, read_sheet
from preystock.tables.validate import validate
from preystock.tables.wide import ages_down


def read_table(path: PathLike, name: str) -> pd.DataFrame:
    """Read and validate a table. Every column of its schema is present, blank if left out."""
    frame, problems = inspect_table(path, name)
    raise_errors(problems)
    return frame.reset_index(drop=True)


def read_export(path: Path, *names: str) -> Iterator[pd.DataFrame]:
    """Several tables from one of NEFSC's exports, which is parsed only once."""
    export = export_holding(names[0])
    assert export
    sheet = read_sheet(path, lambda headings: len(set(headings) & set(export.layout.names)))
    for name in names:
        frame, problems = convert_export(sheet, export, _schema(name), str(path))
        raise_errors(problems)
        yield frame.reset_index(drop=True)


def inspect_table(path: PathLike, name: str) -> tuple[pd.DataFrame, list[Problem]]:
    """As much of a table as can be read, indexed by row number, and all of its problems."""
    table, export = _schema(name), export_holding(name)
    layouts = [table, export.layout] if export else [table]

    def scores(headings: Iterable[str]) -> list[int]:
        return [len(set(headings) & set(layout.names)) for layout in layouts]

    sheet = read_sheet(Path(path), lambda headings: max(scores(headings)))
    if export and scores(sheet.cells)[1] > scores(sheet.cells)[0]:
        return convert_export(sheet, export, table, str(path))
    sheet = replace(sheet, cells=ages_down(sheet.cells, table, str(path)))
    return validate(sheet, table, str(path))


def empty_table(name: str) -> pd.DataFrame:
    """A table with its typed columns and no rows."""
    table = _schema(name)
    return validate(Sheet(pd.DataFrame(columns=table.names)), table, name)[0]


def write_table(frame: pd.DataFrame, path: PathLike, name: str) -> None:
    """Validate a table and write it as CSV, without the optional columns that are all blank."""
    table = _schema(name)
    if unknown := [column for column in frame if column not in table.names]:
        raise InputError(f"{path}: the {name} table has no column {unknown[0]!r}.")
    cells = frame.set_axis(pd.RangeIndex(2, len(frame) + 2))
    clean, problems = validate(Sheet(cells), table, str(path))
    raise_errors(problems)
    kept = [
        column.name
        for column in table.columns
        if column.required
        or (clean[column.name] if column.kind is Kind.FLAG else clean[column.name].notna()).any()
    ]
    write_csv(clean[kept], path)


def _schema(name: str) -> Table:
    if name not in TABLES:
        raise InputError(f"There is no input table called {name!r}.{suggestion(name, TABLES)}")
    return TABLES[name]
