"""Which rows of `conversions` apply to which tows."""

from collections.abc import Iterator
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from preystock.spans import spans

Match = tuple[Any, NDArray[np.bool_]]
"""A row of `conversions`, and whether it applies to each tow."""


def matches(conversions: pd.DataFrame, tows: pd.DataFrame) -> Iterator[Match]:
    """Each row in file order, with the tows that meet all of its filled conditions."""
    year = tows["year"].to_numpy()
    labels = {column: pd.Categorical(tows[column]) for column in ("season", "vessel")}
    for row in conversions.itertuples():
        # A blank year compares as false, and so excludes nothing.
        applies = ~(year < row.first_year) & ~(year > row.last_year)
        for column, values in labels.items():
            if pd.notna(wanted := getattr(row, column)):
                applies &= values == wanted
        yield row, applies


def overlaps(found: list[Match], tows: pd.DataFrame) -> Iterator[tuple[Any, Any, str]]:
    """Each two rows of one step and species that match the same tows, and a sentence about them."""
    steps: dict[tuple[str, str], list[Match]] = {}
    for row, applies in found:
        steps.setdefault((row.conversion, row.species), []).append((row, applies))
    for (step, species), rows in steps.items():
        for (one, its_tows), (other, their_tows) in combinations(rows, 2):
            if (both := its_tows & their_tows).any():
                years = spans(tows["year"][both].unique())
                said = f"two rows of the step {step} for {species} match the same tows, in {years}"
                yield one, other, said


def same_factors(one: Any, other: Any) -> bool:
    """Whether it is all the same which of two rows is applied."""
    return (one.number_factor, one.weight_factor) == (other.number_factor, other.weight_factor)


TWO_FACTORS = (
    "with different factors. Make their years, seasons or vessels distinct, or, if both should "
    "apply, give one another step name."
)
