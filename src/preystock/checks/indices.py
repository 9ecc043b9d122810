"""Checks of the indices table: gaps, changes of unit, and series that the config passes over."""

from collections.abc import Iterator

import pandas as pd

from preystock.checks.outliers import ages_skipped, far_from, years_skipped
from preystock.checks.tables import Tables
from preystock.config.catch_at_age import SurveyIndex
from preystock.config.root import Config
from preystock.config.stocks import Stock
from preystock.spans import spans
from preystock.tables.problems import Problem, suggestion

# A survey can swing a hundredfold between years, but not by as much as a change of unit.
_UNIT_SLIP = 300
_MONTHS_APART = 3
# Surveys often start long after a fishery's records, but seldom just after.
_FORGOTTEN_YEARS = 3
_FEWEST_YEARS = 3


def index_problems(tables: Tables) -> Iterator[Problem]:
    """Series that mix ages, units or timings."""
    for (stock, index), rows in tables["indices"].groupby(["stock", "index"]):
        yield from _in_itself(tables, rows, f"index {index} of {stock}")


def index_gap_problems(tables: Tables, config: Config) -> Iterator[Problem]:
    """What each stock's model will miss in its indices, and those that it will not fit."""
    for name, settings in config.delay_difference.items():
        aged = tables["indices"].query("stock == @name").dropna(subset="age")["index"]
        for index in sorted(set(settings.adult_indices) & set(aged)):
            message = (
                f"{index} has ages, so delay_difference.{name}.adult_indices has no effect on it."
            )
            yield tables.about("indices", message, warning=True)
    for name, stock in config.stocks.items():
        rows = tables["indices"][tables["indices"]["stock"] == name]
        rows = rows[rows["year"].between(*stock.years)]
        if stock.asap_file:
            continue
        chosen = stock.model.chosen_indices(rows["index"].unique())
        for index, own in rows.groupby("index"):
            what, key = f"index {index} of {name}", f"stocks.{name}.model.indices"
            if index not in chosen and stock.model.other_indices is None:
                message = (
                    f"{what} is not fitted, as {key} names others "
                    f"only.{suggestion(str(index), chosen)} Add `{index}: {{}}` there to fit it, "
                    f"or `{index}: null` to leave it out."
                )
                yield tables.about("indices", message, warning=True)
            elif choice := chosen.get(str(index)):
                for gap in _gaps(own, choice, stock, f"{key}.{index}"):
                    yield tables.about("indices", f"{what} {gap}", warning=True)


def _in_itself(tables: Tables, rows: pd.DataFrame, what: str) -> Iterator[Problem]:
    if rows["age"].notna().any():
        message = (
            f"{what} has rows with and without an age. Fill in the age, or give the all-age "
            "series its own name."
        )
        yield from tables.at("indices", rows[rows["age"].isna()], "age", message)
    if rows["unit"].nunique() > 1:
        message = f"{what} has rows in numbers and in biomass. Give each series its own name."
        yield from tables.at(
            "indices", rows.dropna(subset="unit").drop_duplicates("unit"), "unit", message
        )
    totals = rows.groupby("year")["value"].sum()
    if len(totals) >= _FEWEST_YEARS:
        odd = totals.index[far_from(totals, totals[totals > 0].median(), _UNIT_SLIP)]
        message = f"{what} in {spans(odd)} is far from its other years, as if in another unit."
        yield from tables.at(
            "indices", rows[rows["year"].isin(odd)], "value", message, warning=True
        )
    months = rows["month"]
    if months.max() - months.min() > _MONTHS_APART:
        message = (
            f"{what} runs from month {months.min():g} to {months.max():g}, but a model takes one "
            f"timing, their mean. Give it one month, or each survey its own name."
        )
        yield tables.about("indices", message, warning=True)


def _gaps(rows: pd.DataFrame, choice: SurveyIndex, stock: Stock, key: str) -> Iterator[str]:
    first, last = stock.years
    years = choice.years or stock.years
    rows = rows[rows["year"].between(*years)]
    if rows.empty:
        return
    totals = rows.groupby("year")["value"].sum()
    lacking = years_skipped(totals.index, years)
    if choice.years:
        wanted = range(max(first, years[0]), min(last, years[1]) + 1)
        lacking = [year for year in wanted if year not in totals.index]
    elif totals.index[-1] < last or 0 < totals.index[0] - first <= _FORGOTTEN_YEARS:
        own = f"{totals.index[0]}–{totals.index[-1]}"
        yield f"covers only {own}. Add the other years, or say so in {key}.years."
    if lacking:
        yield f"has no rows for {spans(lacking)}. Add them if there was a survey."
    if (totals == 0).any():
        yield f"is 0 in {spans(totals.index[totals == 0])}, which is taken as no survey."
    if 0 < (totals > 0).sum() < min(_FEWEST_YEARS, last - first + 1):
        yield f"has values only in {spans(totals.index[totals > 0])}, and so says little."
    if rows["age"].notna().all():
        yield from _age_gaps(rows, choice, stock, key)


def _age_gaps(rows: pd.DataFrame, choice: SurveyIndex, stock: Stock, key: str) -> Iterator[str]:
    first, last = choice.ages or stock.ages
    own = set(rows["age"].clip(upper=stock.ages[1]))
    if (lacking := set(range(first, last + 1)) - own) and len(own) > 1:
        yield (
            f"has no rows for age {spans(lacking)}, so it does not count those fish. Add them, or "
            f"give its ages in {key}.ages, leaving out a plus group below the model's."
        )
    # A gap in a composition loses its year, of which the model itself warns.
    counted = rows[
        rows["age"].between(first, last) | ((last == stock.ages[1]) & (rows["age"] > last))
    ]
    watched = counted if choice.ages_as == "separate" else counted[counted["age"] >= stock.ages[1]]
    if skipped := ages_skipped(watched):
        yield f"has no row for {skipped}, which other years have. Add it, or 0 if none were caught."
