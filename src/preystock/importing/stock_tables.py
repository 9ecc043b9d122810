"""What the imports of a whole stock share: its name, its tables from arrays, and its config."""

import argparse
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from preystock.dynamics import Values
from preystock.errors import InputError

_PLAIN_NAMES = ("", "dat", "data", "input", "inputs", "model", "stock")


def add_stock_arguments(parser: argparse.ArgumentParser) -> None:
    """The options of every import of a whole stock."""
    parser.add_argument("--stock", metavar="NAME", help="its name (default: from the path)")
    parser.add_argument(
        "--project", action="store_true", help="make DIR a new project, ready for `preystock run`"
    )


def plain_name(text: str, taken: Iterable[str] = (), fallback: str = "stock") -> str:
    """A name in lower case with underscores, as the tables spell it, that is not yet `taken`."""
    base = "_".join(re.findall(r"[^\W_]+", text.lower()))[:60].strip("_") or fallback
    # A table would read some words as a blank, and YAML a number as no name.
    if base[0].isdigit() or base in ("na", "nan", "null"):
        base = f"{fallback}_{base}"
    names = (base, *(f"{base}_{number}" for number in range(2, 1000)))
    return next(name for name in names if name not in set(taken))


def stock_name(given: str | None, path: Path) -> str:
    """The name asked for, or else that of the file or of the nearest folder that says something."""
    path = path.resolve()
    names = [path.stem, *(folder.name for folder in path.parents)]
    return plain_name(given or next((n for n in names if n.lower() not in _PLAIN_NAMES), ""))


def one_path(paths: Iterable[Path], what: str) -> Path:
    """The only path given."""
    first, *others = paths
    if others:
        raise InputError(f"{others[0]}: give one {what} at a time, each with its own --out.")
    return first


def by_age(years: Iterable[int], ages: Iterable[int], **columns: Values) -> pd.DataFrame:
    """Arrays by year and age as a table with a row for each; a single value fills its column."""
    year, age = np.meshgrid(list(years), list(ages), indexing="ij")
    cells = {"year": year, "age": age} | columns
    return pd.DataFrame({key: np.broadcast_to(v, year.shape).ravel() for key, v in cells.items()})


def stacked(stock: str, frames: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """The parts of one table."""
    return pd.concat(frames, ignore_index=True).assign(stock=stock)


def settings(stock: str, years: range, ages: range, **keys: Any) -> Mapping[str, Any]:
    """A config, less its `dataset`, that assesses the stock and writes its report."""
    own = {"species": stock, "years": [years[0], years[-1]], "ages": [ages[0], ages[-1]], **keys}
    return {"stocks": {stock: own}, "diagnostics": {"peels": 3}, "advice": {"years": 3}}
