"""What `preystock fit` writes for every run: fit.json, CSV tables and a summary."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import numpy as np

from preystock.catch_at_age import Asap3Terms, Fit, refit
from preystock.catch_at_age.observations import observations
from preystock.files import write_json
from preystock.formats import fit_tables
from preystock.formats.asap3.record import fit_record, points_record
from preystock.formats.fit_summary import estimate_tables, figure, summary_lines, write_summary
from preystock.formats.fit_tables import Columns
from preystock.reference_points import ReferencePoint
from preystock.reference_points.asap3 import Asap3Points, Projected, asap3_points, asap3_projection
from preystock.reference_points.asap3_cautions import (
    COUNTERPARTS,
    cautions,
    constants_move_optimum,
    corrected_points,
    directed_report_f,
)


def write_results(fit: Fit, notes: Sequence[str], folder: Path) -> tuple[str, list[str]]:
    """Write a fit's results, and return its summary and warnings; `notes` are the reader's."""
    points = asap3_points(fit.model, fit.state)
    projection = asap3_projection(fit.model, fit.state, points) if points else []
    sound = corrected_points(fit) if points else {}
    warnings = [*notes, *fit.warnings, *cautions(fit, points, sound, projection)]
    corrected: dict[str, Any] = {
        "francis_multipliers": _francis(fit, "francis_multiplier"),
        "F_report_directed": directed_report_f(fit),
        "reference_points": {name: asdict(point) for name, point in sound.items()},
    }
    if fit.converged and constants_move_optimum(fit.model):
        plain = refit(fit, replace(fit.model, terms=Asap3Terms(constants=False)))
        corrected["ssb_without_constants"] = plain.state.ssb if plain.converged else None
        warnings.append(_constants_warning(fit, plain))
    record = fit_record(fit) | points_record(points, projection)
    record |= {
        "francis_multipliers": _francis(fit, "asap3_francis_multiplier"),
        "corrected": corrected,
        "warnings": warnings,
    }
    for name, table in _tables(fit, points, sound, projection).items():
        fit_tables.write_columns(table, folder / f"{name}.csv")
    summary = "\n".join(_summary(fit, points, sound))
    write_summary(summary, warnings, folder)
    write_json(record, folder / "fit.json")
    return summary, warnings


def _constants_warning(fit: Fit, plain: Fit) -> str:
    effect = "the search does not converge"
    if plain.converged:
        effect = f"SSB in {fit.model.years[-1]} is {plain.state.ssb[-1]:,.0f}"
        effect += f", not {fit.state.ssb[-1]:,.0f}, and unfished SSB {plain.state.ssb0:,.0f}"
        effect += f", not {fit.state.ssb0:,.0f}"
    return f"ASAP3's likelihood constants pull expected recruitment down. Without them {effect}."


def _francis(fit: Fit, kind: str) -> dict[str, list[float]]:
    found = {(one.kind, one.name): getattr(one, kind) for one in observations(fit)}
    fleets = fit.model.fleets
    return {
        "catch": [found["catch" if f.directed else "consumption", f.name] for f in fleets],
        "discard": [found.get(("discards", fleet.name), 1.0) for fleet in fleets],
        "index": [found["index", index.name] for index in fit.model.indices],
    }


def _tables(
    fit: Fit,
    points: Asap3Points | None,
    sound: Mapping[str, ReferencePoint],
    projection: Sequence[Projected],
) -> dict[str, Columns]:
    """Every table is always written, so that none is left over from an earlier run."""
    references = fit_tables.reference_table(sound)
    asap3_names = {ours: theirs for theirs, ours in COUNTERPARTS.items()}
    for scale in ("multiplier", "report_scale"):
        theirs = getattr(points, scale, {})
        references[f"asap3_{scale}"] = [theirs.get(asap3_names.get(n), np.nan) for n in sound]
    projected = {"year": "year", "f_multiplier": "multiplier", "landings_t": "landings"}
    projected |= {"discards_t": "discards", "biomass_t": "biomass", "ssb_t": "ssb"}
    return {
        **estimate_tables(fit),
        "reference_points": references,
        "projection": {c: [getattr(y, name) for y in projection] for c, name in projected.items()},
    }


def _summary(
    fit: Fit, points: Asap3Points | None, sound: Mapping[str, ReferencePoint]
) -> Iterator[str]:
    yield from summary_lines(fit)
    if points:
        shown = {"F40%": sound["f40"].f, "Fmsy": sound["msy"].f, "MSY": sound["msy"].yield_t}
        listed = ", ".join(f"{name} {figure(value)}" for name, value in shown.items())
        yield f"Directed F at its most selected age: {figure(fit.state.f[-1])}; {listed}."
