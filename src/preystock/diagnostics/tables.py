"""Each diagnostic's result as the tables that are stored; a failed replicate keeps a row."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from preystock.catch_at_age import Fit
from preystock.diagnostics.posterior import Posterior, Summary
from preystock.diagnostics.prediction import Forecast, Hindcast, SelfTest
from preystock.diagnostics.profiling import Profile
from preystock.diagnostics.refits import LeaveOut
from preystock.diagnostics.residual_checks import (
    CompositionResidual,
    Residuals,
    ResidualTest,
    TotalResidual,
)
from preystock.diagnostics.weighting import FrancisWeight, FrancisWeights, MeanAge
from preystock.estimation.jitter import Jitter
from preystock.estimation.replicates import Replicates
from preystock.estimation.retrospective import Retrospective
from preystock.files import write_rows

# Columns of yearly series, and their names in a `Trajectory`.
YEARLY = {
    "ssb_t": "ssb",
    "biomass_t": "biomass",
    "recruits": "recruits",
    "f": "f",
    "m2": "m2",
    "f_report": "f_report",
}


@dataclass(frozen=True)
class Rows:
    """A table that needs no pandas."""

    header: Sequence[str]
    rows: Sequence[Sequence[object]]


Tables = dict[str, Rows]


def write_tables(tables: Tables, folder: Path) -> None:
    """Write each table as `<name>.csv`."""
    for name, table in tables.items():
        write_rows(table.header, table.rows, folder / f"{name}.csv")


def stacked(by_model: Mapping[str, Tables]) -> Tables:
    """Join the tables of several models, under a first column `model`."""
    return {
        name: Rows(
            ("model", *first.header),
            [(model, *row) for model, tables in by_model.items() for row in tables[name].rows],
        )
        for name, first in next(iter(by_model.values())).items()
    }


def warnings_in(tables: Tables) -> list[str]:
    """Count the failed replicates of each table, and pass on any table of warnings."""
    found = []
    for name, table in tables.items():
        texts = [str(row[-1]) for row in table.rows if row[-1]]
        if table.header[-1] == "warning":
            found += texts
        elif table.header[-1] == "failure" and texts:
            found.append(f"{len(texts)} of the runs failed; {name}.csv gives the reasons.")
    return found


def _with_failures(
    header: Sequence[str],
    rows: Iterable[Sequence[object]],
    failures: Iterable[Mapping[str, object]],
) -> Rows:
    header = (*header, "failure")
    failed = [[known.get(column) for column in header] for known in failures]
    return Rows(header, [*((*row, None) for row in rows), *failed])


def _failures(runs: Replicates[Any, Any], key: str, **shared: object) -> list[dict[str, object]]:
    return [{key: run, "failure": reason, **shared} for run, reason in runs.failures.items()]


def _trajectories(key: str, base_key: object, base: Fit, runs: Replicates[Any, Fit]) -> Rows:
    rows = [
        (run, year, *values)
        for run, fit in [(base_key, base), *runs.results.items()]
        for year, *values in zip(
            fit.model.years, *(getattr(fit.state, name) for name in YEARLY.values()), strict=True
        )
    ]
    return _with_failures((key, "year", *YEARLY), rows, _failures(runs, key))


def residuals_tables(result: Residuals) -> Tables:
    return {
        "residuals": Rows(TotalResidual._fields, result.totals),
        "composition_residuals": Rows(CompositionResidual._fields, result.compositions),
        "runs_tests": Rows(ResidualTest._fields, result.tests),
    }


def francis_tables(result: FrancisWeights) -> Tables:
    return {
        "francis": Rows(FrancisWeight._fields, result.weights),
        "mean_age": Rows(MeanAge._fields, result.mean_ages),
        "francis_refit": _trajectories("run", "base", result.base, result.runs),
    }


def retrospective_tables(result: Retrospective[Fit]) -> Tables:
    counts = len(result.peels.results), len(result.peels.failures)
    rho = [(name, result.rho[name], *counts) for name in YEARLY.values()]
    return {
        "retrospective": _trajectories("peel", 0, result.base, result.peels),
        "mohns_rho": Rows(("quantity", "rho", "peels", "failed"), rho),
    }


def jitter_tables(result: Jitter[Fit]) -> Tables:
    base = result.base
    header = ("run", "outcome", "objective", "objective_change", "max_gradient", "ssb_t")
    rows = [
        (
            run,
            result.outcome(run),
            fit.objective,
            fit.objective - base.objective,
            fit.max_gradient,
            fit.state.ssb[-1],
        )
        for run, fit in result.runs.results.items()
    ]
    return {"jitter": _with_failures(header, rows, _failures(result.runs, "run", outcome="failed"))}


def profiles_tables(results: Sequence[Profile]) -> Tables:
    header = ("profile", "value", "objective", "ssb_t", "term", "source", "contribution")
    rows = [
        (result.quantity, value, fit.objective, fit.state.ssb[-1], c.term, c.source, c.contribution)
        for result in results
        for value, fit in result.runs.results.items()
        for c in fit.components
    ]
    failures = [row for r in results for row in _failures(r.runs, "value", profile=r.quantity)]
    return {"profiles": _with_failures(header, rows, failures)}


def leave_out_tables(result: LeaveOut) -> Tables:
    return {"leave_out": _trajectories("left_out", None, result.base, result.runs)}


def hindcast_tables(result: Hindcast) -> Tables:
    names = [row.series for row in result.forecasts]
    skill = [(name, names.count(name), value) for name, value in result.mase.items()]
    failures = _failures(result.runs, "year")
    return {
        "hindcast": _with_failures(Forecast._fields, result.forecasts, failures),
        "mase": Rows(("series", "forecasts", "mase"), skill),
    }


def self_test_tables(result: SelfTest) -> Tables:
    rows = []
    for run, fit in {0: result.base, **result.runs.results}.items():
        series = [
            getattr(state, name)
            for state in (fit.state, result.truth(run))
            for name in YEARLY.values()
        ]
        errors = getattr(fit.standard_errors, "ssb", np.full(len(fit.model.years), np.nan))
        rows += [(run, *row) for row in zip(fit.model.years, *series, errors, strict=True)]
    header = ("run", "year", *YEARLY, *(f"true_{name}" for name in YEARLY), "ssb_se_t")
    return {"self_test": _with_failures(header, rows, _failures(result.runs, "run"))}


def mcmc_tables(result: Posterior) -> Tables:
    chains = result.chains.results
    columns = {name: column for column, name in YEARLY.items()}
    summary = [
        row._replace(quantity=columns.get(row.quantity, row.quantity)) for row in result.summary
    ]
    last = np.stack([getattr(result.series, name)[..., -1] for name in YEARLY.values()], axis=-1)
    draws = [
        (number, draw, *values)
        for number, own in zip(chains, last.tolist(), strict=True)
        for draw, values in enumerate(own, 1)
    ]
    header = ("chain", "draws", "divergences", "at_max_depth", "step_size", "mean_steps")
    rows = [
        (number, len(c.values), c.divergences, c.at_max_depth, c.step_size, c.mean_steps)
        for number, c in chains.items()
    ]
    return {
        "mcmc": Rows(Summary._fields, summary),
        "mcmc_draws": Rows(("chain", "draw", *YEARLY), draws),
        "mcmc_chains": _with_failures(header, rows, _failures(result.chains, "chain")),
        "mcmc_warnings": Rows(("warning",), [(text,) for text in result.warnings]),
    }
