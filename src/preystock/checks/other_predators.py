"""Checks of ready-made consumption: its parts, its gaps, and rows that nothing uses."""

from collections.abc import Iterator

import pandas as pd

from preystock.checks.outliers import far_from, median_by
from preystock.checks.tables import Tables, found
from preystock.config.root import Config
from preystock.spans import spans
from preystock.tables.cells import snake_case
from preystock.tables.problems import Problem, suggestion

_TABLE = "other_predators"
_RATION_PARTS = ["biomass_t", "daily_ration", "diet_share", "residence_days"]
_UNIT_SLIP = 200


def other_predator_problems(tables: Tables, config: Config) -> Iterator[Problem]:
    """Incomplete or contradictory rows, unknown stocks, and missing years, seasons and ages."""
    if not tables.has(_TABLE):
        return
    rows = tables[_TABLE]
    product = rows[_RATION_PARTS].prod(axis=1, skipna=False)
    message = f"give either consumption_t or all of {', '.join(_RATION_PARTS)}."
    yield from tables.at(_TABLE, rows[rows["consumption_t"].isna() & product.isna()], "", message)
    message = "it is used as it is, but the product of the row's other columns differs. Keep one."
    at_odds = rows[far_from(rows["consumption_t"], product, 1.1)]
    yield from tables.at(_TABLE, at_odds, "consumption_t", message, warning=True)
    message = "this looks like a unit mistake. It should be in days, not a share of the year."
    brief = rows[(rows["residence_days"] > 0) & (rows["residence_days"] <= 1)]
    yield from tables.at(_TABLE, brief, "residence_days", message, warning=True)
    eaten = rows["consumption_t"].fillna(product)
    usual = median_by(eaten, *(rows[key] for key in ("stock", "predator", "season", "prey_age")))
    message = "it is far from this predator's other years, which looks like a unit mistake."
    yield from tables.at(
        _TABLE, rows[far_from(eaten, usual, _UNIT_SLIP)], "", message, warning=True
    )

    stocks = {snake_case(name): stock for name, stock in config.stocks.items()}
    unused = tables.outside(_TABLE, "stock", {*stocks, *tables.names("catch", "stock")})
    hint = "".join(suggestion(name, stocks) for name in unused["stock"].unique()[:1])
    message = (
        f"found {found(unused, 'stock')}, not in the config, so these rows are not used.{hint}"
    )
    yield from tables.at(_TABLE, unused if stocks else unused[:0], "stock", message, warning=True)
    for (name, predator), own in rows.groupby(["stock", "predator"]):
        stock = stocks.get(str(name))
        if stock and (stock.consumption_series or (stock.diet and stock.diet.other_predators)):
            yield from _gaps(tables, own, f"{predator} eating {name}", stock.years)


def _gaps(
    tables: Tables, rows: pd.DataFrame, what: str, years: tuple[int, int]
) -> Iterator[Problem]:
    if gaps := set(range(years[0], years[1] + 1)) - set(rows["year"]):
        message = (
            f"{what} has no rows for {spans(gaps)}, so that is filled from other years or left to "
            "the model. Write 0 for a year in which none was eaten."
        )
        yield tables.about(_TABLE, message, warning=True)
    for column in ("season", "prey_age"):
        given = rows.dropna(subset=column).groupby("year")[column].nunique()
        if (short := given < rows[column].nunique()).any():
            message = (
                f"{what} lacks a {column} in {spans(given.index[short])} that other years have, "
                "which counts as none eaten. Add its row, with 0 if that is so."
            )
            yield tables.about(_TABLE, message, warning=True)
