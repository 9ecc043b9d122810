"""A dataset's folder: which file holds a table, and where the data came from."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from preystock.errors import InputError
from preystock.files import PathLike, read_json, write_json
from preystock.tables.schemas import TABLES

FORMAT_VERSION = 1
INFO_FILE = "dataset.json"
GENERATED_DATASETS = ("simulated", "nefsc")
BASES = ("own data", "public data", "simulated")
TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
EXCEL_SUFFIXES = (".xlsx", ".xlsm")
R_SUFFIXES = (".rds", ".rdata", ".rda")
SUFFIXES = TEXT_SUFFIXES + EXCEL_SUFFIXES + R_SUFFIXES
# The names under which NEFSC's exports usually arrive.
_EXPORTS = dict.fromkeys(("tows", "survey_catch", "survey_lengths"), "survdat")
_EXPORTS["stomachs"] = "allfh"


@dataclass(frozen=True)
class DatasetInfo:
    """What kind of data a dataset holds, and a record of each file that it was made from.

    If the workflow generated it, `generated` has the checksum of each file as it was written,
    and `changed` names the files that have been edited and the tables that have been added since.
    """

    basis: str = "own data"
    sources: tuple[Mapping[str, object], ...] = ()
    generated: Mapping[str, str] | None = None
    changed: tuple[str, ...] = ()


def find_table(folder: PathLike, name: str) -> Path:
    """The file that holds a table, in any readable format and letter case; else `<name>.csv`."""
    found = _files_named(Path(folder), name) or _files_named(Path(folder), _EXPORTS.get(name))
    if len(found) > 1:
        names = " and ".join(path.name for path in found)
        raise InputError(f"{folder}: {names} could each be the {name} table. Keep only one.")
    return found[0] if found else Path(folder) / f"{name}.csv"


def _files_named(folder: Path, name: str | None) -> list[Path]:
    return [
        path
        for path in sorted(folder.glob("*"))
        if table_name(path) == name and path.suffix.lower() in SUFFIXES
    ]


def table_name(path: Path) -> str:
    """`Survey Catch.xlsx` and `survey-catch.csv` are both `survey_catch`."""
    return "_".join(path.stem.lower().replace("-", " ").split())


def table_files(folder: Path) -> list[str]:
    """The names of the files in a folder that would be read as tables."""
    names = {*TABLES, *_EXPORTS.values()}
    paths = (path for path in sorted(folder.glob("*")) if path.suffix.lower() in SUFFIXES)
    return [path.name for path in paths if table_name(path) in names]


def checksum(path: PathLike) -> str:
    """The SHA-256 of a file."""
    with Path(path).open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def read_dataset_info(path: PathLike) -> DatasetInfo:
    """Read `dataset.json`, given it or its folder.

    A dataset without one is the user's own, and so are generated public data once changed.
    """
    file = Path(path) if Path(path).name == INFO_FILE else Path(path) / INFO_FILE
    if not file.exists():
        return DatasetInfo()
    content = read_json(file)
    if not isinstance(content, dict) or content.get("format_version") != FORMAT_VERSION:
        raise InputError(
            f'{file}: this version of preystock reads only "format_version": {FORMAT_VERSION}.'
        )
    basis, sources = content.get("basis", DatasetInfo.basis), content.get("sources", [])
    if basis not in BASES:
        raise InputError(f"{file}: basis is {basis!r}. Use one of: {', '.join(BASES)}.")
    if not isinstance(sources, list) or not all(isinstance(item, dict) for item in sources):
        raise InputError(f'{file}: sources must be a list such as [{{"name": "2024 survey"}}].')
    generated = content.get("generated") or _generated_by_earlier_release(file.parent)
    if generated is None:
        return DatasetInfo(basis, tuple(sources))
    if not isinstance(generated, dict):
        raise InputError(f"{file}: generated must map files to their checksums. Remove it.")
    changed = _changed(file.parent, generated)
    if content.get("checksum", _own_checksum(content)) != _own_checksum(content):
        changed.append(INFO_FILE)
    if basis == "public data" and set(changed) - {INFO_FILE}:
        basis = DatasetInfo.basis
    return DatasetInfo(basis, tuple(sources), generated, tuple(changed))


def _changed(folder: Path, generated: Mapping[str, str]) -> list[str]:
    names = (n for n in sorted({*generated, *table_files(folder)}) if (folder / n).is_file())
    return [name for name in names if checksum(folder / name) != generated.get(name)]


def _generated_by_earlier_release(folder: Path) -> dict[str, str] | None:
    """It kept the checksums only in the stamp of the job that made the tables."""
    raw = f"data/raw/{folder.absolute().name}/"
    name = hashlib.sha256(f"{raw}age_length.csv".encode()).hexdigest()[:32]
    stamp = folder.absolute().parent.parent.parent / ".snakemake" / "preystock" / name
    if folder.absolute().name not in GENERATED_DATASETS or not stamp.is_file():
        return None
    made = {path.removeprefix(raw): found for path, found in read_json(stamp)["outputs"].items()}
    return made if made.get(INFO_FILE) == checksum(folder / INFO_FILE) else None


def _own_checksum(content: Mapping[str, object]) -> str:
    rest = {key: value for key, value in content.items() if key != "checksum"}
    return hashlib.sha256(json.dumps(rest, sort_keys=True).encode()).hexdigest()


def write_dataset_info(info: DatasetInfo, path: PathLike) -> None:
    """Write a `dataset.json` file."""
    content = {"format_version": FORMAT_VERSION, "basis": info.basis, "sources": info.sources}
    if info.generated:
        content["generated"] = info.generated
        content["checksum"] = _own_checksum(content)
    write_json(content, path)
