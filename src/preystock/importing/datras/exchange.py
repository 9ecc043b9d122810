"""The hauls (HH), lengths (HL) and single fish (CA) of any number of exchange files."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import pandas as pd

from preystock.errors import InputError
from preystock.files import read_text
from preystock.importing import taxa
from preystock.importing.archives import Source, opened
from preystock.importing.records import (
    STATION,
    Field,
    is_document,
    matches,
    quarters,
    records,
    refuse,
    some,
)
from preystock.importing.summary import Summary
from preystock.tables.columns import Kind
from preystock.tables.sheets import MAX_TEXT_BYTES, Sheet, delimited_sheet

HAUL_KEY = ["year", "quarter", "country", "ship", "gear", "station", "haul"]

_HAUL = (
    Field("record", "RecordType RecordHeader", Kind.UPPER, filled=True),
    Field("year", "Year", Kind.INTEGER, filled=True, low=1800, high=2200),
    Field("quarter", "Quarter", Kind.INTEGER, filled=True, low=1, high=4),
    Field("country", "Country", Kind.UPPER, needed=True),
    Field("ship", "Ship Platform", Kind.CODE, needed=True),
    Field("gear", "Gear", Kind.UPPER, needed=True),
    replace(STATION, needed=True),
    Field("haul", "HaulNo HaulNumber", Kind.CODE, needed=True),
)
_FISH = (
    *_HAUL,
    Field("code_type", "SpecCodeType SpeciesCodeType", Kind.UPPER),
    Field("code", "SpecCode SpeciesCode", Kind.INTEGER, needed=True),
    Field("aphia", "ValidAphiaID Valid_Aphia AphiaID aphia", Kind.INTEGER),
    # Its code for millimetres, a dot, would be read as a blank.
    Field("length_code", "LngtCode LengthCode", Kind.CODE, needed=True, mend=(r"^[.,]$", "mm")),
    Field("length_class", "LngtClass LngtClas LengthClass", needed=True),
)
_LAYOUTS = {
    "HH": (
        *_HAUL,
        Field("survey", "Survey", Kind.UPPER),
        Field("minutes", "HaulDur HaulDuration", needed=True),
        Field("validity", "HaulVal HaulValidity", Kind.UPPER, needed=True),
        Field("data_type", "DataType", Kind.UPPER, needed=True),
        Field("standard_species", "StdSpecRecCode StandardSpeciesCode"),
        Field("bycatch_species", "BycSpecRecCode BySpecRecCode BycatchSpeciesCode"),
        Field("rectangle", "StatRec StatisticalRectangle", Kind.UPPER),
        Field("latitude", "ShootLat ShootLatitude", high=90),
        Field("longitude", "ShootLong ShootLongitude", signed=True, high=180),
        Field("distance_m", "Distance"),
        Field("wing_spread_m", "WingSpread"),
        Field("knots", "GroundSpeed SpeedGround"),
        Field("temperature_c", "BotTemp BottomTemperature", signed=True),
    ),
    "HL": (
        *_FISH,
        Field("at_length", "HLNoAtLngt NumberAtLength", needed=True),
        Field("raising", "SubFactor SubsamplingFactor", needed=True),
        Field("species_validity", "SpecVal SpeciesValidity"),
        Field("sex", "Sex SpeciesSex", Kind.UPPER),
        Field("category", "CatIdentifier SpeciesCategory", Kind.CODE),
        Field("total", "TotalNo TotalNumber"),
        Field("weight", "CatCatchWgt SpeciesCategoryWeight"),
    ),
    "CA": (
        *_FISH,
        Field("fish", "CANoAtLngt NoAtALK NoAtLngt NumberAtLength", needed=True),
        Field("age", "AgeRings Age", Kind.INTEGER, needed=True),
        Field("plus_group", "PlusGr AgePlusGroup", Kind.TEXT),
        Field("weight", "IndWgt IndividualWeight"),
    ),
}
_CLASS_PER_CM = {"mm": 10, "0": 10, "1": 1, "2": 1, "5": 1}
_HEADER = re.compile(r"[Rr][Ee][Cc][Oo][Rr][Dd][ _.-]?(?i:type|header)")


@dataclass(frozen=True)
class Exchange:
    """The records of each kind. Lengths and fish have a `species` and a `length_cm`."""

    hauls: pd.DataFrame
    lengths: pd.DataFrame
    fish: pd.DataFrame


def read_exchange(paths: Sequence[Path], summary: Summary) -> Exchange:
    """Read files that hold one kind of record each, or all three under their own headers."""
    parts: dict[str, list[pd.DataFrame]] = {kind: [] for kind in _LAYOUTS}
    with opened(paths) as sources:
        for source in (one for one in sources if not is_document(one)):
            for sheet in _sections(source):
                kind = _kind(sheet)
                if kind in parts:
                    parts[kind].append(_records(sheet, kind, source).assign(part=len(parts[kind])))
                else:
                    summary.dropped(f"{kind} records", len(sheet.cells), "they are of no use here")
    for kind, holds in (("HH", "hauls"), ("HL", "catches")):
        if not parts[kind]:
            raise InputError(
                f"{some(paths)}: there are no {kind} records, which hold the {holds}. "
                "Download the exchange data with HH and HL, and give all of the files."
            )
    if not parts["CA"]:
        summary.warn("There are no CA records, so no age_length table is written.")
        parts["CA"] = [_no_fish()]
    hauls, lengths, fish = (_combined(parts[kind], kind) for kind in _LAYOUTS)
    known = pd.concat([rows[["code_type", "code", "aphia"]] for rows in (lengths, fish)]).dropna()
    tsn = known[known["code_type"] == "T"].groupby("code")["aphia"].first()
    return Exchange(hauls, _named(lengths, tsn, "HL", summary), _named(fish, tsn, "CA", summary))


def _sections(source: Source) -> Iterator[Sheet]:
    try:
        text = read_text(source.path, max_bytes=MAX_TEXT_BYTES)
    except InputError as error:
        raise InputError(str(error).replace(str(source.path), source.name)) from None
    starts = sorted({text.rfind("\n", 0, found.start()) + 1 for found in _HEADER.finditer(text)})
    if not starts or re.search(r'(?m)^"?(HH|HL|CA)\W', text[: starts[0]]):
        raise InputError(
            f"{source.name}: it does not start with a header row that has RecordType or "
            "RecordHeader, as a DATRAS exchange file does. Download it again as exchange data."
        )
    above = text.count("\n", 0, starts[0])
    for start, end in zip(starts, [*starts[1:], len(text)], strict=True):
        section = text[start:end]
        yield delimited_sheet(section, partial(matches, _HAUL), Path(source.name), above)
        above += section.count("\n")


def _kind(sheet: Sheet) -> str:
    column = next((name for name in sheet.cells if _HEADER.fullmatch(name)), None)
    if column is None or sheet.cells.empty:
        return "no"
    return str(sheet.cells[column].head(100).mode()[0]).strip().upper()


def _records(sheet: Sheet, kind: str, source: Source) -> pd.DataFrame:
    column = next(name for name in sheet.cells if _HEADER.fullmatch(name))
    stray = sheet.cells.index[sheet.cells[column].str.strip().str.upper() != kind]
    message = f"it is under the header of the {kind} records, but is not one. Is a header missing?"
    refuse(pd.DataFrame({"file": source.name, "row": stray}), message)
    rows = records(sheet, _LAYOUTS[kind], source.name)
    return rows.drop(columns="record").assign(season=quarters(rows["quarter"]))


def _no_fish() -> pd.DataFrame:
    headings = [field.keys[0] for field in _LAYOUTS["CA"]]
    sheet = Sheet(pd.DataFrame(columns=headings, dtype="str"))
    return _records(sheet, "CA", Source(Path(), "")).assign(part=0)


def _combined(parts: list[pd.DataFrame], kind: str) -> pd.DataFrame:
    """Downloads that overlap would count every fish of their common hauls twice."""
    rows = pd.concat(parts, ignore_index=True)
    if kind == "HH" or len(parts) > 1:
        key = HAUL_KEY if kind == "HH" else [*HAUL_KEY, "code", "length_class"]
        distinct = rows if kind == "HH" else rows.drop_duplicates([*key, "part"])
        again = distinct[distinct.duplicated(key)]
        if len(again):
            first = distinct.merge(again[key].head(1)).iloc[0]
            refuse(
                again,
                f"the {kind} records of this haul are also at {first['file']}, row {first['row']}. "
                "Give each haul only once.",
            )
    return rows


def _named(rows: pd.DataFrame, tsn: pd.Series, kind: str, summary: Summary) -> pd.DataFrame:
    """`tsn` holds the AphiaIDs that the files themselves give for the older codes."""
    old = rows["code"].where(rows["code_type"] == "T")
    aphia = rows["aphia"].fillna(old.map(tsn)).fillna(taxa.aphia_of_tsn(old))
    aphia = aphia.fillna(rows["code"].where(rows["code_type"] == "W"))
    untyped = rows[aphia.isna() & old.isna() & rows["code"].notna()]
    refuse(untyped, "its species code is of neither type W (WoRMS) nor T (TSN). Correct it.")
    species = taxa.species_names(aphia).fillna(taxa.coded("tsn_", old))
    translated = (rows["aphia"].isna() & old.notna() & aphia.notna()).sum()
    summary.converted(f"{kind} species codes", translated, "from TSN to AphiaID")
    unknown = species[aphia.isna()].dropna()
    summary.kept(f"{kind} records of an unlisted TSN", len(unknown), f"as {some(unknown)}")
    per_cm = rows["length_code"].map(_CLASS_PER_CM).astype(float)
    length = (rows["length_class"] / per_cm).where(rows["length_class"] > 0)
    summary.converted(
        f"{kind} lengths", length[per_cm == 10].count(), "from mm, as their code says"
    )
    return rows.assign(aphia=aphia, species=species, length_cm=length)
