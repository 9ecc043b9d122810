"""The config that comes with an imported stock, beside its tables or in a project of its own."""

import shlex
from dataclasses import replace
from pathlib import Path

import yaml

from preystock.files import write_text
from preystock.importing.summary import Imported
from preystock.importing.writing import write_import


def with_config(imported: Imported, kind: str, folder: Path) -> Imported:
    """Add a `config.yaml` for a project that has `folder` among its datasets."""
    if imported.config is None:
        return imported
    name = folder.resolve().name
    steps = (
        f"To assess it, keep this folder as a project's data/raw/{name}, copy its config.yaml over "
        "the project's, and use `preystock run`. Or import with --project, which does the first "
        "two."
    )
    files = {**imported.files, "config.yaml": _config_text(imported, kind, name)}
    return replace(imported, files=files, next_steps=steps)


def write_project(imported: Imported, kind: str, folder: Path) -> str:
    """Make a project that holds the stock, and say how to run it."""
    from preystock.project.create import create_project

    assert imported.config is not None
    name = next(iter(imported.config["stocks"]))

    def fill(scratch: Path) -> None:
        write_import(imported, kind, scratch / "data/raw" / name, overwrite=False)
        write_text(_config_text(imported, kind, name), scratch / "config.yaml")

    create_project(folder, fill, [f"data/raw/{name}"])
    return (
        f"Made a project in {folder}, with the tables in data/raw/{name}.\n"
        f"To assess the stock: preystock run {shlex.quote(str(folder))}"
    )


def _config_text(imported: Imported, kind: str, dataset: str) -> str:
    settings = {"format_version": 1, "dataset": dataset, **(imported.config or {})}
    return (
        f"# Written by `preystock import {kind}`, as a first model to improve on.\n"
        "# Every key is described in preystock's docs/configuration.md.\n"
        + yaml.safe_dump(
            settings, sort_keys=False, default_flow_style=None, allow_unicode=True, width=100
        )
    )
