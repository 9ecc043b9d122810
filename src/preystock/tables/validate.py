"""From a grid of cells to a typed table, with everything that is wrong in it."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import pandas as pd

from preystock.tables.cells import Spellings, decimal_mark, parse
from preystock.tables.columns import Column, Kind, Table
from preystock.tables.problems import Problem, listed, suggestion
from preystock.tables.sheets import Sheet, heading

_SUMMARY_LABELS = ("total", "totals", "grand_total", "sum")


def validate(sheet: Sheet, table: Table, file: str) -> tuple[pd.DataFrame, list[Problem]]:
    """The table, indexed by row number and NaN where a cell is unreadable, and its problems."""
    cells = sheet.cells
    problems = list(_heading_problems(list(cells.columns), table, file))
    if cells.empty and not problems and not table.may_be_empty:
        problems.append(Problem(file, "it has headings but no rows. Add the data."))
    blank = pd.Series(math.nan, index=cells.index)
    spellings = {c: Spellings.of(cells.get(c.name, blank)) for c in table.columns}
    decimal = decimal_mark((s for c, s in spellings.items() if c.numeric), sheet.delimiter)
    columns = {}
    for column, spelt in spellings.items():
        values = parse(spelt.texts, column, decimal)
        if column.name in cells:
            problems += _cell_problems(spelt, values, column, decimal, file)
        columns[column.name] = spelt.spread(_typed(values, column))
    frame = pd.DataFrame(columns, copy=False)
    if cells.size and heading(cells.iloc[-1, 0]) in _SUMMARY_LABELS:
        problems.append(
            Problem(file, "it looks like a row of totals. Delete it.", (cells.index[-1],))
        )
    if all(name in cells or not c.required for c in table.columns if (name := c.name) in table.key):
        problems += _repeated_keys(frame, table, file)
    if "age" in table.key and "age" in cells:
        problems += _ages_above_a_plus_group(cells["age"], frame, table, file)
    return frame, problems


def _typed(values: pd.Series, column: Column) -> pd.Series:
    if column.kind is Kind.FLAG:
        return values.eq(True)
    if column.kind is Kind.INTEGER and not column.blank_allowed and values.notna().all():
        return values.astype("int64")
    return values


def _heading_problems(headings: list[str], table: Table, file: str) -> Iterator[Problem]:
    unknown = [name for name in headings if name not in table.names]
    absent = [column for column in table.columns if column.name not in headings]
    if len(absent) == len(table.columns):
        needed = ", ".join(column.name for column in absent if column.required)
        yield Problem(file, f"it has no header row. The {table.name} table needs: {needed}.")
        return
    if "catch_category" in table.names and (thrown := [h for h in unknown if "discard" in h]):
        message = (
            f"its column {thrown[0]} is not read. Give discards rows of their own, with "
            "catch_category `discards`, unless the catch already holds the dead ones."
        )
        yield Problem(file, message, warning=True)
    for column in absent:
        near = suggestion(column.name, unknown).replace("Did you mean", "Is it the one headed")
        unit = f" ({column.unit})" if column.unit else ""
        if column.required:
            message = f"it has no {column.name} column{unit}.{near} Add or rename it."
            yield Problem(file, message)
        elif near:
            message = f"it has no {column.name} column{unit}.{near} If so, rename it."
            yield Problem(file, message, warning=True)


def _cell_problems(
    spelt: Spellings, values: pd.Series, column: Column, decimal: str | None, file: str
) -> Iterator[Problem]:
    problem = partial(Problem, file, column=column.name)
    missing = spelt.texts.isna()
    if missing.any() and not column.blank_allowed:
        yield problem(
            "the value is missing. Fill it in or delete the row.", spelt.rows_with(missing)
        )
    faults = [(values.isna() & ~missing, _unreadable(column, decimal), False)]
    if column.numeric:
        faults += _out_of_range(values, column)
    for fault, cause, warning in faults:
        if fault.any():
            found = listed([repr(text) for text in spelt.texts[fault]])
            yield replace(
                problem(f"found {found}, {cause}", spelt.rows_with(fault)), warning=warning
            )


def _unreadable(column: Column, decimal: str | None) -> str:
    if column.kind is Kind.CHOICE:
        return f"but it must be {' or '.join(column.choices)}."
    if column.kind is Kind.CODE:
        return "which a spreadsheet has rounded. Export it again with the column set to text."
    if column.kind is Kind.SEASON:
        return "but it must be a season's name, such as spring or q1."
    if column.kind is Kind.FLAG:
        return "but it must be yes or no."
    if decimal is None:
        return (
            f"which is not a {column.kind.value}, or has a mark that could stand for either "
            "decimals or thousands. Save it as comma-separated, without thousands separators."
        )
    mark = " (this file uses decimal commas)" if decimal == "," else ""
    return f"which is not a {column.kind.value}{mark}. Correct it."


def _out_of_range(values: pd.Series, column: Column) -> list[tuple[pd.Series, str, bool]]:
    unit = f" It should be {'' if column.unit[:2] == 'a ' else 'in '}{column.unit}."
    remedy = unit if column.unit else " Correct it."
    low = values <= 0 if column.positive else values < column.low
    floor = "be above 0" if column.positive else f"be at least {column.low:g}"
    high = values > column.high
    unusual = ~(low | high) & ((values < column.usual[0]) | (values > column.usual[1]))
    if_unknown = " Leave it blank if it is unknown." if column.blank_allowed else " Correct it."
    return [
        (low, f"but it must {floor}.{if_unknown}", False),
        (high, f"but it must be at most {column.high:g}.{remedy}", False),
        (unusual, f"which looks like a unit mistake.{remedy}", True),
    ]


def _ages_above_a_plus_group(
    written: pd.Series, frame: pd.DataFrame, table: Table, file: str
) -> Iterator[Problem]:
    plus = written.astype("str").str.strip().str.endswith("+").to_numpy(bool)
    if plus.any():
        series = frame.groupby([name for name in table.key if name != "age"], dropna=False)
        inner = frame[plus & (frame["age"] < series["age"].transform("max")).to_numpy()]
        if len(inner):
            message = "a plus group has older ages beside it, which would count twice. Keep one."
            yield Problem(file, message, tuple(inner.index.unique()), "age")


def _repeated_keys(frame: pd.DataFrame, table: Table, file: str) -> Iterator[Problem]:
    if not table.key:
        return
    filled = [c.name for c in table.columns if c.name in table.key and not c.blank_allowed]
    keys = frame[list(table.key)].dropna(subset=filled)
    repeats = keys[keys.duplicated(keep=False)]
    if len(repeats):
        first = repeats.iloc[0].dropna()
        example = ", ".join(f"{name} {value}" for name, value in first.items())
        yield Problem(
            file,
            f"more than one row has {example}. Keep one row for each {', '.join(first.index)}.",
            tuple(repeats.sort_values(list(table.key), kind="stable").index.unique()),
        )
