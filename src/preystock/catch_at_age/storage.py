"""A fit as JSON: the model, the estimates, and all that is needed to use them again."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import asdict, fields, is_dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from preystock import __version__
from preystock.catch_at_age import description, settings
from preystock.catch_at_age import model as model_types
from preystock.catch_at_age.problem import Problem
from preystock.catch_at_age.results import Fit, Trajectory
from preystock.catch_at_age.state_space import settings as state_space_settings
from preystock.catch_at_age.state_space.process_data import ProcessData
from preystock.catch_at_age.uncertainty import problem_of
from preystock.dynamics import Array
from preystock.errors import ConvergenceError, InputError
from preystock.files import PathLike, read_json, write_json

if TYPE_CHECKING:
    from preystock.estimation.assumption import Assumption

FORMAT_VERSION = 1
_TYPES = {
    name: kind
    for module in (settings, description, model_types, state_space_settings)
    for name, kind in vars(module).items()
    if isinstance(kind, type) and is_dataclass(kind)
}
_STATUS = ("max_gradient", "converged", "positive_definite", "at_bound", "undetermined", "warnings")


class _UndefinedProcessError(Exception):
    """A saved fit names a process that the running program has not defined."""


def save_fit(fitted: Fit, path: PathLike, *, context: Mapping[str, Any] | None = None) -> None:
    """Write a fit that `load_fit` can restore, with the `context` that it is to be read in."""
    errors, covariance = fitted.standard_errors, fitted.covariance
    if fitted.model.state_space and covariance is not None:
        # The random effects' part is large, and follows from this one.
        covariance = covariance[np.ix_(fitted.parameters.estimated, fitted.parameters.estimated)]
    record = {
        "format_version": FORMAT_VERSION,
        "program": f"preystock {__version__}",
        "objective": fitted.objective,
        **{name: getattr(fitted, name) for name in _STATUS},
        "n_parameters": int(fitted.parameters.estimated.sum()),
        "components": [asdict(row) for row in fitted.components],
        "parameters": dict(zip(fitted.parameters.names, fitted.values.tolist(), strict=True)),
        "held": dict(fitted.held),
        "standard_errors": errors and asdict(errors),
        "covariance": covariance,
        "model": _encoded(fitted.model),
    }
    if fitted.assumption:
        record["assumption"] = asdict(fitted.assumption)
    if context:
        record["context"] = context
    write_json(record, path)


def load_fit(path: PathLike) -> Fit:
    """Restore a fit that `save_fit` wrote, checking that it still gives its objective."""
    record = read_json(path)
    if not isinstance(record, dict) or not {"format_version", "model"} <= record.keys():
        raise InputError(f"{path}: is not a saved fit. Give a file that save_fit wrote.")
    if record["format_version"] != FORMAT_VERSION:
        raise InputError(
            f"{path}: has format version {record['format_version']}, but this preystock reads "
            f"version {FORMAT_VERSION}. Upgrade preystock, or fit the model again."
        )
    try:
        fitted = _restored(record)
        matches = math.isclose(fitted.objective, record["objective"], rel_tol=1e-8, abs_tol=1e-8)
    except _UndefinedProcessError as error:
        raise InputError(
            f"{path}: its model has the process {error}, which is not defined here. Import or "
            "define that class, then load the fit."
        ) from None
    except (
        AttributeError,
        ConvergenceError,
        LookupError,
        TypeError,
        ValueError,
    ) as error:
        raise InputError(f"{path}: is damaged ({error}). Fit the model again.") from None
    if not fitted.converged:
        # Away from a minimum, the random effects' mode is not found again exactly.
        return replace(fitted, objective=record["objective"] or fitted.objective)
    if not matches:
        raise InputError(
            f"{path}: its model and parameters give an objective of {fitted.objective:.6f}, not "
            f"the {record['objective']:.6f} saved. The file was changed; fit the model again."
        )
    return fitted


def _restored(record: dict[str, Any]) -> Fit:
    problem = problem_of(_decoded({"from_file": _from_file(record["model"]), **record["model"]}))
    parameters = problem.parameters.holding(record["held"])
    values = np.array([record["parameters"][name] for name in parameters.names], dtype=float)
    errors, covariance = record["standard_errors"], record["covariance"]
    covariance = None if covariance is None else np.array(covariance, dtype=float)
    if isinstance(problem, Problem):
        components, random = problem.components(values), None
    else:
        components, covariance = problem.restored(values, parameters.estimated, covariance)
        random = problem.random
    return Fit(
        model=problem.model,
        parameters=parameters,
        values=values,
        objective=math.fsum(row.contribution for row in components),
        components=components,
        state=problem.state(values),
        covariance=covariance,
        random=random,
        standard_errors=errors and Trajectory(**{k: np.array(v, float) for k, v in errors.items()}),
        held=record["held"],
        assumption=_assumption(record.get("assumption"), values),
        **{name: _decoded(record[name]) for name in _STATUS},
    )


def _from_file(model: dict[str, Any]) -> bool:
    """Earlier releases did not mark the model of an ASAP3 file, so know it by its settings."""
    numbered = all(index.get("number") for index in model["indices"])
    return numbered and model["first_year"]["target"] != "equilibrium"


def _assumption(record: dict[str, Any] | None, values: Array) -> Assumption | None:
    if record is None:
        return None
    from preystock.estimation.assumption import Assumption

    arrays = (np.array(record[key], float) for key in ("deviates", "values", "objectives"))
    found = Assumption(record["name"], float(record["sd"]), *arrays)
    if not np.allclose(found.between(found.values, np.zeros(1)), values):
        raise ValueError(f"its refits across {found.name} are not of this fit")
    return found


def _encoded(value: Any) -> Any:
    if isinstance(value, ProcessData):
        return _encoded_process(value)
    if is_dataclass(value) and _TYPES.get(type(value).__name__) is type(value):
        members = {field.name: _encoded(getattr(value, field.name)) for field in fields(value)}
        return {"type": type(value).__name__, **members}
    if isinstance(value, range):
        return {"type": "range", "first": value[0], "last": value[-1]}
    if isinstance(value, np.ndarray) and value.dtype.kind in "biuf":
        whole = {} if value.dtype.kind == "f" else {"dtype": value.dtype.name}
        return {"type": "array", "values": value, **whole}
    if isinstance(value, tuple | list):
        return [_encoded(item) for item in value]
    if isinstance(value, Mapping):
        return {"type": "mapping", "items": _encoded(list(value.items()))}
    if isinstance(value, float) and not math.isfinite(value):
        return {"type": "number", "value": str(value)}
    if not isinstance(value, str | int | float | np.generic | None):
        raise TypeError(f"a {type(value).__name__}")
    return value


def _encoded_process(process: ProcessData) -> dict[str, Any]:
    try:
        members = {name: _encoded(value) for name, value in process.saved().items()}
        if "type" in members:
            raise TypeError("a value named `type`")
    except TypeError as error:
        remedy = f"`saved()` and `restored(values)`, since a file cannot hold {error}"
        raise process.unsaid("saved", remedy) from None
    return {"type": _process_name(type(process)), **members}


def _decoded(value: Any) -> Any:
    if isinstance(value, list):
        return tuple(_decoded(item) for item in value)
    if not isinstance(value, dict):
        return value
    kind = value["type"]
    if kind == "range":
        return range(value["first"], value["last"] + 1)
    if kind == "array":
        return np.array(value["values"], dtype=value.get("dtype", float))
    if kind == "mapping":
        return dict(_decoded(value["items"]))
    if kind == "number":
        return float(value["value"])
    members = {name: _decoded(member) for name, member in value.items() if name != "type"}
    return _process_kind(kind).restored(members) if "." in kind else _TYPES[kind](**members)


def _process_name(kind: type) -> str:
    return f"{kind.__module__.removeprefix(f'{__package__}.')}.{kind.__name__}"


def _process_kind(name: str) -> type[ProcessData]:
    """Find a class that is already defined, since a file must not choose what is imported."""
    import preystock.catch_at_age.predation  # noqa: F401

    # A script's classes are in `__main__` when it is run, but in its own module when imported.
    alike = [kind for kind in ProcessData.defined() if kind.__name__ == name.rpartition(".")[2]]
    if not alike:
        raise _UndefinedProcessError(name)
    return ([kind for kind in alike if _process_name(kind) == name] or alike)[-1]
