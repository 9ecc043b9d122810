"""The models of a stock's `sensitivity` entries, built and compared before any is fitted."""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass, replace
from typing import Any

import numpy as np

from preystock.assessment.conventional import NO_INDEX, conventional_model, mortality_at_age
from preystock.assessment.indices import surveys_to_reweight
from preystock.assessment.stock_data import StockData
from preystock.catch_at_age import Model
from preystock.config.catch_at_age import CatchAtAge
from preystock.config.stocks import Stock
from preystock.errors import InputError


def changed_file_model(model: Model, settings: CatchAtAge, changes: Mapping[str, Any]) -> Model:
    """Apply those of a sensitivity's `settings` that it names in its `changes` to `model`."""
    if "natural_mortality" in changes and settings.natural_mortality is not None:
        rates = mortality_at_age(settings.natural_mortality, model.ages, "natural_mortality")
        model = replace(model, natural_mortality=rates)
    if "spawning_time" in changes:
        model = replace(model, spawning_time=settings.spawning_time)
    if "recruitment" in changes:
        lag = settings.recruitment.years_from_spawning(model.ages[0])
        model = replace(model, recruitment=replace(model.recruitment, lag=lag))
    names, dropped = [index.name for index in model.indices], changes.get("indices") or {}
    for name in dropped.keys() - set(names):
        raise InputError(
            f"`model.indices` leaves out {name}, but the file's indices are: {', '.join(names)}."
        )
    return replace(model, indices=tuple(i for i in model.indices if i.name not in dropped))


def model_changes(stock: Stock, label: str) -> Mapping[str, Any]:
    """Return what one entry changes under `model`."""
    return (stock.sensitivity[label] or {}).get("model") or {}


def sensitivity_cautions(name: str, stock: Stock, base: Model, data: StockData | None) -> list[str]:
    """Build each entry's model without fitting it, and say what is amiss in that entry alone."""
    said_of_base: list[str] = []
    if data is not None:
        base = _built(data, stock, said_of_base)
    cautions = []
    for label in (label for label, changes in stock.sensitivity.items() if changes is not None):
        variant, where = stock.variant(label), f"stocks.{name}.sensitivity {label!r}"
        model, said = base, list[str]()
        try:
            if data is None:
                model = changed_file_model(base, variant.model, model_changes(stock, label))
                said += [NO_INDEX] if base.indices and not model.indices else []
            elif variant.model != stock.model:
                model = _built(data, variant, said)
        except InputError as error:
            raise InputError(f"{where}: {error}") from None
        if alike(_fitted_as(variant, model), _fitted_as(stock, base)):
            said.append("It changes nothing, so its result says nothing of sensitivity.")
        cautions += [f"{where}: {caution}" for caution in said if caution not in said_of_base]
    return cautions


def _built(data: StockData, stock: Stock, said: list[str]) -> Model:
    return conventional_model(
        data, stock.model, years=stock.years, ages=stock.ages, warn=said.append
    )


def _fitted_as(stock: Stock, model: Model) -> tuple[object, ...]:
    reweighted = surveys_to_reweight(model, stock.model)
    # The CV of a year without a survey is not fitted.
    indices = tuple(
        index if index.cv is None else replace(index, cv=index.cv[np.isfinite(index.observed)])
        for index in model.indices
    )
    rest = tuple(getattr(model, field.name) for field in fields(model) if field.name != "indices")
    return rest, indices, reweighted, stock.eaten and stock.predation, stock.reference_points


def alike(one: Any, other: Any) -> bool:
    """Say whether two models, or parts of them, hold the same values."""
    if is_dataclass(one) and type(one) is type(other):
        return all(alike(getattr(one, f.name), getattr(other, f.name)) for f in fields(one))
    if isinstance(one, tuple) and isinstance(other, tuple):
        return len(one) == len(other) and all(map(alike, one, other))
    if all(isinstance(value, np.ndarray | float | int) for value in (one, other)):
        same_shape = np.shape(one) == np.shape(other)
        return same_shape and np.allclose(one, other, rtol=1e-12, atol=0, equal_nan=True)
    return type(one) is type(other) and bool(one == other)
