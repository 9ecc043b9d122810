"""An export of the ICES stomach database, whose submitters differ in their units and codes."""

import argparse
from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd

from preystock.importing import rectangles, stomachs, taxa, units
from preystock.importing.ices_stomachs.export import read_export
from preystock.importing.records import joined, quarters, refuse, some, tow_names
from preystock.importing.summary import Imported, Summary

_GRAMS = {"g": 1.0, "mg": 0.001, "kg": 1000.0}
_CM = {"mm": 0.1, "cm": 1.0}
_NOT_COUNTED = 9999
_TELLING_FISH = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--drop-unrecorded",
        action="store_true",
        help="leave out fish that have no prey record and are not marked as empty",
    )


def read(paths: Sequence[Path], *, drop_unrecorded: bool = False) -> Imported:
    """The diet tables. A pooled sample becomes a stomach for each of its fish."""
    summary = Summary()
    prey, predators, hauls, uploads = read_export(paths)
    samples = predators.merge(_hauls(hauls, uploads, summary), "left", "haul_id")
    summary.kept(f"predator records from {samples['tow'].nunique():,} hauls", len(samples))
    prey["sample"] = pd.Index(samples["name"]).get_indexer(prey["name"])
    items = _items(prey.join(samples[["submitter", "country"]], on="sample"), summary)
    samples = _counted(_sized(samples, summary), items, summary)

    unrecorded = samples["blank_empty"] & ~samples["name"].isin(prey["name"])
    if drop_unrecorded:
        why = "they have no prey record and are not marked as empty"
        summary.dropped("stomachs", samples.loc[unrecorded, "empty"].sum(), why)
        samples.loc[unrecorded, "empty"] = 0
    else:
        _warn_of_unrecorded(samples, unrecorded & (samples["empty"] > 0), summary)
    return Imported(stomachs.diet_tables(samples, items, summary), summary)


def _hauls(hauls: pd.DataFrame, uploads: pd.DataFrame, summary: Summary) -> pd.DataFrame:
    hauls = hauls.merge(uploads[["upload", "country"]], on="upload").sort_values("haul_id")
    hauls["season"] = quarters((hauls["month"] + 2) // 3)
    return hauls[["haul_id", "year", "season", "country"]].assign(
        tow=tow_names(hauls),
        stratum=rectangles.repaired(
            hauls["rectangle"], hauls["latitude"], hauls["longitude"], summary
        ),
        submitter=joined(hauls, ("country", "upload")),
    )


def _sized(samples: pd.DataFrame, summary: Summary) -> pd.DataFrame:
    length, weight = (samples[name].where(samples[name] > 0) for name in ("length", "weight"))
    submitter = samples["submitter"]
    to_cm, to_grams = units.factors(submitter, length, weight / units.usual_grams(length))
    units.report(summary, "predator", submitter, to_cm, to_grams.where(weight.notna(), 1))
    return samples.assign(
        pool=samples.index,
        predator=taxa.species_names(samples["aphia"]),
        predator_length_cm=length * to_cm,
        predator_weight_g=weight * to_grams,
    )


def _counted(samples: pd.DataFrame, items: pd.DataFrame, summary: Summary) -> pd.DataFrame:
    """Divide each record's fish into `fed`, `regurgitated` and `empty`."""
    submitter, number = samples["submitter"], samples["number"].fillna(1).clip(lower=1)
    single = (number > 1) & (samples["weight"] > 0)
    why = f"to one fish, as they have one fish's weight, in {some(submitter[single])}"
    summary.converted("records with a Number above 1", single.sum(), why)
    number = number.mask(single, 1)

    code = samples["regurgitated"]
    by_upload = pd.DataFrame({"coded": code.isin((1, 2)) & (number == 1), "code": code})
    whole = by_upload.groupby(submitter).transform
    many = submitter.map(submitter.value_counts()) >= _TELLING_FISH
    older = whole("min")["coded"] & ((whole("max")["code"] == 2) | many)
    why = f"from the older code, in which 1 is intact and 2 is not, in {some(submitter[older])}"
    summary.converted("Regurgitated values", older.sum(), why)
    regurgitated = (code - older).fillna(0).clip(upper=number)

    rest = number - regurgitated
    has_food = samples.index.isin(items.loc[items["grams"] > 0, "sample"])
    has_prey = samples.index.isin(items["sample"])
    fed = (rest - samples["empty"].fillna(0)).clip(lower=0).where(has_prey, 0)
    denied = has_food & (fed == 0) & (rest > 0)
    summary.converted("records marked as empty", denied.sum(), "to fed, as they hold weighed prey")
    fed = fed.mask(denied, 1)
    return samples.assign(
        fed=fed, regurgitated=regurgitated, empty=rest - fed, blank_empty=samples["empty"].isna()
    )


def _warn_of_unrecorded(samples: pd.DataFrame, unrecorded: pd.Series, summary: Summary) -> None:
    why = "as empty: they have no prey record, and StomachEmpty is blank"
    summary.filled("stomachs", samples.loc[unrecorded, "empty"].sum(), why)
    uploads = unrecorded.groupby(samples["submitter"]).agg(["mean", "sum"])
    if len(odd := uploads[(uploads["mean"] > 0.7) & (uploads["sum"] >= _TELLING_FISH)]):
        summary.warn(
            f"In {some(odd.index)}, most fish have no prey record and are not marked as empty "
            f"({odd['sum'].sum():,} fish). If they were never opened, meals are far too small: "
            "add --drop-unrecorded."
        )


def _items(prey: pd.DataFrame, summary: Summary) -> pd.DataFrame:
    same = ["name", "sequence", "aphia", "digestion", "count", "weight", "length"]
    copies = prey["sequence"].notna() & prey.duplicated(same)
    summary.dropped("prey records", copies.sum(), "they repeat another, even in PreySequence")
    no_food = ~copies & prey["aphia"].isna() & ~(prey["weight"] > 0)
    why = "they have no species and no weight, as for stones, litter and empty stomachs"
    summary.dropped("prey records", no_food.sum(), why)
    prey = prey[~copies & ~no_food]
    raising = prey["raising"].where(prey["raising"] > 1)
    summary.converted("prey records", raising.count(), "raised by their SubFactor")
    names = taxa.prey_names(prey["aphia"]).fillna(stomachs.UNIDENTIFIED)
    unlisted = names[names.str.startswith("APHIA_")]
    summary.kept("prey records of an unlisted AphiaID", len(unlisted), f"as {some(unlisted)}")
    return prey[["sample"]].assign(
        prey=names,
        group=taxa.prey_groups(names),
        grams=_in_unit(prey, "weight", _GRAMS, summary) * raising.fillna(1),
        count=prey["count"].mask(prey["count"] == _NOT_COUNTED),
        length_cm=_in_unit(prey, "length", _CM, summary),
    )


def _in_unit(
    prey: pd.DataFrame, what: str, factors: Mapping[str, float], summary: Summary
) -> pd.Series:
    """A blank unit is the one that the upload or its country states, or else the first listed."""
    measured = prey[what].notna()
    stated = prey[f"{what}_unit"].where(measured)
    unknown = stated.notna() & ~stated.isin(factors)
    found = some(map(repr, stated[unknown]))
    refuse(prey[unknown], f"the unit of {what} is {found}, but must be {' or '.join(factors)}.")
    unit = stated
    for owner in ("submitter", "country"):
        usual = stated.dropna().groupby(prey[owner]).agg(lambda own: own.mode().iloc[0])
        unit = unit.fillna(prey[owner].map(usual.to_dict()).astype("str"))
    unit = unit.fillna(next(iter(factors)))
    why = f"as the submitter's other records state, or else {next(iter(factors))}"
    summary.filled(f"units of prey {what}", (measured & stated.isna()).sum(), why)
    for name in (name for name, factor in factors.items() if factor != 1):
        by = prey.loc[measured & (unit == name), "country"]
        summary.converted(f"prey {what}s", len(by), f"from {name}, in {some(by)}")
    return prey[what] * unit.map(factors).astype(float)
