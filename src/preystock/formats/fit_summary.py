"""The summary and the tables that `preystock fit` gives of any fit."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from preystock.catch_at_age import Fit
from preystock.catch_at_age.observations import observations
from preystock.files import write_text
from preystock.formats import fit_tables
from preystock.formats.fit_tables import Columns


def summary_lines(fit: Fit) -> Iterator[str]:
    """Yield the model's size, the search's outcome and the last year's estimates."""
    model, years = fit.model, fit.model.years
    yield model.name
    yield (
        f"Years {years[0]}-{years[-1]}; ages: {len(model.ages)}; fleets: {len(model.fleets)}; "
        f"indices: {len(model.indices)}; parameters: {fit.parameters.estimated.sum()}."
    )
    yield (
        f"{'Converged' if fit.converged else 'NOT CONVERGED'}: objective {fit.objective:.6f}, "
        f"largest gradient {fit.max_gradient:.1e}, Hessian "
        f"{'' if fit.positive_definite else 'not '}positive definite."
    )
    for label, name in (("SSB", "ssb"), ("Reported F", "f_report"), ("Recruits", "recruits")):
        error = getattr(fit.standard_errors, name, [np.nan])[-1]
        lacking = "not determined by the data" if fit.standard_errors else "no standard error"
        spread = f"SE {figure(error)}" if np.isfinite(error) else lacking
        yield f"{label} in {years[-1]}: {figure(getattr(fit.state, name)[-1])} ({spread})."


def write_summary(summary: str, warnings: Sequence[str], folder: Path) -> None:
    """Write summary.txt."""
    lines = [summary, *(f"Warning: {warning}" for warning in warnings), ""]
    write_text("\n".join(lines), folder / "summary.txt")


def figure(value: float) -> str:
    """Show four digits, or a whole number if it is large."""
    if not np.isfinite(value):
        return "undefined"
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"


def _fitted_table(fit: Fit) -> Columns:
    """Each series' observed and predicted totals."""
    series, years = observations(fit), fit.model.years
    return {
        "series": np.repeat([one.name for one in series], len(years)),
        "kind": np.repeat([one.kind for one in series], len(years)),
        "year": np.tile(years, len(series)),
        "observed": np.concatenate([one.data.observed for one in series]),
        "predicted": np.concatenate([one.prediction.total for one in series]),
        "standardised_residual": np.concatenate([one.standardised for one in series]),
    }


def estimate_tables(fit: Fit) -> dict[str, Columns]:
    """The tables that any fit has, by name."""
    return {
        "trajectory": fit_tables.trajectory_table(fit),
        "at_age": fit_tables.at_age_table(fit),
        "selectivity": fit_tables.selectivity_table(fit),
        "parameters": fit_tables.parameter_table(fit),
        "components": fit_tables.component_table(fit),
        "fitted": _fitted_table(fit),
    }
