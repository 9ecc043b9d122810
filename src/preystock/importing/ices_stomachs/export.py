"""The four tables of an export, told apart by their headings and checked against each other."""

from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

import pandas as pd

from preystock.errors import InputError
from preystock.importing.archives import opened
from preystock.importing.records import (
    STATION,
    Field,
    is_document,
    matches,
    records,
    refuse,
    sheet_of,
    some,
)
from preystock.tables.columns import Kind

_UPLOAD = Field("upload", "tblUploadID", Kind.CODE, filled=True)
_HAUL = Field("haul_id", "tblHaulID", Kind.CODE, filled=True)
_PREDATOR = Field("name", "tblPredatorInformationID", Kind.CODE, filled=True)
# Each table starts with its own identifier, and then that of the table after it.
_LAYOUTS = {
    "PreyInformation": (
        Field("prey_id", "tblPreyInformationID", Kind.CODE, filled=True),
        _PREDATOR,
        Field("aphia", "AphiaIDPrey", Kind.INTEGER, needed=True),
        Field("sequence", "PreySequence", Kind.TEXT),
        Field("digestion", "DigestionStage", Kind.CODE),
        Field("raising", "SubFactor"),
        Field("count", "Count"),
        Field("weight", "Weight", needed=True),
        Field("weight_unit", "UnitWgt", Kind.NAME, needed=True),
        Field("length", "Length"),
        Field("length_unit", "UnitLngt", Kind.NAME),
    ),
    "PredatorInformation": (
        _PREDATOR,
        _HAUL,
        Field("aphia", "AphiaIDPredator", Kind.INTEGER, filled=True, low=1),
        Field("length", "Length", needed=True),
        Field("weight", "IndWgt", needed=True),
        Field("predator_sex", "Sex", Kind.UPPER),
        Field("number", "Number", Kind.INTEGER, needed=True),
        Field("regurgitated", "Regurgitated", Kind.INTEGER, needed=True),
        Field("empty", "StomachEmpty", Kind.INTEGER, needed=True),
    ),
    "HaulInformation": (
        _HAUL,
        _UPLOAD,
        Field("ship", "Ship", Kind.CODE, needed=True),
        STATION,
        Field("haul", "HaulNo", Kind.CODE, needed=True),
        Field("year", "Year", Kind.INTEGER, filled=True, low=1800, high=2200),
        Field("month", "Month", Kind.INTEGER, filled=True, low=1, high=12),
        Field("latitude", "ShootLat"),
        Field("longitude", "ShootLong", signed=True),
        Field("rectangle", "ICESrectangle", Kind.UPPER),
    ),
    "File_information": (_UPLOAD, Field("country", "Country", Kind.UPPER, needed=True)),
}


def read_export(paths: Sequence[Path]) -> list[pd.DataFrame]:
    """The prey, predators, hauls and uploads. Several exports may be given together."""
    parts: dict[str, list[pd.DataFrame]] = {name: [] for name in _LAYOUTS}
    with opened(paths) as sources:
        for source in (one for one in sources if not is_document(one)):
            sheet = sheet_of(source, _LAYOUTS.values())
            own = (name for name, one in _LAYOUTS.items() if matches(one[:1], sheet.cells))
            if (name := next(own, None)) is None:
                raise InputError(
                    f"{source.name}: it has no header row with tblUploadID, so it is no table of "
                    "the ICES stomach database. Give only the four files of an export."
                )
            parts[name].append(records(sheet, _LAYOUTS[name], source.name))
    if absent := [f"{name}.csv" for name, frames in parts.items() if not frames]:
        raise InputError(
            f"{some(paths)}: the export lacks {' and '.join(absent)}. Give all four of its files, "
            "or their folder or archive."
        )
    tables = {name: pd.concat(frames, ignore_index=True) for name, frames in parts.items()}
    if tables["PredatorInformation"].empty:
        raise InputError(f"{some(paths)}: PredatorInformation.csv has no rows.")
    tables["File_information"] = tables["File_information"].drop_duplicates(["upload", "country"])
    for name, parent in pairwise([*tables, ""]):
        rows, (key, link) = tables[name], _LAYOUTS[name][:2]
        message = f"an earlier row has its {key.headings}. Give each record only once."
        refuse(rows[rows.duplicated(key.name)], message)
        if parent:
            message = f"its {link.headings} is not in {parent}.csv. Give all of one export."
            refuse(rows[~rows[link.name].isin(tables[parent][link.name])], message)
    return [*tables.values()]
