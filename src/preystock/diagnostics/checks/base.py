"""What a check is. It is judged from its stored tables, so that every reader finds the same."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from math import nan
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from preystock.catch_at_age import Fit
from preystock.diagnostics.tables import Tables, write_tables
from preystock.errors import InputError
from preystock.files import PathLike, read_csv

if TYPE_CHECKING:
    import pandas as pd

Frames = Mapping[str, "pd.DataFrame"]

RESULTS = {True: "passes", False: "FAILS", None: "not judged"}
_TEXT = (
    *("series", "source", "left_out", "failure", "warning", "choice", "problem"),
    *("verdict", "reason", "objections", "predators", "option", "undefined", "level"),
)


class Finding(NamedTuple):
    """`passed` is None where nothing could be judged. `doubt` is a failure in a few words."""

    verdict: str
    passed: bool | None
    warnings: tuple[str, ...] = ()
    doubt: str = ""


@dataclass(frozen=True, kw_only=True)
class Check:
    """`run` takes a fit and options. `tabulate` turns its result into `Rows` by table name.

    `judge` takes those tables as data frames. `method` tells a reader what was done, and when
    the check fails.
    """

    title: str
    method: str
    run: Callable[..., Any]
    tabulate: Callable[[Any], Tables]
    judge: Callable[[Frames], Finding]

    def __call__(self, fit: Fit, *, seed: int = 1, workers: int = 1, **options: Any) -> Any:
        """Run it, with the seed and the workers if it has a use for them."""
        takes = inspect.signature(self.run).parameters
        for key in options.keys() - takes.keys():
            known = ", ".join(name for name in [*takes][1:] if name != "seed") or "none"
            raise InputError(f"{self.title}: there is no option {key!r}. It takes: {known}.")
        shared = {"seed": seed, "workers": workers}
        return self.run(fit, **{key: shared[key] for key in shared if key in takes}, **options)


def read_frame(path: PathLike) -> pd.DataFrame:
    """Read a stored table, in which a user's names stay text."""
    return read_csv(path, text=_TEXT)


def as_stored(tables: Tables) -> dict[str, pd.DataFrame]:
    """Return the tables just as they would be read back from their files."""
    with TemporaryDirectory() as scratch:
        write_tables(tables, Path(scratch))
        return {name: read_frame(Path(scratch, f"{name}.csv")) for name in tables}


def succeeded(table: pd.DataFrame) -> pd.DataFrame:
    """The rows of the replicates that did not fail."""
    return table[table.failure.isna()] if "failure" in table else table


def failures(table: pd.DataFrame, name: str) -> tuple[str, ...]:
    """One sentence for each failed replicate; `name` is formatted with its row."""
    failed = table[table.failure.notna()].to_dict("records")
    return tuple(f"{name.format_map(row)} is left out: it {row['failure']}." for row in failed)


def largest(values: pd.Series) -> float:
    """The value farthest from zero, or NaN."""
    finite = values[np.isfinite(values)]
    return float(finite.iloc[finite.abs().argmax()]) if len(finite) else nan
