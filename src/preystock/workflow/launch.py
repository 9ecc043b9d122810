"""Snakemake as `preystock run` starts it: on all cores, and ending if its caller is killed."""

import gc
import os
import sys
import threading
from collections.abc import Iterable
from pathlib import Path

from preystock.config.sources import read_source
from preystock.errors import InputError
from preystock.workflow import events


def _end_with_caller() -> None:
    """The caller holds the other end of standard input, and never writes to it."""
    lifeline = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)

    def watch() -> None:
        os.read(lifeline, 1)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _read_config_files(files: Iterable[str]) -> None:
    """Snakemake would name neither the file that it cannot read nor the line."""
    for file in files:
        try:
            read_source(Path(file))
        except InputError as error:
            sys.exit(f"error: {error}")


def _main(arguments: list[str]) -> None:
    _end_with_caller()
    # Collecting garbage among Snakemake's many imports takes a fifth of a run with nothing to do.
    gc.disable()
    from snakemake.cli import args_to_api, parse_args, parse_cores
    from snakemake.exceptions import print_exception

    from preystock.workflow.logger import register_logger

    gc.freeze()
    gc.set_threshold(50_000)
    gc.enable()
    try:
        parser, given = parse_args(arguments)
        _read_config_files(given.configfile or ())
        if not (given.cores or given.jobs or given.profile or given.executor):
            given.cores = parse_cores("all")
        rate = given.max_jobs_per_timespan
        if not given.executor and (rate.max_jobs, rate.timespan) == (100, 1):
            # This default is for a cluster's sake, and wakes the scheduler ever more often.
            given.max_jobs_per_timespan = None
        # Taken away, so that the Snakemakes which this one starts stay silent.
        if os.environ.pop(events.VARIABLE, None):
            given.logger, given.quiet = [*given.logger, register_logger()], None
        succeeded = args_to_api(given, parser)
    except Exception as error:
        print_exception(error)
        succeeded = False
    gc.freeze()
    sys.exit(0 if succeeded else 1)


if __name__ == "__main__":
    _main(sys.argv[1:])
