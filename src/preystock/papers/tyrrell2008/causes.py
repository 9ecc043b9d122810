"""The largest differences from the paper, and the changes that were tried on them."""

from collections.abc import Iterator
from math import nan

import pandas as pd

from preystock.papers.tyrrell2008 import tables
from preystock.papers.tyrrell2008.results import Results
from preystock.words import label, number, percent, thousand_tonnes

Values = dict[tuple[str, str], float]

PAPERS_PREY = ("herring", "mackerel")
_CHANGES = (-0.25, -0.1, 0.1, 0.25)


def trials(results: Results) -> dict[str, Values]:
    """The ledger's values after each change, by the words for it."""
    halved: Values = {}
    stomachs: Values = {}
    held: Values = {}
    for stock in (name for name in PAPERS_PREY if name in results.prey):
        run = _less_other_prey(results, stock)
        single = results.young.loc[(stock, "single_species"), "m"].mean()
        halved |= {
            ("Figure 4", f"{stock} young M2, mean"): run["young_m2"],
            ("Figure 4", f"{stock} young M2 over single-species M"): run["young_m2"] / single,
            ("Table 2", f"{stock} M2, base"): run["m2"],
            ("Table 3", f"{stock} eaten a year"): run["eaten_t"],
        }
        eaten = tables.eaten_as_in_stomachs(results)[stock]
        landed = results.removals.loc[stock, "landings_t"].mean()
        stomachs["Table 3", f"{stock} eaten a year"] = eaten
        stomachs["Figure 9", f"{stock} eaten over landed"] = eaten / landed
        for change in _CHANGES:
            key = "Table 2", f"{stock} change in M2, alpha {change:+.0%}"
            held[key] = 100 * change * _main_share(results, stock)
    return {
        "other prey halved": halved,
        "the stomachs' diets at the same rations": stomachs,
        "the stocks' numbers held, so that the VPA cannot answer with more fish,": held,
    }


def _less_other_prey(results: Results, stock: str) -> pd.Series:
    runs = results.scenarios.set_index(["stock", "scenario", "value"])
    return runs.reindex([(stock, "other_prey_factor", 0.5)]).iloc[0]


def _main_share(results: Results, stock: str) -> float:
    """The main predators' share of M2, over the ages that Table 2 averages."""
    rows = results.predation[results.predation["prey"] == stock]
    rows = rows[rows["age"] <= results.settings.stocks[stock].fished_ages[1]]
    total = rows["m2"].sum()
    return rows.loc[rows["predator"].isin(results.main), "m2"].sum() / total if total else nan


def explanation(results: Results) -> Iterator[str]:
    """M2 is the weight eaten over the prey's biomass: which of the two differs?"""
    if results.report.simulated:
        return
    printed, seen = results.printed, tables.eaten_as_in_stomachs(results)
    for stock in (name for name in PAPERS_PREY if name in results.prey):
        ours = results.scenarios.query("scenario == 'base'").set_index("stock").loc[stock]
        m2, eaten = (
            printed("Table 2", f"{stock} M2, base"),
            printed("Table 3", f"{stock} eaten a year"),
        )
        share = ours["eaten_t"] / eaten
        yield (
            f"{label(stock)}'s M2 is {number(ours['m2'], 2)}, against {m2:g}. Our predators eat "
            f"{number(share, 2)} times the paper's weight of it, so the stock that they eat from "
            f"must be about {number(share * m2 / ours['m2'], 2)} times the paper's. Divided as in "
            f"the stomachs, the same rations would hold {thousand_tonnes(seen[stock])} of it a "
            f"year, where the ranks give {thousand_tonnes(ours['eaten_t'])} and the paper has "
            f"{thousand_tonnes(eaten)}. With other prey halved, M2 is "
            f"{number(_less_other_prey(results, stock)['m2'], 2)}."
        )
    total = results.eaten.sum()
    assumed = [name for name, prey in results.settings.other_prey.items() if not prey.species]
    yield (
        f"Prey whose biomass is assumed make up {percent(total[assumed].sum() / total.sum())} of "
        f"the model's diets and {percent(seen.reindex(assumed).sum() / total.sum())} of the "
        "stomachs. The paper prints neither its ranks nor that biomass, and the two set M2."
    )
