"""Does the last SSB hang on one index?"""

from __future__ import annotations

from typing import TYPE_CHECKING

from preystock.diagnostics.checks.base import Check, Finding, Frames, failures, largest, succeeded
from preystock.diagnostics.refits import leave_out
from preystock.diagnostics.tables import leave_out_tables
from preystock.words import in_words, percent

if TYPE_CHECKING:
    import pandas as pd

_INFLUENTIAL = 0.3


def ssb_changes(runs: pd.DataFrame) -> pd.Series:
    """The relative change in the last SSB without each index."""
    fitted = succeeded(runs)
    base = fitted[fitted.left_out.isna()].ssb_t.iloc[-1]
    return fitted.groupby("left_out", sort=False).ssb_t.last() / base - 1


def _judge(tables: Frames) -> Finding:
    runs = tables["leave_out"]
    warnings, change = failures(runs, "The fit without {left_out}"), ssb_changes(runs)
    if change.empty:
        verdict = "No fit without an index converged." if warnings else "The model has no index."
        return Finding(verdict, False if warnings else None, warnings)
    return Finding(
        f"The last year's SSB depends most on {in_words(change.abs().idxmax())}: without it, it "
        f"changes by {percent(largest(change), signed=True)}."
        + (f" {len(warnings)} of {len(warnings) + len(change)} refits failed." if warnings else ""),
        bool(abs(largest(change)) <= _INFLUENTIAL) and not warnings,
        warnings,
    )


CHECK = Check(
    title="Leaving out each index",
    method="Each refit drops one index with its age compositions. The check fails if a refit "
    f"does, or if the last year's SSB moves by more than {percent(_INFLUENTIAL)}.",
    run=leave_out,
    tabulate=leave_out_tables,
    judge=_judge,
)
