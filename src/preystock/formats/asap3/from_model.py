"""A model as the fields of an ASAP3 input file."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from preystock.catch_at_age import (
    Asap3Terms,
    Discards,
    Fit,
    Model,
    Parameter,
    Selectivity,
    Series,
    Walk,
)
from preystock.dynamics import Array
from preystock.formats.asap3.approximation import Nearest
from preystock.formats.asap3.fields import (
    FIELDS,
    RULES,
    SENTINEL,
    SHAPES,
    WEIGHTINGS,
    DatFile,
    shape_of,
    table_rows,
)

_MISSING = -999.0
_UNITS = {"biomass": 1, "numbers": 2}


def from_model(source: Model | Fit) -> DatFile:
    """Return the fields of the nearest model that the format holds; `notes` has what is lost."""
    nearest = Nearest(source)
    model = nearest.model
    given = _stock(model) | _weights(model) | _fleets(model) | _indices(model) | _controls(model)
    values: dict[str, Any] = {}
    for field in FIELDS:
        array = np.array(given[field.name], dtype=int if field.whole else float)
        array = array.reshape(shape_of(field, values))
        values[field.name] = array if field.axes else array.item()
    names = (tuple(source.name for source in kind) for kind in (model.fleets, model.indices))
    return DatFile(values, model.name, next(names), next(names), tuple(nearest.losses))


def _stock(model: Model) -> dict[str, Any]:
    recruitment, first = model.recruitment, model.first_year
    return {
        "years": len(model.years),
        "first_year": model.years[0],
        "ages": len(model.ages),
        "natural_mortality": model.natural_mortality,
        "fecundity_option": model.maturity_is_fecundity,
        "spawning_time": model.spawning_time,
        "maturity": model.maturity,
        "phase_recruitment": _phase(recruitment.phase),
        "cv_recruitment": recruitment.cv,
        "lambda_recruitment": recruitment.emphasis,
        "scaler_is_r0": recruitment.scaler_is == "r0",
        **_settings("scaler", [recruitment.scaler]),
        **_settings("steepness", [recruitment.steepness]),
        **_settings("first_numbers", [Walk(first.phase, first.prior)]),
        "guess_first_numbers": first.numbers,
        "first_year_target": 2 if first.target == "asap3_guess" else 1,
    }


def _weights(model: Model) -> dict[str, Any]:
    matrices: dict[bytes, Array] = {}

    def pointer(matrix: Array) -> int:
        matrices.setdefault(matrix.tobytes(), matrix)
        return list(matrices).index(matrix.tobytes()) + 1

    used = []
    for fleet in model.fleets:
        discards = fleet.discards.weight_at_age if fleet.discards else model.discard_weight
        used += [fleet.weight_at_age, discards]
    used += [model.catch_weight, model.discard_weight, model.spawning_weight, model.stock_weight]
    return {
        "weight_pointers": list(map(pointer, used)),
        "index_weight_pointers": [pointer(index.weight_at_age) for index in model.indices],
        "matrices": len(matrices),
        "weights": list(matrices.values()),
    }


def _fleets(model: Model) -> dict[str, Any]:
    fleets, zeros = model.fleets, np.zeros(model.shape)
    none = Discards(
        observed=zeros[:, 0], cv=zeros[:, 0], emphasis=0, sample_size=zeros[:, 0], released=zeros
    )
    discards = [fleet.discards or none for fleet in fleets]
    return {
        "fleets": len(fleets),
        "blocks": len(model.blocks),
        "block_numbers": [np.asarray(fleet.selectivity) + 1 for fleet in fleets],
        **_curves("block", model.blocks, len(model.ages)),
        **_age_ranges("fleet", model, [fleet.ages for fleet in fleets]),
        **_removals("landings", model, fleets),
        **_removals("discards", model, discards),
        "release_mortality": [series.mortality for series in discards],
        "released": [series.released for series in discards],
        **_settings("first_f", [fleet.first_f for fleet in fleets]),
        **_settings("f_steps", [fleet.f_steps for fleet in fleets]),
        "directed": [fleet.directed for fleet in fleets],
    }


def _removals(name: str, model: Model, series: Sequence[Series]) -> dict[str, Any]:
    return {
        name: [np.column_stack([_counts(model, one), one.observed]) for one in series],
        f"lambda_{name}": [one.emphasis for one in series],
        f"cv_{name}": np.transpose([one.cv for one in series]),
        f"size_{name}": np.transpose([_sizes(one) for one in series]),
    }


def _indices(model: Model) -> dict[str, Any]:
    indices, fleets = model.indices, [fleet.name for fleet in model.fleets]
    data = []
    for index in indices:
        missing = np.isnan(index.observed)
        totals = np.where(missing, _MISSING, index.observed), np.where(missing, 0.0, index.cv)
        rows = np.column_stack([model.years, *totals, _counts(model, index), _sizes(index)])
        rows[~missing] = rows[model.observed_years(index)]
        data.append(rows)
    return {
        "indices": len(indices),
        "index_units": [_UNITS[index.unit] for index in indices],
        "index_composition_units": [_UNITS[index.composition_unit] for index in indices],
        "index_months": [index.month for index in indices],
        "index_fleets": [fleets.index(i.fleet) + 1 if i.fleet else -1 for i in indices],
        **_curves("index", [i.selectivity for i in indices if i.selectivity], len(model.ages)),
        **_age_ranges("index", model, [index.ages for index in indices]),
        "index_composition_flags": [_sizes(index).any() for index in indices],
        "index_use_flags": [1] * len(indices),
        "index_data": data,
        "lambda_index": [index.emphasis for index in indices],
        **_settings("q", [index.q for index in indices]),
        **_settings("q_steps", [index.q_steps for index in indices]),
    }


def _controls(model: Model) -> dict[str, Any]:
    report, last = model.age_slice(model.report_ages), model.years[-1]
    rows = [
        [year, row.recruits, RULES.index(row.rule) + 1, row.target, row.non_directed_multiplier]
        for year, row in enumerate(model.projection, last + 1)
    ]
    # ASAP3 reads at least one row, even when it does not project.
    rows = rows or [[last + 1, -1, RULES.index("current") + 1, 0, 1]]
    return {
        "report_ages": [report.start + 1, report.stop],
        "report_weighting": WEIGHTINGS.index(model.report_weighting) + 1,
        "constants": model.terms == Asap3Terms(constants=True),
        "f_cap": model.f_cap,
        "ignore_guesses": model.start_mid_bounds,
        "project": bool(model.projection),
        "last_projection_year": last + len(rows),
        "projection": rows,
        **dict.fromkeys(("mcmc", "mcmc_year_option", "mcmc_draws", "mcmc_thinning"), 0),
        "mcmc_seed": 0,
        "recruit_fill": 0,
        "recruit_mean_first_year": model.years[0],
        "recruit_mean_last_year": last,
        "write_rdat": 1,
        "sentinel": SENTINEL,
    }


def _phase(phase: int) -> int:
    """Phase 0 fixes a parameter here, but not in ASAP3."""
    return phase or -1


def _counts(model: Model, series: Series) -> Array:
    return np.zeros(model.shape) if series.composition is None else series.composition


def _sizes(series: Series) -> Array:
    return series.sample_size * (series.composition is not None)


def _settings(name: str, settings: Sequence[Parameter | Walk]) -> dict[str, Any]:
    return {
        f"phase_{name}": _phase(settings[0].phase) if settings else -1,
        f"guess_{name}": [setting.guess for setting in settings if isinstance(setting, Parameter)],
        f"lambda_{name}": [setting.prior.emphasis for setting in settings],
        f"cv_{name}": [setting.prior.cv for setting in settings],
    }


def _age_ranges(kind: str, model: Model, ages: Sequence[tuple[int, int] | None]) -> dict[str, Any]:
    spans = [model.age_slice(span) for span in ages]
    return {
        f"{kind}_first_age": [span.start + 1 for span in spans],
        f"{kind}_last_age": [span.stop for span in spans],
    }


def _curves(kind: str, curves: Sequence[Selectivity], ages: int) -> dict[str, Any]:
    tables = np.tile([1.0, -1, 0, 1], (len(curves), ages + 6, 1))
    for table, curve in zip(tables, curves, strict=True):
        rows = [(p.guess, _phase(p.phase), p.prior.emphasis, p.prior.cv) for p in curve.parameters]
        table[table_rows(curve.shape, ages)] = rows
    return {f"{kind}_shapes": [SHAPES.index(c.shape) + 1 for c in curves], f"{kind}_tables": tables}
