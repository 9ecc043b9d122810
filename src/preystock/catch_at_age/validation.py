"""Bringing a model's arrays to full size, and refusing values that cannot be fitted."""

from dataclasses import replace
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

import numpy as np

from preystock.catch_at_age.description import Description, Fleet, Index, Series
from preystock.catch_at_age.settings import Asap3Terms, Parameter, Selectivity
from preystock.dynamics import Array, Values
from preystock.errors import InputError
from preystock.shapes import SHAPES

AnySeries = TypeVar("AnySeries", bound=Series)
# Each replicate is a new model with the same indices, whose arrays cannot be written to.
_COMPLETED: WeakKeyDictionary[Index, object] = WeakKeyDictionary()


def completed_fields(model: Description) -> dict[str, Any]:
    """Return the model's fields that need defaults or broadcasting, checked."""
    _check_structure(model)
    years, ages = _span(model.years, "years"), _span(model.ages, "ages")
    fields: dict[str, Any] = {"years": years, "ages": ages}
    for name in ("natural_mortality", "maturity", "stock_weight"):
        fields[name] = _table(model, getattr(model, name), name)
    for name, default in (
        ("spawning_weight", "stock_weight"),
        ("catch_weight", "stock_weight"),
        ("discard_weight", "catch_weight"),
    ):
        given = getattr(model, name)
        fields[name] = fields[default] if given is None else _table(model, given, name)
    if fields["natural_mortality"][-1, -1] <= 0:
        raise InputError("natural_mortality: the plus group needs a value above 0.")
    weight = 1.0 if model.maturity_is_fecundity else fields["spawning_weight"][-1]
    if not (fields["maturity"][-1] * weight).any():
        raise InputError(f"maturity: no age has maturity and weight above 0 in {years[-1]}.")
    for number, block in enumerate(model.blocks, 1):
        _check_selectivity(model, block, f"selectivity block {number}")
    _check_ages(model, model.report_ages, "report_ages")
    recruitment_cv = _yearly(model, model.recruitment.cv, "recruitment cv", positive=True)
    first_year = model.first_year
    if first_year.numbers is not None:
        numbers = _sized(first_year.numbers, (len(ages),), "first-year numbers")
        first_year = replace(first_year, numbers=numbers)
    return fields | {
        "fleets": tuple(_fleet(model, fleet, fields) for fleet in model.fleets),
        "indices": tuple(_index(model, index, fields["stock_weight"]) for index in model.indices),
        "blocks": tuple(model.blocks),
        "recruitment": replace(model.recruitment, cv=recruitment_cv),
        "first_year": first_year,
    }


def _check_structure(model: Description) -> None:
    if not model.fleets:
        raise InputError("The model has no fleet. Give it at least one.")
    for kind, sources in (("fleets", model.fleets), ("indices", model.indices)):
        names = [source.name for source in sources]
        if len(set(names)) < len(names):
            raise InputError(f"The {kind} {names} need names that differ.")
    if not 0 <= model.spawning_time <= 1:
        raise InputError(f"spawning_time is {model.spawning_time}; it must lie from 0 to 1.")
    _check_prior(model.recruitment.steepness, "steepness")
    _check_prior(model.recruitment.scaler, "stock–recruit scaler")


def _span(values: Values, what: str) -> range:
    values = [int(value) for value in values]
    if len(values) < 2 or values != list(range(values[0], values[-1] + 1)):
        raise InputError(f"The model needs two or more consecutive {what}, not {values}.")
    return range(values[0], values[-1] + 1)


def _sized(values: Values, shape: tuple[int, ...], what: str) -> Array:
    array = np.array(values, dtype=float)
    if array.shape != shape:
        try:
            array = np.broadcast_to(array, shape).copy()
        except ValueError:
            raise InputError(f"{what}: has shape {array.shape}; the model needs {shape}.") from None
    array.flags.writeable = False
    return array


def _require(model: Description, values: Array, good: Values, what: str, need: str) -> Array:
    if not good.all():
        cell = tuple(np.argwhere(~good)[0])
        place = str(model.years[cell[0]]) + "".join(f", age {model.ages[a]}" for a in cell[1:])
        raise InputError(f"{what}: is {values[cell]:g} in {place}; it must be {need}.")
    return values


def _table(model: Description, values: Values, what: str) -> Array:
    table = _sized(values, model.shape, what)
    return _require(model, table, np.isfinite(table) & (table >= 0), what, "0 or more")


def _yearly(model: Description, values: Values, what: str, *, positive: bool = False) -> Array:
    row = _sized(values, model.shape[:1], what)
    good = np.isfinite(row) & (row > 0 if positive else row >= 0)
    return _require(model, row, good, what, "above 0" if positive else "0 or more")


def _series(
    model: Description, series: AnySeries, what: str, weight: Array, **more: Any
) -> AnySeries:
    observed = _sized(more.pop("observed", series.observed), model.shape[:1], what)
    missing = np.isnan(observed)
    _yearly(model, np.where(missing, 0.0, observed), what)
    if series.cv is not None:
        cv = _sized(series.cv, model.shape[:1], f"{what}, cv")
        more["cv"] = _require(model, cv, missing | (cv > 0), f"{what}, cv", "above 0")
    elif isinstance(model.terms, Asap3Terms):
        raise InputError(f"{what}: has no cv, which ASAP3's terms need.")
    sizes = _sized(series.sample_size, model.shape[:1], f"{what}, sample size")
    sizes = np.where(np.isnan(sizes), 0.0, sizes)
    if series.composition is not None:
        counts = _sized(series.composition, model.shape, f"{what}, composition")
        blank = np.isnan(counts)
        sizes = np.where(blank.all(axis=1), 0.0, sizes)
        more["composition"] = _table(model, np.where(blank, 0.0, counts), f"{what}, composition")
    if series.weight_at_age is not None:
        weight = _table(model, series.weight_at_age, f"{what}, weight at age")
    sizes = _yearly(model, sizes, f"{what}, sample size")
    return replace(series, observed=observed, sample_size=sizes, weight_at_age=weight, **more)


def _fleet(model: Description, fleet: Fleet, weights: dict[str, Array]) -> Fleet:
    what = f"fleet {fleet.name}"
    _check_ages(model, fleet.ages, what)
    _check_prior(fleet.first_f, f"{what}, first F")
    selectivity, discards = fleet.selectivity, fleet.discards
    if isinstance(selectivity, Selectivity):
        _check_selectivity(model, selectivity, what)
    else:
        blocks = _sized(selectivity, model.shape[:1], f"{what}, block")
        known = np.isin(blocks, range(len(model.blocks)))
        _require(model, blocks, known, f"{what}, block", "a position in the model's blocks")
        selectivity = blocks.astype(int)
    if discards is not None:
        released = _table(model, discards.released, f"{what}, released share")
        _require(model, released, released <= 1, f"{what}, released share", "at most 1")
        weight = weights["discard_weight"]
        discards = _series(model, discards, f"{what}, discards", weight, released=released)
    weight = weights["catch_weight"]
    fleet = _series(model, fleet, what, weight, selectivity=selectivity, discards=discards)
    if np.isnan(fleet.observed).all():
        raise InputError(f"{what}: has no total in any year. Give it data or leave it out.")
    return fleet


def _index(model: Description, index: Index, weight: Array) -> Index:
    setting = (tuple(model.years), tuple(model.ages), type(model.terms))
    if _COMPLETED.get(index) == setting and index.fleet is None:
        return index
    what = f"index {index.name}"
    _check_ages(model, index.ages, what)
    _check_prior(index.q, f"{what}, q")
    if index.selectivity is not None:
        _check_selectivity(model, index.selectivity, what)
    if index.fleet not in (None, *(fleet.name for fleet in model.fleets)):
        raise InputError(f"{what}: takes the selectivity of {index.fleet}, which is not a fleet.")
    observed = _sized(index.observed, model.shape[:1], what)
    index = _series(model, index, what, weight, observed=np.where(observed > 0, observed, np.nan))
    _COMPLETED[index] = setting
    return index


def _check_ages(model: Description, ages: tuple[int, int] | None, what: str) -> None:
    if ages is not None and not model.ages[0] <= ages[0] <= ages[1] <= model.ages[-1]:
        raise InputError(
            f"{what}: ages {ages[0]}–{ages[1]} are not a range within the model's "
            f"{model.ages[0]}–{model.ages[-1]}."
        )


def _check_selectivity(model: Description, curve: Selectivity, what: str) -> None:
    if curve.shape not in (known := ("by_age", *SHAPES)):
        raise InputError(f"{what}: the shape {curve.shape} is none of {', '.join(known)}.")
    count = len(model.ages if curve.shape == "by_age" else SHAPES[curve.shape].parameters)
    if len(curve.parameters) != count:
        raise InputError(f"{what}: selectivity has {len(curve.parameters)} values, not {count}.")
    for number, parameter in enumerate(curve.parameters, 1):
        _check_prior(parameter, f"{what}, selectivity parameter {number}")


def _check_prior(parameter: Parameter, what: str) -> None:
    penalised = parameter.phase > 0 and parameter.prior.emphasis != 0
    if penalised and not (parameter.guess > 0 and parameter.prior.cv > 0):
        raise InputError(f"{what}: its prior is lognormal, so its guess and CV must be above 0.")
