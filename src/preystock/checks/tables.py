"""A dataset's tables as far as they can be read, and the ways in which checks point into them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache

import pandas as pd

from preystock.tables.problems import Problem, listed, suggestion
from preystock.tables.read import empty_table

_no_rows = cache(empty_table)


@dataclass
class Tables:
    """Frames indexed by row number. A table that is absent or unreadable has no rows."""

    frames: dict[str, pd.DataFrame] = field(default_factory=dict)
    files: dict[str, str] = field(default_factory=dict)

    def __getitem__(self, name: str) -> pd.DataFrame:
        return self.frames[name] if name in self.frames else _no_rows(name)

    def has(self, *names: str) -> bool:
        return all(name in self.frames for name in names)

    def without(self, names: Iterable[str]) -> "Tables":
        """The same dataset, as if it lacked these tables."""
        return Tables({k: v for k, v in self.frames.items() if k not in set(names)}, self.files)

    def names(self, table: str, column: str) -> set[str]:
        """The distinct values of a column."""
        return set(self[table][column].dropna().unique())

    def at(
        self, table: str, rows: pd.DataFrame, column: str, message: str, *, warning: bool = False
    ) -> Iterator[Problem]:
        """One problem that points to these rows, if there are any."""
        if len(rows):
            yield Problem(self.files[table], message, tuple(rows.index.unique()), column, warning)

    def about(self, table: str, message: str, *, warning: bool = False) -> Problem:
        """A problem of a table as a whole."""
        return Problem(self.files[table], message, warning=warning)

    def outside(self, table: str, column: str, known: Iterable[str]) -> pd.DataFrame:
        """The rows whose filled `column` is none of the `known` values."""
        rows = self[table]
        return rows[rows[column].notna() & ~rows[column].isin(known)]

    def lacking(
        self, table: str, column: str, wanted: Iterable[str], setting: str, *, warning: bool = False
    ) -> Iterator[Problem]:
        """A problem for each name that the config uses and that no row has."""
        present = self.names(table, column)
        for name in wanted if self.has(table) else ():
            if name not in present:
                yield self.about(
                    table,
                    f"no row has {column} {name!r}, which {setting} needs."
                    f"{suggestion(name, present)} Add its rows, or correct the name.",
                    warning=warning,
                )


def found(rows: pd.DataFrame, column: str) -> str:
    """The first few distinct values of a column, quoted."""
    return listed([repr(value) for value in rows[column].unique()])
