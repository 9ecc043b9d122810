"""The paper's conclusions, tested on the multispecies VPA."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from preystock.papers.tyrrell2008 import tables
from preystock.papers.tyrrell2008.results import RULES, Results
from preystock.reports.claims import Claim, tabulate_claims
from preystock.reports.exhibits import Table
from preystock.words import in_words, listed, number, percent


def claims_table(results: Results) -> Table:
    """List each claim with its evidence. A claim about the prey must hold for every prey stock."""
    caption = (
        "One is not determinable if it turns on the evacuation rate α, which two of the studies "
        "give tenfold apart."
    )
    claims = [*_levels(results), *_patterns(results), *_responses(results)]
    return tabulate_claims(claims, caption, simulated=results.report.simulated, rules=RULES)


def _each(values: pd.Series, digits: int = 2) -> str:
    return listed(f"{number(x, digits)} for {in_words(stock)}" for stock, x in values.items())


def _model(table: pd.DataFrame, results: Results, model: str = "multispecies") -> pd.DataFrame:
    return table.xs(model, level="model").loc[results.prey]


def _levels(results: Results) -> Iterator[Claim]:
    base = results.scenarios.query("scenario == 'base'").set_index("stock")
    runs = results.scenarios.query("scenario == 'alpha'").dropna(subset="m2").groupby("value")
    others = {alpha: rows.set_index("stock") for alpha, rows in runs}
    single = _model(results.young, results, "single_species")["m"].groupby("stock").mean()
    yield Claim(
        "Predation on the young exceeds the whole natural mortality of a single-species model.",
        (base["young_m2"] / single > 1).all(),
        f"Mean M2 is {_each(base['young_m2'])}."
        + "".join(f" At α = {a:g} it is {_each(run['young_m2'])}." for a, run in others.items()),
        "fig04",
        others=tuple((run["young_m2"] / single > 1).all() for run in others.values()),
    )
    landed = results.removals["landings_t"].groupby("stock").mean().reindex(results.prey)
    ratios = {alpha: run["eaten_t"] / landed for alpha, run in others.items()}
    ratio = base["eaten_t"] / landed
    yield Claim(
        "Predators take more than the fishery.",
        (ratio > 1).all(),
        f"Eaten over landed is {_each(ratio)}."
        + "".join(f" At α = {alpha:g} it is {_each(x)}." for alpha, x in ratios.items()),
        "fig09",
        others=tuple((x > 1).all() for x in ratios.values()),
    )


def _patterns(results: Results) -> Iterator[Claim]:
    multi, single = (_model(results.by_age, results, m) for m in ("multispecies", "single_species"))
    gain = (multi["numbers_thousands"] / single["numbers_thousands"]).groupby("stock")
    yield Claim(
        "The multispecies model has more fish, above all at the youngest ages.",
        ((gain.first() > 1) & (gain.first() > gain.last())).all(),
        f"The ratio of numbers is {_each(gain.first())} at the first age, and "
        f"{_each(gain.last())} at the last.",
        "fig02",
    )
    m2 = multi["m2"].groupby("stock")
    yield Claim(
        "Predation mortality falls with age.",
        m2.apply(lambda by_age: by_age.iloc[0] == by_age.max() > 2 * by_age.iloc[-1]).all(),
        f"M2 is {_each(m2.first())} at the first age, and {_each(m2.last())} at the last.",
        "fig07",
    )
    young = _model(results.young, results)["m2"].groupby("stock").mean()
    herring, mackerel = young.reindex(["herring", "mackerel"])
    yield Claim(
        "Young herring suffer more predation than young mackerel.",
        herring > mackerel,
        f"Mean M2 is {_each(young)}.",
        "fig04",
        doubt="The model lacks one of them." * bool(np.isnan(herring + mackerel)),
    )
    eaten = results.eaten[results.prey]
    shares = eaten.max() / eaten.sum()
    leaders = (
        f"{percent(shares[s])} of {in_words(s)} ({in_words(eaten[s].idxmax())})" for s in eaten
    )
    yield Claim(
        "Spiny dogfish is the main predator.",
        (eaten.idxmax() == "spiny_dogfish").all(),
        f"The largest eater takes {listed(leaders)}.",
        "table3",
    )
    yearly = results.removals["eaten_t"].unstack("stock")[results.prey]
    third = max(len(yearly) // 3, 1)
    rise = yearly.tail(third).mean() / yearly.head(third).mean()
    yield Claim(
        "Consumption rose over the years.",
        (rise > 1).all(),
        f"The last {third} years over the first {third}: {_each(rise)}.",
        "fig09",
    )


def _responses(results: Results) -> Iterator[Claim]:
    runs = results.scenarios.query("scenario == 'alpha_change'")
    slope = (runs["change_percent"] / (100 * runs["value"])).groupby(runs["stock"]).mean()
    yield Claim(
        "M2 changes in proportion to the main predators' α.",
        slope.between(0.75, 1.25).all() and len(slope) > 0,
        f"Per 1% of α, M2 changes by this many percent: {_each(slope)}.",
        "table2",
        doubt="No such run has a result." * bool(slope.isna().all()),
    )
    ratios = tables.reference_ratios(results)
    yield Claim(
        "MSY is larger in the multispecies model.",
        (ratios["msy_ratio"] > 1).all(),
        f"The ratio is {_each(ratios['msy_ratio'])}.",
        "table4",
        doubt="A curve with no maximum fits too." * (not ratios["both_have_upper_limits"].all()),
    )
