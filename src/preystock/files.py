"""Reading text as people save it, and writing files whole or not at all."""

from __future__ import annotations

import codecs
import csv
import io
import json
import math
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from preystock.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

PathLike = str | os.PathLike[str]

# UTF-32 comes first because its little-endian mark starts with UTF-16's.
_BYTE_ORDER_MARKS = (
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
    ((codecs.BOM_UTF8,), "utf-8-sig"),
)
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
_FLOAT_FORMAT = "%.10g"


def read_text(path: PathLike, *, max_bytes: int | None = None) -> str:
    """Read a file in UTF-8, UTF-16, UTF-32 or Windows-1252, with any line ending."""
    try:
        size = Path(path).stat().st_size
        if max_bytes is not None and size > max_bytes:
            raise InputError(f"{path}: its {size:,} bytes are over the limit of {max_bytes:,}.")
        content = Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}.") from None
    try:
        text = _decode(content)
    except UnicodeError:
        text = "\0"
    if "\0" in text:
        raise InputError(f"{path}: is damaged or is not a text file. Save it as UTF-8 text.")
    if "\r" in text:
        text = re.sub(r"\r*\n|\r", "\n", text)
    # Old DOS editors end a file with Ctrl-Z.
    return text.lstrip("\ufeff").removesuffix("\x1a")


def _decode(content: bytes) -> str:
    for marks, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(marks):
            return content.decode(encoding)
    head = content[:2000]
    if head.count(0) > len(head) / 4:
        return content.decode(
            "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
        )
    try:
        return content.decode("utf-8")
    except UnicodeDecodeError:
        return content.decode("cp1252", errors="replace")


@contextmanager
def atomic_path(path: PathLike) -> Iterator[Path]:
    """Yield a scratch path that replaces `path` only if the block finishes."""
    target = Path(path)
    target.parent.mkdir(parents=True, exist_ok=True)
    scratch = target.with_name(f".partial-{os.getpid()}-{target.name}")
    try:
        yield scratch
        scratch.replace(target)
    finally:
        scratch.unlink(missing_ok=True)


def write_text(text: str, path: PathLike) -> None:
    """Write UTF-8 text with Unix line endings."""
    with atomic_path(path) as scratch:
        scratch.write_text(text, encoding="utf-8", newline="\n")


def write_json(content: object, path: PathLike) -> None:
    """Write strict JSON: arrays become lists, and NaN and infinities become null."""
    write_text(json.dumps(_plain(content), allow_nan=False) + "\n", path)


def _plain(value: Any) -> Any:
    if hasattr(value, "tolist"):
        # Only an array with a NaN or an infinity needs its numbers looked at one by one.
        numeric = hasattr(value, "flags") and value.dtype.kind in "iubf"
        if numeric and math.isfinite(value.sum()):
            return value.tolist()
        value = value.tolist()
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return value


def read_json(path: PathLike) -> Any:
    """Read JSON, naming the line of a syntax error."""
    try:
        return json.loads(read_text(path))
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: not valid JSON: {error.msg}.") from None


def guard_formula(value: Any) -> Any:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    if isinstance(value, str) and _FORMULA.match(value) and not _NUMBER.fullmatch(value):
        return f"'{value}"
    return value


def unguard_formula(value: Any) -> Any:
    """Undo `guard_formula`."""
    if isinstance(value, str) and value.startswith("'") and _FORMULA.match(value):
        return value[1:]
    return value


def write_rows(header: Sequence[object], rows: Iterable[Sequence[object]], path: PathLike) -> None:
    """Write a CSV as `write_csv` does, for commands that must start without pandas."""
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(map(_cell, row) for row in (header, *rows))
    write_text(buffer.getvalue(), path)


def _cell(value: object) -> object:
    if isinstance(value, float):
        return "" if math.isnan(value) else _FLOAT_FORMAT % value
    return guard_formula(value) if isinstance(value, str) else value


def write_csv(frame: pd.DataFrame, path: PathLike) -> None:
    """Write a result table, without its index, to ten significant digits."""
    import pandas as pd

    frame = _map_text(frame, guard_formula)
    for place, kind in enumerate(frame.dtypes):
        # pandas takes four times as long to format these itself.
        if kind == "float64":
            numbers = frame.iloc[:, place].tolist()
            cells = ["" if x != x else _FLOAT_FORMAT % x for x in numbers]
            frame.isetitem(place, pd.Series(cells, frame.index, object))
    with atomic_path(path) as scratch:
        frame.to_csv(scratch, index=False, float_format=_FLOAT_FORMAT, lineterminator="\n")


def read_csv(path: PathLike, *, text: Sequence[str] = ()) -> pd.DataFrame:
    """Read a table that `write_csv` wrote; the `text` columns stay text even if all digits."""
    import pandas as pd

    names = dict.fromkeys(("species", "predator", "stock", "season", "stratum", "tow", *text), str)
    try:
        frame = pd.read_csv(path, keep_default_na=False, na_values=[""], dtype=names)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}.") from None
    return _map_text(frame, unguard_formula)


def _map_text(frame: pd.DataFrame, change: Any) -> pd.DataFrame:
    frame = frame.rename(columns=change)
    for name in [name for name, kind in frame.dtypes.items() if kind.kind not in "biufcm"]:
        values = frame[name].unique()
        changed = {value: new for value in values if (new := change(value)) is not value}
        if changed:
            frame[name] = frame[name].astype(object).map(lambda v, to=changed: to.get(v, v))
    return frame
