"""Model files and saved fits, without a project."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from preystock import catch_at_age
from preystock.api.fitted import FittedModel
from preystock.api.projects import is_simulated
from preystock.api.settings import changed
from preystock.catch_at_age import Model, with_state_space
from preystock.config.state_space import StateSpaceOptions
from preystock.errors import InputError
from preystock.files import PathLike
from preystock.formats.asap3 import read_fields
from preystock.formats.asap3.to_model import to_model
from preystock.formats.asap3.wham import state_space_model
from preystock.formats.state_space_options import read_options

Options = Mapping[str, Any] | PathLike | bool | None


def open_model(path: PathLike, *, state_space: Options = None, first_age: int = 1) -> Model:
    """Read an ASAP3 input file, which does not say what its `first_age` is.

    `state_space` adds random effects: True for the defaults, or the options, or their JSON file.
    """
    dat, options = read_fields(path), _options(state_space)
    notes: list[str] = []
    try:
        if options:
            model, notes = state_space_model(dat, options, first_age=first_age)
        else:
            model = to_model(dat, first_age=first_age)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    for note in (*dat.notes, *notes):
        warnings.warn(note, stacklevel=2)
    return model


def fit(model: Model | PathLike, *, state_space: Options = None) -> FittedModel:
    """Fit a model or an ASAP3 input file. A fit that fails is returned too: check `converged`."""
    if not isinstance(model, Model):
        result = catch_at_age.fit(open_model(model, state_space=state_space))
        return FittedModel(result, result.model.name, _from_simulated_run(Path(model)))
    if options := _options(state_space):
        model = with_state_space(model, options)
    return FittedModel(catch_at_age.fit(model), model.name)


def load_fit(path: PathLike) -> FittedModel:
    """Open a saved fit, or the folder that the workflow or `preystock fit` wrote one to."""
    file = Path(path)
    if file.is_dir():
        # The command's own fit.json holds ASAP3's results, without the model.
        file /= "saved_fit.json" if (file / "saved_fit.json").exists() else "fit.json"
    result = catch_at_age.load_fit(file)
    return FittedModel(result, result.model.name, _from_simulated_run(file))


def _from_simulated_run(file: Path) -> bool:
    return any(
        is_simulated(folder.parents[1] / "data" / "raw" / folder.name)
        for folder in file.resolve().parents
        if folder.parent.name == "results"
    )


def _options(given: Options) -> StateSpaceOptions | None:
    if given is None or isinstance(given, bool):
        return StateSpaceOptions() if given else None
    if isinstance(given, Mapping):
        return changed(StateSpaceOptions(), given, "state_space")
    return read_options(given)
