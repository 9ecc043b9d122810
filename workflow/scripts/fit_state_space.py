"""Fit a stock with random effects."""

from preystock.assessment.fitting import fit_state_space
from preystock.catch_at_age import load_fit
from preystock.config.models import STATE_SPACE
from preystock.config.state_space import StateSpaceOptions
from preystock.errors import ConvergenceError, InputError
from preystock.workflow.fits import save_estimates
from preystock.workflow.job import Job, run


def main(job: Job) -> None:
    options = StateSpaceOptions(**job.params.settings["stocks.{stock}.state_space"] or {})
    try:
        fitted = fit_state_space(load_fit(job.input.conventional), options)
    except (InputError, ConvergenceError) as error:
        raise type(error)(f"stocks.{job.wildcards.stock}.state_space: {error}") from None
    save_estimates(job, fitted, STATE_SPACE)


run(main, globals())
