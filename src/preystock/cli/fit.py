"""`preystock fit`: fit an ASAP3 input file, as ASAP3 does or as a state-space model."""

import argparse
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from preystock.answer.origin import data_around
from preystock.catch_at_age import Fit, fit, save_fit
from preystock.catch_at_age.cautions import fit_warnings
from preystock.cli import fit_extras
from preystock.errors import ConvergenceError, InputError
from preystock.formats.asap3 import DatFile, read_fields, write_dat
from preystock.formats.asap3.to_model import to_model


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("path", type=Path, metavar="MODEL.dat", help="an ASAP3 input file")
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="folder of results")
    parser.add_argument(
        "--state-space",
        type=Path,
        metavar="OPTIONS.json",
        help="integrate out random effects, as WHAM does; a file of {} takes the defaults",
    )
    fit_extras.add_arguments(parser)


# What is undefined in a degenerate model is written as null or NA, and needs no NumPy warning.
@np.errstate(all="ignore")
def run(args: argparse.Namespace) -> int:
    if args.out.exists() and not args.out.is_dir():
        raise InputError(f"{args.out}: is a file, but --out needs a folder.")
    dat = read_fields(args.path)
    fit_extras.check(args, dat["years"])
    fitted, summary, warnings = (_state_space if args.state_space else _asap3)(dat, args)
    save_fit(
        fitted, args.out / "saved_fit.json", context={"settings": {"data": data_around(args.path)}}
    )
    for warning in dict.fromkeys([*fit_warnings(fitted), *warnings]):
        print(f"warning: {warning}", file=sys.stderr)
    print(summary, flush=True)
    for line in fit_extras.run_extras(fitted, args):
        print(line)
    print(f"Results are in {args.out}.")
    return 0 if fitted.converged else 1


def _asap3(dat: DatFile, args: argparse.Namespace) -> tuple[Fit, str, list[str]]:
    from preystock.formats.asap3.outputs import write_outputs
    from preystock.formats.asap3.results import write_results

    with _blamed_on(args.path):
        fitted = fit(to_model(dat))
    summary, warnings = write_results(fitted, dat.notes, args.out)
    write_outputs(fitted, dat, args.out / "fit")
    # ASAPplots reads names from an input file of the same base name.
    copy = args.out / "fit.dat"
    if not (copy.exists() and copy.samefile(args.path)):
        write_dat(dat, copy)
    return fitted, summary, warnings


def _state_space(dat: DatFile, args: argparse.Namespace) -> tuple[Fit, str, list[str]]:
    from preystock.formats.asap3.wham import state_space_model
    from preystock.formats.state_space_options import read_options
    from preystock.formats.state_space_results import write_state_space_results

    if args.mcmc:
        raise InputError("--mcmc is not available with --state-space. Use the standard errors.")
    options = read_options(args.state_space)
    with _blamed_on(f"{args.path} with {args.state_space}"):
        model, notes = state_space_model(dat, options)
        fitted = fit(model)
    return fitted, *write_state_space_results(fitted, [*dat.notes, *notes], args.out)


@contextmanager
def _blamed_on(place: object) -> Iterator[None]:
    try:
        yield
    except (InputError, ConvergenceError) as error:
        raise type(error)(f"{place}: {error}") from None
