"""A dataset's folder: which file holds a table, and where the data came from."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from pathlib import Path

from preystock.errors import InputError
from preystock.files import PathLike, read_json, write_json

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
    """What kind of data a dataset holds, and a record of each file that it was made from."""

    basis: str = "own data"
    sources: tuple[Mapping[str, object], ...] = ()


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


def read_dataset_info(path: PathLike) -> DatasetInfo:
    """Read `dataset.json`, given it or its folder. A dataset without one is the user's own."""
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
    return DatasetInfo(basis, tuple(sources))


def write_dataset_info(info: DatasetInfo, path: PathLike) -> None:
    """Write a `dataset.json` file."""
    write_json({"format_version": FORMAT_VERSION, **asdict(info)}, path)
