"""`preystock check`: every problem in a project's settings and tables, at once."""

import argparse
from collections.abc import Mapping
from contextlib import chdir, suppress
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from preystock.checks import Problem, check_dataset
from preystock.config.load import SettingsError, load_config
from preystock.config.root import Config
from preystock.datasets.generated import is_generated, kept_tables
from preystock.errors import InputError
from preystock.resources import project_or_packaged
from preystock.tables.folder import INFO_FILE


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "project",
        nargs="?",
        type=Path,
        default=Path(),
        metavar="DIR",
        help="the project's folder (default: this one)",
    )
    parser.add_argument("--dataset", metavar="NAME", help="check this one, not the config's")


def run(args: argparse.Namespace) -> int:
    with chdir(args.project):
        problems = _problems({"dataset": args.dataset} if args.dataset else {})
    for problem in problems:
        print(problem.line)
    errors = sum(not problem.warning for problem in problems)
    print(f"{_count(errors, 'error')}, {_count(len(problems) - errors, 'warning')}.")
    return 1 if errors else 0


def _problems(overrides: dict[str, str]) -> list[Problem]:
    if not Path("config.yaml").exists() and not Path("data/raw").is_dir():
        raise InputError(
            f"{Path.cwd()}: is not a project, as it has no config.yaml. "
            "Name a project's folder, or make one with `preystock init`."
        )
    try:
        config = load_config(project_or_packaged("config.yaml"), **overrides)
    except SettingsError as error:
        problems = [Problem("", line) for line in str(error).splitlines()]
        # The tables are still checked, against as much of the config as is valid.
        named = _known_keys({key: error.values[key] for key in error.values if key == "dataset"})
        return problems + (_in_tables(named.dataset, _known_keys(error.values)) if named else [])
    return _in_tables(config.dataset, config)


def _known_keys(values: Mapping[str, Any]) -> Config | None:
    try:
        return Config.model_validate(values, extra="ignore")
    except ValidationError:
        return None


def _in_tables(dataset: str, config: Config | None) -> list[Problem]:
    folder = Path("data/raw", dataset)
    if not (folder / INFO_FILE).exists() and is_generated(folder):
        note = "the workflow has not made these tables yet, so only the settings were checked."
        return [Problem(str(folder), note, warning=True)]
    problems = check_dataset(folder, config)
    # The check has named any fault in dataset.json.
    with suppress(InputError):
        problems += kept_tables(folder)
    return problems


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"
