"""What `preystock fit --state-space` writes: fit.json, CSV tables and a summary."""

import math
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from preystock import __version__
from preystock.catch_at_age import Fit
from preystock.catch_at_age.state_space.explanations import dispersions
from preystock.config.models import STATE_SPACE
from preystock.files import write_json
from preystock.formats import fit_tables
from preystock.formats.asap3.record import (
    FORMAT_VERSION,
    SERIES,
    dimensions_record,
    predictions_record,
)
from preystock.formats.fit_summary import estimate_tables, figure, summary_lines, write_summary
from preystock.formats.wham_points import RECENT_YEARS, f40_with_errors
from preystock.reference_points import recent_conditions, reference_points

_SERIES = SERIES | {"F_full": "f", "F_bar": "f_report"}
# The likelihood's components under WHAM's grouping.
_GROUPS = {
    "catch_total": "catch",
    "catch_age_comp": "catch_composition",
    "index_fit": "index",
    "index_age_comp": "index_composition",
    "discard_total": "discards",
    "discard_age_comp": "discard_composition",
}
_ASAP3_ONLY = ("fit.rdat", "fit.par", "fit.std", "fit.cor", "projection.csv")


def write_state_space_results(
    fit: Fit, notes: Sequence[str], folder: Path
) -> tuple[str, list[str]]:
    """Write a fit's results, and return its summary and warnings; `notes` are the reader's."""
    warnings, f40 = list(dict.fromkeys([*notes, *fit.warnings])), f40_with_errors(fit)
    recent = min(RECENT_YEARS, len(fit.model.years))
    points = reference_points(recent_conditions(fit.model, fit.state, recent_years=recent))
    tables = estimate_tables(fit) | {"reference_points": fit_tables.reference_table(points)}
    for name, table in tables.items():
        fit_tables.write_columns(table, folder / f"{name}.csv")
    # These would describe the fit whose other files are being replaced.
    for name in _ASAP3_ONLY:
        (folder / name).unlink(missing_ok=True)
    summary = "\n".join(_summary(fit, f40))
    write_summary(summary, warnings, folder)
    write_json(_record(fit, f40) | {"warnings": warnings}, folder / "fit.json")
    return summary, warnings


def _record(fit: Fit, f40: Mapping[str, tuple[float, float]]) -> dict[str, Any]:
    model, state, errors, fixed = (
        fit.model,
        fit.state,
        fit.standard_errors,
        fit.parameters.estimated,
    )
    components: dict[str, float] = {}
    for row in fit.components:
        name = _GROUPS.get(row.term, row.term)
        components[name] = components.get(name, 0.0) + row.contribution
    return {
        "format_version": FORMAT_VERSION,
        "name": model.name,
        "program": f"preystock {__version__}",
        "model": STATE_SPACE,
        **dimensions_record(model),
        "n_parameters": int(fixed.sum()),
        "n_fixed": int(fixed.sum()),
        "n_random": _random_effects(fit),
        "objective": fit.objective,
        "aic": fit.aic,
        "max_gradient": fit.max_gradient,
        "hessian_positive_definite": fit.positive_definite,
        "converged": fit.converged,
        "components": components,
        "parameters": dict(
            zip(fit.parameters.named(fixed), fit.values[fixed].tolist(), strict=True)
        ),
        "process": dispersions(fit),
        "parameters_at_bound": fit.at_bound,
        "undetermined": fit.undetermined,
        **{key: getattr(state, name) for key, name in _SERIES.items()},
        **{key: value for key, (value, _) in f40.items()},
        "Fmult": state.multipliers,
        "F_landed_at_age": state.f_landed,
        "F_discard_at_age": state.f_discarded if state.f_discarded.any() else None,
        "M_at_age": state.natural_mortality,
        "N_at_age": state.numbers,
        **predictions_record(fit),
        "standard_errors": errors
        and {key: getattr(errors, name) for key, name in _SERIES.items()}
        | {key: error for key, (_, error) in f40.items()},
    }


def _random_effects(fit: Fit) -> int:
    return 0 if fit.random is None else int(fit.random.sum())


def _summary(fit: Fit, f40: Mapping[str, tuple[float, float]]) -> Iterator[str]:
    yield from summary_lines(fit)
    spreads = "".join(f"; {name} {value:.3g}" for name, value in dispersions(fit).items())
    yield f"Random effects: {_random_effects(fit)}; AIC {fit.aic:.2f}{spreads}."
    shown = (
        f"{name} {figure(value)}" + f" (SE {figure(error)})" * math.isfinite(error)
        for name, (value, error) in f40.items()
    )
    yield f"Directed F at its most selected age: {figure(fit.state.f[-1])}; {', '.join(shown)}."
