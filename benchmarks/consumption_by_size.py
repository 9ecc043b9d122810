"""Bias and coverage of both methods of consumption, on stomachs sampled by length class.

python benchmarks/consumption_by_size.py [DATASETS [SEED]]
"""

import sys
from dataclasses import replace

import numpy as np
import pandas as pd
import yaml
from scipy.stats import norm

from preystock.config.load import load_config
from preystock.consumption import Recipe
from preystock.consumption.by_size import Errors, SizeConsumption
from preystock.consumption.calculation import eaten
from preystock.consumption.draws import Samples
from preystock.datasets.simulated import simulate
from preystock.resources import packaged

# Fixed before the study was run. The method was developed on the seeds 1 and 2.
SEED = 120_001
TABLES = (
    *("strata", "tows", "survey_catch", "survey_lengths", "conversions", "stomachs"),
    *("diet_means", "prey_lengths", "age_length", "length_weight"),
)
POOLED_REPLICATES = 60
SAMPLING = ("abundance", "stomachs", "temperature", "calibration")


def pooled(tables, recipe, survey):
    """Tonnes by predator, year and season, and the bootstrap's SD of each year's logarithm."""
    samples = Samples.of(tables, recipe, survey)
    inputs = samples.observed()
    draws = [
        np.nansum(eaten(samples, samples.drawn(inputs, number, SAMPLING)).tonnes, axis=(0, 2))
        for number in range(POOLED_REPLICATES)
    ]
    tonnes = eaten(samples, inputs).tonnes
    with np.errstate(invalid="ignore"):
        cv = np.std(draws, axis=0, ddof=1) / np.nansum(tonnes, axis=(0, 2))
    return tonnes, np.sqrt(np.log1p(cv**2))


def trial(config, seed, number):
    """Every year's estimates beside the truth. The evacuation rate is known, and has no error."""
    dataset = simulate(config.simulation, seed, number)
    tables = {name: dataset.table(name) for name in TABLES}
    true = dataset.truth("consumption")
    for stock in config.stocks:
        recipe = replace(Recipe.of(config, stock), seed=seed + number)
        sized = SizeConsumption.of(tables, recipe)
        errors = Errors(sized)
        sd = np.sqrt(errors.covariance(errors.by_year(each=False)).diagonal())
        truth = true[true["stock"] == stock]
        # The predator without stomachs is named by both methods, and estimated by neither.
        known = np.array(recipe.consumption.predators)[np.isfinite(sized.tonnes).any(axis=(1, 2))]
        truth = truth[truth["predator"].isin(known)].groupby("year")["consumption_t"].sum()
        methods = {"by_size": (sized.tonnes, sd), "pooled": pooled(tables, recipe, sized.survey)}
        for method, (tonnes, sd) in methods.items():
            rows = pd.DataFrame({"estimate": np.nansum(tonnes, axis=(0, 2)), "sd": sd}, recipe.span)
            rows = rows.assign(truth=truth, dataset=number, stock=stock, method=method)
            sampled = rows.index >= recipe.diet.years[0]
            yield rows[sampled].assign(years="with stomachs")
            if method == "by_size":
                surveyed = sized.survey.area_share.min(axis=1) >= recipe.diet.min_area_share
                yield rows[surveyed & ~sampled].assign(years="predicted")


def scores(rows):
    """Errors of the mean are between datasets, since a dataset's years are not independent."""
    ratio = rows["estimate"] / rows["truth"]
    with np.errstate(divide="ignore"):
        held = np.abs(np.log(ratio)) <= norm.ppf(0.95) * rows["sd"]
    each = pd.DataFrame({"error": ratio - 1, "held": held}).groupby(rows["dataset"]).mean()
    return pd.Series(
        {
            "datasets": len(each),
            "mean error": f"{each['error'].mean():+.1%} ± {each['error'].sem():.1%}",
            "median size of error": f"{(ratio - 1).abs().median():.0%}",
            "coverage of 90%": f"{each['held'].mean():.1%} ± {each['held'].sem():.1%}",
        }
    )


def main(count=100, seed=SEED):
    changes = yaml.safe_load(packaged("config/size_structured.yaml").read_text(encoding="utf-8"))
    config = load_config(packaged("config.yaml"), **changes)
    rows = pd.concat(
        rows for number in range(count) for rows in trial(config, seed, number)
    ).reset_index(names="year")
    print(rows.groupby(["years", "stock", "method"]).apply(scores).to_string())


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
