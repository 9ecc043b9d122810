"""Data frames in R's `.rds`, `.rda` and `.RData` files.

rdata builds and decodes an object for every cell of a text column, which takes half a minute on
a survey export. The overrides here do it once for each distinct text.
"""

import bz2
import gzip
import lzma
import warnings
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from rdata.conversion import DEFAULT_CLASS_MAP, SimpleConverter
from rdata.parser import DEFAULT_ALTREP_MAP, RObjectType, parse_data
from rdata.parser._xdr import ParserXDR

from preystock.errors import InputError

MAX_UNPACKED_BYTES = 2_000_000_000
_OPENERS: dict[bytes, Callable[..., Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZ": bz2.open,
    b"\xfd7": lzma.open,
}
_LONG_VECTOR = 1000


def read_r_frame(path: Path) -> pd.DataFrame:
    """The file's one data frame. In a list with a `survdat` element, that element."""
    try:
        with warnings.catch_warnings(action="ignore"):  # about R classes left as they are
            converter = _Converter({**DEFAULT_CLASS_MAP, "factor": _labels, "ordered": _labels})
            frames = _frames_within(converter.convert(_parse(_unpack(path))))
    except InputError:
        raise
    except Exception as error:  # a damaged file can fail anywhere in the parser
        raise InputError(
            f"{path}: is not a readable R file ({error}). Save it again, or export it as CSV."
        ) from None
    if "survdat" not in frames and len(frames) != 1:
        raise InputError(
            f"{path}: it holds {len(frames)} data frames. Save just the one table with saveRDS()."
        )
    frame = frames.get("survdat", next(iter(frames.values())))
    return frame.rename(columns=str).reset_index(drop=True)


def _unpack(path: Path) -> bytes:
    with path.open("rb") as file:
        opener = _OPENERS.get(file.read(2), open)
    with opener(path, "rb") as file:
        content = file.read(MAX_UNPACKED_BYTES + 1)
    if len(content) > MAX_UNPACKED_BYTES:
        raise InputError(
            f"{path}: it unpacks to more than the limit of {MAX_UNPACKED_BYTES:,} bytes. "
            "Leave out the columns and species that are not needed."
        )
    return content


def _parse(content: bytes) -> Any:
    for magic in (b"X\n", b"RDX2\nX\n", b"RDX3\nX\n"):
        if content.startswith(magic):
            body = memoryview(content)[len(magic) :]
            parser = _Parser(body, expand_altrep=True, altrep_constructor_dict=DEFAULT_ALTREP_MAP)
            return parser.parse_all()
    return parse_data(content)


class _Parser(ParserXDR):  # type: ignore[misc]
    def _parse_vector_value(self, *references: Any) -> list[Any]:
        file, items = self.file, []
        known: dict[bytes, Any] = {}
        for _ in range(self.parse_int()):
            # A text is four bytes of flags that end in its type, its length, and its bytes.
            record = file.read(8)
            is_text = record[3] == _TEXT
            if is_text and record[4] != 0xFF:
                record += file.read(int.from_bytes(record[4:]))
            item = known.get(record)
            if item is None:
                file.seek(-len(record), 1)
                item = self.parse_R_object(*references)
                if is_text:
                    known[record] = item
            items.append(item)
        return items


_TEXT = RObjectType.CHAR.value


class _Converter(SimpleConverter):  # type: ignore[misc]
    def _convert_next(self, data: Any) -> Any:
        is_texts = hasattr(data, "info") and data.info.type is RObjectType.STR
        if not is_texts or len(data.value) < _LONG_VECTOR:
            return super()._convert_next(data)
        codes, distinct = pd.factorize(np.fromiter(map(id, data.value), np.uintp))
        example = np.empty(len(distinct), np.intp)
        example[codes] = np.arange(len(codes))
        texts = [self._convert_next(data.value[at]) for at in example]
        return pd.array(np.array(texts, object), dtype="str").take(codes)


def _labels(codes: Any, attributes: Mapping[str, Any]) -> Any:
    """A factor as text. R counts its levels from 1, which leaves 0 for a missing value."""
    return pd.array([None, *attributes["levels"]], dtype="str").take(np.ma.filled(codes, 0))


def _frames_within(content: object, name: object = None) -> dict[object, pd.DataFrame]:
    if isinstance(content, pd.DataFrame):
        return {name: content}
    frames: dict[object, pd.DataFrame] = {}
    for key, item in content.items() if isinstance(content, Mapping) else ():
        frames |= _frames_within(item, key)
    return frames
