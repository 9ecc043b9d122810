"""Fit a stock with its predators."""

from preystock.assessment import fit_predation
from preystock.catch_at_age import load_fit
from preystock.config.catch_at_age import Predation
from preystock.config.models import PREDATION
from preystock.consumption import PredatorFleet
from preystock.files import read_csv
from preystock.workflow.fits import save_estimates
from preystock.workflow.job import Job, run


def main(job: Job) -> None:
    eaten = PredatorFleet.from_tables(read_csv(job.input.by_year), read_csv(job.input.by_age))
    settings = job.setting("stocks.{stock}.predation", Predation)
    fitted = fit_predation(load_fit(job.input.conventional), eaten, settings)
    save_estimates(job, fitted, PREDATION)


run(main, globals())
