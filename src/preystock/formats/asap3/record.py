"""A fit under ASAP3's names, as `preystock fit` writes it to fit.json."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from preystock import __version__
from preystock.catch_at_age import Fit, Model, layout
from preystock.catch_at_age.vector import Positions
from preystock.dynamics import Array, Values
from preystock.reference_points.asap3 import Asap3Points, Projected

FORMAT_VERSION = 1
SERIES = {
    "ssb": "ssb",
    "recruits": "recruits",
    "F_report": "f_report",
    "jan1_biomass": "biomass",
    "exploitable_biomass": "exploitable_biomass",
}
_BY_FLEET = ("catch_total", "discard_total", "Fmult_first_prior", "Fmult_steps")
_BY_INDEX = ("index_fit", "q_first_prior", "q_steps")
_POOLED = (
    *("catch_age_comp", "discard_age_comp", "index_age_comp"),
    *("fleet_selectivity_prior", "index_selectivity_prior", "N_first_year", "recruit_devs"),
    *("steepness_prior", "sr_scaler_prior", "F_cap_penalty"),
)


def dimensions_record(model: Model) -> dict[str, Any]:
    """Return the model's years, ages, fleets and indices."""
    return {
        "first_year": model.years[0],
        "n_years": len(model.years),
        "n_ages": len(model.ages),
        "n_fleets": len(model.fleets),
        "fleet_names": [fleet.name for fleet in model.fleets],
        "index_names": [index.name for index in model.indices],
        "indices_used": [index.number for index in model.indices],
    }


def predictions_record(fit: Fit) -> dict[str, Any]:
    """Return the fitted totals; an index's cover only the years in which it was observed."""
    model, state = fit.model, fit.state
    observed = [model.observed_years(index) for index in model.indices]
    return {
        "predicted_catch": [catch.total for catch in state.catches],
        "predicted_discards": [discards.total for discards in state.discards],
        "index_years": [np.array(model.years)[seen] for seen in observed],
        "predicted_index": [p.total[seen] for p, seen in zip(state.indices, observed, strict=True)],
        "q": [q[seen] for q, seen in zip(state.q, observed, strict=True)],
    }


def fit_record(fit: Fit) -> dict[str, Any]:
    """Return the estimates of a model that was read from a .dat file."""
    model, state, errors = fit.model, fit.state, fit.standard_errors
    at, estimated = layout(model).positions, fit.parameters.estimated
    observed = [model.observed_years(index) for index in model.indices]
    parameters = {name: _pick(fit.values, where) for name, where in groups(at).items()}
    if not any(at.q_steps):
        parameters["log_q_steps"] = [np.zeros(max(len(seen) - 1, 0)) for seen in observed]
    return {
        "format_version": FORMAT_VERSION,
        "name": model.name,
        "program": f"preystock {__version__}",
        **dimensions_record(model),
        "n_parameters": int(estimated.sum()),
        "objective": fit.objective,
        "max_gradient": fit.max_gradient,
        "hessian_positive_definite": fit.positive_definite,
        "converged": fit.converged,
        "components": components_record(fit),
        "parameters": parameters,
        "estimated": {
            name: _pick(estimated, where) if "selectivity" in name else _any(estimated, where)
            for name, where in groups(at).items()
        },
        "parameters_at_bound": list(_near_bounds(fit, at)),
        "undetermined": fit.undetermined,
        **{key: getattr(state, name) for key, name in SERIES.items()},
        "Fmult": state.multipliers,
        "F_landed_at_age": state.f_landed,
        "F_discard_at_age": state.f_discarded if state.f_discarded.any() else None,
        "N_at_age": state.numbers,
        **predictions_record(fit),
        "fleet_selectivity_at_age_by_block": state.block_selectivity,
        "index_selectivity_at_age": state.index_selectivity[:, 0],
        "standard_errors": errors and {key: getattr(errors, name) for key, name in SERIES.items()},
        "stock_recruit": {
            **state.stock_recruit._asdict(),
            "R0": state.r0,
            "SSB0": state.ssb0,
            "steepness": state.steepness,
            "unfished_spawners_per_recruit": state.ssb0 / state.r0,
            "expected_recruits": state.expected_recruits,
        },
    }


def components_record(fit: Fit) -> dict[str, Any]:
    """Return the objective's terms, by fleet or index where ASAP3 lists them so."""
    found = {(row.term, row.source): row.contribution for row in fit.components}
    record: dict[str, Any] = {}
    for names, sources in ((_BY_FLEET, fit.model.fleets), (_BY_INDEX, fit.model.indices)):
        record |= {name: [found.get((name, s.name), 0.0) for s in sources] for name in names}
    for name in _POOLED:
        record[name] = sum((row.contribution for row in fit.components if row.term == name), 0.0)
    return record


def points_record(points: Asap3Points | None, projection: Sequence[Projected]) -> dict[str, Any]:
    """Return ASAP3's reference points and projection."""
    keys = ("years", "Fmult", "N_at_age", "F_at_age", "landings", "discards", "jan1_biomass", "ssb")
    return {
        "reference_points": points
        and {
            "multiplier": points.multiplier,
            "report_scale": points.report_scale,
            "MSY": points.msy,
            "SSBmsy": points.ssb_msy,
            "SSB_over_SSBmsy": points.ssb_ratio,
            "F_over_Fmsy": points.f_ratio,
        },
        "projection": dict(zip(keys, zip(*projection, strict=True), strict=True))
        if projection
        else None,
    }


def groups(at: Positions) -> dict[str, Any]:
    """Return the positions of each of ASAP3's parameter groups; a list has one entry a source."""
    return {
        "fleet_selectivity_by_block": [curve.positions for curve in at.blocks],
        "log_Fmult_first_year": at.first_f,
        "log_Fmult_steps": list(at.f_steps),
        "log_recruit_devs": at.recruit_deviations,
        "log_N_first_year_devs": at.first_year,
        "log_q_first_obs": at.q,
        "log_q_steps": list(at.q_steps),
        "index_selectivity": [curve.positions if curve else () for curve in at.index_curves],
        "log_sr_scaler": at.scaler,
        "steepness": at.steepness,
    }


def _pick(vector: Values, where: Any) -> Any:
    if isinstance(where, list):
        return [_pick(vector, part) for part in where]
    return vector[np.array(where, dtype=int)]


def _cells(where: Any, label: str = "") -> Iterator[tuple[str, int]]:
    if isinstance(where, int):
        yield label, where
    else:
        for number, part in enumerate(where):
            yield from _cells(part, f"{label}[{number}]")


def _any(mask: Values, where: Any) -> bool:
    return any(mask[position] for _, position in _cells(where))


def _near_bounds(fit: Fit, at: Positions) -> Iterator[str]:
    bounds = fit.parameters
    share: Array = (fit.values - bounds.lower) / (bounds.upper - bounds.lower)
    near = bounds.estimated & (np.minimum(share, 1 - share) < 1e-4)
    for name, where in groups(at).items():
        yield from (label for label, position in _cells(where, name) if near[position])
