"""Model files and saved fits, without a project."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from preystock import catch_at_age
from preystock.answer.evidence import Evidence
from preystock.answer.origin import data_around
from preystock.answer.storage import kind_of, open_saved
from preystock.api.fitted import FittedModel
from preystock.api.settings import changed
from preystock.assessment.fitting import fit_state_space, with_cautions
from preystock.catch_at_age import Fit, Model, with_state_space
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


def fit(model: Model | FittedModel | Fit | PathLike, *, state_space: Options = None) -> FittedModel:
    """Fit a model or an ASAP3 input file. A fit that fails is returned too: check `converged`.

    A fitted model is fitted again from its estimates, and keeps its settings.
    """
    if isinstance(model, Fit):
        model = FittedModel(model, model.model.name)
    options = _options(state_space)
    if isinstance(model, FittedModel):
        return _fitted_again(model, options)
    if isinstance(model, Model):
        changed = with_state_space(model, options) if options else model
        return FittedModel(catch_at_age.fit(changed), model.name)
    result = catch_at_age.fit(open_model(model, state_space=state_space))
    return FittedModel(result, result.model.name, data_around(Path(model)) == "simulated")


def _fitted_again(fitted: FittedModel, options: StateSpaceOptions | None) -> FittedModel:
    stock, before = fitted._assessment, fitted.result
    if options:
        result = fit_state_space(before, options)
        found = FittedModel._of(Evidence({kind_of(result): result}, stock.settings))
        return replace(found, name=f"{stock.settings.label or before.model.name}, refitted")
    result = with_cautions(
        catch_at_age.refit(before, errors=True), before.warnings * before.converged
    )
    return replace(fitted, result=result, saved=replace(stock, fits={stock.base: result}))


def load_fit(path: PathLike) -> FittedModel:
    """Open a saved fit with its settings, or the folder that a run or `preystock fit` wrote it to.

    It warns if anything that the fit's advice needs is missing.
    """
    file = Path(path)
    if file.is_dir():
        # The command's own fit.json holds ASAP3's results, without the model.
        file /= "saved_fit.json" if (file / "saved_fit.json").exists() else "fit.json"
    saved = open_saved(file)
    for note in saved.notes:
        warnings.warn(f"{file}: {note}", stacklevel=2)
    return FittedModel._of(saved)


def _options(given: Options) -> StateSpaceOptions | None:
    if given is None or isinstance(given, bool):
        return StateSpaceOptions() if given else None
    if isinstance(given, Mapping):
        return changed(StateSpaceOptions(), given, "state_space")
    return read_options(given)
