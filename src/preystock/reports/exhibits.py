"""What a report shows: figures and tables, each with its data and its basis."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

import pandas as pd

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Basis = Literal["paper", "public data", "simulated", "own data", "quoted", "conditioned"]


@dataclass(frozen=True, kw_only=True)
class Exhibit:
    """`name` is the file's stem: `fig01` and `table1` are a paper's numbers; others have none.

    `basis` is the dataset's unless given. `rules` names the rules that computed the data.
    An exhibit of a `run` other than the default fits has a name that ends in it.
    """

    name: str
    caption: str
    data: pd.DataFrame
    basis: Basis | None = None
    rules: tuple[str, ...] = ()
    run: str = ""


@dataclass(frozen=True, kw_only=True)
class Plot(Exhibit):
    """A figure; `alt` describes the plotted values for a reader who cannot see them."""

    figure: Figure
    alt: str


@dataclass(frozen=True, kw_only=True)
class Table(Exhibit):
    """A table. The page shows `digits` significant digits; the CSV file keeps ten.

    The page leaves out the `hidden` columns. `links` gives, for a column whose cells are links,
    the column that names the exhibit which each leads to.
    """

    digits: int = 3
    headers: Mapping[str, str] = field(default_factory=dict)
    folded: bool = False
    hidden: tuple[str, ...] = ()
    links: Mapping[str, str] = field(default_factory=dict)
