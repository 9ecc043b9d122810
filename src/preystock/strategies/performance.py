"""What strategies achieved, with Monte Carlo error. Replicates are added and then let go."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import permutations, product

import numpy as np
import pandas as pd

from preystock.advice.limits import ROUNDING
from preystock.config.strategies import Evaluation
from preystock.dynamics import Array
from preystock.strategies.loop import Experiment, Record

_FAILURES_TO_WARN_OF = 0.05
SERIES = ("ssb_t", "catch_t", "consumption_t", "f")
_QUANTILES = {"lower": 0.05, "median": 0.5, "upper": 0.95}
_EXAMPLES = 3
_NAMES = ["operating_model", "strategy"]


def metrics(replicate: Array) -> dict[str, Array]:
    """Each metric of one replicate, by operating model and strategy; NaN where undefined."""
    one = dict(zip(Record._fields, np.moveaxis(replicate, -1, 0), strict=True))
    catch, limit, threshold = one["catch_t"], one["limit_ssb_t"], one["threshold_f"]
    below = np.where(np.isnan(limit), np.nan, one["ssb_t"] < limit)
    over = np.where(np.isnan(threshold), np.nan, one["f"] > threshold * ROUNDING)
    with np.errstate(invalid="ignore", divide="ignore"):
        change = np.abs(np.diff(catch)).sum(-1) / (catch[..., 1:] + catch[..., :-1]).sum(-1) * 2
        return {
            "yield_t": catch.mean(-1),
            "yield_variability": np.where(catch.any(-1), change, 0.0),
            "closure_rate": (one["advice_t"] == 0).mean(-1),
            "risk_below_limit": below.mean(-1),
            "risk_below_limit_last_year": below[..., -1],
            "overfishing_rate": over.mean(-1),
            "ssb_t": one["ssb_t"].mean(-1),
            "prey_biomass_t": one["biomass_t"].mean(-1),
            "predator_food_t": one["consumption_t"].mean(-1),
            "assessment_bias": _mean_of_known(one["ssb_error"]),
            "failure_rate": _mean_of_known(one["failed"]),
        }


def _mean_of_known(values: Array) -> Array:
    known = np.isfinite(values)
    return np.where(known, values, 0.0).sum(-1) / known.sum(-1)


class _Moments:
    """Welford's running mean and variance of each cell, without its NaNs."""

    def __init__(self) -> None:
        self.count, self._mean, self._squares = np.zeros((3, 1))

    def add(self, values: Array) -> None:
        known = np.isfinite(values)
        self.count = self.count + known
        step = np.where(known, values - self._mean, 0.0)
        self._mean = self._mean + step / np.maximum(self.count, 1)
        self._squares = self._squares + step * np.where(known, values - self._mean, 0.0)

    def row(self, at: tuple[int, ...]) -> tuple[float, float, int]:
        count = int(self.count[at])
        error = np.sqrt(self._squares[at] / (count * (count - 1))) if count > 1 else np.nan
        return self._mean[at] if count else np.nan, error, count


class Performance:
    """The tables of an evaluation. They depend only on the replicates added, and their order."""

    def __init__(self, settings: Evaluation, years: range) -> None:
        self._truths, self._strategies = list(settings.operating_models), list(settings.strategies)
        self._years = years
        self._metrics: dict[str, _Moments] = defaultdict(_Moments)
        self._differences: dict[str, _Moments] = defaultdict(_Moments)
        self._values: dict[tuple[int, ...], Counter[float]] = defaultdict(Counter)
        self._examples: list[Array] = []

    @property
    def warnings(self) -> list[str]:
        """A sentence on each strategy whose assessments often failed."""
        table = self.table
        failing = table[(table.metric == "failure_rate") & (table.value > _FAILURES_TO_WARN_OF)]
        return [
            f"{row.value:.0%} of the assessments of {row.strategy!r} failed under "
            f"{row.operating_model!r}, so its results are partly those of the fall-back."
            for row in failing.itertuples()
        ]

    def add(self, replicates: Array) -> None:
        """Take a result of `Experiment.run`."""
        for replicate in replicates:
            for name, values in metrics(replicate).items():
                self._metrics[name].add(values)
                self._differences[name].add(values[:, :, None] - values[:, None, :])
            # Counting values to three digits gives quantiles without keeping every replicate.
            series = replicate[..., [Record._fields.index(name) for name in SERIES]]
            for at, value in np.ndenumerate(series):
                self._values[at][float(f"{value:.3g}")] += 1
            if len(self._examples) < _EXAMPLES:
                self._examples.append(replicate.copy())

    @property
    def table(self) -> pd.DataFrame:
        """Each metric's mean over the replicates in which it is defined."""
        rows = [
            (truth, strategy, metric, *moments.row(at))
            for at, truth, strategy in self._cases()
            for metric, moments in self._metrics.items()
        ]
        return pd.DataFrame(rows, columns=[*_NAMES, "metric", "value", "mc_se", "replicates"])

    @property
    def differences(self) -> pd.DataFrame:
        """One strategy less another. Shared random numbers make its error the smaller."""
        rows = [
            (truth, first, second, metric, *moments.row((k, i, j)))
            for k, truth in enumerate(self._truths)
            for (i, first), (j, second) in permutations(enumerate(self._strategies), 2)
            for metric, moments in self._differences.items()
        ]
        columns = [*_NAMES, "baseline", "metric", "value", "mc_se", "replicates"]
        return pd.DataFrame(rows, columns=columns)

    @property
    def trajectories(self) -> pd.DataFrame:
        """Yearly medians and 90% intervals, to three significant digits."""
        rows = [
            (truth, strategy, name, year, *_quantiles(self._values[(*at, y, s)]))
            for at, truth, strategy in self._cases()
            for (s, name), (y, year) in product(enumerate(SERIES), enumerate(self._years))
        ]
        return pd.DataFrame(rows, columns=[*_NAMES, "quantity", "year", *_QUANTILES])

    @property
    def examples(self) -> pd.DataFrame:
        """Every year of the first three replicates."""
        rows = [
            (truth, strategy, number, year, *values)
            for at, truth, strategy in self._cases()
            for number, replicate in enumerate(self._examples)
            for year, values in zip(self._years, replicate[at], strict=True)
        ]
        return pd.DataFrame(rows, columns=[*_NAMES, "replicate", "year", *Record._fields])

    def _cases(self) -> Iterator[tuple[tuple[int, int], str, str]]:
        for (k, truth), (i, name) in product(enumerate(self._truths), enumerate(self._strategies)):
            yield (k, i), truth, name


def _quantiles(counts: Counter[float]) -> Array:
    levels = list(_QUANTILES.values())
    return np.quantile(list(counts), levels, weights=list(counts.values()), method="inverted_cdf")


def evaluate(experiment: Experiment) -> Performance:
    """Run every replicate, a batch at a time."""
    performance = Performance(experiment.settings, experiment.years)
    for batch in experiment.settings.batches:
        performance.add(experiment.run(batch))
    return performance
