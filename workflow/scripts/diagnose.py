"""Run one diagnostic on each model of a stock."""

from preystock.config.assessment import Settings
from preystock.config.diagnostics import DIAGNOSTICS
from preystock.workflow.assessments import job_assessment, write_results
from preystock.workflow.job import Job, run


def main(job: Job) -> None:
    check, given = job.params.check, job.params.settings
    tables, keys, _ = DIAGNOSTICS[check]
    options = {argument: given[f"diagnostics.{key}"] for key, argument in keys.items()}
    stock = job_assessment(job, Settings(seed=given["seed"]))
    write_results(job, stock.diagnose(check, workers=job.threads, **options), tables)


run(main, globals())
