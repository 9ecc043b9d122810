"""Compare a stock's models, with no peel seeing stomachs of later years."""

from preystock.config.assessment import COMPARED_TABLES, Settings
from preystock.workflow.assessments import job_assessment, write_results
from preystock.workflow.earlier import earlier_models
from preystock.workflow.job import Job, run


def main(job: Job) -> None:
    given = job.params.settings
    stock = job_assessment(job, Settings(seed=given["seed"]))
    counts = given["diagnostics.peels"], given["diagnostics.hindcast_years"]
    compared = stock.compare(*counts, earlier=earlier_models(job, stock.fits))
    write_results(job, compared, ["model_comparison", *COMPARED_TABLES.values()])


run(main, globals())
