"""Do the residuals of totals and compositions run in patterns?"""

from preystock.diagnostics.checks.base import Check, Finding, Frames
from preystock.diagnostics.residual_checks import residuals
from preystock.diagnostics.tables import residuals_tables
from preystock.words import in_words, some

LEVEL = 0.05
_CLOSE_FIT = 0.5


def series_name(series: str, kind: str) -> str:
    """Name a series within a sentence, such as `fishery discards`."""
    name = in_words(series)
    if kind == "consumption":
        return f"consumption by {name}"
    return name if kind in name.lower() else f"{name} {kind}"


def _judge(tables: Frames) -> Finding:
    tests = tables["runs_tests"]
    removals = (tests.kind != "index") & (tests.quantity == "total")
    judged = tests[~removals | (tests.rmse > _CLOSE_FIT)]
    patterned = judged[judged.p_value < LEVEL].sort_values("p_value")
    names = [
        f"{row.quantity} of {series_name(row.series, row.kind)}" for row in patterned.itertuples()
    ]
    return Finding(
        f"{len(patterned)} of {len(judged)} series have fewer runs of residuals than chance gives "
        f"(p < {LEVEL}){': ' + some(names) if names else ''}.",
        bool((judged.p_value >= LEVEL / len(judged)).all()) if len(judged) else None,
        doubt=f"The residuals of {len(patterned)} of {len(judged)} series run in a pattern.",
    )


CHECK = Check(
    title="Residuals",
    method="Residuals of totals are log ratios over their standard deviation. Those of "
    "compositions are one-step-ahead: independent and standard normal if the model is right. In a "
    "state-space model so are the totals', given all earlier data. The check fails if a runs test "
    f"has p below {LEVEL} divided by the number of tests. Totals of removals with an RMSE under "
    f"{_CLOSE_FIT} are not judged, since F follows them.",
    run=residuals,
    tabulate=residuals_tables,
    judge=_judge,
)
