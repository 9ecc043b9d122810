"""Refit a stock under other choices."""

from preystock.assessment.sensitivity import sensitivity_table, steepness_profile
from preystock.assessment.variants import sensitivity_cautions
from preystock.config.models import CONVENTIONAL, STATE_SPACE_PREDATION
from preystock.config.stocks import Stock
from preystock.consumption import PredatorFleet
from preystock.consumption.sensitivity import unstacked
from preystock.files import read_csv, write_csv
from preystock.workflow.fits import saved_fits, stock_data
from preystock.workflow.job import Job, run
from preystock.workflow.predation import job_predators


def fleets_by_description(job: Job) -> dict[str, PredatorFleet]:
    if path := job.input.get("by_year"):
        return {"Default": PredatorFleet.from_tables(read_csv(path), read_csv(job.input.by_age))}
    described = read_csv(job.input.consumption_sensitivity).set_index("variant")["description"]
    fleets = unstacked(read_csv(job.input.variant_fleets), read_csv(job.input.variants_at_age))
    return {described[name]: fleet for name, fleet in fleets.items()}


def main(job: Job) -> None:
    stock = job.setting("stocks.{stock}", Stock)
    fits = saved_fits(job)
    data = None if stock.asap_file else stock_data(job)
    base = fits[CONVENTIONAL].model
    for caution in sensitivity_cautions(job.wildcards.stock, stock, base, data):
        job.warn(caution)
    fleets = fleets_by_description(job) if stock.eaten else {}
    predators = job_predators(job, base) if STATE_SPACE_PREDATION in fits else None
    write_csv(sensitivity_table(stock, fits, data, fleets, predators), job.output.sensitivity)
    write_csv(steepness_profile(fits, stock.reference_points), job.output.profile)


run(main, globals())
