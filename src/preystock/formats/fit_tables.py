"""A catch-at-age fit as tables of named columns, written without pandas."""

from collections.abc import Mapping
from dataclasses import fields

import numpy as np

from preystock.catch_at_age import Component, Fit
from preystock.dynamics import Values
from preystock.files import PathLike, write_rows
from preystock.reference_points import ReferencePoint

Columns = dict[str, Values]

_SERIES = (
    ("ssb", "ssb_t", "ssb_se_t"),
    ("biomass", "biomass_t", "biomass_se_t"),
    ("recruits", "recruits", "recruits_se"),
    ("f", "f", "f_se"),
    ("m2", "m2", "m2_se"),
    ("f_report", "f_report", "f_report_se"),
)


def write_columns(columns: Columns, path: PathLike) -> None:
    """Write one table as CSV."""
    cells = (np.asarray(values).tolist() for values in columns.values())
    write_rows(list(columns), zip(*cells, strict=True), path)


def trajectory_table(fit: Fit) -> Columns:
    """Yearly series with their standard errors, and what the fleets take."""
    model, state = fit.model, fit.state
    blank = np.full(len(model.years), np.nan)
    table: Columns = {"year": model.years}
    for series, name, error in _SERIES:
        table[name] = getattr(state, series)
        table[error] = getattr(fit.standard_errors, series, blank)
    for name, directed in (("catch", True), ("consumption", False)):
        places = [i for i, fleet in enumerate(model.fleets) if fleet.directed == directed]
        none = np.zeros(len(model.years))
        table[f"{name}_t"] = sum((model.fleets[i].observed for i in places), none)
        table[f"fitted_{name}_t"] = sum((state.catches[i].total for i in places), none)
    return table


def at_age_table(fit: Fit) -> Columns:
    """Numbers on 1 January and each cause of mortality, by year and age."""
    model, state = fit.model, fit.state
    year, age = np.meshgrid(model.years, model.ages, indexing="ij")
    tables = {
        "year": year,
        "age": age,
        "numbers_thousands": state.numbers,
        "f": state.f_at_age,
        "m1": model.natural_mortality
        if state.natural_mortality is None
        else state.natural_mortality,
        "m2": state.m2_at_age,
    }
    return {name: values.ravel() for name, values in tables.items()}


def selectivity_table(fit: Fit) -> Columns:
    """Each fleet's selectivity by year and age, scaled to peak at 1."""
    model, curves = fit.model, fit.state.fleet_selectivity
    place, year, age = np.meshgrid(range(len(curves)), model.years, model.ages, indexing="ij")
    peak = curves.max(axis=-1, keepdims=True)
    return {
        "fleet": np.array([fleet.name for fleet in model.fleets])[place.ravel()],
        "directed": np.array([fleet.directed for fleet in model.fleets])[place.ravel()],
        "year": year.ravel(),
        "age": age.ravel(),
        "selectivity": (curves / np.where(peak > 0, peak, 1.0)).ravel(),
    }


def reference_table(points: Mapping[str, ReferencePoint]) -> Columns:
    """One row for each reference point."""
    names = [field.name for field in fields(ReferencePoint)]
    names.insert(-1, "removals_t")
    columns = {name: [getattr(point, name) for point in points.values()] for name in names}
    return {"point": list(points), **columns}


def parameter_table(fit: Fit) -> Columns:
    """Every parameter; only those that are free and determined have a standard error."""
    parameters = fit.parameters
    special = dict.fromkeys(fit.undetermined, "undetermined") | dict.fromkeys(fit.at_bound, "bound")
    status = [
        special.get(name, "estimated" if free else "fixed")
        for name, free in zip(parameters.names, parameters.estimated, strict=True)
    ]
    variances = np.nan if fit.covariance is None else fit.covariance.diagonal()
    return {
        "parameter": parameters.names,
        "estimate": fit.values,
        "se": np.sqrt(np.where(np.array(status) == "estimated", variances, np.nan)),
        "status": status,
        "lower": parameters.lower,
        "upper": parameters.upper,
    }


def component_table(fit: Fit) -> Columns:
    """The objective by term and source."""
    names = [field.name for field in fields(Component)]
    return {name: [getattr(row, name) for row in fit.components] for name in names}
