"""Telling a slip of units from nature's own spread, and a gap from a series' own ends."""

from collections.abc import Iterable
from itertools import product

import pandas as pd

from preystock.spans import spans
from preystock.tables.problems import listed


def far_from(values: pd.Series, usual: "pd.Series | float", factor: float) -> pd.Series:
    """Whether each positive value is more than `factor` times above or below its usual one."""
    ratio = values.where(values > 0) / usual
    return (ratio > factor) | (ratio < 1 / factor)


def median_by(values: pd.Series, *keys: pd.Series) -> pd.Series:
    """The median of the positive values in each row's group."""
    return values.where(values > 0).groupby(list(keys), dropna=False).transform("median")


def years_skipped(years: Iterable[int], within: tuple[int, int]) -> list[int]:
    """The years of `within` that a series lacks between its own first and last."""
    own = set(map(int, years))
    if not own:
        return []
    first, last = max(min(own), within[0]), min(max(own), within[1])
    return [year for year in range(first, last + 1) if year not in own]


def ages_skipped(rows: pd.DataFrame) -> str:
    """In words, the ages that some years of a series have and others lack; empty if none."""
    cells = set(zip(rows["year"], rows["age"], strict=True))
    gaps = set(product(rows["year"].unique(), rows["age"].unique())) - cells
    if not gaps:
        return ""
    years, ages = zip(*gaps, strict=True)
    return f"age {spans(ages)} in {spans(years)}"


def some(phrases: list[str]) -> str:
    """The first few of several phrases that may hold commas."""
    return "; ".join(phrases[:3]) + (f"; and {len(phrases) - 3} more" if len(phrases) > 3 else "")


def surveys(rows: pd.DataFrame) -> str:
    """The `season` and `year` of some rows in words: `spring 1990–1992, autumn 1991`."""
    by_season = rows.groupby("season", sort=False)["year"]
    return listed([f"{season} {spans(years)}" for season, years in by_season])
