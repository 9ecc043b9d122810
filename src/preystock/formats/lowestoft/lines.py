"""The lines of a Lowestoft file, and the numbers on them."""

import re
from collections import deque
from itertools import takewhile
from pathlib import Path

import numpy as np

from preystock.dynamics import Array
from preystock.errors import InputError
from preystock.files import read_text

MAX_BYTES = 20_000_000
MOST_YEARS, MOST_AGES = 2000, 300
_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([ed][+-]?[0-9]+)?")
_MISSING = ("na", "nan", "#n/a")
_COMMENT = re.compile(r"#(?!n/a).*", re.IGNORECASE)
_YEARS = re.compile(r"\s*[12][0-9]{3}\s*([\s,;])\s*[12][0-9]{3}(?![0-9.])")


def is_number(word: str) -> bool:
    """Whether a word is a value, missing or not."""
    plain = word.lower().replace("−", "-")
    return plain in _MISSING or bool(_NUMBER.fullmatch(plain))


class Lines:
    """The lines under a file's title, blank ones skipped, taken one at a time."""

    def __init__(self, path: Path) -> None:
        self.path, self.number = path, 1
        # DOS editors end a file with Ctrl-Z.
        text = read_text(path, max_bytes=MAX_BYTES).rstrip().rstrip("\x1a")
        self.title, *rest = text.split("\n")
        lines = enumerate(rest, 2)
        self.left = deque((at, line.rstrip()) for at, line in lines if line.strip(" \t\r,;"))
        # Years have no decimals, so their line shows how a spreadsheet separated the values.
        marks = (_YEARS.match(line) for _, line in list(self.left)[:4])
        mark = next((found[0] for found in marks if found), "")
        self.separator = next((one for one in ",;" if one in mark), "")

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.path}, line {self.number}: {cause}")

    def codes(self) -> list[str]:
        """Take the second line's words. SAM never reads it, so it may hold anything or nothing."""
        if self.left and self.left[0][0] > 2:
            words = self.words(self.left[0][1])
            if _YEARS.match(self.left[0][1]) or not words or not is_number(words[0]):
                return []
        return self.words(self.text("its header"))

    def skip_comments(self) -> None:
        """Drop the lines that hold nothing but a comment."""
        self.left = deque(entry for entry in self.left if self.words(entry[1]))

    def words(self, line: str) -> list[str]:
        """A line's cells, up to any comment. An empty cell between two others is missing."""
        line = _COMMENT.sub("", line)
        if not self.separator or self.separator not in line:
            return line.split()
        cells = line.rstrip(f"{self.separator} \t").split(self.separator)
        cells = [cell.replace(",", ".") for cell in cells]
        return [word for cell in cells for word in cell.split() or ["NA"]]

    def numbers_ahead(self, offset: int = 0) -> list[str]:
        """The values at the start of a line that has not been taken yet."""
        line = self.left[offset][1] if offset < len(self.left) else ""
        return list(takewhile(is_number, self.words(line)))

    def text(self, what: str) -> str:
        if not self.left:
            raise self.error(f"the file ends here, without {what}. Add it, or correct the header.")
        self.number, line = self.left.popleft()
        return line.strip()

    def values(self, count: int, what: str) -> list[float]:
        """The first `count` values of the next line; the rest of it is ignored."""
        words = self.words(self.text(what))
        values = [self._value(word, what) for word in words[:count]]
        if len(values) < count:
            raise self.error(
                f"{what} needs {count} values, but has {len(values)}. Write NA for a missing one."
            )
        return values

    def integers(self, count: int, what: str) -> list[int]:
        values = self.values(count, what)
        if not all(value.is_integer() for value in values):
            raise self.error(f"expected {what}, in whole numbers.")
        return [int(value) for value in values]

    def span(self, what: str, longest: int) -> range:
        first, last = self.integers(2, f"the first and last {what}")
        if not 0 <= first <= last < first + longest:
            raise self.error(f"{first} to {last} cannot be the first and last {what}.")
        return range(first, last + 1)

    def starts_with_years(self, years: range) -> bool:
        """Whether each of the next rows begins with its own year."""
        return all(self.numbers_ahead(at)[:1] == [str(year)] for at, year in enumerate(years))

    def rows(self, years: range, width: int, of: str = "") -> Array:
        return np.array([self.values(width, f"the row for {year}{of}") for year in years])

    def surplus(self, what: str) -> list[str]:
        """A warning, if lines remain that the header did not announce."""
        if not self.left:
            return []
        return [f"{self.path}: line {self.left[0][0]} and after are ignored: they follow {what}."]

    def _value(self, word: str, what: str) -> float:
        plain = word.lower().replace("−", "-")
        if plain in _MISSING:
            return np.nan
        if _NUMBER.fullmatch(plain) and np.isfinite(value := float(plain.replace("d", "e"))):
            return value
        raise self.error(
            f"expected {what}, but {word[:40]!r} is not a number. Separate values with spaces or "
            "tabs, use a decimal point, and check that the rows match the header."
        )
