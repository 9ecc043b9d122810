"""Fetch the pinned source files of the `nefsc` dataset."""

from pathlib import Path

from preystock.datasets.nefsc.sources import fetch, pins
from preystock.workflow.job import Job, run


def main(job: Job) -> None:
    # Snakemake deletes a failed job's output, so the files that have arrived wait beside it.
    unfinished = Path(f"{job.output.downloads}.unfinished")
    fetch(pins(), unfinished, job.params.mirror)
    unfinished.replace(job.output.downloads)


run(main, globals())
