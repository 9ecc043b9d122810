"""A folder that the workflow fills with tables, for as long as it holds none of the user's."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from preystock.datasets.nefsc.sources import ASSESSMENT_COPIES
from preystock.errors import InputError
from preystock.tables.folder import (
    GENERATED_DATASETS,
    INFO_FILE,
    DatasetInfo,
    checksum,
    read_dataset_info,
    table_files,
    write_dataset_info,
)
from preystock.tables.problems import Problem
from preystock.words import name_some


def own_files(folder: Path) -> list[str]:
    """The files that stand in the way of generating, as the workflow did not write them so."""
    info = read_dataset_info(folder)
    if info.generated:
        return list(info.changed)
    others = [folder / INFO_FILE, *(folder / name for name in ASSESSMENT_COPIES)]
    others += sorted(folder.glob("truth/*.csv"))
    return table_files(folder) + [f.relative_to(folder).as_posix() for f in others if f.exists()]


def is_generated(folder: Path) -> bool:
    """Whether it is for the workflow to make this dataset's tables."""
    return folder.name in GENERATED_DATASETS and not own_files(folder)


def kept_tables(folder: Path) -> list[Problem]:
    """A warning, if a dataset that is usually generated is used as it stands."""
    if folder.name not in GENERATED_DATASETS or not (own := own_files(folder)):
        return []
    info = read_dataset_info(folder)
    state = "changed or added since it" if info.generated else "no record that it"
    cause = (
        f"the workflow keeps these tables as they are ({state} generated them: "
        f"{name_some(own, 3)}). Their basis is {info.basis}. To have them generated afresh, move "
        "the folder away."
    )
    return [Problem(folder.as_posix(), cause, warning=True)]


@contextmanager
def generating(folder: Path, info: DatasetInfo) -> Iterator[Path]:
    """Yield a scratch folder, whose files then replace those that were generated before."""
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".partial-", dir=folder) as name:
        scratch = Path(name)
        yield scratch
        files = (file for file in sorted(scratch.rglob("*")) if file.is_file())
        made = {file.relative_to(scratch).as_posix(): checksum(file) for file in files}
        earlier = read_dataset_info(folder).generated or {}
        taken = [n for n in made if n not in earlier and (folder / n).exists()]
        if own := own_files(folder) or taken:
            raise InputError(
                f"{folder}: the workflow did not write {name_some(own, 3)}, and so has replaced "
                "nothing. Move the folder away to have the tables generated."
            )
        # In this order, a run that is killed leaves only files that dataset.json vouches for.
        for file in made:
            (folder / file).unlink(missing_ok=True)
        write_dataset_info(replace(info, generated=made), folder / INFO_FILE)
        for file in made:
            (folder / file).parent.mkdir(exist_ok=True)
            (scratch / file).replace(folder / file)
