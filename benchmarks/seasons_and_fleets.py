"""How well a simulated stock with four seasons, two fleets and discards is recovered.

Usage: python benchmarks/seasons_and_fleets.py [DATASETS [SEED]]
"""

import sys

import numpy as np
import pandas as pd

from preystock.assessment import StockData, conventional_model, with_predators
from preystock.catch_at_age import fit
from preystock.config.catch_at_age import CatchAtAge
from preystock.config.load import load_config
from preystock.consumption import Recipe, estimate_consumption
from preystock.datasets.simulated import simulate
from preystock.resources import packaged
from preystock.seeds import generator
from preystock.tables import TABLES

STOCK, YEARS, AGES = "mackerel", (1968, 2004), (1, 7)
DAYS = {"q1": 90, "q2": 91, "q3": 92, "q4": 92}
TEMPERATURE_C = {"q1": 5, "q2": 8, "q3": 13, "q4": 10}
# By age, from 1: the trawlers' share of the deaths by fishing, and the share that they throw back.
TRAWLED = [0.9, 0.8, 0.6, 0.4]
DISCARDED = [0.9, 0.6, 0.2, 0.05]
DISCARD_MORTALITY = 0.6
CVS = {"landings": 0.05, "discards": 0.2}
AT_AGE_CV = 0.25


def settings():
    survey = {
        "first_year": dict.fromkeys(DAYS, 1963),
        "temperature_c": TEMPERATURE_C,
        "conversions": {"net": {"season": "q2"}},
    }
    return load_config(
        packaged("config.yaml"),
        seasons={name: {"days": days} for name, days in DAYS.items()},
        simulation={"survey": survey},
        stocks={STOCK: {"years": YEARS}},
    )


def catch_tables(truth, biology, rng):
    """Share the true deaths by fishing among the fleets, and observe each part with error."""
    rows = truth[truth["stock"] == STOCK].merge(
        biology[["stock", "year", "age", "catch_weight_kg"]]
    )
    z = rows["f"] + rows["m1"] + rows["m2"]
    dead = rows["numbers_thousands"] * rows["f"] / z * -np.expm1(-z)
    trawled, discarded = (np.take(s, rows["age"] - 1, mode="clip") for s in (TRAWLED, DISCARDED))
    on_deck = dead * trawled / (1 - discarded + discarded * DISCARD_MORTALITY)
    parts = {
        ("seine", "landings"): dead * (1 - trawled),
        ("trawl", "landings"): on_deck * (1 - discarded),
        ("trawl", "discards"): on_deck * discarded,
    }
    totals, at_age = [], []
    for (fleet, category), thousands in parts.items():
        tonnes = (thousands * rows["catch_weight_kg"]).groupby(rows["year"]).sum()
        tonnes *= rng.lognormal(0, CVS[category], len(tonnes))
        aged = thousands * rng.lognormal(0, AT_AGE_CV, len(rows))
        aged *= rows["year"].map(
            tonnes / (aged * rows["catch_weight_kg"]).groupby(rows["year"]).sum()
        )
        names = {"stock": STOCK, "fleet": fleet, "catch_category": category}
        dying = DISCARD_MORTALITY if category == "discards" else np.nan
        totals.append(tonnes.reset_index(name="catch_t").assign(**names, discard_mortality=dying))
        at_age.append(rows[["year", "age"]].assign(**names, catch_thousands=aged))
    return {
        name: pd.concat(frames, ignore_index=True).reindex(columns=TABLES[name].names)
        for name, frames in (("catch", totals), ("catch_at_age", at_age))
    }


def errors(config, seed, replicate):
    """Each model's median relative error over the years; NaN if it did not converge."""
    dataset = simulate(config.simulation, seed, replicate)
    tables = {name: dataset.table(name) for name in TABLES}
    rng = generator(seed, "fleets", replicate)
    catches = catch_tables(dataset.truth("at_age"), tables["biology"], rng)
    landings = {name: rows.query("catch_category == 'landings'") for name, rows in catches.items()}
    eaten = estimate_consumption(tables, Recipe.of(config, STOCK)).fleet
    forms = config.bootstrap.coverage
    fishery = {"selectivity": {"shape": "by_age", "flat_from": 5}}
    fleets = {"seine": {"selectivity": {"full_age": 5}}, "trawl": {"selectivity": {"full_age": 3}}}
    form = CatchAtAge.model_validate(
        forms.model.model_dump() | {"fishery": fishery, "fleets": fleets}
    )
    truth = dataset.truth("trajectory").set_index(["stock", "year"]).loc[STOCK].loc[YEARS[0] :]
    found = {}
    for name, own in {"With the discards": catches, "Landings only": landings}.items():
        data = StockData.select(STOCK, **own, biology=tables["biology"], indices=tables["indices"])
        model = conventional_model(data, form, years=YEARS, ages=AGES)
        fitted = fit(with_predators(model, eaten, forms.predation), errors=False)
        state = fitted.state
        estimates = pd.DataFrame(
            {"ssb_t": state.ssb, "recruits": state.recruits, "m2": state.m2}
            | {"consumption_t": eaten.total_t},
            truth.index,
        )
        ratio = estimates / truth[estimates.columns]
        young = dataset.truth("at_age").query("stock == @STOCK and age == 1").set_index("year")["f"]
        ratio["f_age_1"] = state.f_at_age[:, 0] / young.loc[truth.index]
        found[name] = (ratio.median() - 1) * (1 if fitted.converged else np.nan)
    return pd.DataFrame(found).T


def main(count=20, seed=4422):
    config = settings()
    found = pd.concat(errors(config, seed, replicate) for replicate in range(count))
    print("Median error over the datasets, with the median absolute error in brackets.\n")
    print("| Catch data | Converged | SSB | Recruits | M2 | Consumption | F at age 1 |")
    print("|---|---|---|---|---|---|---|")
    for name, rows in found.groupby(level=0, sort=False):
        cells = (f"{rows[c].median():+.1%} ({rows[c].abs().median():.0%})" for c in rows)
        print(f"| {name} | {rows['ssb_t'].count()} of {count} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
