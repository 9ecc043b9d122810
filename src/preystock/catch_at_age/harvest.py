"""What happens to fish within a year, as CasADi expressions.

Matrices have ages in rows, and a column for each year that they cover: all of them under ASAP's
objectives, and one at a time in a state-space model.
"""

from collections.abc import Mapping

import casadi as ca

from preystock.catch_at_age.graph_structure import SeriesForm
from preystock.dynamics import Values

# Keeps 0 / 0 at 0 where a fleet takes nothing.
TINY = 1e-100


def fleet_deaths(
    fleet: int, caught: Values, data: Mapping[str, Values], *, discards: bool
) -> dict[str, Values]:
    """Split the rate at which a fleet catches fish into the mortality of each of its series."""
    if not discards:
        return {f"catch {fleet}": caught}
    return {key: caught * data[f"{key} share"] for key in (f"catch {fleet}", f"discard {fleet}")}


def surviving(z: Values, time: float) -> Values:
    """Return the share alive after this part of the year."""
    return ca.exp(-time * z) if time else 1.0


def survivors(numbers: Values, survival: Values) -> Values:
    """Return one year's survivors at next year's ages above the first, the last a plus group."""
    left, ages = numbers * survival, numbers.numel()
    return ca.vertcat(left[: ages - 2, 0], left[ages - 2] + left[ages - 1])


class Fish:
    """Numbers on 1 January, and what fleets and surveys find of them."""

    def __init__(self, numbers: Values, z: Values, survival: Values) -> None:
        self._numbers, self._z, self._survival = numbers, z, survival
        self._present: dict[float, Values] = {}

    def present(self, month: float) -> Values:
        """Return numbers in a month, or their mean over the year for month −1."""
        if month not in self._present:
            share = (
                (1 - self._survival) / (self._z + TINY)
                if month == -1
                else surviving(self._z, (month - 1) / 12)
            )
            self._present[month] = self._numbers * share
        return self._present[month]

    def sampled(
        self, series: SeriesForm, month: float, selected: Values, weight: Values
    ) -> tuple[Values, Values]:
        """Return a series' totals at a catchability of 1, and its composition on any scale."""
        counts = self.present(month) if selected is None else self.present(month) * selected
        counts = counts[series.ages, :]
        weighed = counts * weight
        total = ca.sum1(weighed if series.total_in_weight else counts).T
        return total, weighed if series.composition_in_weight else counts
