"""Does the model find the stock from which its own simulated data came?"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from preystock.diagnostics.checks.base import Check, Finding, Frames, failures, succeeded
from preystock.diagnostics.prediction import self_test
from preystock.diagnostics.statistics import interval_holds
from preystock.diagnostics.tables import self_test_tables
from preystock.words import percent

if TYPE_CHECKING:
    import pandas as pd

_BIASED = 0.1


def relative_errors(runs: pd.DataFrame, columns: Sequence[str]) -> pd.DataFrame:
    """The estimates of every refit over their truth, less 1, with the year as the index."""
    runs = succeeded(runs).set_index("year")
    estimates, own = runs[runs.run > 0], [f"true_{column}" for column in columns]
    # Tables of the first release have one truth, in run 0.
    true = estimates[own] if own[0] in runs else runs[runs.run == 0].loc[estimates.index, columns]
    return estimates[columns] / true.to_numpy() - 1


def _judge(tables: Frames) -> Finding:
    runs = tables["self_test"]
    warnings, estimates = failures(runs, "Simulation {run}"), succeeded(runs).query("run > 0")
    if estimates.empty:
        verdict = "No refit to simulated data converged." if warnings else "No simulation was run."
        return Finding(verdict, False if warnings else None, warnings)
    errors = relative_errors(runs, ["ssb_t"]).ssb_t
    last, overall = (
        errors.loc[[errors.index.max()]],
        errors.groupby(estimates.run.to_numpy()).mean(),
    )
    low, high = (percent(error, signed=True) for error in last.quantile([0.05, 0.95]))
    opening = (
        f"In {len(last)} refits to data simulated from the fit, the median error of SSB is "
        f"{percent(overall.median(), signed=True)} over all years"
    )
    failed = f" {len(warnings)} more failed." if warnings else ""
    # A median's standard error is about 1.25 times a mean's.
    noise = 2 * 1.25 * np.nan_to_num(overall.sem())
    return Finding(
        f"{opening} and {percent(last.median(), signed=True)} in the last, where 90% lie between "
        f"{low} and {high}.{_coverage(estimates)}{failed}",
        bool(abs(overall.median()) <= max(_BIASED, noise) and len(warnings) <= len(last) / 9),
        warnings,
        f"{opening}.{failed}",
    )


def _coverage(estimates: pd.DataFrame) -> str:
    if "ssb_se_t" not in estimates or (rows := estimates.dropna(subset="ssb_se_t")).empty:
        return ""
    held = interval_holds(*(rows[name].to_numpy() for name in ("ssb_t", "ssb_se_t", "true_ssb_t")))
    return f" The 90% intervals hold the true SSB in {percent(held.mean())} of all years."


CHECK = Check(
    title="Simulation self-test",
    method="The fit is taken as the truth, any random effects and then new data are drawn with the "
    "errors that it assumes, and it is refitted. The check fails if more than a tenth of the "
    "refits do, or if the median error of SSB over all years is beyond both "
    f"{percent(_BIASED)} and twice its SE.",
    run=self_test,
    tabulate=self_test_tables,
    judge=_judge,
)
