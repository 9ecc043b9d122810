"""Judge and project each fit of a stock."""

from preystock.files import write_csv
from preystock.workflow.assessments import job_assessment
from preystock.workflow.job import Job, run


def main(job: Job) -> None:
    stock = job_assessment(job)
    for name, table in stock.advice.items():
        write_csv(table, job.output[name])
    for alert in stock.alerts():
        job.warn(f"{job.wildcards.stock}: {alert}")


run(main, globals())
