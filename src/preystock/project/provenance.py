"""The record of a run: what went in, with which settings and software, and what came out."""

import platform
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from importlib import metadata
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, ValidationError

from preystock import __version__
from preystock.config.base import FolderName
from preystock.errors import InputError
from preystock.files import PathLike, read_json, write_text
from preystock.resources import packaged
from preystock.tables.folder import checksum as checksum
from preystock.tables.folder import read_dataset_info

FILE_NAME = "provenance.json"
RUN_AGAIN = "Run again, without --touch or --rerun-triggers."


def stays_inside(path: str) -> bool:
    """Whether a path is relative and never climbs, on any system."""
    forms = (PurePosixPath(path), PureWindowsPath(path))
    return not any(form.anchor or ".." in form.parts for form in forms)


def _inside(path: str) -> str:
    if not stays_inside(path):
        raise ValueError("this path leads outside the project")
    return path


InnerPath = Annotated[str, AfterValidator(_inside)]


class Result(BaseModel):
    """One file of a results folder; `step` is the position of the job that made it."""

    sha256: str
    rule: str
    step: int | None = None


class Step(BaseModel):
    """One job, with the checksums that its code and its inputs had when it ran."""

    rule: str
    wildcards: dict[str, str]
    code: str | None
    inputs: dict[str, str]


class Provenance(BaseModel):
    """`inputs` are checksums by path from the project; `results` are by path from their folder.

    `config` holds every setting in force, and `overrides` those given on the command line.
    `changed_tables` names the files of a generated dataset that the user has edited or added.
    """

    format_version: Literal[1] = 1
    dataset: FolderName
    basis: str
    seed: int
    versions: dict[str, str]
    sources: list[dict[str, Any]]
    inputs: dict[InnerPath, str]
    results: dict[InnerPath, Result]
    overrides: dict[str, Any]
    config: dict[str, Any]
    steps: list[Step] = []
    changed_tables: list[str] = []


def files_under(path: Path) -> Iterator[Path]:
    """A file itself, or a folder's files, without hidden ones and Excel's lock files."""
    if path.is_file():
        yield path
    elif path.is_dir():
        for child in sorted(path.iterdir()):
            if not child.name.startswith((".", "~$")):
                yield from files_under(child)


def versions() -> dict[str, str]:
    """The versions of preystock, Python and the packages that preystock requires."""
    found = {"preystock": __version__, "python": platform.python_version()}
    found["platform"] = f"{platform.system()} {platform.machine()}"
    try:
        requirements = metadata.requires("preystock") or []
    except metadata.PackageNotFoundError:
        requirements = []
    names = (re.split(r"[^\w.-]", text)[0] for text in requirements if "extra" not in text)
    return found | {name: metadata.version(name) for name in names}


def record_run(
    config: Mapping[str, Any],
    overrides: Mapping[str, Any],
    project_files: Iterable[str],
    rule_of_output: Mapping[str, str],
    stamps: Sequence[str] = (),
) -> Provenance:
    """Describe the finished run of the project in the working directory.

    `stamps` are the files that its jobs left. A result that they contradict is an error.
    """
    raw, results = Path("data/raw", config["dataset"]), Path("results", config["dataset"])
    left = [_valid_stamp(path) for path in stamps if Path(path).exists()]
    jobs = sorted(left, key=lambda job: sorted(job["outputs"]))
    step_of = {output: step for step, job in enumerate(jobs) for output in job["outputs"]}
    for output in rule_of_output if stamps else ():
        if Path(output).is_relative_to(results) and output not in step_of:
            raise InputError(f"{output}: was not made by a run in this folder. {RUN_AGAIN}")
    used = {*project_files, *(path for job in jobs for path in job["undeclared"])}
    own = (Path(path) for path in sorted(used) if stays_inside(path))
    files = (file.as_posix() for path in (raw, *own) for file in files_under(path))
    # A project's own rule may be behind its input, by `ancient` or `--touch`.
    as_read = {file: found for job in jobs for file, found in job["inputs"].items()}
    info = read_dataset_info(raw)
    return Provenance(
        dataset=config["dataset"],
        basis=info.basis,
        seed=config["seed"],
        versions=versions(),
        sources=[dict(source) for source in info.sources],
        changed_tables=list(info.changed),
        inputs={file: as_read.get(file) or _checksum_once(file) for file in files},
        results={
            file.relative_to(results).as_posix(): Result(
                sha256=checksum(file), rule=rule, step=step_of.get(output)
            )
            for output, rule in sorted(rule_of_output.items())
            if Path(output).is_relative_to(results)
            for file in files_under(Path(output))
        },
        overrides=dict(overrides),
        config=dict(config),
        steps=[
            Step(**job | {"inputs": {_portable(f): found for f, found in job["inputs"].items()}})
            for job in jobs
        ],
    )


def _valid_stamp(path: str) -> dict[str, Any]:
    job = read_json(path)
    accepted = job.get("touched", job)
    for file, recorded in (accepted["inputs"] | accepted["outputs"]).items():
        must_agree = Path(file).is_file() and file not in accepted.get("ancient", ())
        if must_agree and _checksum_once(file) != recorded:
            raise InputError(f"{file}: has changed since the rule {job['rule']} ran. {RUN_AGAIN}")
    return job


def _checksum_once(file: str) -> str:
    status = Path(file).stat()
    return _checksum_at(file, status.st_ino, status.st_size, status.st_ctime_ns)


@cache
def _checksum_at(file: str, *status: int) -> str:
    return checksum(file)


def _portable(path: str) -> str:
    """Name a file outside the project without this machine's folders."""
    if not Path(path).is_absolute():
        return path
    if Path(path).is_relative_to(packaged()):
        return f"preystock:{Path(path).relative_to(packaged()).as_posix()}"
    return f"outside:{Path(path).name}"


def write_provenance(record: Provenance, path: PathLike) -> None:
    """Write the record with a line for each value, so that it can be read and diffed."""
    write_text(record.model_dump_json(indent=1) + "\n", path)


def read_provenance(results: Path) -> Provenance:
    """Read the record in a results folder."""
    path = results / FILE_NAME
    if not path.exists():
        raise InputError(f"{results}: has no {FILE_NAME}. Run the whole workflow, which writes it.")
    try:
        return Provenance.model_validate(read_json(path))
    except ValidationError as error:
        first = error.errors()[0]
        place = ".".join(map(str, first["loc"]))
        raise InputError(
            f"{path}: is damaged, or from a later version of preystock: {place}: {first['msg']}."
        ) from None
