"""`preystock run`: Snakemake, in the environment that preystock is installed in."""

import argparse
from pathlib import Path

from preystock.project.running import run_project, run_with_own_output

# Whoever tunes Snakemake's output wants to see it.
_OUTPUT_OPTIONS = {"--verbose", "--quiet", "-q", "--printshellcmds", "-p", "--debug", "--logger"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s [DIR] [--snakemake-output] [Snakemake's targets and options]"
    parser.add_argument(
        "--snakemake-output",
        action="store_true",
        help="show Snakemake's own output in place of the progress display",
    )
    parser.epilog = (
        "DIR is the project's folder (default: this one). All cores are used by default."
    )


def run(args: argparse.Namespace) -> int:
    arguments = list(args.snakemake)
    folder = arguments.pop(0) if arguments and Path(arguments[0], "Snakefile").exists() else "."
    if getattr(args, "snakemake_output", False) or _OUTPUT_OPTIONS & set(arguments):
        return run_with_own_output(folder, arguments)
    run_project(folder, arguments)
    return 0
