"""Model files and saved fits, without a project."""

from __future__ import annotations

from pathlib import Path

from preystock import catch_at_age
from preystock.api.fitted import FittedModel
from preystock.api.projects import is_simulated
from preystock.catch_at_age import Model
from preystock.files import PathLike
from preystock.formats.asap3 import read_dat


def open_model(path: PathLike, *, first_age: int = 1) -> Model:
    """Read an ASAP3 input file, which does not say what its `first_age` is."""
    return read_dat(path, first_age=first_age)


def fit(model: Model | PathLike) -> FittedModel:
    """Fit a model or an ASAP3 input file. A fit that fails is returned too: check `converged`."""
    opened = model if isinstance(model, Model) else open_model(model)
    simulated = not isinstance(model, Model) and _from_simulated_run(Path(model))
    return FittedModel(catch_at_age.fit(opened), opened.name, simulated)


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
