"""Run the diagnostics of `preystock fit`, and write each as soon as it is done."""

import argparse
import sys
from collections.abc import Iterator

from preystock import diagnostics
from preystock.catch_at_age import Fit
from preystock.diagnostics import Jitter, Posterior, Retrospective, tables
from preystock.files import write_json
from preystock.formats.asap3.peel_files import write_peel_files

# ASAP3's names for the series of a `Trajectory`.
_SERIES = {"ssb": "ssb", "F_report": "f_report", "recruits": "recruits"}
# Stored results hold no timings, so that a rerun gives the same file.
_NO_TIMINGS = {"cpu_without_hessian": None, "cpu_with_hessian": None}
_REPORT_COUNT = 5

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

        write_report(fit, folder, names, args.out / "report.html")
        lines.append(f"The diagnostics report is {args.out / 'report.html'}.")
    return lines


def _finished(fit: Fit, args: argparse.Namespace) -> Iterator[Finished]:
    seed, workers = args.seed, args.cores
    few_years = min(_REPORT_COUNT, (len(fit.model.years) - 1) // 2)
    if args.report:
        yield "residuals", tables.residuals_tables(diagnostics.residuals(fit, seed=seed)), None
        yield "francis", tables.francis_tables(diagnostics.francis_weights(fit)), None
    if args.report or args.retro is not None:
        peels = few_years if args.retro is None else args.retro
        retro = diagnostics.retrospective(fit, peels, errors=True, workers=workers)
        write_json(_retrospective_json(retro), args.out / "retrospective.json")
        if (args.out / "fit.rdat").exists():
            write_peel_files(retro.peels.results, args.out / "fit")
        yield "retrospective", tables.retrospective_tables(retro), _retrospective_line(retro)
    if args.report or args.jitter is not None:
        count = () if args.jitter is None else (args.jitter,)
        starts = diagnostics.jitter(fit, *count, seed=seed, workers=workers)
        yield "jitter", tables.jitter_tables(starts), _jitter_line(starts)
    if args.report:
        yield "profiles", tables.profiles_tables(diagnostics.profiles(fit)), None
        without = diagnostics.leave_out(fit, workers=workers)
        yield "leave_out", tables.leave_out_tables(without), None
        forecasts = diagnostics.hindcast(fit, few_years, workers=workers)
        yield "hindcast", tables.hindcast_tables(forecasts), None
        simulated = diagnostics.self_test(fit, seed=seed, workers=workers)
        yield "self_test", tables.self_test_tables(simulated), None
    if args.mcmc:
        given = {name: getattr(args, name) for name in ("draws", "target_accept")}
        options = {name: value for name, value in given.items() if value is not None}
        posterior = diagnostics.mcmc(fit, **options, seed=seed, workers=workers)
        yield "mcmc", tables.mcmc_tables(posterior), _mcmc_line(posterior)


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
