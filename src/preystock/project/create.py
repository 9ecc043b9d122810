"""Make a project folder with an example stock."""

import shutil
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path

from preystock.config.load import load_config
from preystock.datasets.simulated import simulate
from preystock.errors import InputError
from preystock.resources import packaged
from preystock.tables import DatasetInfo, write_dataset_info, write_table

_TEMPLATE = Path(__file__).with_name("template")
_COPIES = {
    "config.yaml": _TEMPLATE / "config.yaml",
    ".gitignore": _TEMPLATE / "gitignore",
    "Snakefile": packaged("Snakefile"),
    "profiles/default/profile.yaml": packaged("workflow/profiles/default/profile.yaml"),
    "profiles/slurm/profile.yaml": packaged("workflow/profiles/slurm/profile.yaml"),
}
_EXAMPLE = "data/raw/example"
_EXAMPLE_TABLES = (
    *("catch", "catch_at_age", "biology", "indices"),
    *("strata", "tows", "survey_catch", "stomachs", "prey_lengths", "age_length", "length_weight"),
    "survey_lengths",
)


def create_project(
    folder: Path, fill: Callable[[Path], None] | None = None, data: Sequence[str] = (_EXAMPLE,)
) -> None:
    """Fill a new or existing folder, replacing nothing in it.

    `fill` may write another config, and the folders named in `data`, in place of the example's.
    """
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: is a file. Name a folder for the project.")
    # A repository made beforehand may well have its own ignore list.
    names = [n for n in (*_COPIES, *data) if n != ".gitignore" or not (folder / n).exists()]
    if taken := [name for name in names if (folder / name).exists()]:
        raise InputError(f"{folder}: already holds {', '.join(taken)}. Name another folder.")
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".partial-", dir=folder) as scratch:
        _copy_template(Path(scratch))
        (fill or _simulate_example)(Path(scratch))
        for name in names:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            Path(scratch, name).replace(folder / name)


def _copy_template(folder: Path) -> None:
    for name, source in _COPIES.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, folder / name)


def _simulate_example(folder: Path) -> None:
    example = load_config(_TEMPLATE / "example.yaml")
    assert example.simulation
    dataset = simulate(example.simulation, example.seed)
    for name in _EXAMPLE_TABLES:
        write_table(dataset.table(name), folder / _EXAMPLE / f"{name}.csv", name)
    write_dataset_info(DatasetInfo("simulated"), folder / _EXAMPLE / "dataset.json")
