"""The diet tables, from samples of one or more stomachs and the prey items in them.

`samples` has a `name`, the `_FACTS`, a `submitter`, and counts of `fed`, `regurgitated` and `empty`
stomachs. Samples with the same `pool` are alike enough to stand in for each other's regurgitated
fish. `items` has its `sample`'s position, and `prey`, `group`, `grams`, `count` and `length_cm`.
"""

import numpy as np
import pandas as pd

from preystock.errors import InputError
from preystock.importing import units
from preystock.importing.records import some
from preystock.importing.summary import Summary

MAX_ROWS = 20_000_000
UNIDENTIFIED = "UNIDENTIFIED"
_FACTS = [
    *("tow", "year", "season", "stratum", "bottom_temp_c", "number_at_length"),
    *("predator", "predator_length_cm", "predator_weight_g", "predator_sex"),
]


def diet_tables(
    samples: pd.DataFrame, items: pd.DataFrame, summary: Summary
) -> dict[str, pd.DataFrame]:
    """`stomachs`, with a stomach for each fish, `prey_lengths` and `prey_groups`."""
    samples = samples.reindex(columns=samples.columns.union(_FACTS))
    of_fed = items["sample"].map(samples["fed"]) > 0
    why = "their sample has only regurgitated or empty stomachs, or skeletal remains"
    summary.dropped("prey records", (~of_fed & (items["grams"] > 0)).sum(), why)
    items = items[of_fed]
    summary.kept("prey records", len(items), f"{items['grams'].sum() / 1000:,.1f} kg in all")
    summary.filled("prey weights", items["grams"].isna().sum(), "0 g, as none was recorded")
    _warn_of_units(samples, items, summary)
    tables = {
        "stomachs": _stomachs(samples, items, summary),
        "prey_lengths": _prey_lengths(samples, items, summary),
        "prey_groups": items.groupby("prey", as_index=False)[["group"]].first(),
    }
    if tables["stomachs"].empty:
        raise InputError(f"{some(samples['file'])}: it has no stomach that was not regurgitated.")
    return {name: table for name, table in tables.items() if len(table)}


def fullness(samples: pd.DataFrame, items: pd.DataFrame) -> pd.Series:
    """The median meal of each sample's submitter, over the usual weight of such a fish."""
    meal = items.groupby("sample")["grams"].sum().reindex(samples.index) / samples["fed"]
    share = meal.where(samples["fed"] > 0) / units.usual_grams(samples["predator_length_cm"])
    return share.where(share > 0).groupby(samples["submitter"]).transform("median")


def _warn_of_units(samples: pd.DataFrame, items: pd.DataFrame, summary: Summary) -> None:
    owner = samples.loc[items["sample"]].set_axis(items.index)
    size = (items["length_cm"] / owner["predator_length_cm"]).groupby(owner["submitter"]).median()
    full = fullness(samples, items).groupby(samples["submitter"]).first()
    suspects = {
        "meals weigh over half as much as the predator": full > 0.5,
        "meals weigh under 1/20,000 of the predator": full < 5e-5,
        "prey are longer than the predator": size > 1,
    }
    for sign, found in suspects.items():
        if found.any():
            summary.warn(f"In {some(found.index[found])}, most {sign}. Check their units.")


def _stomachs(samples: pd.DataFrame, items: pd.DataFrame, summary: Summary) -> pd.DataFrame:
    fed_in_pool = samples.groupby("pool")["fed"].transform("sum")
    stood_in = samples["regurgitated"].where(fed_in_pool > 0, 0)
    why = "no stomach with food in their sample can stand in for them"
    summary.dropped("regurgitated stomachs", (samples["regurgitated"] - stood_in).sum(), why)
    summary.filled("regurgitated stomachs", stood_in.sum(), "the mean meal of their sample")
    summary.kept("stomachs with food", samples["fed"].sum())
    summary.kept("empty stomachs", samples["empty"].sum())
    pooled = samples["fed"][samples["fed"] > 1]
    why = f"into {pooled.sum():,.0f} stomachs, each with its sample's mean meal"
    summary.converted("pooled samples", len(pooled), why)

    meals = items.groupby(["sample", "prey"], as_index=False)[["grams"]].sum()
    pools = meals.assign(pool=meals["sample"].map(samples["pool"]))
    pools = pools.groupby(["pool", "prey"], as_index=False)[["grams"]].sum()
    each = samples[["pool"]].assign(sample=samples.index)
    fed = each.assign(copies=samples["fed"], before=0, among=samples["fed"])
    regurgitated = each.assign(copies=stood_in, before=samples["fed"], among=fed_in_pool)
    parts = [
        fed.merge(meals, "left", "sample"),
        regurgitated[stood_in > 0].merge(pools, "left", "pool"),
        each.assign(copies=samples["empty"], before=samples["fed"] + stood_in, among=np.nan),
    ]
    rows = _repeated(pd.concat(parts, ignore_index=True), samples, "stomachs")
    rows["fish"] = (rows["before"] + rows.groupby(level=0).cumcount() + 1).astype(int)
    rows = rows.sort_values(["sample", "fish", "prey"], ignore_index=True)
    facts = samples.loc[rows["sample"]].set_axis(rows.index)
    alone = facts[["fed", "regurgitated", "empty"]].sum(axis=1) == 1
    return facts[_FACTS].assign(
        stomach=facts["name"].where(alone, facts["name"] + "_" + rows["fish"].astype("str")),
        pooled_stomachs=rows["among"].where(rows["among"] > 1),
        prey=rows["prey"].fillna("EMPTY"),
        prey_weight_g=(rows["grams"] / rows["among"]).fillna(0),
    )


def _prey_lengths(samples: pd.DataFrame, items: pd.DataFrame, summary: Summary) -> pd.DataFrame:
    measured = items[items["length_cm"] > 0]
    rows = _repeated(measured.assign(copies=measured["count"].fillna(1).round()), samples, "prey")
    summary.kept("prey lengths", len(rows), "one for each item counted")
    facts = ["year", "season", "predator", "predator_length_cm", "tow"]
    owners = samples.loc[rows["sample"], facts].reset_index(drop=True)
    return owners.assign(prey=rows["prey"].array, prey_length_cm=rows["length_cm"].array)


def _repeated(rows: pd.DataFrame, samples: pd.DataFrame, what: str) -> pd.DataFrame:
    if (total := rows["copies"].sum()) > MAX_ROWS:
        worst = samples.loc[rows.loc[rows["copies"].idxmax(), "sample"]]
        raise InputError(
            f"{worst['file']}: its counts of {what} would make {total:,.0f} rows, over the limit "
            f"of {MAX_ROWS:,}. Check the largest, whose sample is in row {worst['row']}."
        )
    return rows.loc[rows.index.repeat(rows["copies"].astype(int))]
