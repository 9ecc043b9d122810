"""Snakemake as `preystock run` starts it: on all cores, and ending if its caller is killed."""

import gc
import os
import sys
import threading
from pathlib import Path


def _end_with_caller() -> None:
    """The caller holds the other end of standard input, and never writes to it."""
    lifeline = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)

    def watch() -> None:
        os.read(lifeline, 1)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _main(arguments: list[str]) -> None:
    _end_with_caller()
    # Collecting garbage among Snakemake's many imports takes a fifth of a run with nothing to do.
    gc.disable()
    from snakemake.cli import get_argument_parser, main

    gc.freeze()
    gc.set_threshold(50_000)
    gc.enable()
    given = get_argument_parser().parse_args(arguments)
    if not given.snakefile and not Path("Snakefile").exists():
        sys.exit(f"error: {Path.cwd()}: is not a project, as it has no Snakefile.")
    if not (given.cores or given.jobs or given.profile or given.executor):
        arguments.insert(0, "--cores=all")
    try:
        main(arguments)
    finally:
        gc.freeze()


if __name__ == "__main__":
    _main(sys.argv[1:])
