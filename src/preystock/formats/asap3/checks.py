"""Values of a .dat file that are wrong, or doubtful, given its other fields."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from preystock.dynamics import Values
from preystock.formats.asap3.fields import SHAPES, table_rows

# A field, a cell in it, and what is the matter.
Finding = tuple[str, tuple[int, ...], str]
Fields = Mapping[str, Any]
MAX_PARAMETERS = 3000
# Years × ages × parameters: each array of derivatives then takes at most 160 MB.
MAX_DERIVATIVES = 20_000_000
_ZEROED = "a negative value is read as 0. ASAP3 would use it, and give another fit."
_FLIPPED = (
    "a row of negative numbers is fitted as if they were positive, as in ASAP3. If the ages are "
    "unknown, set that year's sample size to 0."
)
_PHASE_ZERO = "phase 0 is estimated from the start, as in ASAP3. Use -1 to fix a parameter."


def faults(dat: Fields) -> Iterator[Finding]:
    """Find what cannot be fitted. Settings of unused indices are not looked at."""
    last = dat["fleet_last_age"]
    yield from first_finding(
        "fleet_last_age", last < dat["fleet_first_age"], "is below the start age"
    )
    if dat["report_ages"][0] > dat["report_ages"][1]:
        yield "report_ages", (1,), "is below the start age"
    if dat["natural_mortality"][-1, -1] <= 0:
        cell = (dat["years"] - 1, dat["ages"] - 1)
        yield "natural_mortality", cell, "must be above 0 in the plus group"
    spawning = dat["weights"][dat["weight_pointers"][-2] - 1, -1]
    if not (dat["maturity"][-1] * (1 if dat["fecundity_option"] == 1 else spawning)).any():
        cell = (dat["years"] - 1, dat["ages"] - 1)
        yield "maturity", cell, "some age needs maturity and spawning weight above 0 in this year"
    for name in ("landings", "discards"):
        negative = np.zeros(dat[name].shape, dtype=bool)
        negative[..., -1] = dat[name][..., -1] < 0
        yield from first_finding(name, negative, "a total weight must be 0 or more")
    yield from _index_faults(dat)
    used = dat["index_use_flags"] == 1
    in_weight = used & ((dat["index_units"] == 1) | (dat["index_composition_units"] == 1))
    pointed = {*dat["weight_pointers"].tolist(), *dat["index_weight_pointers"][in_weight].tolist()}
    needed = np.array([number + 1 in pointed for number in range(dat["matrices"])])
    yield from first_finding(
        "weights", (dat["weights"] < 0) & needed[:, None, None], "must be 0 or more"
    )
    yield from _table_faults(dat)
    yield from _guess_faults(dat)
    if dat["project"] == 1:
        unknown = np.zeros(dat["projection"].shape, dtype=bool)
        unknown[:, 2] = ~_among(dat["projection"][:, 2], 1, 5)
        yield from first_finding("projection", unknown, "a projection rule must be from 1 to 5")
    yield from _size_faults(dat)


def doubts(dat: Fields) -> Iterator[Finding]:
    """Find what can be fitted, but perhaps not as its author meant."""
    for name in ("landings", "discards"):
        sizes, counts = dat[f"size_{name}"], dat[name][..., :-1]
        fitted = within_ages(dat, "fleet") & ((sizes.T > 0) & (dat[name][..., -1] > 0))[..., None]
        flipped = ((counts <= 0) | ~fitted).all(axis=-1, keepdims=True)
        yield from first_finding(name, (counts < 0) & fitted & flipped, _FLIPPED)
        yield from first_finding(name, (counts < 0) & fitted & ~flipped, _ZEROED)
        yield from first_finding(f"size_{name}", sizes < 0, _ZEROED)
    data, used = dat["index_data"], dat["index_use_flags"] == 1
    seen = (used & (dat["index_composition_flags"] == 1))[:, None] & (data[..., 1] > 0)
    fitted = within_ages(dat, "index") & seen[..., None]
    summed = (data[..., 3:-1] * fitted).sum(axis=-1) > 0
    negative = np.zeros(data.shape, dtype=bool)
    negative[..., 3:-1] = (data[..., 3:-1] < 0) & fitted & (summed & (data[..., -1] > 0))[..., None]
    negative[..., -1] = summed & (data[..., -1] < 0)
    yield from first_finding("index_data", negative, _ZEROED)
    for name in ("first_f", "f_steps", "recruitment", "q", "q_steps", "scaler", "steepness"):
        if dat[f"phase_{name}"] == 0:
            yield f"phase_{name}", (), _PHASE_ZERO
    for kind, number, row, (_, phase, _, _) in _selectivity_rows(dat):
        if abs(phase) < 1:
            yield f"{kind}_tables", (number, row, 1), _PHASE_ZERO
            break
    if dat["phase_steepness"] < 0 and dat["guess_steepness"] > 1:
        yield "guess_steepness", (), "above 1, recruitment falls as the stock grows."
    if dat["ignore_guesses"]:
        note = "every parameter starts mid-way between its bounds, and fixed ones stay there."
        yield "ignore_guesses", (), note


def within_ages(dat: Fields, kind: str) -> Values:
    """Mark, by source, year and age, the ages that are fitted."""
    first, last = (dat[f"{kind}_{end}_age"][:, None, None] for end in ("first", "last"))
    ages = np.arange(1, dat["ages"] + 1)
    return (ages >= first) & (ages <= last)


def _selectivity_rows(dat: Fields) -> Iterator[tuple[str, int, int, list[float]]]:
    """Yield the rows of the selectivity tables that the shapes in use read."""
    used = np.flatnonzero(dat["index_use_flags"] == 1).tolist()
    for kind, numbers in (("block", range(dat["blocks"])), ("index", used)):
        for number in numbers:
            rows = table_rows(SHAPES[dat[f"{kind}_shapes"][number] - 1], dat["ages"])
            for row, setting in enumerate(dat[f"{kind}_tables"][number, rows].tolist(), rows.start):
                yield kind, number, row, setting


def _index_faults(dat: Fields) -> Iterator[Finding]:
    used, ages = dat["index_use_flags"] == 1, dat["ages"]
    for name, lowest, highest in (
        ("index_units", 1, 2),
        ("index_weight_pointers", 1, dat["matrices"]),
        ("index_shapes", 1, 3),
        ("index_first_age", 1, ages),
        ("index_last_age", 1, ages),
    ):
        wrong = used & ~_among(dat[name], lowest, highest)
        yield from first_finding(name, wrong, f"must be from {lowest} to {highest}")
    reversed_ages = used & (dat["index_last_age"] < dat["index_first_age"])
    yield from first_finding("index_last_age", reversed_ages, "is below the start age")
    unknown = used & (dat["index_fleets"] > dat["fleets"])
    yield from first_finding(
        "index_fleets", unknown, f"must be -1 or a fleet from 1 to {dat['fleets']}"
    )
    months = dat["index_months"]
    wrong = used & (months != -1) & ((months < 0) | (months > 13))
    yield from first_finding("index_months", wrong, "must be a month, or -1 for the year's mean")
    first, last = dat["first_year"], dat["first_year"] + dat["years"] - 1
    for k in np.flatnonzero(used).tolist():
        seen = set()
        for row, (year, value) in enumerate(dat["index_data"][k, :, :2].tolist()):
            if value > 0 and (year in seen or not first <= year <= last or year % 1):
                yield (
                    "index_data",
                    (k, row, 0),
                    f"must be a year from {first} to {last}, given once",
                )
            seen.add(year if value > 0 else None)


def _table_faults(dat: Fields) -> Iterator[Finding]:
    for kind, number, row, (guess, phase, emphasis, _) in _selectivity_rows(dat):
        if phase > -1 and emphasis and guess <= 0:
            yield f"{kind}_tables", (number, row, 0), "a guess with a prior must be above 0"
        if abs(phase) > 1e6:
            yield f"{kind}_tables", (number, row, 1), "a phase must be a small whole number"
        if phase <= -1 and guess < 0 and row < dat["ages"] and _selects(dat, kind, number, row):
            yield f"{kind}_tables", (number, row, 0), "a fixed selectivity must be 0 or more"


def _selects(dat: Fields, kind: str, number: int, age: int) -> bool:
    if kind == "block":
        return number + 1 in dat["block_numbers"]
    return dat["index_fleets"][number] <= 0 and within_ages(dat, kind)[number, 0, age]


def _size_faults(dat: Fields) -> Iterator[Finding]:
    walks = dat["fleets"] + 1 + (dat["phase_q_steps"] >= 0) * (dat["index_use_flags"] == 1).sum()
    count = dat["years"] * walks + sum(1 for _ in _selectivity_rows(dat))
    limit = min(MAX_PARAMETERS, MAX_DERIVATIVES // (dat["years"] * dat["ages"]))
    if count > limit:
        yield "years", (), f"the model has about {count} parameters, and its limit is {limit}"


def _guess_faults(dat: Fields) -> Iterator[Finding]:
    for name in ("first_f", "q", "scaler", "steepness"):
        wrong = np.asarray(dat[f"guess_{name}"]) <= 0
        if name == "q":
            wrong &= dat["index_use_flags"] == 1
        if dat[f"phase_{name}"] >= 0:
            wrong &= np.asarray(dat[f"lambda_{name}"]) != 0
        elif name == "first_f":
            continue
        yield from first_finding(
            f"guess_{name}", wrong, "must be above 0 if it is fixed or has a prior"
        )
    if dat["phase_steepness"] < 0 and dat["guess_steepness"] <= 0.2 and not dat["ignore_guesses"]:
        yield "guess_steepness", (), "a fixed steepness must be above 0.2"


def _among(values: Values, lowest: int, highest: int) -> Values:
    return (values >= lowest) & (values <= highest) & (values % 1 == 0)


def first_finding(name: str, wrong: Values, problem: str) -> Iterator[Finding]:
    """Yield the first cell that is `wrong`, if any."""
    if wrong.any():
        yield name, tuple(np.argwhere(wrong)[0].tolist()), problem
