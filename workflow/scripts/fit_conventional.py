"""Fit a stock without predators."""

from preystock.assessment import fit_conventional
from preystock.assessment.fitting import with_cautions
from preystock.catch_at_age import fit
from preystock.config.catch_at_age import CatchAtAge
from preystock.config.models import CONVENTIONAL
from preystock.formats.asap3.stock import file_model
from preystock.workflow.fits import save_estimates, stock_data
from preystock.workflow.job import Job, run


def main(job: Job) -> None:
    years = job.setting("stocks.{stock}.years", tuple[int, int])
    ages = job.setting("stocks.{stock}.ages", tuple[int, int])
    settings = job.setting("stocks.{stock}.model", CatchAtAge)
    if path := job.input.get("asap_file"):
        model, cautions = file_model(path, job.wildcards.stock, settings, years=years, ages=ages)
        fitted = with_cautions(fit(model), cautions)
    else:
        fitted = fit_conventional(stock_data(job), settings, years=years, ages=ages)
    save_estimates(job, fitted, CONVENTIONAL)


run(main, globals())
