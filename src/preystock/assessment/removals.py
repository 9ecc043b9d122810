"""Each fleet's landings and discards as arrays over a model's years and ages."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from preystock.assessment.stock_data import StockData, pooled_counts
from preystock.dynamics import Array
from preystock.errors import InputError
from preystock.spans import spans
from preystock.tables.removals import DISCARDS, LANDINGS, PART, labelled

Warn = Callable[[str], None]
# A year without ages borrows a share from this many of the nearest years with them.
_NEAREST_YEARS = 3


@dataclass(frozen=True, eq=False)
class Removals:
    """Tonnes and thousands of the model's ages, NaN where unknown. `weight_kg` may be NaN too."""

    tonnes: Array
    thousands: Array
    weight_kg: Array
    cv: Array


def removals_by_fleet(
    data: StockData, years: range, ages: range, warn: Warn
) -> dict[str, dict[str, Removals]]:
    """Return each fleet's `landings`, its `discards`, or both, in the order of the catch table."""
    data.require_plus_group(data.catch_at_age, "catch_at_age", ages)
    catch, at_age = labelled(data.catch, data.catch_at_age)
    aged = dict(list(at_age[at_age["year"].isin(years)].groupby(PART)))
    in_years = catch["year"].isin(years)
    totals = dict(list((catch[in_years] if in_years.any() else catch).groupby(PART, sort=False)))
    for fleet, category in aged.keys() - totals.keys():
        raise InputError(
            f"catch_at_age has {category} of {data.name} by {fleet}, but catch has no total of "
            "them. Add their tonnes there, or correct the fleet or category."
        )
    found: dict[str, dict[str, Removals]] = {}
    for (fleet, category), rows in totals.items():
        what = data.name if len(totals) == 1 else f"{data.name} ({fleet}, {category})"
        by_year = rows.set_index("year").reindex(index=years, columns=["catch_t", "cv"])
        tonnes, cv = by_year.to_numpy(float).T
        _require_totals(what, tonnes, years, category == LANDINGS, warn)
        own = aged.get((fleet, category), at_age[:0])
        tonnes = tonnes * _share_of_model_ages(what, data, own, years, ages, warn)
        thousands = pooled_counts(own, "catch_thousands", years, ages)
        weight = _own_weights(own, years, ages)
        found.setdefault(str(fleet), {})[str(category)] = Removals(tonnes, thousands, weight, cv)
    return found


def _require_totals(what: str, tonnes: Array, years: range, landed: bool, warn: Warn) -> None:
    if not np.isnan(tonnes).any():
        return
    gap = f"The catch table has no row of {what} for {spans(np.asarray(years)[np.isnan(tonnes)])}."
    if landed:
        raise InputError(
            f"{gap} Add the catch (0 if there was none), or change the stock's `years`."
        )
    warn(f"{gap} The share discarded then is that of the nearest years; write 0 if there was none.")


def _own_weights(rows: pd.DataFrame, years: range, ages: range) -> Array:
    """The plus group's is the mean of its ages, by the numbers caught."""
    weight = rows.reindex(columns=["fleet_weight_kg"]).iloc[:, 0].astype(float)
    if weight.isna().all():
        return np.full((len(years), len(ages)), np.nan)
    count = (rows["catch_thousands"] + 1e-12).where(weight.notna())
    sums = rows.assign(count=count, tonnes=count * weight).dropna(subset="count")
    return pooled_counts(sums, "tonnes", years, ages) / pooled_counts(sums, "count", years, ages)


def _share_of_model_ages(
    what: str, data: StockData, rows: pd.DataFrame, years: range, ages: range, warn: Warn
) -> Array:
    """Fish below the first age are not in the model, so their weight must leave its catch."""
    young = (rows["age"] < ages[0]) & (rows["catch_thousands"] > 0)
    if not young.any():
        return np.ones(len(years))
    weight = _weights_of_rows(data, rows)
    if (unknown := young & weight.isna()).any():
        raise InputError(
            f"The biology table has no catch_weight_kg of {data.name} at age "
            f"{spans(rows['age'][unknown])}, which was caught but is below the model's first age. "
            "Add it, so that those tonnes can be taken off the catch."
        )
    tonnes = rows["catch_thousands"] * weight
    share = tonnes.mask(young, 0).groupby(rows["year"]).sum() / tonnes.groupby(rows["year"]).sum()
    filled = from_nearest_years(share.reindex(years).to_numpy(float))
    warn(
        f"Fish below age {ages[0]} are {1 - filled.mean():.1%} of the catch of {what} by weight, "
        "on average. They are taken off each year's total, so F and advice are for the older ages."
    )
    return filled


def _weights_of_rows(data: StockData, rows: pd.DataFrame) -> pd.Series:
    """A row's own weight, or the stock's in that year, or else its mean at that age or below."""
    stock = data.biology.set_index(["year", "age"])["catch_weight_kg"]
    that_year = stock.reindex(pd.MultiIndex.from_frame(rows[["year", "age"]])).set_axis(rows.index)
    usual = stock.groupby("age").mean().reindex(range(int(rows["age"].max()) + 1)).ffill()
    own = rows.reindex(columns=["fleet_weight_kg"]).iloc[:, 0].astype(float)
    return own.fillna(that_year).fillna(rows["age"].map(usual))


def from_nearest_years(values: Array) -> Array:
    """Fill each NaN of a yearly series with the mean of the nearest years that have a value."""
    known, filled = np.flatnonzero(~np.isnan(values)), values.copy()
    for gap in np.flatnonzero(np.isnan(values)) if len(known) else ():
        nearest = np.argsort(np.abs(known - gap), kind="stable")[:_NEAREST_YEARS]
        filled[gap] = values[known[nearest]].mean()
    return filled


def discarded_share(parts: dict[str, Removals], what: str, warn: Warn) -> Array:
    """Return the share of the fish caught that goes back, by year and age."""
    discards = parts[DISCARDS]
    if (landings := parts.get(LANDINGS)) is None:
        return np.ones(discards.thousands.shape)
    thrown, kept = (
        np.where(part.tonnes[:, None] == 0, 0.0, part.thousands) for part in (discards, landings)
    )
    with np.errstate(invalid="ignore"):
        share = thrown / (thrown + kept)
        by_weight = from_nearest_years(discards.tonnes / (discards.tonnes + landings.tonnes))
    # A year that discarded nothing says nothing of the ages discarded in the years that did.
    none = discards.tonnes == 0
    share[none] = np.nan
    if (discards.tonnes > 0).any() and np.isnan(share).all():
        warn(
            f"No year has the ages of both the landings and the discards of {what}, so every age "
            "is discarded alike. Discards are usually the young: add their ages to catch_at_age."
        )
    share = np.column_stack([from_nearest_years(column) for column in share.T])
    share = np.where(np.isnan(share), np.nan_to_num(by_weight)[:, None], share)
    return np.where(none[:, None], 0.0, share)
