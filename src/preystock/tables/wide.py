"""Tables with ages across the page, turned to one row an age."""

import re
from collections.abc import Iterable

import pandas as pd

from preystock.errors import InputError
from preystock.tables.cells import Spellings
from preystock.tables.columns import Table
from preystock.tables.sheets import heading

_AGE_HEADING = re.compile(r"(?:age|a|x)?_?(\d{1,3})(?:_0)?(?:_?plus)?")
_QUANTITY = "quantity"


def age_headings(headings: Iterable[str]) -> dict[str, str]:
    """The age that each heading such as `3`, `Age 3`, `X3` or `7+` stands for."""
    return {name: match[1] for name in headings if (match := _AGE_HEADING.fullmatch(name))}


def ages_down(cells: pd.DataFrame, table: Table, file: str) -> pd.DataFrame:
    """The same cells with an `age` column, each keeping its row number. Blanks get no row."""
    ages = age_headings(cells.columns)
    if not table.at_age or not ages or "age" in cells:
        return cells
    _refuse_unclear_headings(list(cells.columns), ages, table, file)
    long = cells.rename(columns=ages).melt(
        [name for name in cells if name not in ages and name != "value"],
        list(ages.values()),
        var_name="age",
        ignore_index=False,
    )
    spellings = Spellings.of(long["value"])
    long = long[spellings.spread(spellings.texts.notna()).to_numpy()].sort_index(kind="stable")
    required = [c.name for c in table.columns if c.name in table.at_age and c.required]
    if len(table.at_age) == 1 or (len(required) == 1 and _QUANTITY not in long):
        return long.rename(columns={"value": table.at_age[0]})
    return _quantities_across(long, table, file)


def _refuse_unclear_headings(
    headings: list[str], ages: dict[str, str], table: Table, file: str
) -> None:
    if clash := [name for name in table.at_age if name in headings]:
        raise InputError(
            f"{file}: it has both a column for each age and a {clash[0]} column, so it is unclear "
            "which holds the values. Keep one or the other."
        )
    numbers = [int(age) for age in ages.values()]
    if twice := [age for age in numbers if numbers.count(age) > 1]:
        raise InputError(f"{file}: more than one column is for age {twice[0]}. Keep only one.")
    others = [name for name in headings if name not in ages and name not in table.names]
    if unread := [name for name in others if re.search(r"\d|plus|older", name)]:
        raise InputError(
            f"{file}: the column headed {unread[0]} may be an age, but is not read as one. "
            "Head it like 7, 7+ or age 7, or delete it."
        )


def _quantities_across(long: pd.DataFrame, table: Table, file: str) -> pd.DataFrame:
    remedy = f"a {_QUANTITY} column that says which of {', '.join(table.at_age)} each row holds"
    if _QUANTITY not in long:
        raise InputError(f"{file}: with a column for each age, it needs {remedy}.")
    long = long.assign(quantity=long[_QUANTITY].map(heading)).reset_index(names="_row")
    key = [name for name in table.key if name in long]
    long[key] = long[key].astype("str").apply(lambda cells: cells.str.strip())
    for fault, cause in (
        (~long[_QUANTITY].isin(table.at_age), f"the quantity is unknown. It needs {remedy}"),
        (long.duplicated([*key, _QUANTITY]), "it repeats an earlier row. Keep only one"),
    ):
        if fault.any():
            raise InputError(f"{file}, row {long['_row'][fault].iloc[0]}: {cause}.")
    values = long.pivot(index=key, columns=_QUANTITY, values="value")
    rows = long.drop_duplicates(key)[["_row", *key]]
    return rows.join(values, on=key).set_index("_row")
