"""Fetch the pinned source files of the `nefsc` dataset."""

import shutil
from pathlib import Path

from preystock.datasets.nefsc.sources import fetch, pins
from preystock.tables.folder import checksum
from preystock.workflow.job import Job, run


def main(job: Job) -> None:
    # Snakemake deletes a failed job's output, so the files that have arrived wait beside it.
    downloads, unfinished = Path(job.output.downloads), Path(f"{job.output.downloads}.unfinished")
    if downloads.exists():
        shutil.copytree(downloads, unfinished, dirs_exist_ok=True)
    for pin in pins():
        file = unfinished / pin.name
        if file.is_file() and not pin.matches(file.read_bytes()):
            kept = file.replace(file.with_name(f"{checksum(file)[:8]}-{file.name}"))
            job.warn(f"{downloads / pin.name}: is not the pinned file. It is kept as {kept.name}.")
    fetch(pins(), unfinished, job.params.mirror)
    shutil.rmtree(downloads, ignore_errors=True)
    unfinished.replace(downloads)


run(main, globals())
