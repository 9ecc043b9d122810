"""What the fitting rules read and write."""

import numpy as np

from preystock.assessment import StockData
from preystock.assessment.fitting import require_converged
from preystock.catch_at_age import Fit, load_fit, save_fit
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


def saved_fits(job: Job, *, unconverged: bool = False) -> dict[str, Fit]:
    """Load the inputs that are named after models, by default only those that converged."""
    fits: dict[str, Fit] = {
        name: load_fit(path) for name in MODELS if (path := job.input.get(name))
    }
    return {name: fit for name, fit in fits.items() if fit.converged or unconverged}


def write_fit(job: Job, fitted: Fit, model_name: str) -> None:
    """Write a fit with its tables and reference points, and pass on its warnings.

    Other models build on those without random effects, so these must converge. A state-space fit
    that does not is saved with empty tables, and the run goes on without it.
    """
    what = f"{model_name} fit of {job.wildcards.stock}"
    if not fitted.model.state_space:
        require_converged(fitted, what)
    elif not fitted.converged:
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
    save_fit(fitted, job.output.fit)
    for warning in fitted.warnings:
        job.warn(f"{what}: {warning}")
