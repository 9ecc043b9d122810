"""Set each number that a paper prints beside the computed one, and judge it by one rule."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal, InvalidOperation
from typing import Literal

import pandas as pd

from preystock.errors import InputError
from preystock.reports.exhibits import Basis
from preystock.words import number

COLUMNS = ["paper", "item", "quantity", "published", "computed", "unit", "basis", "verdict", "note"]
COLUMNS += ["kind", "run", "cause"]
VERDICTS = ("matches", "close", "differs", "not comparable")
RULE = (
    "A number matches if it rounds to the printed one (or lies within a printed range or bound), "
    "is close if within 25% of it, and otherwise differs. An estimate that rounds to one printed "
    "digit but is over 10% away is only close, and a calendar year is never close. "
    "A number is not comparable if it is a dimension, an input, an "
    "identity, quoted, undefined, defined otherwise, or from simulated data. The cause of a "
    "difference is shown if one stated change, when run, brings the number within 25%; otherwise "
    "it is only suspected."
)
_CLOSE, _MATCH = 0.25, 0.1

Kind = Literal["result", "dimension", "input", "identity", "quoted"]
_NOT_RESULTS = {
    "dimension": "A dimension of the model or its data, not a result.",
    "input": "An input, not a result.",
    "identity": "An identity, which cannot fail.",
}


@dataclass(frozen=True)
class Computed:
    """Our value for a printed number. `basis` is the dataset's unless given.

    `note` gives the cause of a difference, and `trials` the value after each change that was run
    to test it, by the words for that change. `comparable` is False where our value is of interest
    but is not the same quantity. A second value for a printed number names that quantity in `of`,
    and its `run`. `caveat` ends the note whatever the verdict.
    """

    value: float | None
    basis: Basis | None = None
    note: str = ""
    comparable: bool = True
    kind: Kind = "result"
    trials: Mapping[str, float | None] = field(default_factory=dict)
    run: str = ""
    of: str | None = None
    caveat: str = ""


def verdict(published: str, computed: float | None, unit: str = "") -> str:
    """Judge against `0.62`, `89e3` (to the nearest thousand), `<0.1`, `>5` or `2 to 3`."""
    nearest, rounds = _nearest(published, computed)
    if computed is None or not math.isfinite(computed):
        return "not comparable"
    if rounds:
        return "matches"
    near = abs(computed - nearest) <= _CLOSE * abs(nearest)
    return "close" if near and unit != "year" else "differs"


def _nearest(published: str, computed: float | None) -> tuple[float, bool]:
    """The printed value nearest to ours, and whether ours rounds to it."""
    low, high, rounding = _printed_range(published)
    if computed is None:
        return math.nan, False
    nearest = min(max(computed, low), high)
    return nearest, abs(computed - nearest) <= rounding * (1 + 1e-9)


def _printed_range(published: str) -> tuple[float, float, float]:
    text = re.sub(r"[\s,~]", "", published).replace("−", "-")
    try:
        ends = [Decimal(end) for end in re.split("to|–", text.lstrip("<>"))]
    except InvalidOperation:
        raise InputError(
            f"published value {published!r} is not a number, bound or range."
        ) from None
    if text.startswith("<"):
        return -math.inf, float(ends[0]), 0.0
    if text.startswith(">"):
        return float(ends[0]), math.inf, 0.0
    rounding = 0.5 * 10.0 ** min(int(end.as_tuple().exponent) for end in ends)
    # Whole-number ends of a range ("2 to 3 times") would otherwise admit 1.5 to 3.5.
    return float(min(ends)), float(max(ends)), rounding if len(ends) == 1 else 0.0


def build_ledger(
    paper: str,
    published: pd.DataFrame,
    computed: Mapping[tuple[str, str], Computed],
    dataset_basis: Basis,
) -> pd.DataFrame:
    """Join on (item, quantity). Every printed number must have its computed one."""
    keys = list(zip(published["item"], published["quantity"], strict=True))
    targets = {key: (key[0], ours.of or key[1]) for key, ours in computed.items()}
    unpaired = sorted(set(keys) ^ set(targets.values()))
    if unpaired := unpaired + sorted({key for key in keys if keys.count(key) > 1}):
        raise InputError(
            f"data/published/{paper}.csv and the report do not pair off one to one on "
            f"(item, quantity): {', '.join(map(str, unpaired))}."
        )
    place = {key: row for row, key in enumerate(keys)}
    texts, units = list(published["published"]), list(published["unit"].fillna(""))
    rows = []
    for key in sorted(computed, key=lambda key: (place[targets[key]], key != targets[key])):
        at = place[targets[key]]
        judged = _judged(texts[at], units[at], computed[key], dataset_basis)
        rows.append({"paper": paper, "item": key[0], "quantity": key[1], **judged})
    return pd.DataFrame(rows, columns=COLUMNS).astype({"computed": float})


def _judged(printed: str, unit: str, ours: Computed, dataset_basis: Basis) -> dict[str, object]:
    basis = ours.basis or dataset_basis
    if dataset_basis == "simulated" and basis == "conditioned":
        basis = "simulated"
    kind = "quoted" if basis == "quoted" and ours.kind == "result" else ours.kind
    value = None if ours.value is None else float(ours.value)
    comparable = ours.comparable and kind == "result" and basis != "simulated"
    judged = verdict(printed, value if comparable else None, unit)
    cause, notes = "", [_NOT_RESULTS.get(kind, ""), ours.note]
    if basis == "simulated":
        # Notes explain differences on real data, which say nothing about a simulation.
        notes = ["Computed from simulated data."]
    elif judged == "differs":
        cause, notes = _cause(printed, unit, ours, basis)
    elif comparable and judged == "not comparable":
        notes += [f"{words[0].upper()}{words[1:]}." for words, _ in _tried(printed, unit, ours)]
    elif value is not None and judged == "matches":
        notes[:0] = _looseness(printed, value)
        # Arithmetic can do no better than round, but an estimate can.
        nearest = _nearest(printed, value)[0]
        if basis != "paper" and nearest and abs(value / nearest - 1) > _MATCH:
            judged = "close"
    return {
        "published": printed,
        "computed": value,
        "unit": unit,
        "basis": basis,
        "verdict": judged,
        "note": " ".join(filter(None, (*notes, ours.caveat))),
        "kind": kind,
        "run": ours.run,
        "cause": cause,
    }


def _tried(printed: str, unit: str, ours: Computed) -> Iterator[tuple[str, bool]]:
    """Each trial in words, and whether it removes the difference."""
    for change, value in ours.trials.items():
        if value is not None and (outcome := verdict(printed, value, unit)) != "not comparable":
            whole = unit == "year" or (value % 1 == 0 and abs(value) < 1000)
            shown = f"{value:.0f}" if whole else number(value)
            yield f"with {change} it is {shown}", outcome != "differs"


def _cause(printed: str, unit: str, ours: Computed, basis: Basis) -> tuple[str, list[str]]:
    trials = dict(_tried(printed, unit, ours))
    if cured := [words for words, cures in trials.items() if cures]:
        return "shown", [f"Shown: {'; '.join(cured)}."]
    if basis == "paper" and ours.note:
        return "shown", [f"Shown by the paper's own numbers: {ours.note}"]
    tried = f"Not enough: {'; '.join(trials)}." if trials else ""
    if not ours.note:
        return "", ["No cause is known.", tried]
    return "suspected", [f"Suspected: {ours.note}", tried]


def _looseness(printed: str, value: float) -> Iterator[str]:
    """Say so where agreement is easy, because the paper gives so little."""
    low, high, rounding = _printed_range(printed)
    if low != high:
        yield f"The paper gives only a {'range' if math.isfinite(high - low) else 'bound'}."
    elif abs(low) < 19 * rounding and not math.isclose(value, low):
        yield f"The paper prints one digit, to which our {number(value)} rounds."


def tally(verdicts: pd.Series) -> str:
    """Count verdicts in words, such as `matches: 3, differs: 1`."""
    counts = verdicts.value_counts()
    return ", ".join(f"{name}: {counts[name]}" for name in VERDICTS if name in counts)
