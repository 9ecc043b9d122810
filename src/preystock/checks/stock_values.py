"""Values of the stock tables that cannot be what their column means."""

from collections.abc import Iterator

import pandas as pd

from preystock.advice.units import unit_doubts
from preystock.checks.outliers import far_from, median_by
from preystock.checks.tables import Tables
from preystock.config.catch_at_age import Fishery
from preystock.config.root import Config
from preystock.config.stocks import Stock
from preystock.errors import InputError
from preystock.spans import spans
from preystock.tables.problems import Problem
from preystock.tables.removals import DISCARDS, PART, labelled

# Numbers times weights seldom stray this far from the total catch; pounds for kg would.
_PRODUCT_RATIO_LIMIT = 2
_UNIT_SLIP = 100
_WEIGHTS = ("catch_weight_kg", "stock_weight_kg", "spawning_weight_kg")
# kg over length in cm cubed.
_USUAL_CONDITION = 8e-6
_MISTAKE = "which looks like a unit mistake."


def stock_value_problems(tables: Tables, config: Config) -> Iterator[Problem]:
    """Wrong units, zeros that stand for gaps, and totals beside their parts."""
    if tables.has("biology"):
        yield from _biology(tables)
    for name, catch in tables["catch"].dropna(subset="year").groupby("stock"):
        at_age = tables["catch_at_age"]
        try:
            catch, at_age = labelled(catch, at_age[at_age["stock"] == name])
        except InputError:
            continue  # A method that takes this stock says so.
        yield from _sums_of_products(tables, str(name), catch, at_age)
        yield from _total_among_fleets(tables, catch)
        discarding = catch.loc[catch["catch_category"] == DISCARDS, "fleet"]
        idle = catch[catch["discard_mortality"].notna() & ~catch["fleet"].isin(discarding)]
        message = "it has no effect, as no row of this fleet has the catch_category `discards`."
        yield from tables.at("catch", idle, "discard_mortality", message, warning=True)
        if stock := config.stocks.get(str(name)):
            yield from _unused_cvs(tables, catch, str(name), stock)
            usual = catch.groupby("year")["catch_t"].sum().mean()
            for doubt in unit_doubts(str(name), stock.advice, usual):
                yield Problem("", doubt, warning=True)
    rows = tables["assessed_biomass"]
    for column in ("biomass_t", "ssb_t") if len(rows) else ():
        odd = rows[far_from(rows[column], median_by(rows[column], rows["stock"]), 3 * _UNIT_SLIP)]
        message = f"it is far from the stock's other years, {_MISTAKE} It should be in tonnes."
        yield from tables.at("assessed_biomass", odd, column, message, warning=True)


def _unused_cvs(tables: Tables, catch: pd.DataFrame, name: str, stock: Stock) -> Iterator[Problem]:
    default = Fishery()
    for fleet, rows in catch[catch["catch_category"] != DISCARDS].groupby("fleet"):
        choice = stock.model.fleet(str(fleet))
        if not stock.asap_file and (choice.cv, choice.weight) == (default.cv, None):
            message = (
                f"the model takes its default CV of {default.cv:g} instead. To use this column, "
                f"set stocks.{name}.model.fishery.cv to null."
            )
            other = rows[rows["cv"].notna() & (rows["cv"] != default.cv)]
            yield from tables.at("catch", other, "cv", message, warning=True)


def _biology(tables: Tables) -> Iterator[Problem]:
    rows = tables["biology"]
    stock, year, age = rows["stock"], rows["year"], rows["age"]
    # A fish's weight grows many times over in its first year, so that age is judged by itself.
    grown = age > 0
    for column in _WEIGHTS:
        weight, usual = rows[column], median_by(rows[column], stock, age)
        odd = far_from(weight, usual, _UNIT_SLIP)
        if column != _WEIGHTS[0]:
            odd |= grown & far_from(usual, median_by(rows[_WEIGHTS[0]], stock, age), _UNIT_SLIP)
        message = f"it is far from the other weights of that age, {_MISTAKE} All should be in kg."
        yield from tables.at("biology", rows[odd], column, message, warning=True)
        mostly_weighed = (weight > 0).groupby([stock, age]).transform("mean") > 0.5
        matters = rows["maturity"] > 0 if column != _WEIGHTS[0] else _caught(tables, rows)
        zeros = rows[(weight == 0) & (matters | (mostly_weighed & (column == _WEIGHTS[1]) & grown))]
        message = "it is 0, so these fish add no weight. If it is unknown, use that of other years."
        yield from tables.at("biology", zeros, column, message, warning=True)
    for column in ("maturity", "natural_mortality"):
        none = (rows[column] == 0).groupby([stock, year]).transform("all")
        message = "it is 0 at every age of the year. If it is unknown, use that of other years."
        yield from tables.at("biology", rows[none], column, message, warning=True)
    condition = median_by(rows[_WEIGHTS[0]] / rows["length_cm"] ** 3, stock)
    in_kg = ~far_from(median_by(rows[_WEIGHTS[0]], stock), median_by(rows[_WEIGHTS[1]], stock), 30)
    odd = in_kg & rows["length_cm"].notna() & far_from(condition, _USUAL_CONDITION, 30)
    message = f"it does not fit the weights, {_MISTAKE} They should be in cm and kg."
    yield from tables.at("biology", rows[odd], "length_cm", message, warning=True)


def _caught(tables: Tables, biology: pd.DataFrame) -> pd.Series:
    keys, rows = ["stock", "year", "age"], tables["catch_at_age"]
    rows = rows[(rows["catch_thousands"] > 0) & rows["fleet_weight_kg"].isna()]
    caught = pd.MultiIndex.from_frame(biology[keys]).isin(pd.MultiIndex.from_frame(rows[keys]))
    return pd.Series(caught, biology.index)


def _sums_of_products(
    tables: Tables, name: str, catch: pd.DataFrame, at_age: pd.DataFrame
) -> Iterator[Problem]:
    keys = ["year", *PART]
    at_age = at_age.merge(tables["biology"], on=["stock", "year", "age"])
    weight = at_age["fleet_weight_kg"].fillna(at_age["catch_weight_kg"])
    at_age["product_t"] = at_age["catch_thousands"] * weight
    catch = catch.join(at_age.groupby(keys)[["product_t", "catch_thousands"]].sum(), on=keys)
    tonnes, product = catch["catch_t"], catch["product_t"]
    odd = catch[far_from(product, tonnes.where(tonnes > 0), _PRODUCT_RATIO_LIMIT)]
    if len(odd):
        typical = float(f"{(odd['product_t'] / odd['catch_t']).median():.2g}")
        message = (
            f"for {name} in {spans(odd['year'])}, catch at age times weight at age is "
            f"{typical:,g} times this catch, {_MISTAKE} "
            "Use tonnes here, thousands of fish in catch_at_age and kg in biology."
        )
        yield from tables.at("catch", odd, "catch_t", message, warning=True)
    usual = median_by(tonnes, *(catch[key] for key in PART))
    zeros = catch[(tonnes == 0) & (product > 1e-3 * usual.fillna(0))]
    message = "it is 0 beside fish in catch_at_age, and is fitted as no catch. Enter their weight."
    yield from tables.at("catch", zeros, "catch_t", message, warning=True)
    unaged = catch[(tonnes > 0) & (catch["catch_thousands"] == 0)]
    message = "catch_at_age has only zeros for this catch, so only its total is fitted."
    yield from tables.at("catch", unaged, "catch_t", message, warning=True)
    # Fisheries do dwindle, so without ages only a leap above or a lone plunge is suspect.
    series = catch.sort_values("year").groupby(PART)["catch_t"]
    beside = pd.concat([series.shift(1), series.shift(-1)], axis=1).reindex(catch.index)
    lone = far_from(tonnes, beside.min(axis=1).where(lambda t: t > 0), 3 * _UNIT_SLIP)
    lone &= far_from(tonnes, beside.max(axis=1), 3 * _UNIT_SLIP) & far_from(
        tonnes, usual, _UNIT_SLIP
    )
    message = f"it is far from the other years, {_MISTAKE} It should be in tonnes."
    leaps = catch[product.isna() & (lone | (tonnes > 3 * _UNIT_SLIP * usual))]
    yield from tables.at("catch", leaps, "catch_t", message, warning=True)


def _total_among_fleets(tables: Tables, catch: pd.DataFrame) -> Iterator[Problem]:
    if catch["fleet"].nunique() < 3:
        return
    tonnes = catch.pivot_table("catch_t", "year", "fleet", "sum")
    is_half = (2 * tonnes.div(tonnes.sum(axis=1), axis=0) - 1).abs() < 0.005
    for fleet in tonnes.columns[is_half.mean() > 0.9]:
        message = f"{fleet} equals the sum of the other fleets. If it is their total, delete it."
        yield from tables.at(
            "catch", catch[catch["fleet"] == fleet], "fleet", message, warning=True
        )
