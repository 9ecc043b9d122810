"""Ledger entries that need no data: the paper's arithmetic, its inputs and its quotations."""

from preystock.compensation.mortality import m2_trend
from preystock.papers.overholtz1991.arithmetic import (
    AGES,
    OUTLYING_YEAR,
    YEARS,
    paper_mortality,
    peak,
    predation_curve,
)
from preystock.papers.printed import Entries, Printed, quoted
from preystock.reports.ledger import Computed

_ROUNDED_Z = "The printed Z values, from which this follows, are rounded to two decimals."
_PARAMETERS = {
    "weight": ((1,), "ab"),
    "growth": ((2, 3, 4, 5), "ab"),
    "recruitment": ((1,), "abK"),
    "maturity": ((2, 3), "ab"),
    "predation": ((1, 2), "abK"),
}


def paper_entries(printed: Printed) -> Entries:
    """Every entry whose basis is `paper` or `quoted`."""
    return _mortality(printed) | _regressions(printed) | _curves(printed) | _inputs()


def _mortality(printed: Printed) -> Entries:
    entries: Entries = {}
    for row in paper_mortality(printed).itertuples():
        cell = f"age {row.age}, {row.year}"
        total = row.eaten_millions + row.landed_millions
        misprint = "Misprint: this is not the sum of the printed consumption and landings."
        entries |= printed.recomputed("Table 2", f"total, {cell}", total, misprint)
        entries |= printed.recomputed("Table 3", f"F, {cell}", row.f, _ROUNDED_Z)
        entries |= printed.recomputed("Table 3", f"M2, {cell}", row.m2, _ROUNDED_Z)
        entries |= quoted("Table 3", f"M1, {cell}", note="Assumed by the paper.")
        if row.age == AGES[-1] or row.year == YEARS[-1]:
            entries |= quoted("Table 3", f"Z, {cell}", note="Needs catches that are not printed.")
        else:
            entries |= printed.recomputed("Table 3", f"Z, {cell}", row.z, _ROUNDED_Z)
    return entries


def _regressions(printed: Printed) -> Entries:
    table = paper_mortality(printed)
    cases = {f"age {age}": table[table.age == age] for age in AGES}
    cases[f"age 1 without {OUTLYING_YEAR}"] = cases["age 1"].query(f"year != {OUTLYING_YEAR}")
    note = "The year classes are not printed; they are recovered from the rounded Tables 2 and 3."
    entries: Entries = {}
    for case, rows in cases.items():
        trend = m2_trend(rows.numbers_millions, rows.printed_m2)
        entries |= printed.recomputed("Figure 3", f"R, {case}", trend.r, note)
        entries |= printed.recomputed("Figure 3", f"P, {case}", trend.p, note)
    return entries


def _curves(printed: Printed) -> Entries:
    entries: Entries = {}
    for age in AGES:
        height = peak(predation_curve(printed, age))[1]
        note = (
            "The text and Table 4 disagree: this is the peak of equation 7 with Table 4's values."
        )
        entries |= printed.recomputed("Figure 4", f"peak M2, age {age}", height, note)
    heaviest = 1000 * printed("Table 4", "weight, age 1, a")
    entries["Model structure", "heaviest weight at age 1"] = Computed(
        heaviest, "paper", "It is Table 4's intercept.", kind="input"
    )
    # Age 3's limits should fall at the same spawning biomass as those of age 2.
    (a2, b2), (a3, b3) = (
        [printed("Table 4", f"maturity, age {age}, {name}") for name in "ab"] for age in (2, 3)
    )
    for end in ("least", "most"):
        ssb = (printed("Model structure", f"{end} mature at age 2") / 100 - a2) / b2
        entries |= printed.recomputed(
            "Model structure", f"{end} mature at age 3", 100 * (a3 + b3 * ssb)
        )
    return entries


def _inputs() -> Entries:
    setting = "An input: the default settings use it."
    parameters = [
        f"{process}, age {age}, {name}"
        for process, (ages, names) in _PARAMETERS.items()
        for age in ages
        for name in names
    ]
    limits = ("lightest weight at age 1", "least mature at age 2", "most mature at age 2")
    background = ("cumulative landings since the early 1800s", "joint-venture allocation in 1987")
    return (
        quoted("Table 4", *parameters, note=setting)
        | quoted(
            "Model structure", "age groups", "recruitment scale", "runs", *limits, note=setting
        )
        | quoted("Model background", "M1", note=setting)
        | quoted("Figure 5", "reference F", note=setting)
        | quoted("Introduction", "minimum spawning stock", note=setting)
        | quoted("Introduction", *background, note="Background from other sources.")
        | quoted("Abstract", "catch advised at F0.1", note="The advice of earlier assessments.")
        | quoted("Discussion", "F with a low chance of collapse", note="A judgement on Figure 11.")
    )
