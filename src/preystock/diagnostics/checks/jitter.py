"""Does the search find the same minimum from other starts?"""

from preystock.diagnostics.checks.base import Check, Finding, Frames, failures
from preystock.diagnostics.refits import jitter
from preystock.diagnostics.tables import jitter_tables
from preystock.words import number


def _judge(tables: Frames) -> Finding:
    runs = tables["jitter"]
    if runs.empty:
        return Finding("No jittered start was run.", None)
    count = runs.outcome.value_counts()
    same, lower, higher, failed = (count.get(o, 0) for o in ("same", "lower", "higher", "failed"))
    verdict = (
        f"Of {len(runs)} scattered starts, {same} returned to the same minimum, {lower} found a "
        f"lower one, {higher} a higher one, and {failed} failed."
    )
    doubt = f"Only {same} of {len(runs)} scattered starts returned to the same minimum."
    if lower:
        doubt = (
            "The reported fit is not the best: its objective can fall by "
            f"{number(-runs.objective_change.min())}."
        )
        verdict += f" {doubt}"
    passed = bool(not lower and 2 * same >= len(runs))
    return Finding(verdict, passed, failures(runs, "Start {run}"), doubt)


CHECK = Check(
    title="Jitter",
    method="The search starts again from randomly moved parameters. The check fails if any start "
    "finds a lower minimum, or if fewer than half return to the same one.",
    run=jitter,
    tabulate=jitter_tables,
    judge=_judge,
)
