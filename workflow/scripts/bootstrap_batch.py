"""Run one batch of a stock's bootstrap replicates."""

from preystock.bootstrap import Resampler
from preystock.catch_at_age import load_fit
from preystock.config.bootstrap import Bootstrap
from preystock.config.catch_at_age import ReferenceBasis
from preystock.workflow.consumption import kept_estimate
from preystock.workflow.job import Job, run


def main(job: Job) -> None:
    settings = job.setting("bootstrap", Bootstrap)
    resampler = Resampler(
        kept_estimate(job),
        load_fit(job.input.fit),
        job.setting("stocks.{stock}.reference_points", ReferenceBasis),
    )
    keys = resampler.keys(settings)[int(job.wildcards.batch) :: settings.batches]
    resampler.run(keys).save(job.output.draws)


run(main, globals())
