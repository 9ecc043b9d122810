"""From a text, Excel or R file to a grid of cells under a header, before any cell is judged."""

import csv
import io
import re
import zipfile
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import pandas as pd
import pyarrow as pa
from pyarrow import csv as arrow_csv

from preystock.errors import InputError
from preystock.files import read_text
from preystock.tables.folder import EXCEL_SUFFIXES, R_SUFFIXES

MAX_TEXT_BYTES = 2_000_000_000
MAX_UNPACKED_EXCEL_BYTES = 500_000_000
MAX_R_BYTES = 200_000_000
MAX_COLUMNS = 500
MAX_TITLE_ROWS = 50
_DELIMITERS = (",", "\t", ";", "|")
_HEAD_CHARACTERS = 200_000

# How many of a row's cells are headings that the caller expects.
HeaderScore = Callable[[Sequence[str]], int]


@dataclass(frozen=True)
class Sheet:
    """Cells under normalised headings, indexed by the row numbers that a spreadsheet shows."""

    cells: pd.DataFrame
    delimiter: str = ""


def heading(text: object) -> str:
    """`Area (km²)`, `AREA.KM2` and ` area_km2` are all `area_km2`."""
    return re.sub(r"[\W_]+", "_", str(text).lower().replace("²", "2")).strip("_")


def read_sheet(path: Path, score: HeaderScore) -> Sheet:
    """Read a file's cells, taking as header the early row with the best `score`."""
    if not path.is_file():
        raise InputError(f"{path}: there is no such file.")
    suffix = path.suffix.lower()
    if suffix in R_SUFFIXES:
        return _read_r(path)
    if suffix in EXCEL_SUFFIXES:
        return _read_excel(path, score)
    return _read_delimited(path, score)


def _refuse_over(limit: int, size: int, path: Path) -> None:
    if size > limit:
        raise InputError(
            f"{path}: it holds {size:,} bytes, over the limit of {limit:,} for its format. "
            "Save it as CSV, without the columns and species that are not needed."
        )


def _read_r(path: Path) -> Sheet:
    from preystock.tables.r_data import read_r_frame

    _refuse_over(MAX_R_BYTES, path.stat().st_size, path)
    frame = read_r_frame(path)
    return Sheet(_labelled(frame, list(frame.columns), 1, path))


def _read_excel(path: Path, score: HeaderScore) -> Sheet:
    try:
        with zipfile.ZipFile(path) as archive:
            size = sum(member.file_size for member in archive.infolist())
        _refuse_over(MAX_UNPACKED_EXCEL_BYTES, size, path)
        pages = _excel_pages(path)
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML parsers raise
        raise InputError(
            f"{path}: is not a readable Excel workbook ({error}). Save it again as .xlsx or CSV."
        ) from None
    headers = {name: _best_row(rows[:MAX_TITLE_ROWS], score) for name, rows in pages.items()}
    best = max(points for points, _ in headers.values())
    names = [name for name, (points, _) in headers.items() if points == best]
    if best and len(names) > 1:
        raise InputError(
            f"{path}: sheets {' and '.join(map(repr, names))} could each be the table. "
            "Keep only one of them in this file."
        )
    return Sheet(_from_rows(pages[names[0]], headers[names[0]][1], path))


def _excel_pages(path: Path) -> dict[str, list[list[str]]]:
    from openpyxl import load_workbook

    # A file object, because openpyxl judges a path by the letter case of its extension.
    with path.open("rb") as file:
        pages = {}
        for page in load_workbook(file, read_only=True, data_only=True).worksheets:
            page.reset_dimensions()  # some writers record a wrong extent
            rows = page.iter_rows(values_only=True)
            pages[page.title] = [["" if cell is None else str(cell) for cell in r] for r in rows]
    return pages


def _read_delimited(path: Path, score: HeaderScore) -> Sheet:
    return delimited_sheet(read_text(path, max_bytes=MAX_TEXT_BYTES), score, path)


def delimited_sheet(text: str, score: HeaderScore, path: Path, above: int = 0) -> Sheet:
    """The cells of a file's text, or of a part of it that has `above` rows before it."""
    head = text[:_HEAD_CHARACTERS]
    try:
        # Spaces come last, as they also separate the words of a title.
        heads = {d: list(islice(_split(head, d), MAX_TITLE_ROWS)) for d in (*_DELIMITERS, " ")}
    except csv.Error:
        raise InputError(f"{path}: its first rows are not a table. Save it as CSV.") from None
    delimiter = max(heads, key=lambda d: _best_row(heads[d], score)[0])
    points, start = _best_row(heads[delimiter], score)
    if not points:
        return Sheet(_from_rows(heads[","][:1], 0, path))
    cells = _parse_regular(text, delimiter, heads[delimiter][start], start, path, above)
    if cells is None:
        cells = _from_rows(_parse_ragged(text, delimiter, start, path, above), start, path, above)
    return Sheet(cells, delimiter)


def _split(text: str, delimiter: str, *, strict: bool = False) -> Iterable[list[str]]:
    lines: Iterable[str] = io.StringIO(text)
    if delimiter == " ":
        lines = (line.strip() for line in lines)
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _best_row(rows: Sequence[Sequence[str]], score: HeaderScore) -> tuple[int, int]:
    """The highest score, and the position of the first row that has it."""
    scores = [score([heading(cell) for cell in row[:MAX_COLUMNS]]) for row in rows] or [0]
    return max(scores), scores.index(max(scores))


def _parse_regular(
    text: str, delimiter: str, header: Sequence[str], start: int, path: Path, above: int
) -> pd.DataFrame | None:
    """Arrow is ten times faster than the csv module, but takes only one full row to a line."""
    if delimiter == " " or f'{delimiter} "' in text or text.count('"') % 2:
        return None
    names = [str(position) for position in range(len(header))]
    try:
        table = arrow_csv.read_csv(
            pa.BufferReader(text.encode()),
            arrow_csv.ReadOptions(column_names=names, skip_rows=start + 1, use_threads=False),
            arrow_csv.ParseOptions(delimiter=delimiter, ignore_empty_lines=False),
            arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.large_string())),
        )
    except pa.ArrowInvalid:
        return None
    if start + 1 + table.num_rows != text.count("\n") + (not text.endswith("\n")):
        return None
    return _labelled(table.to_pandas(), header, above + start + 2, path)


def _parse_ragged(text: str, delimiter: str, start: int, path: Path, above: int) -> list[list[str]]:
    rows: list[list[str]] = []
    # Spaces after a closing quote are harmless, but the strict reader refuses them.
    tidy = text if delimiter == " " else re.sub(rf'" +(?=[{delimiter}\n]|\Z)', '"', text)
    try:
        rows.extend(_split(tidy, delimiter, strict=True))
    except csv.Error:
        raise InputError(
            f"{path}, row {above + len(rows) + 1}: a quotation mark is not closed. "
            "Close or remove it."
        ) from None
    if not text.endswith("\n") and 1 < len(rows[-1]) < len(rows[start]):
        raise InputError(
            f"{path}, row {above + len(rows)}: the file ends in the middle of this row. "
            "Copy or export it again."
        )
    return rows


def _from_rows(rows: Sequence[list[str]], start: int, path: Path, above: int = 0) -> pd.DataFrame:
    header = rows[start] if rows else []
    width, body = len(header), rows[start + 1 :]
    for number, row in enumerate(body, above + start + 2):
        if "".join(row[width:]).strip() and not row[0].startswith("#"):
            raise InputError(
                f"{path}, row {number}: it has {len(row)} cells under {width} headings. "
                "Quote any cell that holds the separator, or add the missing heading."
            )
    padded = [row[:width] + [""] * (width - len(row)) for row in body]
    return _labelled(
        pd.DataFrame(padded, columns=range(width), dtype="str"), header, above + start + 2, path
    )


def _labelled(
    cells: pd.DataFrame, header: Sequence[str], first_row: int, path: Path
) -> pd.DataFrame:
    """Name the columns and number the rows; drop blank rows, comments and unnamed columns."""
    names = [heading(cell) for cell in header]
    if len(named := [name for name in names if name]) > MAX_COLUMNS:
        raise InputError(f"{path}: it has {len(named):,} columns, over the limit of {MAX_COLUMNS}.")
    if repeated := sorted({name for name in named if named.count(name) > 1}):
        raise InputError(f"{path}: more than one column is headed {repeated[0]}. Keep only one.")
    cells = cells.set_axis(names, axis="columns")
    cells = cells.set_axis(pd.RangeIndex(first_row, first_row + len(cells)))
    if not named or cells.iloc[:, 0].dtype != "str":
        return cells[named]
    first = cells.iloc[:, 0].str.strip()
    blank = cells.loc[first == "", named]
    for name in named if len(blank) else ():
        blank = blank[blank[name].astype("str").str.strip() == ""]
    unwanted = blank.index.union(cells.index[first.str.match(r"#(\s|#|$)")])
    return cells[named].drop(unwanted) if len(unwanted) else cells[named]
