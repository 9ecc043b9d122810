"""Intervals, each source's share of the variance, and the replicates' stocks."""

from collections import Counter
from typing import Any

import numpy as np
import pandas as pd

from preystock.bootstrap.draws import ALL, ESTIMATION, Draws
from preystock.bootstrap.replicates import point_estimate
from preystock.catch_at_age import Fit, State
from preystock.catch_at_age.uncertainty import drawn_state
from preystock.config.catch_at_age import ReferenceBasis
from preystock.errors import ConvergenceError, InputError
from preystock.files import PathLike, read_csv

FORMAT_VERSION = 1
_FAILURES_TO_WARN_OF = 0.05
_PARAMETER_KEYS, _PARTS = ["replicate", "part"], ["refit", "error"]


def _estimates(fitted: Fit, basis: ReferenceBasis | None) -> pd.DataFrame:
    rows = [(*label, value) for label, value in point_estimate(fitted, basis).items()]
    return pd.DataFrame(rows, columns=["quantity", "year", "estimate"]).astype({"year": "Int64"})


def _usable(draws: Draws, source: str) -> pd.DataFrame:
    """A quantity that most replicates leave undefined is left undefined in all."""
    values = pd.DataFrame(draws.values[draws.succeeded(source)])
    return values.loc[:, values.count() > len(values) / 2].reindex(columns=values.columns)


def intervals(
    draws: Draws, fitted: Fit, basis: ReferenceBasis | None, level: float
) -> pd.DataFrame:
    """Percentile intervals, beside those that take consumption as exact.

    `replicates` counts those in which the quantity is defined.
    """
    succeeded, attempted = draws.succeeded(ALL).sum(), (draws.source == ALL).sum()
    if succeeded <= attempted / 2:
        raise ConvergenceError(
            f"Only {succeeded} of {attempted} bootstrap replicates could be fitted, too few for "
            "intervals. Pool sparse blocks with `min_prey_tows`, or simplify the predation model."
        )
    tail = (1 - level) / 2
    lower, median, upper = _usable(draws, ALL).quantile([tail, 0.5, 1 - tail]).to_numpy()
    exact = _usable(draws, ESTIMATION).quantile([tail, 1 - tail]).to_numpy()
    return _estimates(fitted, basis).assign(
        lower=lower,
        median=median,
        upper=upper,
        exact_lower=exact[0],
        exact_upper=exact[1],
        level=level,
        replicates=np.isfinite(draws.values[draws.succeeded(ALL)]).sum(axis=0),
    )


def variance_shares(draws: Draws, fitted: Fit, basis: ReferenceBasis | None) -> pd.DataFrame:
    """The variance of a quantity's logarithm when one source varies, over the sum for all sources.

    It covers the last year's SSB and F and the quantities that have no year.
    """
    labels = _estimates(fitted, basis)
    is_final = labels["quantity"].isin(["ssb_t", "f"]) & (labels["year"] == fitted.model.years[-1])
    wanted = (labels["year"].isna() | is_final) & labels["estimate"].notna()
    sources = sorted(set(draws.source.tolist()) - {ALL})
    frames = []
    for source in sources:
        values = _usable(draws, source)
        logs = np.log(values.where(values > 0))
        rows = labels.assign(source=source, log_sd=logs.std().round(8), replicates=logs.count())
        frames.append(rows[wanted].drop(columns="estimate"))
    table = pd.concat(frames)
    variance = table["log_sd"] ** 2
    table.insert(4, "share", variance / variance.groupby(level=0).transform("sum", skipna=False))
    has_shares = sources != [ESTIMATION]
    return table.sort_index(kind="stable").reset_index(drop=True).iloc[: None if has_shares else 0]


def outcome(draws: Draws) -> dict[str, Any]:
    """How many replicates ran and failed, and why."""
    full, failed = draws.source == ALL, draws.failure != ""
    warnings = []
    if (lost := (full & failed).sum()) > _FAILURES_TO_WARN_OF * full.sum():
        warnings.append(
            f"{lost} of {full.sum()} bootstrap replicates failed and are left out, so the "
            "intervals may be too narrow."
        )
    return {
        "format_version": FORMAT_VERSION,
        "replicates": full.sum(),
        "failed": lost,
        "failures": dict(Counter(draws.failure[full & failed].tolist())),
        "failed_by_source": dict(Counter(draws.source[~full & failed].tolist())),
        "warnings": warnings,
    }


def parameter_table(draws: Draws, fitted: Fit) -> pd.DataFrame:
    """For each usable replicate in which every source varied, its `refit` and its `error`."""
    rows, names = draws.succeeded(ALL), fitted.parameters.names
    labels = pd.MultiIndex.from_product([draws.number[rows], _PARTS], names=_PARAMETER_KEYS)
    values = draws.parameters[rows].reshape(-1, len(names))
    return pd.concat([labels.to_frame(index=False), pd.DataFrame(values, columns=names)], axis=1)


def load_states(path: PathLike, fitted: Fit) -> list[State]:
    """Each replicate's stock, from `parameters.csv` and the fit that was bootstrapped."""
    return replicate_states(read_csv(path), fitted, str(path))


def replicate_states(table: pd.DataFrame, fitted: Fit, name: str = "bootstrap") -> list[State]:
    """The same from that file's table."""
    if list(table.columns) != [*_PARAMETER_KEYS, *fitted.parameters.names]:
        raise InputError(f"{name}: its parameters are another model's. Run the bootstrap again.")
    values = table.set_index(_PARAMETER_KEYS)
    refits, errors = (values.xs(part, level="part").to_numpy(float) for part in _PARTS)
    return [drawn_state(fitted, error, refit) for refit, error in zip(refits, errors, strict=True)]
