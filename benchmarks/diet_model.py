"""The diet model on the public data: its cost, and its estimated lengths against Georges Bank's.

Usage: python benchmarks/diet_model.py, after the workflow has made the tables of `nefsc`.
"""

import time
import tracemalloc
from dataclasses import replace

import numpy as np
import pandas as pd

from preystock.config.load import load_config
from preystock.consumption import Recipe
from preystock.consumption.abundance import PredatorSurvey
from preystock.consumption.by_size import SizeConsumption
from preystock.consumption.by_size.diet_model import DietModel
from preystock.consumption.by_size.predators import PredatorLengths
from preystock.resources import packaged
from preystock.tables import read_table

TABLES = (
    *("strata", "tows", "survey_catch", "survey_lengths", "conversions", "stomachs"),
    *("diet_means", "length_weight", "size_composition"),
)


def cost(eaten, copies):
    """CPU seconds and peak megabytes of a fit to the tows repeated so often."""
    rows, structure = eaten.seen.rows, eaten.diet.structure
    names = [f"_{copy}" for copy in range(copies)]
    rows = pd.concat([rows.assign(tow=rows["tow"] + name) for name in names], ignore_index=True)
    classes = structure.catch_class
    classes = pd.concat([classes.set_axis(classes.index + name) for name in names])
    tracemalloc.start()
    started = time.process_time()
    DietModel.of(replace(structure, catch_class=classes), rows, "prey_g", 1.4)
    seconds, peak = time.process_time() - started, tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return len(rows), seconds, peak / 2**20


def georges_bank(tables, eaten):
    """The prey in a kilogram of predators, by estimated lengths over that by the bank's own.

    No tow of the bank is in `survey_lengths`, so this is a trial on other data in another place.
    """
    recipe = eaten.recipe
    recipe = replace(recipe, survey=recipe.survey.model_copy(update={"regions": ("GB",)}))
    survey = PredatorSurvey(tables, recipe)
    lengths = PredatorLengths.of(tables, recipe, survey, eaten.seen)
    for at, measured in lengths.measured.items():
        name, catches = recipe.consumption.predators[at], lengths.catches[at]
        true = tables["size_composition"].query("species == @name")
        if true.empty:
            continue
        cm = np.maximum(np.arange(catches.width), 1)
        kg, prey_g = measured.curve.kg(cm), eaten.diet.at_length(at).mean(axis=0)[: len(cm)]
        per_kg = pd.Series(prey_g / kg).groupby(cm // 5 * 5).mean()
        ours = pd.DataFrame(catches.at_length() * kg).groupby(survey.design.surveys["year"]).sum()
        ours = ours @ per_kg[cm // 5 * 5].to_numpy() / ours.sum(axis=1)
        held = true["biomass_share"] * true["min_length_cm"].clip(0, per_kg.index[-1]).map(per_kg)
        both = pd.DataFrame({"ours": ours, "true": held.groupby(true["year"]).sum()}).dropna()
        spread = np.log(both["ours"] / both["true"]).std()
        yield name, len(both), both["ours"].sum() / both["true"].sum(), spread


def main():
    config = load_config(packaged("config.yaml"), dataset="nefsc")
    tables = {name: read_table(f"data/raw/nefsc/{name}.csv", name) for name in TABLES}
    for stock in ("herring_2024", "mackerel_2023"):
        started = time.process_time()
        eaten = SizeConsumption.of(tables, Recipe.of(config, stock))
        print(f"{stock}: lengths and diet model in {time.process_time() - started:.1f} CPU s")
        for row in georges_bank(tables, eaten):
            print("  Georges Bank, {}, {} years: ratio {:.2f}, yearly SD {:.2f}".format(*row))
    costs = np.array([cost(eaten, copies) for copies in (1, 10)])
    for row in costs:
        print("{:,.0f} stomachs: {:.1f} CPU s, {:.0f} MB".format(*row))
    print("Ratios: {1:.1f} in time, {2:.1f} in memory".format(*costs[1] / costs[0]))


if __name__ == "__main__":
    main()
