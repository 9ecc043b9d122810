"""Fit a stock with random effects."""

from dataclasses import replace

from preystock.assessment.fitting import with_cautions
from preystock.catch_at_age import Model, fit, load_fit, with_state_space
from preystock.config.state_space import StateSpaceOptions
from preystock.errors import ConvergenceError, InputError
from preystock.formats.asap3 import read_fields
from preystock.formats.asap3.wham import state_space_model
from preystock.workflow.fits import write_fit
from preystock.workflow.job import Job, run


def model_and_notes(job: Job) -> tuple[Model, list[str]]:
    given = job.params.settings["stocks.{stock}.state_space"]
    options = StateSpaceOptions.model_validate(given or {})
    conventional = load_fit(job.input.conventional).model
    if not (path := job.input.get("asap_file")):
        return with_state_space(conventional, options), []
    model, notes = state_space_model(read_fields(path), options, first_age=conventional.ages[0])
    recruitment = replace(model.recruitment, lag=conventional.recruitment.lag)
    return replace(model, recruitment=recruitment), notes


def main(job: Job) -> None:
    try:
        model, notes = model_and_notes(job)
        fitted = with_cautions(fit(model), notes)
    except (InputError, ConvergenceError) as error:
        raise type(error)(f"stocks.{job.wildcards.stock}.state_space: {error}") from None
    write_fit(job, fitted, "state_space")


run(main, globals())
