"""The exchange format of the R package FishStomachs: a row for each sample and prey item."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from preystock.errors import InputError
from preystock.importing import rectangles, stomachs, taxa, units
from preystock.importing.archives import opened
from preystock.importing.records import (
    STATION,
    Field,
    is_document,
    joined,
    quarters,
    records,
    refuse,
    sheet_of,
    some,
    tow_names,
)
from preystock.importing.summary import Imported, Summary
from preystock.tables.columns import Kind

_SAMPLE = (
    Field("sample_id", "sample_id sample_number", Kind.CODE, filled=True),
    Field("fish_id", "fish_id SampleNo(FishID) StomachID", Kind.CODE, needed=True),
    Field("country", "country", Kind.UPPER, needed=True),
    Field("ship", "ship", Kind.CODE, needed=True),
    STATION,
    Field("haul", "haul", Kind.CODE, needed=True),
    Field("year", "year", Kind.INTEGER, filled=True, low=1800, high=2200),
    Field("quarter", "quarter", Kind.INTEGER, filled=True, low=1, high=4),
    Field("month", "month", Kind.INTEGER),
    Field("day", "day", Kind.INTEGER),
    Field("rectangle", "rectangle ICES_StatRec Square", Kind.UPPER),
    Field("latitude", "lat Latitude"),
    Field("longitude", "lon Longitude", signed=True),
    Field("temperature", "temp Temperature", signed=True),
    Field("scientific", "pred_name Predator_LatinName scientific_name", Kind.TEXT, filled=True),
    Field("aphia", "pred_aphia Predator_AphiaID pred_aphia_id Predator_code", Kind.INTEGER),
    Field("weight", "pred_w Predator_Weight(mean) Predator_Weight"),
    Field("mm", "pred_l Predator_Lengh(mean) Predator_Length Predatorlengh", needed=True),
    Field("from_mm", "pred_ll Predator_LowerLengthBound PredatorLowerLenghBound"),
    Field("to_mm", "pred_lu Predator_UpperLengthBound"),
    Field("number_at_length", "pred_cpue Predator_CPUE CPUE"),
    Field("total", "n_tot Stomach_TotalNo NumberStomachsAnalised", Kind.INTEGER),
    Field("fed", "n_food Stomach_WithFood NumberWithFood", Kind.INTEGER, filled=True, low=0),
    Field("regurgitated", "n_regur Stomach_Regurgitated NumberRegurgitated", Kind.INTEGER, True),
    Field("bones", "n_skel Stomach_WithSkeletalRemains NumberWithSkeletalRemains", Kind.INTEGER),
    Field("empty", "n_empty Stomach_Empty NumberEmpty", Kind.INTEGER, needed=True),
)
_PREY = (
    Field("prey", "prey_name Prey_LatinName", Kind.UPPER, needed=True),
    Field("prey_aphia", "prey_aphia Prey_AphiaID prey_aphia_id PreySpeciesCode", Kind.INTEGER),
    Field("nodc", "prey_nodc"),
    Field("digestion", "digest Prey_DigestionStage digestion_stage", Kind.CODE),
    Field("prey_mm", "prey_l Prey_Length"),
    Field("prey_from_mm", "prey_ll Prey_LowerLengthBound"),
    Field("prey_to_mm", "prey_lu Prey_UpperLengthBound"),
    Field("weighing", "prey_w_meth Weight_method prey_weight_method", Kind.UPPER),
    Field("count", "prey_n Prey_TotalNo PreyNumber"),
    Field("grams", "prey_w Prey_Weight", needed=True),
)
_KEY = ["sample_id", "fish_id"]
_HAUL = ["year", "season", "ship", "station", "haul", "country", "month", "day", "rectangle"]
_NOT_RECORDED = 9999
_WARMEST_C = 33


def read(paths: Sequence[Path]) -> Imported:
    """The diet tables. A pooled sample becomes a stomach for each of its fish."""
    summary, layout = Summary(), (*_SAMPLE, *_PREY)
    with opened(paths) as sources:
        parts = [
            records(sheet_of(source, [layout]), layout, source.name)
            for source in sources
            if not is_document(source)
        ]
    if not sum(map(len, parts)):
        raise InputError(f"{some(paths)}: there are no rows of stomachs.")
    rows = pd.concat(parts, ignore_index=True)
    rows["sample"] = rows.groupby(_KEY, dropna=False).ngroup()
    samples, items = _samples(rows, summary), _items(rows, summary)
    samples = _in_cm_and_grams(samples, items, summary)
    return Imported(stomachs.diet_tables(samples, items, summary), summary)


def _samples(rows: pd.DataFrame, summary: Summary) -> pd.DataFrame:
    samples = rows.drop_duplicates([*(field.name for field in _SAMPLE), "file"])
    _refuse_namesakes(samples)
    samples = samples.set_index("sample").rename_axis(None).sort_index()
    counts = samples[["fed", "regurgitated", "bones", "empty"]].fillna(0)
    refuse(
        samples[(samples["total"] - counts.sum(axis=1)).abs() > 0],
        "n_tot is not the sum of n_food, n_regur, n_skel and n_empty. Correct one of them.",
    )
    summary.converted("stomachs with only skeletal remains", counts["bones"].sum(), "to empty")
    samples["season"] = quarters(samples["quarter"])
    hauls = samples.drop_duplicates(_HAUL).sort_values(_HAUL)
    hauls = hauls[_HAUL].assign(
        tow=tow_names(hauls),
        stratum=rectangles.repaired(
            hauls["rectangle"], hauls["latitude"], hauls["longitude"], summary
        ),
    )
    summary.kept(f"samples from {len(hauls):,} hauls", len(samples))
    shared = samples["sample_id"].duplicated(keep=False)
    return samples.merge(hauls, "left", _HAUL).assign(
        name=samples["sample_id"].mask(shared, joined(samples, _KEY)),
        pool=samples.groupby(["sample_id", "scientific", "from_mm"], dropna=False).ngroup(),
        submitter=joined(samples, ("country", "year")),
        predator=taxa.species_of_scientific(samples["scientific"], samples["aphia"]),
        predator_length_cm=_length_cm(samples["mm"], samples["from_mm"], samples["to_mm"]),
        regurgitated=counts["regurgitated"],
        empty=counts["empty"] + counts["bones"],
    )


def _refuse_namesakes(samples: pd.DataFrame) -> None:
    if len(again := samples[samples.duplicated("sample")].head(1)):
        both = samples[samples["sample"] == again["sample"].iloc[0]].head(2)
        differing = [
            f.headings.split()[0] for f in _SAMPLE if both[f.name].nunique(dropna=False) > 1
        ]
        cause = f", but its {differing[0]} differs" if differing else ""
        refuse(
            again,
            f"it has the sample_id and fish_id of {both['file'].iloc[0]}, row "
            f"{both['row'].iloc[0]}{cause}. Give each sample once, under its own identifier.",
        )


def _length_cm(mm: pd.Series, low: pd.Series, high: pd.Series) -> pd.Series:
    """As measured, or else the middle of the class."""
    mm, low, high = (values.where(values < _NOT_RECORDED) for values in (mm, low, high))
    length = mm.where(mm > 0).fillna((low + high) / 2).fillna(low) / 10
    return length.where(length > 0)


def _items(rows: pd.DataFrame, summary: Summary) -> pd.DataFrame:
    rows = rows[rows["prey"].notna() | rows["prey_aphia"].notna() | (rows["grams"] > 0)]
    prey = rows["prey"].fillna(taxa.prey_names(rows["prey_aphia"])).fillna(stomachs.UNIDENTIFIED)
    rows = rows.assign(prey=prey)
    same = ["sample", "prey", "digestion", "grams", "weighing"]
    repeated = (rows["weighing"] == "P") & rows.duplicated(same)
    why = "they repeat the joint weight of a prey's lengths (method p), which counts once"
    summary.dropped("prey weights", repeated.sum(), why)
    return rows[["sample", "prey"]].assign(
        group=taxa.prey_groups(prey, rows["nodc"]),
        grams=rows["grams"].mask(repeated, 0),
        count=rows["count"].mask(rows["count"] == _NOT_RECORDED),
        length_cm=_length_cm(rows["prey_mm"], rows["prey_from_mm"], rows["prey_to_mm"]),
    )


def _in_cm_and_grams(samples: pd.DataFrame, items: pd.DataFrame, summary: Summary) -> pd.DataFrame:
    submitter, length = samples["submitter"], samples["predator_length_cm"]
    tiny = length.groupby(submitter).transform("median") < 15
    in_cm = tiny & (stomachs.fullness(samples, items) > 0.5)
    why = f"from cm, as their meals would outweigh them, in {some(submitter[in_cm])}"
    summary.converted("predator lengths", in_cm.sum(), why)
    summary.converted("predator lengths", length[~in_cm].count(), "from mm")
    length = length.mask(in_cm, 10 * length)
    weight = samples["weight"].where(samples["weight"] > 0)
    to_cm, to_grams = units.factors(submitter, length, weight / units.usual_grams(length))
    units.report(summary, "predator", submitter, to_cm, to_grams.where(weight.notna(), 1))

    degrees = samples["temperature"]
    tenths = degrees.notna() & (degrees.groupby(submitter).transform("median") > _WARMEST_C)
    why = f"from tenths of a degree, judged by their size, in {some(submitter[tenths])}"
    summary.converted("temperatures", tenths.sum(), why)
    possible = degrees.mask(tenths, degrees / 10).where(lambda c: c.between(-2.5, _WARMEST_C))
    summary.dropped("temperatures", degrees.count() - possible.count(), "they are impossible")
    return samples.assign(
        predator_length_cm=length * to_cm,
        predator_weight_g=weight * to_grams,
        bottom_temp_c=possible,
    )
