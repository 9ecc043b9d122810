"""SAM's catch at age as the `catch` and `catch_at_age` tables. SAM itself has no total catch."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from preystock.assessment.removals import from_nearest_years
from preystock.dynamics import Array
from preystock.errors import InputError
from preystock.importing.sam_files import SamFiles
from preystock.importing.stock_tables import by_age
from preystock.importing.summary import Summary
from preystock.spans import spans


@dataclass(frozen=True)
class Caught:
    """The two tables, the years that they cover, and the mean weight in the whole catch."""

    totals: pd.DataFrame
    at_age: pd.DataFrame
    years: range
    weight_kg: Array


def catch_tables(files: SamFiles, summary: Summary, *, discards: bool) -> Caught:
    """Each total is the sum of numbers times weights."""
    years = _years_with_catch(files, summary)
    parts = [p for fleet in files.fleets for p in _parts(files, fleet, years, discards, summary)]
    totals, at_age, sums = [], [], np.zeros((3, len(years), len(files.ages)))
    for labels, numbers, weight in parts:
        what = " ".join(labels.values()) or "catch"
        aged = ~np.isnan(numbers).any(axis=1)
        filled = np.nan_to_num(_filled(numbers))
        why = (
            f"an age is missing in {spans(np.array(years)[~aged])}, so the total takes it from the "
            "nearest years and that year's ages are left out"
        )
        summary.filled(f"yearly totals of {what}", (~aged).sum(), why)
        weight = _weights_of_the_caught(weight, filled, what, files, summary)
        totals.append(
            pd.DataFrame({"year": years, "catch_t": (filled * weight).sum(axis=1), **labels})
        )
        own = {"fleet_weight_kg": np.where(weight > 0, weight, np.nan)} if len(parts) > 1 else {}
        rows = by_age(years, files.ages, catch_thousands=numbers, **labels, **own)
        at_age.append(rows[np.repeat(aged, len(files.ages))])
        sums += [filled * weight, filled, weight / len(parts)]
    summary.kept("years of catch", len(years), f"{spans(years)}, with ages {spans(files.ages)}")
    summary.converted("totals", len(years) * len(parts), "numbers times weights, as tonnes")
    mean = np.divide(sums[0], sums[1], out=sums[2], where=sums[1] > 0)
    return Caught(pd.concat(totals), pd.concat(at_age), years, mean)


def _years_with_catch(files: SamFiles, summary: Summary) -> range:
    numbers = np.array([files.table("catch", files.years, fleet) for fleet in files.fleets])
    known = np.array(files.years)[np.isfinite(numbers).any(axis=2).all(axis=0)]
    if len(known) < 2 or len(files.ages) < 2:
        raise InputError(f"{files.place}: the catch needs at least two years and two ages.")
    years = range(int(known[0]), int(known[-1]) + 1)
    given = {year for fleet in files.fleets for year in files.data["catch", fleet].table.years}
    lost = given - set(years)
    summary.dropped("years of catch", len(lost), f"not every fleet has numbers for {spans(lost)}")
    return years


def _parts(
    files: SamFiles, fleet: str, years: range, discards: bool, summary: Summary
) -> Iterator[tuple[dict[str, str], Array, Array]]:
    """The labels, thousands and kg of a fleet's catch, or of its landings and its discards."""
    labels = {"fleet": fleet} if fleet else {}
    numbers, weight = (files.table(role, years, fleet) for role in ("catch", "catch_weight"))
    # A fleet's file may leave out ages that it never takes.
    numbers[:, [age not in files.data["catch", fleet].table.ages for age in files.ages]] = 0
    landed = files.table("landed_share", years, fleet)
    thrown = (landed < 1) & (numbers > 0)
    if not (discards and thrown.any()):
        why = "they stay in the catch, as SAM fits it; --discards sets them apart"
        summary.kept("numbers with discards", thrown.sum(), why)
        if discards:
            summary.warn(f"There are no discards of {fleet or 'the fishery'} to set apart.")
        yield labels, numbers, weight
        return
    if (landed > 1.001).any():
        raise InputError(
            f"{files.place}: the share landed reaches {np.nanmax(landed):g}. Give it as a "
            "proportion, from 0 to 1."
        )
    why = "from the nearest years, or else 1"
    summary.filled("shares landed", (np.isnan(landed) & (numbers > 0)).sum(), why)
    landed = np.nan_to_num(_filled(landed), nan=1.0).clip(max=1)
    summary.converted("numbers caught", thrown.sum(), "to landings and dead discards, by lf")
    for category, share, role in (
        ("landings", landed, "landed_weight"),
        ("discards", 1 - landed, "discard_weight"),
    ):
        own = files.table(role, years, fleet)
        yield labels | {"catch_category": category}, numbers * share, np.where(own > 0, own, weight)


def _weights_of_the_caught(
    weight: Array, numbers: Array, what: str, files: SamFiles, summary: Summary
) -> Array:
    unknown = np.isnan(weight) | ((weight == 0) & (numbers > 0))
    filled = np.where(unknown, _filled(np.where(weight > 0, weight, np.nan)), weight)
    needed = unknown & (numbers > 0)
    if (never := (needed & np.isnan(filled)).any(axis=0)).any():
        raise InputError(
            f"{files.place}: the {what} has no weight in any year at age "
            f"{spans(np.array(files.ages)[never])}. Add it to the file of catch weights."
        )
    summary.filled(f"weights of the {what}", needed.sum(), "missing or 0; from the nearest years")
    return np.nan_to_num(filled)


def _filled(values: Array) -> Array:
    return np.column_stack([from_nearest_years(column) for column in values.T])
