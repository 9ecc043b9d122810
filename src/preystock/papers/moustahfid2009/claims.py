"""The paper's conclusions, each tested on the fits that take no published result as an input."""

import math
from collections.abc import Callable
from typing import NamedTuple

from preystock.config.models import CONVENTIONAL, PLAIN_MODELS, PREDATION
from preystock.papers.moustahfid2009.numbers import year_class_ranks
from preystock.papers.stock_runs import open_steepness
from preystock.reports.claims import Claim, tabulate_claims
from preystock.reports.exhibits import Table
from preystock.reports.stock import StockResults
from preystock.words import listed, number, percent

# The paper's SSB with predators falls from 3.5 to 2.3 million t.
COLLAPSE_YEARS, COLLAPSE = (1972, 1976), 2 / 3


class _Outcome(NamedTuple):
    """`holds` is None where the fit does not define what the claim is about."""

    holds: bool | None
    found: str


def _ratio(stock: StockResults) -> _Outcome:
    ratio = stock.trajectory(PREDATION)["ssb_t"] / stock.trajectory(CONVENTIONAL)["ssb_t"]
    doubled = ratio >= 2
    return _Outcome(doubled.mean() >= 0.75, f"{doubled.sum()} (median ratio {ratio.median():.2f})")


def _collapse(stock: StockResults) -> _Outcome:
    before, after = stock.trajectory(PREDATION)["ssb_t"].reindex(COLLAPSE_YEARS)
    if math.isnan(change := after / before):
        return _Outcome(None, "unknown")
    return _Outcome(change <= COLLAPSE, percent(change - 1, signed=True))


def _less_certain(stock: StockResults) -> _Outcome:
    errors = {model: stock.trajectory(model)["ssb_se_t"] for model in stock.fits}
    ratio = (errors[PREDATION] / errors[CONVENTIONAL]).median()
    return _Outcome(None if math.isnan(ratio) else ratio > 1.1, number(ratio))


def _young_are_eaten(stock: StockResults) -> _Outcome:
    means = stock.table(PREDATION, "at_age").groupby("age")[["m2", "f"]].mean()
    ages = list(means.index[means["m2"] > means["f"]])
    return _Outcome(1 in ages and max(ages) < 3, listed(ages) or "none")


def _peak(stock: StockResults) -> _Outcome:
    fleet = stock.table("predator_fleet")
    m2 = stock.trajectory(PREDATION)["m2"][fleet.loc[fleet["source"] == "stomachs", "year"]]
    holds = 1983 <= m2.idxmax() <= 1988 and m2.max() > 2 * m2.median()
    return _Outcome(holds, f"{number(m2.max(), 2)} in {m2.idxmax()}")


def _dome(stock: StockResults) -> _Outcome:
    selectivity = stock.fits[PREDATION].state.fleet_selectivity[0, -1]
    oldest = selectivity[-1] / selectivity.max()
    return _Outcome(oldest < 0.8, f"{oldest:.2f}")


def _year_classes(stock: StockResults) -> _Outcome:
    ranks = year_class_ranks(stock).values()
    return _Outcome(
        all(rank <= 5 for rank in ranks), ", ".join(number(r, 2).removesuffix(".0") for r in ranks)
    )


def _steeper(stock: StockResults) -> _Outcome:
    alone, shared = (stock.fits[model].state.steepness for model in PLAIN_MODELS)
    return _Outcome(shared > alone + 0.02, f"{shared:.2f} against {alone:.2f}")


def _target(stock: StockResults) -> _Outcome:
    alone = stock.points(CONVENTIONAL).at["msy", "ssb_t"]
    ratio = stock.points(PREDATION).at["total_msy", "ssb_t"] / alone
    return _Outcome(None, "undefined") if math.isnan(ratio) else _Outcome(ratio > 2, number(ratio))


def _less_surplus(stock: StockResults) -> _Outcome:
    best = stock.table(PREDATION, "surplus_yield").groupby("m2")["yield_t"].max()
    if not best.iloc[0] > 0:
        return _Outcome(None, "undefined")
    change = best.iloc[-1] / best.iloc[0] - 1
    return _Outcome(change < 0, f"{percent(change, signed=True)} at M2 = {best.index[-1]:.2g}")


# The claim, its test, what the test measures, and the exhibit behind it.
_CLAIMS: tuple[tuple[str, Callable[[StockResults], _Outcome], str, str], ...] = (
    (
        "With predators, SSB is consistently two to three times as large.",
        _ratio,
        "Years with at least twice the SSB",
        "fig09",
    ),
    ("SSB falls by a third or more in the 1970s.", _collapse, "From 1972 to 1976", "fig09"),
    ("With predators, SSB is less certain.", _less_certain, "Ratio of standard errors", "fig09"),
    (
        "Predation exceeds fishing at age 1, and fishing exceeds it from age 3.",
        _young_are_eaten,
        "Ages with mean M2 above F",
        "fig06",
    ),
    (
        "Predation varies widely, and peaks in the mid-1980s.",
        _peak,
        "Largest M2 with stomachs",
        "fig05",
    ),
    ("The fishery's selectivity is a dome.", _dome, "The plus group's selectivity", "fig04"),
    ("The year classes of 1967, 1982 and 1999 are large.", _year_classes, "Ranks", "fig10"),
    ("With predators, steepness is higher.", _steeper, "Steepness", "fig11"),
    ("With predators, SSB at MSY is more than twice as large.", _target, "Ratio", "table2"),
    (
        "More predation leaves less surplus for the fishery.",
        _less_surplus,
        "Largest yield",
        "fig12",
    ),
)


def claims_table(stock: StockResults, as_published: StockResults | None = None) -> Table:
    """Test each claim on the default fits, and on those with the paper's settings if given."""
    claims = []
    for claim, test, measure, link in _CLAIMS:
        default = test(stock)
        outcomes, evidence = [default], default.found
        if as_published:
            outcomes.append(test(as_published))
            evidence = f"{outcomes[1].found} as published; {default.found} in best practice"
            link += "_as_published"
        doubt = "A fit does not define it." * any(one.holds is None for one in outcomes)
        if test is _steeper:
            doubt = open_steepness(stock)
        if test is _ratio and as_published:
            link = "walk"
        claims.append(
            Claim(
                claim,
                bool(default.holds),
                f"{measure}: {evidence}.",
                link,
                doubt=doubt,
                others=tuple(bool(outcome.holds) for outcome in outcomes[1:]),
            )
        )
    caption = (
        "One is supported if it holds both with the paper's settings and with ours, and not "
        "determinable if that choice decides it."
    ) * bool(as_published)
    return tabulate_claims(claims, caption, simulated=stock.truth is not None, rules=stock.rules)
