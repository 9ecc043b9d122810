"""Table 1: the objective's components, from our fits and from the paper's own arithmetic."""

import math
import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from preystock.assessment.conditioning import GIVEN_SSB
from preystock.catch_at_age import Fit
from preystock.catch_at_age.terms import log_variance
from preystock.config.models import PREDATION
from preystock.reports.exhibits import Table
from preystock.reports.ledger import Computed
from preystock.reports.stock import StockResults
from preystock.words import label

_COLUMNS = ["observations", "weight", "RSS", "contribution"]
_TERMS = {
    "catch_total": "catch",
    "catch_age_comp": "age compositions",
    "index_fit": "index",
    "N_first_year": "first-year numbers",
    "stock_recruit": "stock-recruit fit",
    "recruit_devs": "recruitment deviations",
    "F_penalty": "F penalty",
    "fleet_selectivity_prior": "selectivity prior",
}
# The paper does not state it; its two stock-recruit rows both imply it.
_PAPERS_RECRUITMENT_CV = 0.5
_SHORTER = "The public index has ages only from 1978; the paper's has them from 1968."
_OTHER_PENALTY = (
    "Defined otherwise: ours sums (ln F − ln M)² over years and ages, and so small a printed "
    "value must be one square, of their means."
)
_EARLY_YEARS = "The early years, for which the public catch and index have no ages."
_RSS_CAUSES = {
    "catch": "Removals are fitted all but exactly, and what is left follows the other terms' pull.",
    "index": "The fitted year classes differ, as the early data do.",
    "F steps": "Our consumption is more variable from year to year, or the stock's size differs.",
    "first-year numbers": "Ours have a penalty, as the public catch has no ages for 1962–67.",
    "stock-recruit fit": _EARLY_YEARS,
    "recruitment deviations": _EARLY_YEARS,
}


def components(fit: Fit) -> pd.DataFrame:
    """Return one fit's rows, named as in the ledger."""
    weights = {
        index.name: index.emphasis / np.nanmean(log_variance(index.cv))
        for index in fit.model.indices
        if index.cv is not None
    }
    rows = []
    for part in fit.components:
        if (part.term != "F_cap_penalty" or part.contribution) and part.source != GIVEN_SSB:
            name = _TERMS.get(part.term, part.term.replace("_", " "))
            if part.term in ("catch_total", "index_fit"):
                name += ", " + re.sub(r"age(?=\d)", "age ", part.source.replace("_", " "))
            weight = weights.get(part.source) if part.term == "index_fit" else None
            rows.append((name, part.n, weight or part.emphasis, part.rss, part.contribution))
    for fleet, multipliers in zip(fit.model.fleets, fit.state.multipliers, strict=True):
        steps = np.diff(np.log(multipliers))
        if not fleet.f_steps.prior.emphasis:
            rows.append((f"F steps, {fleet.name}", len(steps), 0.0, steps @ steps, 0.0))
    parts = pd.DataFrame(rows, columns=["component", *_COLUMNS]).groupby("component", sort=False)
    table = parts.sum(min_count=1).assign(weight=parts["weight"].first())
    table.loc["age compositions", "weight"] = np.nan
    for kind in ("catch", "index", "F steps"):
        members = table[table.index.str.startswith(f"{kind}, ")]
        weight = members["weight"].sum() if kind == "index" else members["weight"].mean()
        table.loc[f"{kind}, total"] = {**members.sum(), "weight": weight}
    table.loc["objective", "contribution"] = fit.objective
    return table


def objective_table(stock: StockResults) -> Table:
    """Set both models' components side by side."""
    tables = {model: components(fit) for model, fit in stock.fits.items()}
    names = list(tables[PREDATION].index)
    kinds = [name.split(",")[0] for name in names]
    order = sorted(names, key=lambda name: kinds.index(name.split(",")[0]))
    data = pd.concat(tables, axis=1).loc[order]
    headers = {
        f"{model}_{column.lower()}": f"{label(model[:4])}. {column}" for model, column in data
    }
    data.columns = list(headers)
    return Table(
        name="table1",
        caption="Components of the objective in the conventional (Conv.) and predation (Pred.) "
        "models. RSS is the sum of squared log residuals, and an index's weight is its inverse "
        "variance. The two objectives cannot be compared: the predation model has more data.",
        data=data.rename(label).reset_index(),
        headers={key: text.replace("observations", "n") for key, text in headers.items()},
        digits=4,
        rules=stock.rules,
    )


def printed_components(published: pd.DataFrame) -> pd.DataFrame:
    """Return the paper's Table 1, by model and component."""
    rows = published[published["item"] == "Table 1"]
    keys = pd.MultiIndex.from_frame(rows["quantity"].str.split(": ", expand=True))
    return pd.Series(rows["published"].astype(float).to_numpy(), keys).unstack()


def objective_numbers(
    stock: StockResults, published: pd.DataFrame
) -> Iterator[tuple[str, Computed]]:
    """Yield a value for each quantity of Table 1."""
    printed = printed_components(published)
    ours = {model: components(fit) for model, fit in stock.fits.items()}
    for quantity in published.loc[published["item"] == "Table 1", "quantity"]:
        model, name, column = quantity.split(": ")
        value = ours[model][column].get(name, math.nan)
        if column == "contribution" and name != "age compositions":
            computed = _from_the_paper(printed.loc[model], name)
        else:
            computed = _from_the_fit(value, name, column)
        yield quantity, computed


def _from_the_fit(value: float, name: str, column: str) -> Computed:
    if column == "weight":
        return Computed(value, kind="input")
    if column == "observations":
        return Computed(value, kind="dimension")
    if name == "age compositions":
        note = "No ages are public for 1962–67, and the paper does not give its sample sizes."
        return Computed(value, note=note, comparable=False)
    if name.startswith(("index, spring 1", "index, total")):
        return Computed(value, note=_SHORTER, comparable=False)
    if name == "F penalty":
        return Computed(value, note=_OTHER_PENALTY, comparable=False)
    return Computed(value, note=_RSS_CAUSES[name.split(",")[0]])


def _from_the_paper(printed: pd.DataFrame, name: str) -> Computed:
    """Apply ASAP 1's formula to the paper's printed weight and RSS."""
    if name == "objective":
        parts = [row for row in printed.index if row.endswith("total") or "," not in row]
        total = printed.loc[parts, "contribution"].drop("objective").sum()
        return Computed(total, "paper", "The sum of the printed components.")
    n, weight, rss = printed.loc[name, _COLUMNS[:3]]
    rounding = "the printed RSS limits the precision."
    if name == "stock-recruit fit":
        variance = log_variance(_PAPERS_RECRUITMENT_CV)
        value = 0.5 * weight * (rss / variance + n * math.log(variance) / 2)
        return Computed(
            value, "paper", f"½ λ (RSS/σ² + n ln σ) with an inferred CV of 0.5; {rounding}"
        )
    if name.startswith("index"):
        # The total's weight is printed as the sum of the 14 equal weights.
        each = printed.loc["index, spring 2 age 1", "weight"] if name.endswith("total") else weight
        return Computed(0.5 * each * rss, "paper", f"½ λ RSS; {rounding}")
    if (
        name == "recruitment deviations"
        and abs(rss - printed.loc["stock-recruit fit", "RSS"]) > 0.1
    ):
        return Computed(weight * rss, "paper", "λ RSS; the printed RSS seems a misprint.")
    if weight in (0, 1):
        return Computed(weight * rss, "paper", f"λ RSS, with λ = {weight:g}.", kind="identity")
    return Computed(weight * rss, "paper", f"λ RSS; {rounding}")
