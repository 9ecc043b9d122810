"""Choose a subcommand, and turn its errors into one message."""

import argparse
import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from types import ModuleType

from preystock import __version__
from preystock.errors import PreystockError

COMMANDS = {
    "init": "make a project folder",
    "example": "make a project folder with a worked example on public data",
    "import": "turn ICES, SAM or ASAP3 files into input tables",
    "check": "list every problem in a project's settings and tables",
    "run": "run a project's workflow; further arguments go to Snakemake",
    "compare": "show what changed between two results folders",
    "verify": "recompute a results folder from its recorded inputs",
    "reproduce": "build a paper's figure or table, and print published beside computed",
    "fit": "fit an ASAP3 input file",
    "xsa": "run extended survivors analysis on Lowestoft files",
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit status."""
    # Matrices here are small: more BLAS threads only slow the start and change the rounding.
    for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(variable, "1")
    for stream in (sys.stdout, sys.stderr):
        # Output that Windows sends to a file cannot hold every Greek letter or name.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    arguments = list(sys.argv[1:] if argv is None else argv)
    try:
        return _dispatch(arguments)
    except PreystockError as error:
        print(f"error: {error}", file=sys.stderr)
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        print(f"error: {place}{error.strerror or error}.", file=sys.stderr)
    except KeyboardInterrupt:
        return 130
    return 1


def _dispatch(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="preystock", description="Forage-fish stock assessment with predators."
    )
    parser.add_argument("--version", action="version", version=f"preystock {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        # Only the chosen command is imported, so that each starts with just what it needs.
        if arguments[:1] == [name]:
            module = _import_command(name)
            module.add_arguments(command)
    args, unknown = parser.parse_known_args(arguments)
    if args.command == "run":
        args.snakemake = unknown
    elif unknown:
        parser.error(f"unrecognized arguments: {' '.join(unknown)}")
    return int(module.run(args))


def _import_command(name: str) -> ModuleType:
    """Keep the garbage collector off the libraries, both as they load and at exit."""
    module = f"preystock.cli.{'importing' if name == 'import' else name}"
    if module in sys.modules:
        return sys.modules[module]
    gc.disable()
    try:
        return import_module(module)
    finally:
        gc.freeze()
        gc.enable()
