"""Do the last estimates hold as further years come in?"""

from __future__ import annotations

from typing import TYPE_CHECKING

from preystock.diagnostics.checks.base import Check, Finding, Frames, failures, largest, succeeded
from preystock.diagnostics.refits import retrospective
from preystock.diagnostics.tables import retrospective_tables
from preystock.words import number, percent

if TYPE_CHECKING:
    import pandas as pd

RHO_RANGE = (-0.22, 0.30)
# Peels that err both ways cancel in rho, so their mean size is held to rho's wider bound.
PEEL_ERROR = RHO_RANGE[1]


def peel_errors(runs: pd.DataFrame) -> pd.DataFrame:
    """Each peel's last SSB, F and recruits over the base fit's, less 1. Their mean is rho."""
    runs, columns = succeeded(runs), ["ssb_t", "f", "recruits"]
    base = runs[runs.peel == 0].set_index("year")[columns]
    ends = runs[runs.peel > 0].groupby("peel").last()
    return ends[columns] / base.where(base > 0).loc[ends["year"]].to_numpy() - 1


def _judge(tables: Frames) -> Finding:
    runs = tables["retrospective"]
    warnings, errors = failures(runs, "Peel {peel}"), peel_errors(runs)
    failed = len(warnings)
    if errors.empty:
        verdict = f"None of the {failed} peels converged." if failed else "No peel was run."
        return Finding(verdict, False if failed else None, warnings)
    rho, size = errors.mean(skipna=False), errors["ssb_t"].abs().mean()
    verdict = (
        f"Mohn's rho over {len(errors)} peels is {number(rho.ssb_t, 2)} for SSB, "
        f"{number(rho.f, 2)} for F and {number(rho.recruits, 2)} for recruits."
    )
    doubts = []
    if not RHO_RANGE[0] <= rho.ssb_t <= RHO_RANGE[1]:
        doubts.append(
            f"SSB has been revised {'down' if rho.ssb_t > 0 else 'up'} as data came in (Mohn's rho "
            f"{number(rho.ssb_t, 2)}), and the advice is not adjusted for it."
        )
    elif size > PEEL_ERROR:
        doubts.append(
            f"The peels miss SSB by {percent(size)} on average and by up to "
            f"{percent(abs(largest(errors['ssb_t'])))}, in errors that cancel in Mohn's rho "
            f"({number(rho.ssb_t, 2)})."
        )
        verdict += f" {doubts[0]}"
    if failed:
        verdict += f" {failed} more did not converge."
        doubts.append(f"{failed} of {failed + len(errors)} peels did not converge.")
    return Finding(verdict, not doubts, warnings, " ".join(doubts))


CHECK = Check(
    title="Retrospective",
    method="Each peel refits without one more of the last years. A positive rho means that the "
    "last estimate was revised down as data came in. The check fails if a peel does, if rho of SSB "
    f"lies outside {number(RHO_RANGE[0], 2)} to {number(RHO_RANGE[1], 2)}, a common rule of thumb "
    f"for short-lived fish, or if the peels miss SSB by more than {percent(PEEL_ERROR)} on average "
    "in either direction.",
    run=retrospective,
    tabulate=retrospective_tables,
    judge=_judge,
)
