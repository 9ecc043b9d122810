"""Does counting predators give better catches? The answer in words."""

from collections import Counter
from math import isfinite

import pandas as pd
from scipy.special import stdtrit

from preystock.reports.exhibits import Table
from preystock.reports.strategies.results import RULES, Estimate, Results
from preystock.words import number

_FEW_REPLICATES = 50
# By the signs of the changes in yield and in risk.
_VERDICTS = {
    (1, -1): "more catch at less risk",
    (1, 0): "more catch at no clear cost in risk",
    (0, -1): "less risk at no clear cost in catch",
    (1, 1): "more catch, but more risk",
    (-1, -1): "less risk, but less catch",
    (0, 0): "no clear difference",
    (-1, 0): "less catch for no clear gain in risk",
    (0, 1): "more risk for no clear gain in catch",
    (-1, 1): "less catch and more risk",
}


def sign(change: Estimate, replicates: int) -> int:
    """The sign of a difference whose 95% interval leaves out zero, and otherwise 0."""
    margin = stdtrit(replicates - 1, 0.975) * change.mc_se
    return int(change.value > margin) - int(change.value < -margin)


def with_error(estimate: Estimate, scale: float = 1.0, *, signed: bool = False) -> str:
    """Write `value ± error`, both to the error's second digit."""
    value, error = scale * estimate.value, scale * estimate.mc_se
    if not (isfinite(value) and error > 1e-9 * abs(value)):
        return "+" * bool(signed and value > 0) + number(value)
    decimals = 1 - int(f"{error:.1e}".partition("e")[2])
    value, error = round(value, decimals) + 0.0, round(error, decimals)
    places = max(decimals, 0)
    return f"{value:{'+' * signed},.{places}f}\u00a0±\u00a0{error:,.{places}f}".replace("-", "−")


def show_answer(results: Results) -> None:
    """Open with the verdict, and the differences that it rests on."""
    report, count = results.report, results.settings.replicates
    rows, signs = [], []
    for strategy, baseline in results.pairs():
        for truth in results.truths:
            catch, risk, food = (
                results.of(truth, strategy, metric, baseline)
                for metric in ("yield_t", "risk_below_limit", "predator_food_t")
            )
            signs.append((sign(catch, count), sign(risk, count)))
            base = results.of(truth, baseline, "yield_t").value
            rows.append(
                {
                    "operating_model": truth,
                    "strategy": strategy,
                    "against": baseline,
                    "verdict": _VERDICTS[signs[-1]],
                    "catch_percent": with_error(catch, 100 / base, signed=True) if base else "–",
                    "risk_points": with_error(risk, 100, signed=True),
                    "eaten_t": with_error(food, signed=True),
                }
            )
    if not rows:
        report.text(
            "This evaluation cannot say. Add two strategies with the same rule, one with the "
            "assessment conventional and one with predation."
        )
        return
    report.text(verdict(signs))
    if count < _FEW_REPLICATES:
        report.warn(f"With {count} replicates, only a large difference can show. Take 100 or more.")
    caption = (
        "What counting predators changes under the same rule, ± one Monte Carlo standard error. "
        "Risk is the share of years with SSB below its limit. A difference is clear if its 95% "
        "interval leaves out zero."
    )
    headers = {"risk_points": "Risk (points)", "eaten_t": "Eaten by predators (t a year)"}
    data = pd.DataFrame(rows)
    report.show(Table(name="comparison", caption=caption, data=data, headers=headers, rules=RULES))


def verdict(signs: list[tuple[int, int]]) -> str:
    """Sum up the signs of the changes in yield and in risk, one pair for each comparison."""
    better, worse = ([side * (catch - risk) > 0 for catch, risk in signs] for side in (1, -1))
    if all(better):
        lead = "Yes."
    elif not any(map(any, signs)):
        lead = "Not that these replicates can show."
    elif any(better):
        lead = "Only in some cases."
    elif any(worse) and (1, 1) not in signs and (-1, -1) not in signs:
        lead = "No."
    else:
        lead = "Not without a trade-off."
    found = Counter(_VERDICTS[pair] for pair in signs).most_common()
    if len(found) == 1:
        where = f", in each of {len(signs)} comparisons" * (len(signs) > 1)
        return f"{lead} Counting predators gives {found[0][0]}{where}."
    parts = "; ".join(f"in {times}, {words}" for words, times in found)
    return f"{lead} Counting predators was compared {len(signs)} times. It gives, {parts}."
