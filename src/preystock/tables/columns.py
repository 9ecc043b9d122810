"""The vocabulary in which a table's schema is written."""

import math
from dataclasses import dataclass, replace
from enum import Enum


class Kind(Enum):
    """How a column's cells are read."""

    NUMBER = "number"
    INTEGER = "whole number"
    TEXT = "text"
    CODE = "code"
    NAME = "name"
    UPPER = "upper-case text"
    CHOICE = "choice"
    SEASON = "season"
    FLAG = "yes or no"


@dataclass(frozen=True)
class Column:
    """One column. Values outside `low` to `high` are impossible; outside `usual`, suspicious."""

    name: str
    kind: Kind
    meaning: str
    required: bool = True
    blank_allowed: bool = False
    low: float = 0
    high: float = math.inf
    positive: bool = False
    usual: tuple[float, float] = (-math.inf, math.inf)
    unit: str = ""
    choices: tuple[str, ...] = ()

    @property
    def numeric(self) -> bool:
        return self.kind in (Kind.NUMBER, Kind.INTEGER)


@dataclass(frozen=True)
class Table:
    """One table. No two rows share a `key`. With ages across, the cells hold `at_age`."""

    name: str
    meaning: str
    columns: tuple[Column, ...]
    key: tuple[str, ...] = ()
    at_age: tuple[str, ...] = ()
    may_be_empty: bool = False

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]


def optional(column: Column) -> Column:
    """The same column, which may be left out or have blank cells."""
    return replace(column, required=False, blank_allowed=True)
