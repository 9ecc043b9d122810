"""Sum up a stock's closed-loop batches, one at a time."""

import numpy as np

from preystock.config.strategies import Evaluation
from preystock.files import write_csv
from preystock.strategies import Performance
from preystock.workflow.job import Job, run

_FAILURES_TO_WARN_OF = 0.05


def main(job: Job) -> None:
    settings = job.setting("strategies.{stock}", Evaluation)
    first = job.setting("stocks.{stock}.years", tuple[int, int])[1] + 1
    performance = Performance(settings, range(first, first + settings.years))
    for path in job.input.batches:
        performance.add(np.load(path))
    table = performance.table
    write_csv(table, job.output.performance)
    for name in ("differences", "trajectories", "examples"):
        write_csv(getattr(performance, name), job.output[name])
    failing = table[(table.metric == "failure_rate") & (table.value > _FAILURES_TO_WARN_OF)]
    for row in failing.itertuples():
        job.warn(
            f"{job.wildcards.stock}: {row.value:.0%} of the assessments of {row.strategy!r} failed "
            f"under {row.operating_model!r}, so its results are partly those of the fall-back."
        )


run(main, globals())
