"""Sum up a stock's closed-loop batches, one at a time."""

import numpy as np

from preystock.config.strategies import Evaluation
from preystock.files import write_csv
from preystock.strategies import Performance
from preystock.workflow.job import Job, run


def main(job: Job) -> None:
    settings = job.setting("strategies.{stock}", Evaluation)
    first = job.setting("stocks.{stock}.years", tuple[int, int])[1] + 1
    performance = Performance(settings, range(first, first + settings.years))
    for path in job.input.batches:
        performance.add(np.load(path))
    write_csv(performance.table, job.output.performance)
    for name in ("differences", "trajectories", "examples"):
        write_csv(getattr(performance, name), job.output[name])
    for warning in performance.warnings:
        job.warn(f"{job.wildcards.stock}: {warning}")


run(main, globals())
