"""Checks of the stock tables: gaps in years and ages, and stocks that only one of them knows."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from preystock.assessment.variants import sensitivity_cautions
from preystock.checks.needs import STOCK_TABLES
from preystock.checks.outliers import ages_skipped
from preystock.checks.tables import Tables
from preystock.config.root import Config
from preystock.config.stocks import Stock
from preystock.errors import InputError
from preystock.formats.asap3.stock import file_model
from preystock.spans import spans
from preystock.tables.problems import Problem, suggestion
from preystock.tables.removals import DISCARDS, FISHERY, LANDINGS, PART


def stock_problems(tables: Tables, config: Config, folder: Path | None = None) -> Iterator[Problem]:
    """The problems of each configured stock, and of the stock tables among themselves.

    With the dataset's `folder`, those of its ASAP3 files too.
    """
    yield from asap_file_problems(config, folder) if folder else ()
    for name, stock in config.stocks.items():
        if stock.asap_file:
            continue
        for table in STOCK_TABLES:
            yield from tables.lacking(table, "stock", [name], f"stocks.{name}")
        yield from _year_gaps(tables, name, stock)
        yield from _age_gaps(tables, name, stock)
    yield from _misspelt_stocks(tables, set(config.stocks))


def asap_file_problems(config: Config, folder: Path) -> Iterator[Problem]:
    """The problems of each stock whose model is a file in the dataset's `folder`."""
    for name, stock in config.stocks.items():
        if stock.asap_file:
            yield from _asap_file(folder / stock.asap_file, name, stock)


def _asap_file(path: Path, name: str, stock: Stock) -> Iterator[Problem]:
    try:
        model, cautions = file_model(path, name, stock.model, years=stock.years, ages=stock.ages)
        cautions = [of_the_fit(name, caution) for caution in cautions]
        cautions += sensitivity_cautions(name, stock, model, None)
    except InputError as error:
        yield from (Problem("", line) for line in str(error).splitlines())
    else:
        yield from (Problem("", caution, warning=True) for caution in cautions)


def of_the_fit(stock: str, caution: str) -> str:
    """A caution in the words of the job that fits the model, so that a run shows it once."""
    return f"conventional fit of {stock}: {caution}"


def _of_stock(tables: Tables, table: str, name: str) -> pd.DataFrame:
    return tables[table][tables[table]["stock"] == name]


def _series(tables: Tables, table: str, name: str) -> Iterator[tuple[str, pd.DataFrame]]:
    """A stock's rows by fleet and category, each with its name for a message."""
    rows = _of_stock(tables, table, name)
    if (
        "fleet" not in rows
        or not rows.duplicated([key for key in ("year", "age") if key in rows]).any()
    ):
        yield name, rows
        return
    parts = [rows["fleet"].fillna(FISHERY), rows["catch_category"].fillna(LANDINGS)]
    for (fleet, category), own in rows.groupby(parts, sort=False):
        yield f"{name} ({fleet}, {category})", own


def _year_gaps(tables: Tables, name: str, stock: Stock) -> Iterator[Problem]:
    remedies = {
        "catch": (f"Add them (0 if nothing was caught), or change stocks.{name}.years.", False),
        "catch_at_age": ("Only the total catch is fitted there; add any ages that you have.", True),
    }
    if stock.model.biology_fill_years:
        remedies["biology"] = ("The nearest years stand in; add any that you have.", True)
    for table, (remedy, warning) in remedies.items():
        for what, rows in _series(tables, table, name):
            gaps = set(range(stock.years[0], stock.years[1] + 1)) - set(rows["year"])
            if table == "catch" and what != name and (rows["catch_category"] == DISCARDS).all():
                continue  # The model bridges these, and says how.
            if table == "catch_at_age":
                gaps -= _years_without_catch(tables, name, what)
            if len(rows) and gaps:
                message = f"{what} has no rows for {spans(list(gaps))}. {remedy}"
                yield tables.about(table, message, warning=warning)
    aged = dict(_series(tables, "catch_at_age", name))
    totals = dict(_series(tables, "catch", name))
    if len(aged) < len(totals) and tables.has("catch_at_age"):
        parts = _of_stock(tables, "catch_at_age", name)[PART].drop_duplicates()
        for what, rows in totals.items():
            if rows[PART].merge(parts).empty and what not in aged and rows["catch_t"].any():
                message = f"{what} has no rows, so only its totals are fitted. Add any ages."
                yield tables.about("catch_at_age", message, warning=True)


def _years_without_catch(tables: Tables, name: str, what: str) -> set[int]:
    rows = dict(_series(tables, "catch", name)).get(what)
    return set() if rows is None else set(rows.loc[rows["catch_t"] == 0, "year"])


def _age_gaps(tables: Tables, name: str, stock: Stock) -> Iterator[Problem]:
    wanted = set(range(stock.ages[0], stock.ages[1] + 1))
    for table in ("catch_at_age", "biology"):
        bridged = table == "biology" and bool(stock.model.biology_fill_years)
        whole = True
        for what, rows in _series(tables, table, name):
            by_year = rows[rows["year"].between(*stock.years)].groupby("year")["age"]
            if gaps := {year: lack for year, ages in by_year if (lack := wanted - set(ages))}:
                whole = False
                message = (
                    f"{what} has no row for age {spans(list(set().union(*gaps.values())))} in "
                    f"{spans(list(gaps))}. Give every age of a year, or change stocks.{name}.ages."
                )
                yield tables.about(table, message, warning=bridged)
        if whole:
            yield from ragged_ages(tables, table, name, stock.years)
    yield from _weighed_but_not_caught(tables, name, stock)


def ragged_ages(tables: Tables, table: str, name: str, years: tuple[int, int]) -> Iterator[Problem]:
    """Ages that some years have and others lack."""
    fate = "counts as none caught" if table == "catch_at_age" else "is left out of the plus group"
    for what, rows in _series(tables, table, name):
        rows = rows[rows["year"].between(*years)].dropna(subset="age")
        if lacking := ages_skipped(rows):
            message = (
                f"{what} has no row for {lacking}, though other years have, so that age {fate}. "
                "Add it unless a younger plus group holds it."
            )
            yield tables.about(table, message, warning=True)


def _weighed_but_not_caught(tables: Tables, name: str, stock: Stock) -> Iterator[Problem]:
    """Beyond the model's ages, the two tables should still agree on which ages there are."""
    caught, weighed = (_of_stock(tables, table, name) for table in ("catch_at_age", "biology"))
    if caught.empty or weighed.empty:
        return
    outside = ~weighed["age"].between(*stock.ages) & (weighed["catch_weight_kg"] > 0)
    if ages := set(weighed.loc[outside, "age"]) - set(caught["age"]):
        message = (
            f"{name} has no rows for age {spans(list(ages))}, though biology has a catch weight "
            "for it, so none count as caught. Add them, with 0 if that is so."
        )
        yield tables.about("catch_at_age", message, warning=True)
    older = caught[(caught["age"] > max(weighed["age"].max(), stock.ages[1]))]
    if weighed["age"].max() >= stock.ages[1] and older["catch_thousands"].any():
        message = (
            f"{name} has no rows for age {spans(older['age'])}, which was caught, so the plus "
            "group weighs what its younger ages do. Add them."
        )
        yield tables.about("biology", message, warning=True)


def _misspelt_stocks(tables: Tables, configured: set[str]) -> Iterator[Problem]:
    """A stock that only one table knows is probably a slip, and its rows would go unused."""
    names = {table: tables.names(table, "stock") for table in STOCK_TABLES if tables.has(table)}
    for table, own in names.items():
        others = configured.union(*(stocks for t, stocks in names.items() if t != table))
        for name in sorted(own - others) if others else ():
            message = (
                f"found {name!r}, which is in neither the config nor the other stock tables, so "
                f"these rows are not used.{suggestion(name, others)}"
            )
            rows = _of_stock(tables, table, name)
            yield from tables.at(table, rows, "stock", message, warning=True)
