"""What the jobs of the model `state_space_predation` read from their rule."""

from preystock.config.state_space_predation import StateSpacePredation
from preystock.workflow.job import Job


def process_settings(job: Job) -> StateSpacePredation:
    """The stock's section, or the defaults if it only lists the model."""
    given = job.params.settings["stocks.{stock}.state_space_predation"]
    return StateSpacePredation.model_validate(given or {})
