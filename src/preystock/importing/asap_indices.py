"""An ASAP3 file's indices as the `indices` table, which gives a year's total as its ages' sum."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from preystock.catch_at_age import Index, Model, Series, layout, state_at
from preystock.catch_at_age.guesses import with_guesses
from preystock.dynamics import Array
from preystock.errors import InputError
from preystock.importing.stock_tables import by_age, plain_name
from preystock.importing.summary import Summary

_FEWEST_YEARS = 3
_MID_YEAR = 7.0


def typical_size(series: Series) -> float:
    """The median sample size of the years that have one."""
    sizes = series.sample_size[series.sample_size > 0]
    return float(np.median(sizes)) if len(sizes) else 0.0


def index_tables(
    model: Model, path: Path, summary: Summary
) -> tuple[list[pd.DataFrame], dict[str, Any]]:
    """Return the parts of the table, and `model.indices`."""
    guessed = with_guesses(model)
    curves = state_at(guessed, layout(guessed).parameters.start).index_selectivity[:, -1]
    frames, choices = [], dict[str, Any]()
    for index, curve in zip(model.indices, curves, strict=True):
        name = plain_name(index.name, choices, "index")
        seen = np.isfinite(index.observed)
        shares = _shares(model, index)
        aged = shares.any(axis=1)
        aged &= aged.sum() >= _FEWEST_YEARS
        common = {"cv": index.cv, "month": _month(index, name, summary), "unit": index.unit}
        if aged.any():
            frames.append(_at_age(model, index, shares, aged, common).assign(index=name))
            choices[name] = _aged_choice(model, index) if index.emphasis else None
            summary.kept(f"years of {name}", aged.sum(), "with each total shared among its ages")
            name = plain_name(f"{name} unaged", choices, "index")
        if (rest := seen & ~aged).sum() < (_FEWEST_YEARS if aged.any() else 1):
            summary.dropped(f"years of {name}", rest.sum(), "too few to be an index of their own")
            continue
        rows = pd.DataFrame({"year": model.years, "value": index.observed, **common})
        frames.append(rows[rest].assign(index=name))
        counted = _mostly_selected(model, index, curve)
        choices[name] = {"ages": counted} if index.emphasis else None
        why = f"without ages; it counts ages {counted[0]}–{counted[1]} fully, and no others"
        summary.kept(f"years of {name}", rest.sum(), why)
    if not frames:
        raise InputError(f"{path}: it uses no index, and the tables need one.")
    return frames, choices


def _shares(model: Model, index: Index) -> Array:
    """The fitted proportions, in the unit of the totals."""
    shares = model.proportions(index, index.ages) * (index.sample_size > 0)[:, None]
    if index.unit != index.composition_unit:
        weight = np.where(index.weight_at_age > 0, index.weight_at_age, np.inf)
        shares = shares * index.weight_at_age if index.unit == "biomass" else shares / weight
    sums = shares.sum(axis=1, keepdims=True)
    return shares / np.where(sums > 0, sums, 1.0)


def _at_age(
    model: Model, index: Index, shares: Array, aged: Array, common: dict[str, Any]
) -> pd.DataFrame:
    values = shares * index.observed[:, None]
    rows = by_age(model.years, model.ages, value=values, **common | {"cv": index.cv[:, None]})
    counted = rows["age"].between(*(index.ages or (model.ages[0], model.ages[-1])))
    return rows[counted & np.repeat(aged, len(model.ages))]


def _aged_choice(model: Model, index: Index) -> dict[str, Any]:
    logistic = index.selectivity is not None and index.selectivity.shape == "logistic"
    return {
        "ages": list(index.ages or (model.ages[0], model.ages[-1])),
        "sample_size": typical_size(index),
        "selectivity": {"shape": "logistic"} if logistic else {"shape": "by_age", "dome_cv": 0.5},
    }


def _month(index: Index, name: str, summary: Summary) -> float:
    if index.month >= 1:
        return float(index.month)
    month = _MID_YEAR if index.month == -1 else 1 + 12 * float(index.month)
    meant = "the year's mean" if index.month == -1 else f"{index.month:g}, a share of the year"
    summary.converted(f"month of {name}", 1, f"from {meant}, to {month:g}")
    return month


def _mostly_selected(model: Model, index: Index, curve: Array) -> list[int]:
    """The span of ages that the file's starting values select at least half."""
    counted = model.age_slice(index.ages)
    ages = np.array(model.ages)[counted][curve[counted] >= curve[counted].max() / 2]
    return [int(ages[0]), int(ages[-1])]
