"""Do the age compositions weigh as much as their scatter allows?"""

from preystock.diagnostics.checks.base import Check, Finding, Frames, failures, succeeded
from preystock.diagnostics.tables import francis_tables
from preystock.diagnostics.weighting import francis_weights
from preystock.words import number, percent

_LOW, _HIGH = 0.5, 2


def _judge(tables: Frames) -> Finding:
    weights, refits = tables["francis"], tables["francis_refit"]
    if weights.empty:
        return Finding("No age composition has a weight that is set by hand.", None)
    low, high = (number(value, 2) for value in (weights.multiplier.min(), weights.multiplier.max()))
    factors = low if low == high else f"{low} to {high}"
    verdict = f"The sample sizes should be multiplied by {factors}."
    last = succeeded(refits).groupby("run").ssb_t.last()
    if "reweighted" in last:
        change = percent(last["reweighted"] / last["base"] - 1, signed=True)
        verdict += f" Doing so once changes the last year's SSB by {change}."
    return Finding(
        verdict,
        bool(weights.multiplier.between(_LOW, _HIGH).all()),
        failures(refits, "The {run} fit"),
        f"By Francis weights, the sample sizes of the ages should be multiplied by {factors}.",
    )


CHECK = Check(
    title="Francis weights",
    method="A multiplier below 1 means that mean age scatters more than the sample sizes allow, so "
    "the compositions weigh too much; above 1, too little. The check fails outside "
    f"{_LOW} to {_HIGH}.",
    run=francis_weights,
    tabulate=francis_tables,
    judge=_judge,
)
