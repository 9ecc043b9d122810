"""Fit one model with the 2009 paper's settings, or refit it with its final SSB given."""

from preystock.assessment import fit_conventional, fit_predation
from preystock.assessment.conditioning import fit_conditioned
from preystock.catch_at_age import Fit, load_fit
from preystock.config.models import CONVENTIONAL
from preystock.config.stocks import Stock
from preystock.consumption import PredatorFleet
from preystock.files import read_csv
from preystock.workflow.fits import stock_data, write_fit
from preystock.workflow.job import Job, run


def fitted(job: Job) -> Fit:
    if job.input.get("free"):
        ssb_t = job.setting("reproduction.conditioned.{model}.ssb_t", float)
        return fit_conditioned(load_fit(job.input.free), ssb_t)
    stock = job.setting("as_published", Stock)
    if job.wildcards.model == CONVENTIONAL:
        return fit_conventional(stock_data(job), stock.model, years=stock.years, ages=stock.ages)
    eaten = PredatorFleet.from_tables(read_csv(job.input.by_year), read_csv(job.input.by_age))
    return fit_predation(load_fit(job.input.conventional), eaten, stock.predation)


def main(job: Job) -> None:
    kind = "conditioned" if job.input.get("free") else "as_published"
    write_fit(job, fitted(job), f"{kind} {job.wildcards.model}")


run(main, globals())
