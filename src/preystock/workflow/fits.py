"""What the fitting rules read and write."""

import numpy as np

from preystock.assessment import StockData
from preystock.assessment.fitting import require_converged
from preystock.catch_at_age import Fit, load_fit, save_fit
from preystock.catch_at_age.cautions import fit_warnings
from preystock.config.catch_at_age import ReferenceBasis, Surplus
from preystock.config.models import MODELS
from preystock.formats import fit_tables
from preystock.formats.asap3 import write_dat
from preystock.reference_points import recent_conditions, reference_points, surplus_yield
from preystock.workflow.job import Job

_F_STEPS = 97


def stock_data(job: Job) -> StockData:
    """Read the rows of the job's stock."""
    names = ("catch", "catch_at_age", "biology", "indices")
    return StockData.select(job.wildcards.stock, **{name: job.table(name) for name in names})


def saved_fits(job: Job) -> dict[str, Fit]:
    """Load the inputs that are named after models."""
    return {name: load_fit(path) for name in MODELS if (path := job.input.get(name))}


def save_estimates(job: Job, fitted: Fit, model_name: str) -> None:
    """Save what a search found, for the jobs that build on it."""
    _require_if_built_on(fitted, f"{model_name} fit of {job.wildcards.stock}")
    save_fit(fitted, job.output.estimates)


def _require_if_built_on(fitted: Fit, what: str) -> None:
    """Other models build on those without random effects, so these must converge."""
    if not fitted.model.state_space:
        require_converged(fitted, what)


def write_fit(job: Job, fitted: Fit, model_name: str) -> None:
    """Write a fit that is no part of the stock's assessment, with its tables."""
    write_fit_tables(job, fitted, model_name)
    save_fit(fitted, job.output.fit)


def write_fit_tables(job: Job, fitted: Fit, model_name: str) -> None:
    """Write a fit's tables and reference points, and pass on its warnings.

    A state-space fit that did not converge gets empty tables, and the run goes on without it.
    """
    what = f"{model_name} fit of {job.wildcards.stock}"
    _require_if_built_on(fitted, what)
    if not fitted.converged:
        job.warn(f"The {what} did not converge, and gives no advice.")
    basis = job.setting("stocks.{stock}.reference_points", ReferenceBasis)
    surplus = job.setting("stocks.{stock}.surplus", Surplus)
    conditions = recent_conditions(fitted.model, fitted.state, **basis.model_dump())
    f = np.linspace(0, surplus.max_f, _F_STEPS)
    tables = {
        "trajectory": fit_tables.trajectory_table(fitted),
        "at_age": fit_tables.at_age_table(fitted),
        "selectivity": fit_tables.selectivity_table(fitted),
        "reference_points": fit_tables.reference_table(reference_points(conditions)),
        "surplus_yield": surplus_yield(conditions, f, surplus.m2),
    }
    for name, columns in tables.items():
        fit_tables.write_columns(
            columns if fitted.converged else dict.fromkeys(columns, ()), job.output[name]
        )
    if fitted.model.state_space:
        fit_tables.write_columns(fit_tables.parameter_table(fitted), job.output.parameters)
    else:
        write_dat(fitted, job.output.dat)
    for warning in fit_warnings(fitted):
        job.warn(f"{what}: {warning}")
