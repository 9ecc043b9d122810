"""Why the multispecies VPA's mackerel M2 is half the truth on the simulated dataset.

Ranks keep only the order of preference. This measures what that costs, by fitting again with diets
as the stomachs show them, and by fitting a community that does choose by rank.

Run from the checkout, after `make run`: python benchmarks/msvpa_diets.py [project folder]
"""

import sys
from dataclasses import replace
from pathlib import Path

import numpy as np

from preystock.config.msvpa import Iteration
from preystock.files import read_csv
from preystock.formats.community import read_community
from preystock.msvpa import msvpa
from preystock.msvpa.feeding import feed
from preystock.msvpa.iteration import settle
from preystock.msvpa.simulation import simulate_community

PREY = ["herring", "mackerel"]
_ROUNDS, _FEEDINGS = 40, 4
_SETTLED = 0.02
_MOST = 0.95


def with_observed_diets(base, shares, prey, iteration):
    """Scale each class's preference for each of `prey` until its mean diet is the observed one.

    `shares` has the columns `predator`, `class` (from 1), `prey` and `stomach_share`. Preference
    by size, and so by age, is unchanged.
    """
    run, observed = base, _observed(base.predation.web, shares, prey)
    rough = iteration.model_copy(update={"tolerance": max(iteration.tolerance, 1e-3)})
    for _ in range(_ROUNDS):
        predation = run.predation
        found = _totals(predation, _diets(predation, prey))
        wanted = _totals(predation, np.where(_diets(predation, prey) > 0, observed, 0))
        if np.allclose(found, wanted, rtol=_SETTLED):
            return run
        numbers = {name: vpa.numbers for name, vpa in run.runs.items()}
        z = {name: vpa.f + vpa.stock.m for name, vpa in run.runs.items()}
        for _ in range(_FEEDINGS):
            predation = feed(_rescaled(predation, observed, prey), numbers, z)
        run = settle(predation.web, rough, start=run)
    raise SystemExit(f"The diets did not settle on the stomachs' in {_ROUNDS} rounds.")


def _observed(web, shares, prey):
    classes = [
        (name, n + 1) for name, own in web.classes.items() for n in range(own.stop - own.start)
    ]
    table = shares.pivot(index=["predator", "class"], columns="prey", values="stomach_share")
    observed = table.reindex(index=classes, columns=list(prey)).fillna(0).to_numpy(float)
    return observed * _MOST / np.maximum(observed.sum(axis=1, keepdims=True), _MOST)


def _diets(predation, prey):
    """Each prey's share of all that each class eats."""
    eaten = predation.eaten.sum(axis=(0, 1))
    parts = np.column_stack([eaten[:, predation.web.ages[name]].sum(axis=1) for name in prey])
    return parts / np.maximum(eaten.sum(axis=1, keepdims=True), np.finfo(float).tiny)


def _totals(predation, diets):
    return predation.consumption.sum(axis=(0, 1)) @ diets


def _rescaled(predation, observed, prey):
    web, diets = predation.web, _diets(predation, prey)
    rest = (1 - diets.sum(axis=1)) / (1 - observed.sum(axis=1))
    suitability = web.suitability.copy()
    for column, name in enumerate(prey):
        eats = (diets[:, column] > 0) & (rest > 0)
        factor = np.where(eats, rest * observed[:, column] / np.where(eats, diets[:, column], 1), 1)
        suitability[..., web.ages[name]] *= factor[:, None]
    return replace(web, suitability=suitability)


def errors(run, truth):
    """Each prey's mean M2, and its weight eaten, over the truth's."""
    eaten = run.predation.eaten.sum(axis=(1, 2)).sum(axis=0)
    for stock in (one for one in run.community.stocks if one.name in PREY):
        true = truth[(truth.stock == stock.name) & truth.year.isin(run.community.years)]
        yield run.m2[stock.name].mean() / true[true.age.isin(stock.ages)].m2.mean()
        yield eaten[run.predation.web.ages[stock.name]].sum() / true.consumption_t.sum()


def main(project="."):
    inputs = Path(project, "results/simulated/msvpa/inputs")
    truth = read_csv(Path(project, "data/raw/simulated/truth/at_age.csv"))
    base = msvpa(read_community(inputs / "community.json"))
    matched = with_observed_diets(base, read_csv(inputs / "ranks.csv"), PREY, Iteration())
    print("| Diets | Herring M2 | Eaten | Mackerel M2 | Eaten |\n|---|---|---|---|---|")
    for name, run in (("By rank", base), ("As in the stomachs", matched)):
        print(f"| {name} | {' | '.join(f'{ratio:.2f}' for ratio in errors(run, truth))} |")
    ratios = []
    for seed in range(1, 11):
        ranked = simulate_community(seed=seed)
        run = msvpa(ranked.community)
        ratios.append([run.m2[name].mean() / ranked.m2[name].mean() for name in PREY])
    herring, mackerel = np.median(ratios, axis=0)
    print(f"| By rank, where predators do choose so | {herring:.2f} | | {mackerel:.2f} | |")


if __name__ == "__main__":
    main(*sys.argv[1:])
