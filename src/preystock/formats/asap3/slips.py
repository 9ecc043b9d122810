"""Values of a .dat file that ASAP3 takes, but that cannot be what their field means.

They are fitted as written, so that the result stays ASAP3's.
"""

from collections.abc import Iterator

import numpy as np

from preystock.dynamics import Values
from preystock.formats.asap3.checks import Fields, Finding, first_finding, within_ages

_HIGHEST_M = 5
# CVs of 100 and more are how users switch an observation off.
_PERCENT_CVS = (5, 100)
# Weights of one age in two matrices differ by less than this, unless their units do.
_WEIGHT_RATIO = 100
_FLAGS = ("fecundity_option", "constants", "index_use_flags", "directed", "scaler_is_r0", "project")
_NO_CV = "a CV that is not above 0 is read as 100, as in ASAP3, so the value has almost no weight."


def slips(dat: Fields) -> Iterator[Finding]:
    """Find values in the wrong unit, and zeros that must stand for a gap."""
    yield from _biology(dat)
    yield from _weights(dat)
    yield from _removals(dat)
    yield from _indices(dat)
    for name in (*_FLAGS, "index_composition_flags"):
        odd = ~np.isin(dat[name], (-1, 0, 1))
        yield from first_finding(name, odd, "only 1 means yes, so this is read as no.")


def _biology(dat: Fields) -> Iterator[Finding]:
    m, maturity = dat["natural_mortality"], dat["maturity"]
    yield from first_finding(
        "natural_mortality", m > _HIGHEST_M, "this looks like a percentage, not a rate per year."
    )
    if dat["fecundity_option"] != 1:
        note = "maturity above 1 looks like a percentage, and inflates SSB."
        yield from first_finding("maturity", maturity > 1.001, note)
    for name, values in (("natural_mortality", m), ("maturity", maturity)):
        empty = (values == 0) & ~values.any(axis=1, keepdims=True)
        yield from first_finding(
            name, empty, "every age is 0 in this year. If unknown, fill it in."
        )


def _weights(dat: Fields) -> Iterator[Finding]:
    weights, pointers = dat["weights"], dat["weight_pointers"] - 1
    spawning, stock = pointers[-2:]
    unweighed = np.zeros(weights.shape, bool)
    unweighed[spawning] = (dat["maturity"] > 0) & (dat["fecundity_option"] != 1)
    unweighed[stock] |= ~weights[stock].any(axis=1, keepdims=True)
    caught = (dat["landings"][..., :-1] > 0) & within_ages(dat, "fleet")
    for fleet, matrix in enumerate(pointers[:-4:2]):
        unweighed[matrix] |= caught[fleet]
    note = (
        "fish that are caught or mature weigh 0 here, and so add nothing. If unknown, fill it in."
    )
    yield from first_finding("weights", unweighed & (weights == 0), note)

    in_use = np.isin(range(len(weights)), [*pointers[:-4:2], spawning, stock])
    heaviest = weights.max(axis=2)
    usual = np.median(heaviest[in_use])
    odd = (heaviest > _WEIGHT_RATIO * usual) | ((heaviest > 0) & (heaviest < usual / _WEIGHT_RATIO))
    if dat["fecundity_option"] != 1:
        note = "this year's weights are far from the others', which looks like a unit mistake."
        yield from first_finding("weights", (odd & in_use[:, None])[..., None], note)


def _removals(dat: Fields) -> Iterator[Finding]:
    for name in ("landings", "discards"):
        totals, fitted = dat[name][..., -1], dat[f"lambda_{name}"][:, None] > 0
        zero = np.zeros(dat[name].shape, bool)
        zero[..., -1] = fitted & (totals == 0) & (dat[name][..., :-1] > 0).any(axis=-1)
        note = "the total is 0 beside numbers at age, and is fitted as no catch at all."
        yield from first_finding(name, zero, note)
        yield from _cvs(f"cv_{name}", dat[f"cv_{name}"], (fitted & (totals > 0)).T, 0)
    dies = dat["released"].any(axis=2) & (dat["release_mortality"][:, None] > 0)
    unmatched = np.zeros(dat["discards"].shape, bool)
    unmatched[..., -1] = (dat["discards"][..., -1] > 0) & ~dies
    note = (
        "the release proportions or mortality are 0, so these discards kill no fish in the model."
    )
    yield from first_finding("discards", unmatched, note)


def _indices(dat: Fields) -> Iterator[Finding]:
    used, months, data = dat["index_use_flags"] == 1, dat["index_months"], dat["index_data"]
    note = (
        "a month from 0 to 1 looks like a fraction of the year, and puts the survey before "
        "1 January. Write 1 + 12 × the fraction, so 7 for mid-year."
    )
    yield from first_finding("index_months", used & (months >= 0) & (months < 1), note)
    seen = np.zeros(data.shape, bool)
    seen[..., 2] = (used & (dat["lambda_index"] > 0))[:, None] & (data[..., 1] > 0)
    yield from _cvs("index_data", data, seen, 1)
    if not seen.any():
        yield "indices", (), "no index is fitted, so only the catch sets the stock's size."


def _cvs(name: str, cvs: Values, fitted: Values, axis: int) -> Iterator[Finding]:
    """`axis` is that of the years."""
    yield from first_finding(name, fitted & (cvs <= 0), _NO_CV)
    percent = fitted & (cvs >= _PERCENT_CVS[0]) & (cvs < _PERCENT_CVS[1])
    # One such CV is more likely a way to give that value little weight.
    percent &= 2 * percent.sum(axis=axis, keepdims=True) > fitted.sum(axis=axis, keepdims=True)
    yield from first_finding(
        name, percent, "this CV looks like a percentage, and has little weight."
    )
