"""Typed records from the text files of ICES, whose headings have changed over the years."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import pandas as pd

from preystock.errors import InputError
from preystock.importing.archives import Source
from preystock.tables.columns import Column, Kind, Table
from preystock.tables.problems import Problem, listed, raise_errors
from preystock.tables.sheets import Sheet, heading, read_sheet
from preystock.tables.validate import validate

_MISSING = r"[-−](9|99|999|9999)([.,]0*)?"
_DOCUMENTS = (".pdf", ".doc", ".docx", ".html", ".md", ".xml", ".json")


@dataclass(frozen=True)
class Field:
    """A column under any of its `headings`, which spaces separate.

    A `needed` column must be there, and a `filled` one needs a value in every row too. A number
    below 0 is missing, unless it is `signed`. `mend` is a pattern and its replacement.
    """

    name: str
    headings: str
    kind: Kind = Kind.NUMBER
    needed: bool = False
    filled: bool = False
    signed: bool = False
    low: float = -math.inf
    high: float = math.inf
    mend: tuple[str, str] | None = None

    @property
    def keys(self) -> list[str]:
        return [_key(text) for text in self.headings.split()]


Layout = Sequence[Field]
# ICES holds stations such as 39E17 as 3.9e+18. They still tell hauls apart.
STATION = Field("station", "StNo StationName StationNumber Station", Kind.CODE, mend=(r"\+", ""))


def _key(text: str) -> str:
    return heading(text).replace("_", "")


def matches(layout: Layout, headings: Iterable[str]) -> int:
    """How many of the layout's fields are among the headings."""
    keys = set(map(_key, headings))
    return sum(not keys.isdisjoint(field.keys) for field in layout)


def is_document(source: Source) -> bool:
    """Whether it is one of the notes that come with a download."""
    name = source.name.lower().replace(":", "/").rpartition("/")[2]
    return name.endswith(_DOCUMENTS) or name.startswith(("disclaimer", "readme", "licen"))


def sheet_of(source: Source, layouts: Iterable[Layout]) -> Sheet:
    """The cells of a file that holds one table, in any of these layouts."""
    try:
        return read_sheet(source.path, lambda row: max(matches(one, row) for one in layouts))
    except InputError as error:
        raise InputError(str(error).replace(str(source.path), source.name)) from None


def records(sheet: Sheet, layout: Layout, file: str) -> pd.DataFrame:
    """Every field of the layout, blank if the file lacks it, and each `file` and `row`."""
    present = {_key(name): name for name in sheet.cells}
    columns, cells = [], {}
    for field in layout:
        spelt = dict(zip(field.keys, field.headings.split(), strict=True))
        key = next((key for key in spelt if key in present), None)
        if key is None and (field.needed or field.filled):
            raise InputError(
                f"{file}: it has no column {' or '.join(spelt.values())}. "
                "Export it again with every column."
            )
        shown = spelt[key or field.keys[0]]
        if key:
            cells[shown] = _without_missing(sheet.cells[present[key]], field)
        columns.append(
            Column(shown, field.kind, "", False, not field.filled, field.low, field.high)
        )
    table = Table(file, "", tuple(columns), may_be_empty=True)
    frame, problems = validate(replace(sheet, cells=pd.DataFrame(cells)), table, file)
    raise_errors(problems)
    frame = frame.set_axis([field.name for field in layout], axis="columns")
    for field in layout:
        if field.kind in (Kind.NUMBER, Kind.INTEGER) and not (field.signed or field.filled):
            frame[field.name] = frame[field.name].where(frame[field.name] >= 0)
    return frame.assign(file=file, row=frame.index).reset_index(drop=True)


def _without_missing(cells: pd.Series, field: Field) -> pd.Series:
    texts = cells.astype("str").str.strip()
    if field.mend:
        texts = texts.str.replace(*field.mend, regex=True)
    return texts.mask(texts.str.fullmatch(_MISSING))


def refuse(rows: pd.DataFrame, message: str) -> None:
    """Stop if there are any such records, and point to those of the first file."""
    if len(rows):
        file = rows["file"].iloc[0]
        raise_errors([Problem(file, message, tuple(rows.loc[rows["file"] == file, "row"]))])


def joined(rows: pd.DataFrame, columns: Sequence[str]) -> pd.Series:
    """The columns as one text, in which `x` stands for a blank."""
    first, *rest = (_as_text(rows[name]).fillna("x") for name in columns)
    return sum(("_" + part for part in rest), first)


def _as_text(values: pd.Series) -> pd.Series:
    return (values.astype("Int64") if values.dtype.kind == "f" else values).astype("str")


def tow_names(hauls: pd.DataFrame) -> pd.Series:
    """`1991_q1_SCO2_59_35`, alike in every kind of file; namesakes are numbered in their order."""
    names = joined(hauls, ("year", "season", "ship", "station", "haul"))
    repeat = names.groupby(names).cumcount()
    return names.where(repeat == 0, names + "_" + (repeat + 1).astype("str"))


def quarters(quarter: pd.Series) -> pd.Series:
    """The seasons `q1` to `q4`."""
    return "q" + _as_text(quarter)


def some(names: Iterable[object]) -> str:
    """The first few distinct names, in order."""
    return listed(sorted(set(map(str, names))))
