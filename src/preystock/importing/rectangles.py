"""ICES statistical rectangles: half a degree of latitude by one of longitude."""

import re

import numpy as np
import pandas as pd

from preystock.importing.records import some
from preystock.importing.summary import Summary

_EARTH_RADIUS_KM = 6371.0072
_SOUTH = 36
# There is no I, and A has only four columns.
_WEST_EDGES = {f"A{digit}": digit - 44 for digit in range(4)} | {
    f"{letter}{digit}": 10 * at + digit - 40
    for at, letter in enumerate("BCDEFGHJKLM")
    for digit in range(10)
}
_COLUMNS = {edge: code for code, edge in _WEST_EDGES.items()}
_CODE = rf"(?!00)[0-9]{{2}}({'|'.join(_WEST_EDGES)})"


def south_west(codes: pd.Series) -> tuple[pd.Series, pd.Series]:
    """The latitude and longitude of each rectangle's corner."""
    row = codes.str[:2].astype(float)
    return _SOUTH + (row - 1) / 2, codes.str[2:].map(_WEST_EDGES).astype(float)


def area_km2(codes: pd.Series) -> pd.Series:
    """The whole rectangle's area, with any land in it."""
    south = np.radians(south_west(codes)[0])
    band = np.sin(south + np.radians(0.5)) - np.sin(south)
    return _EARTH_RADIUS_KM**2 * np.radians(1) * band


def at_position(latitude: pd.Series, longitude: pd.Series) -> pd.Series:
    """Missing outside the grid."""
    row = np.floor(2 * (latitude - _SOUTH) + 1).map({n: f"{n:02d}" for n in range(1, 100)})
    return row.astype("str") + np.floor(longitude).map(_COLUMNS).astype("str")


def repaired(
    codes: pd.Series, latitude: pd.Series, longitude: pd.Series, summary: Summary
) -> pd.Series:
    """Valid codes, restored if a spreadsheet made numbers of them, or else from the position."""
    valid = codes.where(codes.str.fullmatch(_CODE))
    damaged = codes[valid.isna()].dropna()
    restored = damaged.map({text: _from_number(text) for text in damaged.unique()}).dropna()
    summary.converted(
        "rectangles", len(restored), "from the numbers that a spreadsheet makes of codes like 46E9"
    )
    valid = valid.fillna(restored.astype("str"))
    placed = valid.fillna(at_position(latitude, longitude))
    summary.filled("rectangles", placed.count() - valid.count(), "from the haul's position")
    lost = codes[placed.isna()].dropna()
    summary.dropped("rectangles", len(lost), f"they are no codes of ICES: {some(lost)}")
    return placed


def _from_number(text: str) -> str | None:
    if re.fullmatch(r"[0-9]{1,3}(\W[0-9]{3})+", text):
        text = re.sub(r"\W", "", text)
    if not re.fullmatch(r"[0-9]{2,11}([.,]0+)?|[0-9]([.,][0-9]+)?E\+[0-9]{1,2}", text):
        return None
    digits = f"{float(text.replace(',', '.')):.0f}"
    code = f"{digits[:2]}E{len(digits) - 2}"
    return code if re.fullmatch(_CODE, code) and not digits[2:].strip("0") else None
