"""Saved fits with their settings, and the results folders that they lie in."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from pydantic import ValidationError

from preystock.answer.advised import of_model, stack
from preystock.answer.evidence import Evidence
from preystock.answer.origin import data_around
from preystock.catch_at_age import Fit, load_fit, save_fit
from preystock.config.assessment import REPLICATES, Settings, Stages
from preystock.config.load import load_config
from preystock.config.models import MODELS, PREDATION, WITHOUT_PREDATORS, kind_with
from preystock.config.root import Config
from preystock.diagnostics.checks.base import read_frame
from preystock.errors import InputError, PreystockError
from preystock.files import PathLike, read_json
from preystock.tables.folder import checksum

NO_SETTINGS = "The fit has no settings from a project, so its limits are preystock's defaults."
_FROM_CONFIG = (
    "The fit was saved without its settings, and no finished run records them. They are taken from "
    "{} as it is now."
)
_NO_BOOTSTRAP = (
    "The workflow's advice from this fit rests on its bootstrap, which is not at hand. These "
    "intervals and chances come from the fit's curvature, and are too narrow."
)
_RUN_AGAIN = "Run the whole workflow, or use `Project.assessment`."


class StoredTables(Mapping[str, pd.DataFrame]):
    """Tables by name, each read when it is first wanted. The bootstrap's holds its warnings."""

    def __init__(self, paths: Mapping[str, PathLike]) -> None:
        self._paths, self._read = paths, dict[str, pd.DataFrame]()

    def __getitem__(self, name: str) -> pd.DataFrame:
        if name not in self._read:
            path = self._paths[name]
            self._read[name] = (
                pd.DataFrame({"warning": read_json(path)["warnings"]})
                if name == "bootstrap"
                else read_frame(path)
            )
        return self._read[name]

    def __contains__(self, name: object) -> bool:
        return name in self._paths

    def __iter__(self) -> Iterator[str]:
        return iter(self._paths)

    def __len__(self) -> int:
        return len(self._paths)


def kind_of(fit: Fit) -> str:
    """Return the name of the model that has this fit's parts."""
    eaten = not all(fleet.directed for fleet in fit.model.fleets)
    return kind_with(predators=eaten, random_effects=bool(fit.model.state_space))


def save_with_settings(
    stock: Evidence, model: str, path: PathLike, *, bootstrapped: bool = False
) -> None:
    """Write one fit with all that its advice needs.

    `bootstrapped` says that its replicates are yet to be made, in the stock's folder.
    """
    tables = {}
    if (supply := stock.supply(model)) is not None:
        tables["prey_supply"] = of_model(model, supply)
    if model == PREDATION and "replicates" in stock.tables:
        tables["replicates"] = stock.tables["replicates"]
    context = {
        "model": model,
        "settings": stock.settings.model_dump(mode="json"),
        "bootstrapped": bootstrapped,
        "notes": stock.notes,
        "tables": {name: table.to_dict("list") for name, table in tables.items()},
    }
    save_fit(stock.fit(model), path, context=context)


def open_saved(file: Path) -> Evidence:
    """Open one saved fit. An earlier release's takes its settings from the folders around it."""
    fit, folder = load_fit(file), file.resolve().parents[1]
    if (context := read_json(file).get("context")) is None:
        return _released(file.resolve(), fit)
    try:
        settings = Settings.model_validate(context["settings"])
        model, notes = context.get("model", kind_of(fit)), tuple(context.get("notes", ()))
        tables = {name: _frame(columns) for name, columns in context.get("tables", {}).items()}
    except (AttributeError, LookupError, TypeError, ValueError):
        raise InputError(
            f"{file}: its settings are damaged, or from a later version of preystock."
        ) from None
    if context.get("bootstrapped"):
        tables, notes = _with_replicates(folder, fit, tables, notes)
    return Evidence({model: fit}, settings, model, tables, notes)


def joined(stock: Evidence, brought: Mapping[str, Evidence]) -> dict[str, Any]:
    """Return the fields of a stock, with what its fits brought; settings that it has prevail."""
    settings, own = stock.settings, [one.settings for one in brought.values()]
    if settings == Settings():
        settings, *others = [one for one in own if one.stock] or own
        if any(one.model_copy(update={"data": settings.data}) != settings for one in others):
            raise InputError(
                "These fits were saved with different settings. Take them from one run, or give "
                "their `result`s, which have none."
            )
    if any(one.simulated for one in brought.values()):
        settings = settings.model_copy(update={"data": "simulated"})
    tables, notes = dict(stock.tables), [*stock.notes]
    supplies = {model: one.rows("prey_supply", one.base) for model, one in brought.items()}
    if known := [of_model(model, rows) for model, rows in supplies.items() if rows is not None]:
        tables["prey_supply"] = stack(known)
    for model, one in brought.items():
        notes += one.notes
        if "replicates" in one.tables and model == PREDATION:
            tables["replicates"] = one.tables["replicates"]
        elif "replicates" in one.tables:
            notes.append(_NO_BOOTSTRAP)
    fits = {**stock.fits, **{model: one.fit(one.base) for model, one in brought.items()}}
    return {
        "fits": fits,
        "settings": settings,
        "tables": tables,
        "notes": tuple(dict.fromkeys(notes)),
    }


def settings_in(file: PathLike) -> Settings | None:
    """Return the settings that a saved fit carries; None if it is an earlier release's."""
    context = read_json(file).get("context")
    return context and Settings.model_validate(context["settings"])


class Recorded(NamedTuple):
    """A stock's part of the record of a finished run. `checksums` are by path from its folder."""

    settings: Settings
    stages: Stages
    checksums: Mapping[str, str]

    def holds(self, folder: Path, name: str) -> bool:
        """Say whether a file is still the one that the run wrote."""
        file = folder / name
        return file.is_file() and checksum(file) == self.checksums.get(name)


def recorded(folder: Path) -> Recorded:
    """Read what `provenance.json` says of the stock whose folder this is."""
    path, name = folder.parent / "provenance.json", folder.name
    if not path.is_file():
        raise InputError(f"{folder}: is not a stock's folder of a finished run. {_RUN_AGAIN}")
    try:
        record = read_json(path)
        config = Config.model_validate(record["config"])
        settings = Settings.of(config, name).model_copy(update={"data": record["basis"]})
        sums = {file: result["sha256"] for file, result in record["results"].items()}
    except (AttributeError, LookupError, TypeError, ValidationError):
        raise InputError(f"{path}: has no record of a stock {name!r}. {_RUN_AGAIN}") from None
    own = {file.removeprefix(f"{name}/"): found for file, found in sums.items()}
    return Recorded(settings, Stages.of(config, name), own)


def finished_files(folder: Path) -> tuple[Recorded, dict[str, str]]:
    """Return a stock's record and its tables, unless a result has changed since that run."""
    record = recorded(folder)
    # An earlier release did not write all of today's tables.
    tables = {key: path for key, path in record.stages.tables.items() if path in record.checksums}
    for name in (*record.stages.fits.values(), *tables.values()):
        if not record.holds(folder, name):
            raise InputError(f"{folder / name}: is not the file that the run wrote. {_RUN_AGAIN}")
    return record, tables


def _released(file: Path, fit: Fit) -> Evidence:
    model, folder = file.parent.name, file.parents[1]
    if model not in MODELS or not (found := _around(folder, f"{model}/{file.name}")):
        return Evidence({kind_of(fit): fit}, Settings(data=data_around(file)), notes=(NO_SETTINGS,))
    settings, stages, notes = found
    fits, tables = {model: fit}, dict[str, pd.DataFrame]()
    if model in WITHOUT_PREDATORS:
        others = (name for name in stages.fits if name not in WITHOUT_PREDATORS)
        paths = {name: folder / stages.fits[name] for name in others}
        fits = {name: load_fit(path) for name, path in paths.items() if path.exists()} | fits
    if (supply := Evidence(fits, settings).supply(model)) is not None:
        tables["prey_supply"] = of_model(model, supply)
    if model == PREDATION and stages.bootstrapped:
        tables, notes = _with_replicates(folder, fit, tables, notes)
    return Evidence({model: fit}, settings, model, tables, notes)


def _around(folder: Path, file: str) -> tuple[Settings, Stages, tuple[str, ...]] | None:
    try:
        record = recorded(folder)
        if record.holds(folder, file):
            return record.settings, record.stages, ()
    except PreystockError:
        pass  # A run of a few targets leaves no record, and the project's config is next best.
    if folder.parent.parent.name != "results":
        return None
    path = folder.parents[2] / "config.yaml"
    try:
        config = load_config(path, dataset=folder.parent.name)
        settings = Settings.of(config, folder.name)
    except (PreystockError, KeyError):
        return None
    settings = settings.model_copy(update={"data": data_around(folder)})
    return settings, Stages.of(config, folder.name), (_FROM_CONFIG.format(path.name),)


def _with_replicates(
    folder: Path, fit: Fit, tables: dict[str, pd.DataFrame], notes: tuple[str, ...]
) -> tuple[dict[str, pd.DataFrame], tuple[str, ...]]:
    """The folder's bootstrap counts only if it is of this very fit."""
    replicates = folder / REPLICATES
    if replicates.is_file() and (intervals := replicates.with_name("intervals.csv")).is_file():
        ssb = read_frame(intervals).query("quantity == 'ssb_t'")["estimate"].to_numpy()
        if ssb.shape == fit.state.ssb.shape and np.allclose(ssb, fit.state.ssb, rtol=1e-8):
            return tables | {"replicates": read_frame(replicates)}, notes
    return tables, (*notes, _NO_BOOTSTRAP)


def _frame(columns: Mapping[str, list[Any]]) -> pd.DataFrame:
    """JSON has no NaN."""
    return pd.DataFrame(
        {key: [np.nan if v is None else v for v in columns[key]] for key in columns}
    )
