"""Statistics of residuals and forecasts that do not depend on the model behind them."""

from dataclasses import dataclass
from math import comb

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]


@dataclass(frozen=True)
class RunsTest:
    """Runs of residuals of one sign; a small `p_value` means too few, hence a trend or pattern."""

    runs: int
    expected_runs: float
    p_value: float


def runs_test(residuals: ArrayLike) -> RunsTest:
    """Apply the exact one-sided Wald–Wolfowitz test, leaving out zeros and missing values.

    Residuals that all have one sign cannot be rearranged, so the sign test stands in.
    """
    values = np.asarray(residuals, dtype=float)
    signs = values[np.isfinite(values) & (values != 0)] > 0
    total, above = len(signs), int(signs.sum())
    below = total - above
    if total == 0:
        return RunsTest(0, np.nan, np.nan)
    runs = 1 + int(np.count_nonzero(signs[1:] != signs[:-1]))
    if runs == 1:
        return RunsTest(1, 1.0, 0.5 ** (total - 1))
    as_few = sum(_arrangements(above, below, count) for count in range(2, runs + 1))
    return RunsTest(runs, 1 + 2 * above * below / total, as_few / comb(total, above))


def _arrangements(above: int, below: int, runs: int) -> int:
    """Count the orders of the two signs that have exactly this many runs."""
    more, fewer = (runs + 1) // 2, runs // 2
    return sum(
        comb(first - 1, more - 1) * comb(second - 1, fewer - 1)
        for first, second in ((above, below), (below, above))
    )


def one_step_ahead(
    observed: Array, predicted: Array, sample_size: Array, rng: np.random.Generator
) -> Array:
    """Return residuals of proportions (year by age), independent N(0, 1) if the model is right.

    Each age is a binomial draw from the fish not yet given to younger ages, and its randomised
    quantile is mapped to a normal one. The incomplete beta function extends the binomial to
    fractional counts. Ages with no fish left to give, the oldest always among them, are NaN.
    """
    from scipy.special import betainc, ndtri

    counts = observed * sample_size[:, None]
    older = _sum_of_older(counts)
    older_share = _sum_of_older(predicted)
    informative = (counts + older > 0) & (older_share > 0)
    count, rest = counts[informative], older[informative]
    chance = predicted[informative] / (predicted + older_share)[informative]
    position = rng.uniform(size=counts.shape)[informative]

    # Each tail is computed for itself, since one minus the other loses large residuals.
    fewer = np.where(count > 0, betainc(rest + 1, count, 1 - chance), 0.0)
    at_most = np.where(rest > 0, betainc(rest, count + 1, 1 - chance), 1.0)
    at_least = np.where(count > 0, betainc(count, rest + 1, chance), 1.0)
    more = np.where(rest > 0, betainc(count + 1, rest, chance), 0.0)
    lower = fewer + position * (at_most - fewer)
    upper = at_least + position * (more - at_least)
    smaller_tail = np.maximum(np.minimum(lower, upper), np.finfo(float).tiny)

    residuals = np.full(counts.shape, np.nan)
    residuals[informative] = np.where(lower < upper, 1, -1) * ndtri(smaller_tail)
    return residuals


def _sum_of_older(at_age: Array) -> Array:
    older = np.zeros_like(at_age)
    older[:, :-1] = np.cumsum(at_age[:, :0:-1], axis=1)[:, ::-1]
    return older


def mase(observed: ArrayLike, predicted: ArrayLike, naive: ArrayLike) -> float:
    """Return the mean absolute error of a forecast over that of a naive one; below 1 is skill."""
    truth = np.asarray(observed, dtype=float)
    naive_error = np.abs(truth - np.asarray(naive, dtype=float)).sum()
    error = np.abs(truth - np.asarray(predicted, dtype=float)).sum()
    return float(error / naive_error) if naive_error > 0 else np.nan


def interval_holds(estimate: Array, se: Array, truth: Array) -> NDArray[np.bool_]:
    """Say where the 90% interval, symmetric in logarithms, holds the truth."""
    return np.abs(np.log(estimate / truth)) <= 1.645 * se / estimate
