"""Grade a stock's answer, from every check on its base model."""

from preystock.files import write_csv
from preystock.workflow.assessments import job_assessment
from preystock.workflow.job import Job, run


def main(job: Job) -> None:
    stock = job_assessment(job)
    trust = stock.trust()
    write_csv(trust.table, job.output.trust)
    for warning in filter(None, [trust.warning, *stock.alerts()]):
        job.warn(f"{job.wildcards.stock}: {warning}")


run(main, globals())
