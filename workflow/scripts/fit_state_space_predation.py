"""Fit a stock with its predation mortality as a process."""

from preystock.assessment.predation_process import fit_predation_process
from preystock.catch_at_age import load_fit
from preystock.config.catch_at_age import Mortality
from preystock.config.models import STATE_SPACE_PREDATION
from preystock.errors import ConvergenceError, InputError
from preystock.workflow.fits import save_estimates
from preystock.workflow.job import Job, run
from preystock.workflow.predation import job_predators, process_settings


def main(job: Job) -> None:
    without = load_fit(job.input.state_space)
    data = job_predators(job, without.model)
    key = "stocks.{stock}.predation.residual_mortality"
    residual: Mortality = job.setting(key, Mortality)  # type: ignore[arg-type]
    try:
        fitted = fit_predation_process(without, data, process_settings(job), residual)
    except (InputError, ConvergenceError) as error:
        raise type(error)(f"stocks.{job.wildcards.stock}: {error}") from None
    save_estimates(job, fitted, STATE_SPACE_PREDATION)


run(main, globals())
