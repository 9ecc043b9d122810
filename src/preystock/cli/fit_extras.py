"""What `--retro`, `--jitter`, `--mcmc` and `--report` add to `preystock fit`."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from preystock.errors import InputError

if TYPE_CHECKING:
    from preystock.catch_at_age import Fit

_LEAST = {"retro": 0, "jitter": 0, "draws": 10, "seed": 0, "cores": 1}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("diagnostics")
    group.add_argument("--retro", type=int, metavar="N", help="refit without the last 1 to N years")
    group.add_argument("--jitter", type=int, metavar="N", help="refit from N scattered starts")
    group.add_argument("--mcmc", action="store_true", help="sample the posterior with four chains")
    group.add_argument("--draws", type=int, metavar="N", help="draws in each chain (default: 1000)")
    group.add_argument(
        "--target-accept", type=float, metavar="P", help="raise it if draws diverge (default: 0.8)"
    )
    group.add_argument(
        "--report", action="store_true", help="run every diagnostic but MCMC, and write report.html"
    )
    group.add_argument("--seed", type=int, default=1, metavar="N", help="random seed (default: 1)")
    group.add_argument(
        "--cores", type=int, default=1, metavar="N", help="processes to use on Linux (default: 1)"
    )


def check(args: argparse.Namespace, years: int) -> None:
    """Refuse bad options before any time is spent."""
    for name, least in _LEAST.items():
        if (value := getattr(args, name)) is not None and value < least:
            raise InputError(f"--{name} is {value}, but must be {least} or more.")
    if (args.retro or 0) > years - 2:
        raise InputError(
            f"--retro is {args.retro}, but {args.path} has {years} years. Ask for 0 to {years - 2}."
        )
    if args.target_accept is not None and not 0 < args.target_accept < 1:
        raise InputError(f"--target-accept is {args.target_accept}, but must lie between 0 and 1.")
    if args.mcmc and getattr(args, "state_space", None) is not None:
        raise InputError("--mcmc does not sample a state-space model. Use its standard errors.")
    if (args.draws or args.target_accept) and not args.mcmc:
        raise InputError("--draws and --target-accept are settings of MCMC. Add --mcmc.")


def run_extras(fit: Fit, args: argparse.Namespace) -> list[str]:
    """Run what was asked for, write it under `args.out`, and return lines for the summary."""
    lines = []
    if args.retro is not None or args.jitter is not None or args.mcmc or args.report:
        from preystock.cli.fit_diagnostics import diagnose

        lines = diagnose(fit, args)
    if earlier := _from_earlier_runs(args.out):
        names = ", ".join(earlier)
        print(
            f"warning: {args.out} also holds results of an earlier run: {names}.", file=sys.stderr
        )
    return lines


def _from_earlier_runs(out: Path) -> list[str]:
    """They may have taken long and may belong to another fit, so they are named but kept."""
    fitted = (out / "fit.json").stat().st_mtime_ns
    paths = [
        out / "report.html",
        out / "retrospective.json",
        *sorted(out.glob("diagnostics/*.csv")),
    ]
    return [path.name for path in paths if path.exists() and path.stat().st_mtime_ns < fitted]
