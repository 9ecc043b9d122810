"""What each valid haul caught: numbers at length, and numbers and weights by species."""

import pandas as pd

from preystock.errors import InputError
from preystock.importing import taxa, units
from preystock.importing.datras.exchange import HAUL_KEY, Exchange
from preystock.importing.records import joined, some
from preystock.importing.summary import Summary

_CATCH = ["tow", "species"]
_INVALID = 0
# Weights are whole numbers, so the smallest say little about their unit.
_TELLING_WEIGHT = 5
_CREDIBLE_FACTOR = 5


def catch_tables(
    exchange: Exchange, hauls: pd.DataFrame, summary: Summary, *, unmeasured: bool
) -> tuple[dict[str, pd.DataFrame], pd.Series]:
    """`survey_catch` and `survey_lengths`, and each species' weight over `usual_grams`."""
    rows = _raised(_of_valid_hauls(exchange, hauls, summary), summary)
    rows, catches = _catches(rows, summary, unmeasured)
    catches = catches.assign(submitter=catches["tow"].map(_submitters(hauls)))
    to_cm, grams, condition = _weights(catches, summary)
    survey_catch = catches[[*_CATCH, "number"]].assign(weight_kg=grams / 1000)
    rows["length_cm"] *= rows["tow"].map(to_cm.groupby(catches["tow"]).first())
    lengths = rows[rows["number"] > 0].groupby([*_CATCH, "length_cm"], as_index=False)["number"]
    survey_lengths = pd.DataFrame(lengths.sum())
    summary.kept(f"catches of {catches['species'].nunique()} species", len(catches))
    summary.kept("numbers at length", len(survey_lengths), "sexes and categories are summed")
    if bare := len(hauls) - catches["tow"].nunique():
        summary.warn(f"{bare} valid hauls have no catch records, and count as empty.")
    return {"survey_catch": survey_catch, "survey_lengths": survey_lengths}, condition


def _submitters(hauls: pd.DataFrame) -> pd.Series:
    return joined(hauls, ("country", "ship", "year", "season")).set_axis(hauls["tow"])


def _of_valid_hauls(exchange: Exchange, hauls: pd.DataFrame, summary: Summary) -> pd.DataFrame:
    every = exchange.hauls[HAUL_KEY].merge(
        hauls[[*HAUL_KEY, "tow", "minutes", "data_type"]], "left"
    )
    rows = exchange.lengths.merge(every.assign(has_haul=True), "left", HAUL_KEY)
    orphans = rows[rows["has_haul"].isna()]
    if len(orphans):
        summary.dropped("HL records", len(orphans), "their haul has no HH record")
        first = orphans.iloc[0]
        summary.warn(f"{first['file']}, row {first['row']}: the first HL record without its haul.")
    unused = rows["tow"].isna()
    summary.dropped("HL records", unused.sum() - len(orphans), "their haul was dropped")
    summary.dropped("HL records", (~unused & rows["species"].isna()).sum(), "they name no species")
    rows = rows.dropna(subset=_CATCH).drop(columns=[*HAUL_KEY, "file", "has_haul"])
    if rows.empty:
        raise InputError(
            f"{some(exchange.lengths['file'])}: no HL record belongs to a valid haul. "
            "Give the HH and HL records of the same survey, years and quarters."
        )
    return rows


def _raised(rows: pd.DataFrame, summary: Summary) -> pd.DataFrame:
    """Add the `number` caught, and the `share` of the recorded amounts that the haul caught."""
    per_hour, counted = rows["data_type"] == "C", rows["at_length"] > 0
    share = (rows["minutes"] / 60).where(per_hour, 1.0)
    raising = rows["raising"].where(rows["raising"] > 0)
    summary.converted("HL records", per_hour.sum(), "from per hour to per haul (DataType C)")
    summary.converted(
        "HL records",
        (counted & (raising != 1) & raising.notna()).sum(),
        "raised by their SubFactor",
    )
    summary.filled("subsampling factors", (counted & raising.isna()).sum(), "1")
    invalid = rows["species_validity"] == _INVALID
    why = "their SpecVal is 0, invalid, so the catch is blank unless it has valid records too"
    summary.dropped("HL records", invalid.sum(), why)
    number = rows["at_length"] * raising.fillna(1) * share
    amounts = rows[["total", "weight"]].assign(number=number)
    return rows.assign(
        **amounts.where(amounts > 0).mask(invalid, axis=0), share=share, invalid=invalid
    )


def _catches(
    rows: pd.DataFrame, summary: Summary, unmeasured: bool
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The records that tell of a catch, and a row for each haul and species."""
    telling = rows["invalid"] | rows[["number", "total", "weight"]].notna().any(axis=1)
    summary.dropped("HL records", (~telling).sum(), "they hold no number and no weight")
    rows = rows[telling]
    rows = rows.assign(
        catch=rows.groupby(_CATCH).ngroup(),
        usual=rows["number"] * units.usual_grams(rows["length_cm"]),
        sized=rows["number"].where(rows["length_cm"].notna()),
    )
    by_catch = rows.groupby("catch")
    catches = by_catch[[*_CATCH, "aphia", "share"]].first()
    catches = catches.join(by_catch[["number", "usual", "sized"]].sum(min_count=1))
    # A category's weight is repeated in each of its rows, and by some submitters in each category.
    weighed = rows.drop_duplicates(["catch", "weight"]).groupby("catch")["weight"]
    catches = catches.assign(weight=weighed.sum(min_count=1), length=by_catch["length_cm"].median())

    category = ["catch", "sex", "category"]
    measured = rows.groupby(category, dropna=False)["number"].transform("count") > 0
    only_counted = rows[~measured & rows["total"].notna()].drop_duplicates(category)
    counts = (only_counted["total"] * only_counted["share"]).groupby(only_counted["catch"]).sum()
    catches["usual"] = catches["usual"].where(catches["sized"] == catches["number"])
    catches.loc[counts.index, "usual"] = float("nan")
    if unmeasured:
        catches["number"] = catches["number"].add(counts, fill_value=0)
        summary.kept("counts of fish that were not measured", len(counts), "from TotalNo")
    else:
        why = "the number is blank if none was measured; --unmeasured keeps them"
        summary.dropped("counts of fish that were not measured", len(counts), why)
    lengthless = (rows["number"].notna() & rows["length_cm"].isna()).sum()
    summary.kept("HL records without a length or its code", lengthless, "in survey_catch only")
    return rows, catches


def _weights(catches: pd.DataFrame, summary: Summary) -> tuple[pd.Series, pd.Series, pd.Series]:
    """Each catch's factor to cm and its grams, and each species' usual condition."""
    recorded, submitter = catches["weight"], catches["submitter"]
    fish, telling = taxa.is_fish(catches["aphia"]), recorded >= _TELLING_WEIGHT
    ratio = (recorded * catches["share"] / catches["usual"]).where(telling)
    to_cm, to_grams = units.factors(submitter, catches["length"].where(fish), ratio.where(fish))
    units.report(summary, "catch", submitter, to_cm, to_grams.where(recorded.notna(), 1))
    grams, usual = recorded * to_grams * catches["share"], catches["usual"] * to_cm**3

    condition = (grams / usual).where(telling).groupby(catches["species"]).median().dropna()
    expected = usual * catches["species"].map(condition)
    factor = grams / expected
    far = (factor > _CREDIBLE_FACTOR) | (factor < 1 / _CREDIBLE_FACTOR)
    # Either the weight or the lengths may be wrong, so neither replaces the other.
    doubtful = far & ((grams - expected).abs() > to_grams)
    why = f"they differ over {_CREDIBLE_FACTOR}-fold from what the lengths imply, and are blank"
    summary.dropped("catch weights", doubtful.sum(), why)
    filled = grams.fillna(expected)
    why = "from the lengths, with the species' median weight at length in the weighed catches"
    summary.filled("catch weights", filled.count() - grams.count(), why)
    return to_cm, filled.mask(doubtful), condition
