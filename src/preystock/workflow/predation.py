"""What the jobs of the model `state_space_predation` read from their rule."""

from preystock.assessment.predation_process import stock_predators
from preystock.catch_at_age import Model
from preystock.config.state_space_predation import StateSpacePredation
from preystock.consumption.predator_data import PredatorData
from preystock.workflow.job import Job


def process_settings(job: Job) -> StateSpacePredation:
    """The stock's section, or the defaults if it only lists the model."""
    given = job.params.settings["stocks.{stock}.state_space_predation"]
    return StateSpacePredation.model_validate(given or {})


def job_predators(job: Job, model: Model) -> PredatorData:
    """The predators of a rule that has `predator_inputs`."""
    path, others = job.input.get("predator_data"), job.table("other_predators")
    sampled = PredatorData.load(path) if path else None
    return stock_predators(job.wildcards.stock, model, sampled, others, process_settings(job))
