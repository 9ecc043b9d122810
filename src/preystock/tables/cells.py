"""From the cells of one column to typed values. Each distinct spelling is judged only once."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from preystock.config.seasons import is_season_name, season_name
from preystock.files import unguard_formula
from preystock.tables.columns import Column, Kind

_MISSING = r"(?i)|na|n/a|#n/a|nan|null|<na>|\.|[-−]999([.,]0*)?"
_GROUP_SEPARATORS = " '’\u00a0\u202f"
_SYNONYMS = {
    "fall": "autumn",
    "number": "numbers",
    "weight": "biomass",
    "landing": "landings",
    "discard": "discards",
}
_FLAGS = {
    **dict.fromkeys(("yes", "y", "true", "t", "1", "1.0"), True),
    **dict.fromkeys(("no", "n", "false", "f", "0", "0.0"), False),
}


@dataclass(frozen=True)
class Spellings:
    """A column as its distinct trimmed texts (NaN if missing), and which one each row has."""

    texts: pd.Series
    codes: NDArray[np.intp]
    rows: pd.Index

    @classmethod
    def of(cls, cells: pd.Series) -> "Spellings":
        codes, distinct = pd.factorize(cells, use_na_sentinel=False)
        texts = pd.Series(distinct).astype("str").str.strip()
        return cls(texts.mask(texts.str.fullmatch(_MISSING)), codes, cells.index)

    def spread(self, values: pd.Series) -> pd.Series:
        """From one value for each spelling to one for each row."""
        return values.take(self.codes).set_axis(self.rows)

    def rows_with(self, chosen: pd.Series) -> tuple[int, ...]:
        return tuple(self.rows[chosen.to_numpy()[self.codes]].unique())


def _group_mark(decimal: str | None) -> str:
    return f"[{_GROUP_SEPARATORS}{'.' if decimal == ',' else ','}]"


def _grouped_digits(decimal: str | None) -> str:
    return rf"[1-9][0-9]{{0,2}}({_group_mark(decimal)}[0-9]{{3}})+"


def _is_number(texts: pd.Series, decimal: str) -> pd.Series:
    whole = rf"([0-9]+|{_grouped_digits(decimal)})"
    digits = rf"({whole}([{decimal}][0-9]*)?|[{decimal}][0-9]+)"
    return texts.str.fullmatch(rf"[-+−]?{digits}([eE][-+]?[0-9]+)?")


def decimal_mark(columns: Iterable[Spellings], delimiter: str) -> str | None:
    """The mark that a file's numbers show, or None if `1,234` could be read either way."""
    texts = pd.concat([pd.Series(dtype="str"), *(column.texts for column in columns)])
    has_comma = texts.str.contains(",", regex=False).any()
    if not has_comma and delimiter != ";":
        return "."
    as_point, as_comma = _is_number(texts, "."), _is_number(texts, ",")
    points, commas = (as_point & ~as_comma).sum(), (as_comma & ~as_point).sum()
    if points or commas:
        return "." if points >= commas else ","
    # Spreadsheets separate with semicolons where the comma is the decimal mark.
    return "," if has_comma and delimiter == ";" else None


def parse_numbers(texts: pd.Series, decimal: str | None) -> pd.Series:
    """Numbers, with NaN for any text that is not one."""
    valid = _is_number(texts, decimal or ".")
    if decimal is None:
        valid &= ~texts.str.contains("[.,]")
    digits = texts.where(valid).str.replace(_group_mark(decimal), "", regex=True)
    digits = digits.str.replace(",", ".").str.replace("−", "-").str.removeprefix("+")
    numbers = digits.astype("float64[pyarrow]").astype(float)
    return numbers.where(np.isfinite(numbers))


def parse(texts: pd.Series, column: Column, decimal: str | None) -> pd.Series:
    """The value of each text, with NaN where it is missing or cannot be read."""
    if column.name == "age":
        texts = texts.str.removesuffix("+")
    if column.numeric:
        numbers = parse_numbers(texts, decimal)
        return numbers.where(numbers % 1 == 0) if column.kind is Kind.INTEGER else numbers
    if column.kind is Kind.FLAG:
        return texts.str.lower().map(_FLAGS)
    if column.kind is Kind.CHOICE:
        words = texts.str.lower().replace(_SYNONYMS)
        return words.where(words.isin(column.choices))
    if column.kind is Kind.SEASON:
        names = texts.map(season_name, na_action="ignore").astype("str")
        return names.where(names.map(is_season_name, na_action="ignore").eq(True))
    if column.kind is Kind.CODE:
        return parse_codes(texts, decimal)
    words = texts.map(_tidy, na_action="ignore").astype("str")
    if column.kind is Kind.NAME:
        return words.map(snake_case, na_action="ignore").astype("str")
    return words.str.upper() if column.kind is Kind.UPPER else words


def parse_codes(texts: pd.Series, decimal: str | None = ".") -> pd.Series:
    """`01010`, `1010`, `1,010` and `1010.0` are one code. `1.97E+11` has lost its digits."""
    codes = texts.mask(texts.str.fullmatch(r"[0-9][.,][0-9]+[eE]\+[0-9]+"))
    if codes.str.startswith("'").any():
        codes = codes.map(unguard_formula, na_action="ignore").astype("str")
    if (grouped := codes.str.fullmatch(_grouped_digits(decimal))).any():
        codes = codes.mask(grouped, codes.str.replace(_group_mark(decimal), "", regex=True))
    return codes.str.replace(r"^0*([0-9]+)(?:[.,]0+)?$", r"\1", regex=True)


def _tidy(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", unguard_formula(text)).split())


def snake_case(name: str) -> str:
    """`Spiny Dogfish` is `spiny_dogfish`; a name with punctuation is left as it is."""
    return "_".join(name.lower().split()) if re.fullmatch(r"[\w ]+", name) else name
