"""Values of a stock that cannot be what their file means, and results that will be blank."""

from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np

from preystock.dynamics import Array
from preystock.formats.lowestoft.names import MEANINGS
from preystock.spans import spans
from preystock.vpa.stock import Stock

_SHARE = "It should be a proportion, not a percentage or a month."
_HIGHEST = {
    "maturity": (1.001, _SHARE),
    "f_before": (1.001, _SHARE),
    "m_before": (1.001, _SHARE),
    "m": (4.99, "It should be a rate per year, not a percentage."),
}
_UNIT_SLIP = 100


def doubts(stock: Stock, files: Mapping[str, Path], place: Path) -> Iterator[str]:
    """Each is used as it was written, as other programs would."""
    years = np.array(stock.years)
    for role, (highest, remedy) in _HIGHEST.items():
        if (values := getattr(stock, role)) is not None and (high := values > highest).any():
            yield (
                f"{files[role]}: {MEANINGS[role]} reaches {np.nanmax(values):g} in "
                f"{spans(years[high.any(axis=1)])}. {remedy}"
            )
    for role in ("m", "maturity", "stock_weight", "catch_weight"):
        if (values := getattr(stock, role)) is not None and (none := ~values.any(axis=1)).any():
            yield f"{files[role]}: every age is 0 in {spans(years[none])}. If unknown, fill it in."
    needed = {"catch_weight": stock.catch, "stock_weight": stock.maturity}
    for role, counted in needed.items():
        if (values := getattr(stock, role)) is None or counted is None:
            continue
        unweighed = ((values == 0) & (counted > 0) & (stock.catch > 0)).any(axis=1)
        if (unweighed := unweighed & values.any(axis=1)).any():
            yield f"{files[role]}: fish that were caught weigh 0 in {spans(years[unweighed])}."
    yield from _units(stock, files)
    for role in ("stock_weight", "maturity"):
        if getattr(stock, role) is None and role not in files:
            yield f"{place}: no file of {MEANINGS[role]} was found, so SSB is left blank."


def _units(stock: Stock, files: Mapping[str, Path]) -> Iterator[str]:
    levels = {}
    for role in ("catch", "catch_weight", "stock_weight"):
        if (values := getattr(stock, role)) is None or not (values > 0).any():
            continue
        level: Array = np.where(values > 0, values, 0).max(axis=1)
        levels[role] = usual = np.median(level[level > 0])
        # A fishery can dwindle to nothing, but it does not grow so.
        low = (level > 0) & (level < usual / _UNIT_SLIP) & (role != "catch")
        if (odd := low | (level > 3 * _UNIT_SLIP * usual)).any():
            years = spans(np.array(stock.years)[odd])
            yield f"{files[role]}: {years} is far from the other years, as if in another unit."
    ratio = levels.get("stock_weight", np.nan) / levels.get("catch_weight", np.nan)
    if ratio > _UNIT_SLIP or ratio < 1 / _UNIT_SLIP:
        yield (
            f"{files['stock_weight']}: its weights are {ratio:,.2g} times those of "
            f"{files['catch_weight'].name}, so one is in another unit. Both should be in kg."
        )
