"""How well `state_space_predation` recovers a known truth, from tows and stomachs onward.

python benchmarks/predation.py ROWS.csv [DATASETS] [FEWER] [SEED]

Each finished dataset is added to ROWS.csv, so a stopped study goes on where it was. The
misspecified cases, and the one that estimates the scale, use the first FEWER datasets.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from itertools import repeat
from pathlib import Path

import numpy as np
import pandas as pd
import yaml

from preystock.advice import advise
from preystock.advice.limits import limits
from preystock.assessment import StockData, conventional_model, with_predators
from preystock.assessment.predation_process import with_predation_process, with_series
from preystock.catch_at_age import draw_states, fit, refit, with_state_space
from preystock.catch_at_age.uncertainty import series_interval
from preystock.config.advice import Advice, StockAdvice
from preystock.config.load import load_config
from preystock.config.state_space import StateSpaceOptions
from preystock.config.state_space_predation import StateSpacePredation
from preystock.consumption import Recipe, estimate_consumption
from preystock.consumption.by_size import predator_data
from preystock.datasets.simulated import simulate
from preystock.dynamics import baranov_catch
from preystock.errors import PreystockError
from preystock.files import write_csv
from preystock.reference_points import recent_conditions
from preystock.resources import packaged
from preystock.seeds import generator

# The model was developed on seed 1, and this one was first run when it was finished.
SEED = 140_002
STOCK, LEFT_OUT, Z90, DRAWS = "mackerel", "spiny_dogfish", 1.645, 200
# Those of the shipped config's current assessments.
OPTIONS = StateSpaceOptions(variances="reml", composition="logistic_normal")
POLICY = StockAdvice(f_shares=(1.0,), catches_t=(), implementation_cv=0)
STOCK_TABLES = ("catch", "catch_at_age", "biology", "indices")
DIET_TABLES = (
    *("strata", "tows", "survey_catch", "survey_lengths", "conversions", "stomachs", "diet_means"),
    *("prey_lengths", "age_length", "length_weight", "other_predators"),
)
DEFAULT = StateSpacePredation()


def configured():
    """The truth runs a year past the data, for the advice, and the fit has all its ages."""
    changes = yaml.safe_load(packaged("config", "size_structured.yaml").read_text(encoding="utf-8"))
    changes["simulation"]["years"] = [1962, 2005]
    changes["stocks"][STOCK]["ages"] = [1, 10]
    return load_config(packaged("config.yaml"), **changes)


def tables_until(dataset, year):
    tables = {name: dataset.table(name) for name in (*STOCK_TABLES, *DIET_TABLES)}
    later = tables["tows"].query("year > @year")["tow"]
    for name, rows in tables.items():
        if "year" in rows:
            tables[name] = rows[~(rows["year"] > year)]
        elif "tow" in rows:
            tables[name] = rows[~rows["tow"].isin(later)]
    return tables


def times(data, factor):
    return replace(data, consumption_t=data.consumption_t * factor, young_t=data.young_t * factor)


def without(data, predator):
    gone = np.array(data.predators) == predator
    return replace(data, sampled=data.sampled & ~gone[:, None])


def true_catch(dataset, year, f):
    """What fishing at `f` would take from the true stock."""
    at_age = dataset.truth("at_age").query("stock == @STOCK and year == @year and age > 0")
    weight = dataset.table("biology").query("stock == @STOCK and year == @year")["catch_weight_kg"]
    fishing = f * at_age["f"].to_numpy() / at_age["f"].max()
    z = fishing + (at_age["m1"] + at_age["m2"]).to_numpy()
    return baranov_catch(at_age["numbers_thousands"].to_numpy(), fishing, z) @ weight.to_numpy()


def scored(fitted, dataset, rng):
    """Estimates, 90% intervals and the truth, by quantity and year."""
    model = fitted.model
    truth = dataset.truth("trajectory").set_index(["stock", "year"]).loc[STOCK].loc[model.years]
    parts = []
    for name, column in (("m2", "m2"), ("ssb", "ssb_t")):
        lower, upper = series_interval(fitted, name, Z90)
        bounds = {"estimate": getattr(fitted.state, name), "lower": lower, "upper": upper}
        parts.append({"quantity": name, "year": model.years, **bounds, "truth": truth[column]})
    settings = Advice(years=1, draws=1000, predators={"steady": 0})
    outlook = advise(fitted, draw_states(fitted, rng, DRAWS), rng, settings=settings, policy=POLICY)
    row, year = outlook.decisions.iloc[1], model.years[-1] + 1
    f = limits(recent_conditions(model, fitted.state), POLICY).f
    bounds = {"estimate": row.catch_t, "lower": row.catch_lower_t, "upper": row.catch_upper_t}
    parts.append(
        {"quantity": "catch", "year": [year], **bounds, "truth": true_catch(dataset, year, f)}
    )
    return pd.concat(map(pd.DataFrame, parts))


def cases(stomachs, rng, further):
    """The predators' data and the settings. Only `scale known` is told that the scale is 1."""
    yield "scale known", stomachs, StateSpacePredation(scale_sd=0)
    yield "scale 1", stomachs, DEFAULT
    yield "scale drawn", times(stomachs, rng.lognormal(0, DEFAULT.scale_sd)), DEFAULT
    if further:
        yield "consumption doubled", times(stomachs, 2), DEFAULT
        yield "consumption halved", times(stomachs, 0.5), DEFAULT
        yield "predator left out", without(stomachs, LEFT_OUT), DEFAULT
        yield "scale estimated", stomachs, StateSpacePredation(scale="estimated")


def replicate(number, seed, further):
    config = configured()
    dataset, stock = simulate(config.simulation, seed, number), config.stocks[STOCK]
    tables, forms = tables_until(dataset, stock.years[1]), config.bootstrap.coverage
    own = {name: tables[name] for name in STOCK_TABLES}
    model = conventional_model(
        StockData.select(STOCK, **own), forms.model, years=stock.years, ages=stock.ages
    )
    estimate = estimate_consumption(tables, Recipe.of(config, STOCK))
    stomachs, rng = predator_data(estimate), generator(seed, "predation study", number)
    fits, earlier = {"fleet": fit(with_predators(model, estimate.fleet, forms.predation))}, None
    for case, data, settings in cases(stomachs, rng, further):
        data = with_series(data, tables["other_predators"], STOCK, settings)
        process = with_predation_process(with_state_space(model, OPTIONS), data, settings)
        try:
            fits[case] = refit(earlier, process, errors=True) if earlier else fit(process)
        except PreystockError:
            fits[case] = None
        earlier = earlier or fits[case]
    failed = pd.DataFrame({"quantity": ["failed"]})
    return pd.concat(
        (scored(one, dataset, rng) if one and one.converged else failed).assign(case=case)
        for case, one in fits.items()
    ).assign(dataset=number)


def summary(case, rows):
    """Errors are medians over datasets of the median over years, as in `recovery.py`."""
    rows = rows.assign(
        error=rows["estimate"] / rows["truth"] - 1,
        covered=rows["truth"].between(rows["lower"], rows["upper"]),
    )
    m2, ssb, catch = (rows[rows["quantity"] == name] for name in ("m2", "ssb", "catch"))
    early, last = m2[m2["year"] < 1977], ssb[ssb["year"] == ssb["year"].max()]

    def error(part):
        signed, size = (e.groupby(part["dataset"]).median() for e in (part.error, part.error.abs()))
        return f"{signed.median():+.0%} ({size.median():.1%})"

    parts = (m2, early, ssb, last, catch)
    cells = [*map(error, parts), *(f"{part['covered'].mean():.0%}" for part in parts)]
    fitted = f"{m2['dataset'].nunique()} of {rows['dataset'].nunique()}"
    return f"| {case} | {fitted} | {' | '.join(cells)} |"


def main(path, datasets=120, fewer=30, seed=SEED):
    rows = pd.read_csv(path) if Path(path).exists() else None
    numbers = [n for n in range(datasets) if rows is None or n not in set(rows["dataset"])]
    with ProcessPoolExecutor() as pool:
        for new in pool.map(replicate, numbers, repeat(seed), (n < fewer for n in numbers)):
            rows = pd.concat([rows, new])
            write_csv(rows, path)
    names = ("M2", "M2 before 1977", "SSB", "Last SSB", "Catch")
    print("Median signed error (median absolute error), then the coverage of 90% intervals.\n")
    print(f"| Case | Converged | {' | '.join(names * 2)} |\n|{'---|' * 12}")
    for case, part in rows.groupby("case", sort=False):
        print(summary(case, part))


if __name__ == "__main__":
    main(sys.argv[1], *map(int, sys.argv[2:]))
