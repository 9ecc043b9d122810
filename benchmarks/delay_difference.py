"""How well the delay-difference model recovers the operating model's herring, and why not better.

Run from the checkout: python benchmarks/delay_difference.py [replicates] [first replicate]
"""

import sys
from dataclasses import replace
from pathlib import Path

import casadi as ca
import numpy as np
import pandas as pd

from preystock.config.load import load_config
from preystock.datasets.simulated import simulate
from preystock.delay_difference import build_model, fit
from preystock.delay_difference.equations import Fish, project
from preystock.delay_difference.objective import array
from preystock.seeds import generator

STOCK = "herring"


def observed(model, log_index, rng, cv=None):
    """Draw each index again, in its own years, about `log_index(index)`."""
    indices = []
    for index in model.indices:
        spread = index.cv if cv is None else np.full(len(index.cv), cv)
        values = np.exp(log_index(index) + spread * rng.standard_normal(len(spread)))
        indices.append(replace(index, values=np.where(index.observed, values, np.nan), cv=spread))
    return replace(model, indices=tuple(indices))


def true_index(truth, index):
    """The log of just the fish that the model takes an index to count."""
    young = truth.age == truth.age.min()
    rows = truth[{"all": young | ~young, "recruits": young, "adults": ~young}[index.group]]
    amount = rows.numbers_thousands if index.unit == "numbers" else rows.biomass_t
    alive = amount * np.exp(-index.timing * (rows.f + rows.m1 + rows.m2))
    return np.log(alive.groupby(rows.year).sum().to_numpy())


def by_own_equations(model, truth, recruits, rng):
    """Data from the model's own equations, with the true first adults and mortality."""
    rates = (truth.f + truth.m2) * truth.biomass_t
    f = (rates.groupby(truth.year).sum() / truth.groupby("year").biomass_t.sum()).to_numpy()
    first = truth[(truth.year == truth.year.min()) & (truth.age > truth.age.min())]
    adults = Fish(ca.DM(first.numbers_thousands.sum()), ca.DM(first.biomass_t.sum()))
    stock = project(adults, ca.DM(recruits), ca.DM(f + model.natural_mortality), model.growth)
    removals, share = f * array(stock.mean_biomass()), model.fishery_share
    model = replace(model, catch=share * removals, consumption=(1 - share) * removals)
    return observed(model, lambda i: array(stock.seen_by(i)), rng), array(stock.stock.biomass)


def cases(config, replicate):
    """Yield each case's name, model and true biomass. Consumption is always the true one."""
    data = simulate(config.simulation, config.seed, replicate)
    settings, years = config.delay_difference[STOCK], config.stocks[STOCK].years
    tables = {
        name: data.table(name).query(f"stock == '{STOCK}'")
        for name in ("catch", "biology", "indices")
    }
    truth = data.truth("at_age").query(
        f"stock == '{STOCK}' and age >= {settings.recruit_age} and {years[0]} <= year <= {years[1]}"
    )
    truth = truth.assign(biomass_t=truth.numbers_thousands * truth.stock_weight_kg)
    biomass = truth.groupby("year").biomass_t.sum().to_numpy()
    yield "Conventional, as configured", build_model(settings, years, **tables), biomass
    model = build_model(settings, years, **tables, consumption_at_age=truth)
    yield "Predation, as configured", model, biomass

    rng = generator(config.seed, "delay-difference benchmark", replicate)
    model = replace(model, natural_mortality=truth.m1.mean())
    for name, cv in (("True M, and indices of the right ages", None), ("Their CV 0.02", 0.02)):
        yield name, observed(model, lambda index: true_index(truth, index), rng, cv), biomass
    recruits = truth[truth.age == settings.recruit_age].numbers_thousands.to_numpy()
    yield "Own equations, true recruits", *by_own_equations(model, truth, recruits, rng)
    shuffled = rng.permutation(recruits)
    yield "Own equations, recruits shuffled", *by_own_equations(model, truth, shuffled, rng)


def errors(config, replicate):
    for name, model, biomass in cases(config, replicate):
        found = fit(model)
        error = np.log(found.series["biomass"] / biomass)
        cv = found.standard_errors["biomass"] / found.series["biomass"]
        yield {
            "case": name,
            "warned": bool(found.warnings),
            "scale": np.exp(error.mean()),
            "covered": abs(error[-1]) < 1.96 * cv[-1],
        }


def main(replicates=20, first=0):
    config = load_config(Path("config.yaml"))
    runs = pd.DataFrame(row for n in range(replicates) for row in errors(config, first + n))
    print(
        "| Case | Fits with a warning | Biomass over truth: median (10%, 90%) "
        "| Last biomass inside its 95% interval |\n|---|---|---|---|"
    )
    for name, rows in runs.groupby("case", sort=False):
        low, median, high = rows["scale"].quantile([0.1, 0.5, 0.9])
        print(
            f"| {name} | {rows['warned'].sum()} of {len(rows)} "
            f"| {median:.2f} ({low:.2f}, {high:.2f}) | {rows['covered'].sum()} of {len(rows)} |"
        )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
