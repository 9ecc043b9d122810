"""Where ASAP3's numbers mislead, and what the right ones are."""

from collections.abc import Iterator, Mapping, Sequence

from preystock.catch_at_age import Asap3Terms, Fit, Model
from preystock.catch_at_age.observations import observations
from preystock.catch_at_age.state import report_weights
from preystock.dynamics import Array
from preystock.reference_points.asap3 import SEARCH_LIMITS, Asap3Points, Projected
from preystock.reference_points.conditions import recent_conditions
from preystock.reference_points.points import ReferencePoint, reference_points, spr_point

COUNTERPARTS = {"F01": "f01", "Fmax": "fmax", "F30": "f30", "F40": "f40", "Fmsy": "msy"}


def corrected_points(fit: Fit) -> dict[str, ReferencePoint]:
    """Return sound points for the last year, with F the directed fleets' alone."""
    conditions = recent_conditions(fit.model, fit.state, recent_years=1)
    return reference_points(conditions) | {"f30": spr_point(conditions, 0.3)}


def directed_report_f(fit: Fit) -> Array:
    """Return ASAP3's reported F without the non-directed fleets."""
    return (report_weights(fit.model, fit.state.numbers) * fit.state.f_at_age).sum(axis=1)


def constants_move_optimum(model: Model) -> bool:
    """Say whether ASAP3's "constants" depend on the parameters in this model."""
    penalised = model.recruitment.phase > 0 and model.recruitment.emphasis != 0
    return isinstance(model.terms, Asap3Terms) and model.terms.constants and penalised


def cautions(
    fit: Fit,
    points: Asap3Points | None,
    corrected: Mapping[str, ReferencePoint],
    projection: Sequence[Projected],
) -> Iterator[str]:
    """Warn of each of ASAP3's numbers that should not be taken at face value."""
    if not all(fleet.directed for fleet in fit.model.fleets):
        yield (
            f"ASAP3's reported F includes the non-directed fleets: it is "
            f"{fit.state.f_report[-1]:.4g} in {fit.model.years[-1]}, of which the directed fleets "
            f"cause {directed_report_f(fit)[-1]:.4g}. So do its report-scale reference points."
        )
    for series in observations(fit):
        theirs, right = series.asap3_francis_multiplier, series.francis_multiplier
        if abs(theirs / right - 1) > 0.01:
            yield (
                f"ASAP3's Francis multiplier of {theirs:.3g} for {series.name} ({series.kind}) "
                f"counts years that have a sample size but no ages. Without them it is {right:.3g}."
            )
    if points is None:
        yield "No directed fleet lands fish in the last year: no reference points or projections."
        return
    yield from _point_cautions(fit, points, corrected)
    for row, year in zip(fit.model.projection, projection, strict=True):
        if row.rule == "landings" and abs(year.landings - row.target) > 1e-3 * row.target:
            yield (
                f"The projection lands {year.landings:,.0f} in {year.year}, not the target of "
                f"{row.target:,.0f}: ASAP3's search stops at F = {year.multiplier:.3g}."
            )
        elif row.rule == "fmsy" and _at_end(points, "Fmsy"):
            yield f"The projection fishes {year.year} at ASAP3's Fmsy, which is not a maximum."


def _point_cautions(
    fit: Fit, points: Asap3Points, corrected: Mapping[str, ReferencePoint]
) -> Iterator[str]:
    for name, counterpart in COUNTERPARTS.items():
        right, f = corrected[counterpart], points.multiplier[name]
        answer = (
            f"It is undefined. {right.undefined}" if right.undefined else f"It is {right.f:.4g}."
        )
        if _at_end(points, name):
            also = " MSY, SSBmsy and the status ratios rest on it." if name == "Fmsy" else ""
            yield f"ASAP3's {name} of {f:.4g} is only the end of its search. {answer}{also}"
        elif name == "Fmsy" and right.undefined:
            yield f"ASAP3's MSY of {points.msy:,.0f} is not supported. {answer}"
        elif name in ("F30", "F40") and fit.state.m2[-1] > 0:
            yield (
                f"ASAP3's {name} of {f:.4g} is measured against a stock without the non-directed "
                f"fleets. Against one with them: {answer[0].lower()}{answer[1:]}"
            )
    pairs = zip(fit.model.fleets, fit.state.f_discarded[:, -1], strict=True)
    if lost := [fleet.name for fleet, f in pairs if not fleet.directed and f.any()]:
        yield (
            f"ASAP3's reference points and projections leave out the discards of {', '.join(lost)}"
            f", and its Fcurrent of {points.multiplier['Fcurrent']:.4g} adds them. The directed "
            f"fleets' F is {fit.state.f[-1]:.4g}."
        )


def _at_end(points: Asap3Points, name: str) -> bool:
    return not 2e-6 < points.multiplier[name] / SEARCH_LIMITS[name] < 1 - 2e-6
