"""Tables of what the diet model rests on: its terms, its fit by length, its tows and its prey."""

import numpy as np
import pandas as pd

from preystock.consumption.by_size.errors import Errors
from preystock.consumption.by_size.samples import SizeSamples
from preystock.consumption.by_size.summaries import classes, numbers_by_cm
from preystock.consumption.by_size.totals import SizeConsumption
from preystock.survey.estimates import long_table


def terms(eaten: SizeConsumption) -> pd.DataFrame:
    """Each term's estimated spread, and the share of its coefficients that the data determine."""
    fit = eaten.diet.fit
    table = pd.DataFrame(
        {
            "term": [term.name for term in fit.design.terms],
            "sd": np.where([term.fixed for term in fit.design.terms], np.nan, fit.sd),
            "coefficients": np.bincount(fit.design.term),
            "degrees_of_freedom": fit.degrees_of_freedom,
        }
    )
    tows = {"term": "tow", "sd": np.sqrt(fit.cluster_variance)}
    return pd.concat([table, pd.DataFrame([tows])], ignore_index=True)


def diet_by_length(eaten: SizeConsumption) -> pd.DataFrame:
    """Mean prey in the stomachs of each length class, and the model's for those same stomachs.

    The standard error is between tows. The shares are of each predator's fish and consumption.
    """
    diet, (first, into) = eaten.diet, classes(eaten)
    width = eaten.recipe.consumption.by_size.length_class_cm
    rows = diet.rows.assign(
        length_from_cm=diet.rows["cm"] // width * width,
        seen=diet.amounts.value,
        fitted=diet.fit.mean(diet.amounts),
        fed=diet.amounts.value > 0,
    ).dropna(subset="tow")
    key = ["predator", "length_from_cm"]
    tows = rows.groupby([*key, "tow"])[["count", "fed", "seen", "fitted"]].sum()
    sums = tows.groupby(key).sum()
    mean = sums["seen"] / sums["count"]
    off = tows["seen"] - tows["count"] * mean.reindex(tows.index.droplevel("tow")).to_numpy()
    opened = pd.DataFrame(
        {
            "stomachs": sums["count"],
            "stomachs_with_prey": sums["fed"],
            "prey_g": mean,
            "prey_se_g": np.sqrt((off**2).groupby(key).sum()) / sums["count"],
            "fitted_g": sums["fitted"] / sums["count"],
        }
    )
    columns = {"predator": np.array(eaten.recipe.consumption.predators)[:, None]}
    columns |= {"length_from_cm": first, "length_to_cm": first + width}
    for name, by_cm in (("number", numbers_by_cm(eaten)), ("consumption", eaten.tonnes_by_cm)):
        total = np.nansum(by_cm, axis=(1, 2)) @ into
        columns[f"{name}_share"] = total / np.maximum(total.sum(axis=1, keepdims=True), 1e-300)
    table = (
        long_table(columns).join(opened, on=key).fillna({"stomachs": 0, "stomachs_with_prey": 0})
    )
    shown = (table["number_share"] > 0) | (table["stomachs"] > 0)
    table = table[shown & table["predator"].isin(rows["predator"].unique())]
    return table.astype({"stomachs": int, "stomachs_with_prey": int}).reset_index(drop=True)


def leading_tows(errors: Errors) -> pd.DataFrame:
    """For each year, the catch that carries most consumption, and the stomachs that raise it most.

    `stomach_tow_share` is the share of the year's total that would go with that tow's stomachs,
    to first order.
    """
    eaten = errors.eaten
    design, (year, season), diet = eaten.survey.design, eaten.axes, eaten.diet
    names, span = np.array(eaten.recipe.consumption.predators), np.array(eaten.recipe.span)
    factor = (diet.by_year * eaten.tonnes_per_gram)[:, year, season]
    tonnes = eaten.held.by_tow * factor[:, design.survey]
    catches = pd.DataFrame(
        {
            "year": span[year[design.survey]],
            "catch_tow": design.tows["tow"],
            "catch_predator": names[tonnes.argmax(axis=0)],
            "tonnes": tonnes.sum(axis=0),
        }
    )
    catches["catch_tow_share"] = catches["tonnes"] / catches.groupby("year")["tonnes"].transform(
        "sum"
    )

    pull = diet.fit.covariance @ (errors.shares(errors.by_year(each=False)) @ errors.slopes).T
    rows, bases = diet.rows, diet.fit.design.bases
    leverage = sum(
        (basis @ pull[diet.fit.design.columns[name]])[diet.amounts.levels[name], rows["y"]]
        for name, basis in bases.items()
    )
    tows = rows.assign(rise=leverage * diet.fit.score)
    tows = tows.groupby(["year", "tow", "predator"], as_index=False)[["rise", "prey_g"]].sum()
    tows = tows[tows["prey_g"] > 0]
    tows = tows.assign(
        prey_tows=tows.groupby("year")["tow"].transform("nunique"),
        stomach_tow=tows["tow"],
        stomach_predator=tows["predator"],
        stomach_tow_prey_g=tows["prey_g"],
        stomach_tow_share=-np.expm1(-tows["rise"]),
    ).drop(columns=["tow", "predator", "rise", "prey_g"])

    def top(table: pd.DataFrame, column: str) -> pd.DataFrame:
        return table.sort_values(column, kind="stable").drop_duplicates("year", keep="last")

    table = top(catches.drop(columns="tonnes").dropna(), "catch_tow_share")
    table = table.merge(top(tows, "stomach_tow_share"), "left", "year").sort_values("year")
    return table.fillna({"prey_tows": 0}).astype({"prey_tows": int}).reset_index(drop=True)


def prey_sizes(samples: SizeSamples) -> pd.DataFrame:
    """Each predator's prey by centimetre: the number measured, and the share of the weight."""
    tonnes, items = samples.tonnes_by_prey_cm().sum(axis=(1, 2)), samples.prey.items
    measured = np.zeros(tonnes.shape, int)
    np.add.at(measured, (items["p"], items["cm"]), 1)
    table = long_table(
        {
            "predator": np.array(samples.recipe.consumption.predators)[:, None],
            "prey_length_cm": np.arange(tonnes.shape[1]),
            "measured": measured,
            "weight_share": tonnes / np.maximum(tonnes.sum(axis=1, keepdims=True), 1e-300),
        }
    )
    return table[table["weight_share"] > 0].reset_index(drop=True)


def prey_ages(samples: SizeSamples) -> pd.DataFrame:
    """What each predator eats of each age in each fully surveyed year, before any pooling."""
    eaten = samples.eaten
    tonnes, thousands = np.moveaxis(samples.at_age(samples.tonnes_by_prey_cm()).sum(axis=2), 2, 0)
    table = long_table(
        {
            "predator": np.array(eaten.recipe.consumption.predators)[:, None, None],
            "year": np.array(eaten.recipe.span)[:, None],
            "age": np.arange(tonnes.shape[-1]),
            "consumption_t": tonnes + 0 * eaten.tonnes.sum(axis=2, keepdims=True),
            "consumption_thousands": thousands,
        }
    )
    return table.dropna().reset_index(drop=True)
