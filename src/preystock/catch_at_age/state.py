"""The graph's outputs as the arrays and yearly series that are reported."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from preystock.catch_at_age.graph_structure import Outline
from preystock.catch_at_age.model import Model
from preystock.catch_at_age.results import Prediction, State
from preystock.dynamics import Array, BevertonHolt

if TYPE_CHECKING:
    from preystock.catch_at_age.state_space.year import YearForm


def build_state(model: Model, form: Outline, outputs: Mapping[str, Array]) -> State:
    """Arrange one evaluation of the graph."""
    years, ages = model.shape
    blocks = outputs["blocks"].reshape(-1, ages)
    selectivity = blocks[np.array([fleet.blocks for fleet in form.fleets])]
    index_selectivity = np.empty((len(form.indices), years, ages))
    q = np.empty((len(form.indices), years))
    for k, index in enumerate(form.indices):
        linked = index.fleet
        index_selectivity[k] = (
            outputs[f"index {k} curve"] if linked is None else selectivity[linked]
        )
        q[k] = np.exp(outputs[f"index {k} log q"])
    alpha, beta, r0, ssb0, steepness = outputs["curve"].tolist()
    return State(
        **harvest_fields(model, form, outputs),
        multipliers=outputs["multipliers"].reshape(-1, years),
        fleet_selectivity=selectivity,
        block_selectivity=blocks,
        index_selectivity=index_selectivity,
        q=q,
        expected_recruits=outputs["expected_recruits"],
        recruit_deviations=outputs["deviations"],
        first_year_target=outputs["first_year_target"],
        stock_recruit=BevertonHolt(alpha, beta),
        r0=r0,
        ssb0=ssb0,
        steepness=steepness,
        natural_mortality=model.natural_mortality,
    )


def harvest_fields(
    model: Model, form: Outline | YearForm, outputs: Mapping[str, Array]
) -> dict[str, Any]:
    """Return the fields of a `State` that hold numbers, mortality and predictions."""
    fleets, zeros = range(len(form.fleets)), np.zeros(model.shape)
    f_at_age, m2_at_age = split_mortality(form, outputs)
    predictions = _predictions(model, form, outputs)
    nothing = Prediction(np.zeros(len(model.years)), zeros)
    return yearly_series(model, outputs["numbers"], outputs["ssb"], f_at_age, m2_at_age) | {
        "numbers": outputs["numbers"],
        "f_at_age": f_at_age,
        "m2_at_age": m2_at_age,
        "z": outputs["z"],
        "f_landed": np.array([outputs[f"catch {g} f"] for g in fleets]),
        "f_discarded": np.array([outputs.get(f"discard {g} f", zeros) for g in fleets]),
        "catches": tuple(predictions[f"catch {g}"] for g in fleets),
        "discards": tuple(predictions.get(f"discard {g}", nothing) for g in fleets),
        "indices": tuple(predictions[f"index {k}"] for k in range(len(model.indices))),
    }


def split_mortality(form: Outline | YearForm, outputs: Mapping[str, Array]) -> tuple[Array, Array]:
    """Return mortality at age from the directed fleets, and from the others."""
    directed, other = np.zeros((2, *outputs["catch 0 f"].shape))
    for series in form.series:
        if series.kind != "index":
            total = directed if form.fleets[series.source].directed else other
            total += outputs[f"{series.key} f"]
    return directed, other + outputs.get("other m2", 0.0)


def yearly_series(
    model: Model, numbers: Array, ssb: Array, f_at_age: Array, m2_at_age: Array
) -> dict[str, Array]:
    """Return the fields of a `Trajectory`."""
    total, biomass = f_at_age + m2_at_age, numbers * model.stock_weight
    weights = report_weights(model, numbers)
    exploited = (numbers * total * model.catch_weight).sum(axis=-1)
    return {
        "ssb": ssb,
        "biomass": biomass.sum(axis=-1),
        "recruits": numbers[..., 0],
        "f": f_at_age.max(axis=-1),
        "m2": m2_at_age.max(axis=-1),
        "f_report": (total * weights).sum(axis=-1),
        "exploitable_biomass": exploited / np.maximum(total.max(axis=-1), 1e-300),
    }


def report_weights(model: Model, numbers: Array, years: slice | int = slice(None)) -> Array:
    """Return the weight of each age in ASAP3's reported F; they sum to 1."""
    weights, used = np.zeros(numbers.shape), model.age_slice(model.report_ages)
    if model.report_weighting == "biomass":
        numbers = numbers * model.stock_weight[years]
    weights[..., used] = 1.0 if model.report_weighting == "none" else numbers[..., used]
    return weights / np.maximum(weights.sum(axis=-1, keepdims=True), 1e-300)


def _predictions(
    model: Model, form: Outline | YearForm, outputs: Mapping[str, Array]
) -> dict[str, Prediction]:
    found = {}
    for series in form.series:
        counts = outputs[f"{series.key} counts"].reshape(len(model.years), -1)
        shares = np.zeros(model.shape)
        shares[:, series.ages] = np.maximum(counts / (counts.sum(axis=1)[:, None] + 1e-100), 1e-15)
        found[series.key] = Prediction(outputs[f"{series.key} total"], shares)
    return found
