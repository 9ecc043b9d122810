"""Run the diagnostics of `preystock fit`, and write each as soon as it is done."""

import argparse
import sys
from collections.abc import Iterator
from typing import Any

from preystock.catch_at_age import Fit
from preystock.diagnostics import Jitter, Posterior, Retrospective, tables
from preystock.diagnostics.checks import CHECKS
from preystock.diagnostics.refits import usual_years
from preystock.files import write_json
from preystock.formats.asap3.peel_files import write_peel_files

# ASAP3's names for the series of a `Trajectory`.
_SERIES = {"ssb": "ssb", "F_report": "f_report", "recruits": "recruits"}
# Stored results hold no timings, so that a rerun gives the same file.
_NO_TIMINGS = {"cpu_without_hessian": None, "cpu_with_hessian": None}

Finished = tuple[str, tables.Tables, str | None]


def diagnose(fit: Fit, args: argparse.Namespace) -> list[str]:
    """Return the lines for the summary."""
    folder = args.out / "diagnostics"
    names, lines = [], []
    if not fit.converged:
        lines.append("The fit did not converge, so of the diagnostics only --jitter can be run.")
        args = argparse.Namespace(**vars(args) | {"retro": None, "mcmc": False, "report": False})
    for name, written, line in _finished(fit, args):
        tables.write_tables(written, folder)
        for warning in tables.warnings_in(written):
            print(f"warning: {warning}", file=sys.stderr)
        names.append(name)
        lines += [line] if line else []
    if args.report:
        from preystock.reports.diagnostics.standalone import write_report

        lines.append(write_report(fit, folder, names, args.out / "report.html"))
        lines.append(f"The diagnostics report is {args.out / 'report.html'}.")
    return lines


def _finished(fit: Fit, args: argparse.Namespace) -> Iterator[Finished]:
    given = {"retrospective": args.retro, "jitter": args.jitter, "mcmc": args.mcmc or None}
    options: dict[str, dict[str, Any]] = {
        "retrospective": {
            "peels": usual_years(fit) if args.retro is None else args.retro,
            "errors": True,
        },
        "jitter": {"runs": args.jitter},
        "hindcast": {"years": usual_years(fit)},
        "mcmc": {"draws": args.draws, "target_accept": args.target_accept},
    }
    lines: dict[str, Any] = {
        "retrospective": _retrospective_line,
        "jitter": _jitter_line,
        "mcmc": _mcmc_line,
    }
    for name, check in CHECKS.items():
        if given.get(name) is None and not (args.report and name != "mcmc"):
            continue
        own = {key: value for key, value in options.get(name, {}).items() if value is not None}
        result = check(fit, seed=args.seed, workers=args.cores, **own)
        if name == "retrospective":
            write_json(_retrospective_json(result), args.out / "retrospective.json")
            if (args.out / "fit.rdat").exists():
                write_peel_files(result.peels.results, args.out / "fit")
        yield name, check.tabulate(result), lines[name](result) if name in lines else None


def _retrospective_json(result: Retrospective[Fit]) -> dict[str, object]:
    def series(source: object) -> dict[str, object] | None:
        return {key: getattr(source, name) for key, name in _SERIES.items()} if source else None

    peels = [
        {"peel": peel, "objective": fit.objective, "max_gradient": fit.max_gradient}
        | (series(fit.state) or {})
        | {"standard_errors": series(fit.standard_errors), "warnings": fit.warnings}
        | _NO_TIMINGS
        for peel, fit in {0: result.base, **result.peels.results}.items()
    ]
    return {
        "format_version": 1,
        "mohn_rho": {key: result.rho[name] for key, name in _SERIES.items()},
        "peels": peels,
        "failed": [{"peel": peel, "reason": why} for peel, why in result.peels.failures.items()],
    }


def _retrospective_line(result: Retrospective[Fit]) -> str:
    done, failed = len(result.peels.results), len(result.peels.failures)
    if not done:
        return f"Mohn's rho is undefined: {'no peel converged' if failed else 'there is no peel'}."
    rho = ", ".join(f"{key} {result.rho[name]:+.3f}" for key, name in _SERIES.items())
    return f"Mohn's rho over {done} peels{f' ({failed} more failed)' if failed else ''}: {rho}."


def _jitter_line(result: Jitter[Fit]) -> str:
    line = (
        f"Of {result.runs.attempted} jittered starts, {result.count('same')} returned to the same "
        f"minimum, {result.count('lower')} found a lower one, {result.count('higher')} a higher "
        f"one, and {result.count('failed')} failed."
    )
    if result.count("lower"):
        line += f" The fit is not the best: the objective can fall to {result.best.objective:.4f}."
    return line


def _mcmc_line(result: Posterior) -> str:
    last = [row for row in result.summary if row.quantity == "ssb"][-1]
    divergences = sum(chain.divergences for chain in result.chains.results.values())
    interval = f"90% interval {last.q05:,.0f} to {last.q95:,.0f}"
    # More draws mend a short run, but neither of these.
    if result.open or divergences:
        interval = "no interval, as the draws fail their checks"
    return (
        f"Posterior SSB in {last.year}: median {last.median:,.0f}, {interval} "
        f"(R-hat {last.r_hat:.3f}, {last.ess_bulk:,.0f} effective samples, "
        f"{divergences} divergences)."
    )
