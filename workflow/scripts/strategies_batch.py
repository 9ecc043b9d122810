"""Run one batch of a stock's closed-loop replicates."""

import numpy as np

from preystock.catch_at_age import load_fit
from preystock.config.advice import StockAdvice
from preystock.config.catch_at_age import ReferenceBasis
from preystock.config.strategies import Evaluation
from preystock.files import atomic_path
from preystock.strategies import Experiment
from preystock.workflow.job import Job, run


def main(job: Job) -> None:
    experiment = Experiment(
        {model: load_fit(path) for model, path in job.input.items()},
        job.setting("strategies.{stock}", Evaluation),
        job.setting("stocks.{stock}.advice", StockAdvice),
        job.setting("stocks.{stock}.reference_points", ReferenceBasis),
        job.setting("seed", int),
    )
    records = experiment.run(range(int(job.wildcards.first), int(job.wildcards.last) + 1))
    with atomic_path(job.output.records) as scratch:
        np.save(scratch, records)


run(main, globals())
