"""The `catch` and `catch_at_age` tables, by fleet and category or as one series of deaths."""

import pandas as pd

from preystock.errors import InputError

FISHERY = "fishery"
LANDINGS, DISCARDS = "landings", "discards"
PART = ["fleet", "catch_category"]


def labelled(catch: pd.DataFrame, at_age: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """One stock's rows with every fleet and category named. A lone fleet is the `fishery`."""
    catch, at_age = _with_parts(catch), _with_parts(at_age)
    lone = not catch.duplicated(["year", "catch_category"]).any() and at_age["fleet"].isna().all()
    if lone or pd.concat([catch["fleet"], at_age["fleet"]]).nunique(dropna=False) == 1:
        return catch.assign(fleet=FISHERY), at_age.assign(fleet=FISHERY)
    for table, rows in (("catch", catch), ("catch_at_age", at_age)):
        if rows["fleet"].isna().any():
            row = rows[rows["fleet"].isna()].iloc[0]
            raise InputError(
                f"{table}, column fleet: it is blank in {row['year']}, but other rows of the stock "
                "name their fleet. Name the fleet in every row of catch and catch_at_age."
            )
    return catch, at_age


def _with_parts(rows: pd.DataFrame) -> pd.DataFrame:
    parts = rows.reindex(columns=PART).astype(object)
    category = parts["catch_category"].where(parts["catch_category"].notna(), LANDINGS)
    return rows.assign(fleet=parts["fleet"], catch_category=category)


def discard_mortality(catch: pd.DataFrame) -> dict[str, float]:
    """The share of each fleet's discards that die, from `labelled` rows; blank is all of them."""
    discarding = catch.loc[catch["catch_category"] == DISCARDS, "fleet"]
    rows = catch[catch["fleet"].isin(discarding)].reindex(columns=["fleet", "discard_mortality"])
    found = {}
    for fleet, shares in rows.groupby("fleet")["discard_mortality"]:
        if shares.nunique() > 1:
            raise InputError(
                f"catch, column discard_mortality: {fleet} has values from {shares.min():g} to "
                f"{shares.max():g}. Give a fleet one value, or enter only its dead discards."
            )
        found[str(fleet)] = float(shares.max()) if shares.notna().any() else 1.0
    return found


def dead_catch(catch: pd.DataFrame) -> pd.DataFrame:
    """One stock's landings and dead discards, summed over fleets: `year` and `catch_t`.

    A year that one of the series lacks has no row.
    """
    if _is_plain(catch):
        return catch
    parts = labelled(catch, catch)[0]
    parts = parts[parts["year"].map(parts["year"].value_counts()) == parts.groupby(PART).ngroups]
    return _summed(parts, "catch_t", ["year"], discard_mortality(parts))


def dead_at_age(catch: pd.DataFrame, at_age: pd.DataFrame) -> pd.DataFrame:
    """The same for numbers at age. A year in which any catch was not aged has no rows."""
    if _is_plain(catch) and _is_plain(at_age):
        return at_age
    catch, at_age = labelled(catch, at_age)
    aged = at_age[["year", *PART]].drop_duplicates()
    taken = catch[catch["catch_t"] > 0].merge(aged, "left", ["year", *PART], indicator=True)
    whole = ~at_age["year"].isin(taken.loc[taken["_merge"] == "left_only", "year"])
    return _summed(at_age[whole], "catch_thousands", ["year", "age"], discard_mortality(catch))


def _is_plain(rows: pd.DataFrame) -> bool:
    return bool(rows.reindex(columns=PART).isna().all(axis=None))


def _summed(
    rows: pd.DataFrame, column: str, by: list[str], mortality: dict[str, float]
) -> pd.DataFrame:
    dies = rows["fleet"].map(mortality).where(rows["catch_category"] == DISCARDS).fillna(1.0)
    keys = [name for name in ("stock", *by) if name in rows]
    return (rows[column] * dies).groupby([rows[key] for key in keys]).sum().reset_index(name=column)
