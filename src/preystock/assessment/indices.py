"""A model's indices from the `indices` table."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from preystock.assessment.removals import Warn
from preystock.assessment.selectivity import selectivity_curve
from preystock.assessment.stock_data import StockData, pooled_counts
from preystock.catch_at_age import Index, Model
from preystock.config.catch_at_age import CatchAtAge, Selection, SurveyIndex
from preystock.dynamics import Array, Values
from preystock.errors import InputError
from preystock.spans import spans
from preystock.tables.problems import suggestion

_STARTING_CV = 0.5


def survey_indices(
    data: StockData,
    settings: CatchAtAge,
    years: range,
    ages: range,
    maturity: Array,
    warn: Warn = lambda caution: None,
) -> Iterator[Index]:
    """Yield each index that the model fits."""
    in_years = data.indices[data.indices["year"].isin(years)]
    known = list(in_years["index"].unique())
    for name, choice in settings.chosen_indices(known).items():
        what = f"Index {name} of {data.name}"
        if choice is None:
            if name not in set(data.indices["index"]):
                warn(f"{what} is left out, but there is none such.{suggestion(name, known)}")
            continue
        rows = in_years[in_years["index"] == name]
        if choice.years:
            rows = rows[rows["year"].between(*choice.years)]
        if rows.empty:
            raise InputError(
                f"{what} has no rows in the years asked for. The indices table has: "
                f"{', '.join(known) or 'none in the model years'}."
            )
        yield from _indices(what, rows, choice, years, ages, maturity, warn)


def surveys_to_reweight(model: Model, settings: CatchAtAge) -> list[list[int]]:
    """Return the places in the model of each survey whose CVs are to match its residuals."""
    surveys = [
        {name, *(f"{name}_age{age}" for age in model.ages)}
        for name, choice in (settings.indices or {}).items()
        if choice and choice.estimate_cv and not choice.weight
    ]
    return [[i for i, index in enumerate(model.indices) if index.name in s] for s in surveys]


def _indices(
    what: str,
    rows: pd.DataFrame,
    choice: SurveyIndex,
    years: range,
    ages: range,
    maturity: Array,
    warn: Warn,
) -> Iterator[Index]:
    counts, counted, separate = None, choice.ages, False
    if rows["age"].notna().all():
        oldest = min(int(rows["age"].max()), ages[-1])
        counted = counted or (max(int(rows["age"].min()), ages[0]), oldest)
        if not ages[0] <= counted[0] <= counted[1] <= oldest:
            raise InputError(
                f"{what} has no values at ages {counted[0]}–{counted[1]} in the model."
            )
        counts = pooled_counts(rows, "value", years, ages)
        counts[:, [not counted[0] <= age <= counted[1] for age in ages]] = np.nan
        separate = choice.ages_as == "separate" or len(set(counted)) == 1
        if not separate:
            counts = _whole_years(what, counts, counted, choice, years, ages, warn)
        total = np.nansum(counts, axis=1)
    elif rows["age"].notna().any():
        raise InputError(f"{what} has rows with and without an age. Give it one kind.")
    else:
        total = _yearly(rows, "value", years)
    unit = index_unit(what, rows)
    for key in _idle_keys(choice, aged=counts is not None, separate=separate):
        kind = "has no ages" if counts is None else "is fitted one age at a time"
        warn(f"{what} {kind}, so its `{key}` has no effect. Remove that setting.")
    index = Index(
        name=rows["index"].iloc[0],
        observed=total,
        cv=_cv(what, rows, choice, years, total),
        emphasis=choice.weight or 1.0,
        ages=counted,
        month=_month(what, rows, choice),
        unit=unit,  # type: ignore[arg-type]
        composition_unit=unit,  # type: ignore[arg-type]
    )
    if counts is not None and counted and separate:
        for age in range(counted[0], counted[1] + 1):
            if np.nansum(values := counts[:, ages.index(age)]) > 0:
                own = rows[rows["age"].clip(upper=ages[-1]) == age]
                cv = _own_cv(index, own, choice, years)
                name = f"{index.name}_age{age}"
                yield replace(index, name=name, observed=values, cv=cv, ages=(age, age))
        return
    shape = choice.selectivity or Selection(shape="flat" if counts is None else "by_age")
    curve = selectivity_curve(shape, ages, composition=counts, maturity=maturity, counted=counted)
    size = 0.0 if counts is None else choice.sample_size
    yield replace(index, selectivity=curve, composition=counts, sample_size=size)


def _whole_years(
    what: str,
    counts: Array,
    counted: tuple[int, int],
    choice: SurveyIndex,
    years: range,
    ages: range,
    warn: Warn,
) -> Array:
    """Leave out each year that lacks an age, since its total and shares are then unknown."""
    used = np.array([counted[0] <= age <= counted[1] for age in ages])
    surveyed = np.asarray(~np.isnan(counts).all(axis=1))
    gaps = np.isnan(counts) & used & surveyed[:, None]
    never = gaps[surveyed].all(axis=0)
    curve = choice.selectivity or Selection(shape="by_age")
    if curve.shape == "by_age":
        # Such an age has its selectivity fixed at zero, so it leaves the prediction too.
        gaps &= ~(never & (np.asarray(ages) < (curve.flat_from or ages[-1] + 1)))
    lost = gaps.sum(axis=1) > 0
    if not lost.any():
        return counts
    lacking = (
        f"{what} has no value at age {spans(np.asarray(ages)[gaps.any(axis=0)])} in "
        f"{spans(np.asarray(years)[lost])}"
    )
    remedy = "Write 0 if none were caught, or keep the other ages with `ages_as: separate`."
    if lost[surveyed].all():
        raise InputError(f"{lacking}, so no year has a total. {remedy}")
    warn(f"{lacking}, so those years of it are left out. {remedy}")
    return np.where(lost[:, None], np.nan, counts)


def _idle_keys(choice: SurveyIndex, *, aged: bool, separate: bool) -> list[str]:
    keys = (
        ("selectivity", "sample_size") if separate else () if aged else ("ages_as", "sample_size")
    )
    return [key for key in keys if getattr(choice, key) != getattr(SurveyIndex(), key)]


def _own_cv(index: Index, rows: pd.DataFrame, choice: SurveyIndex, years: range) -> Values:
    """One age's CVs, where the table has them and the settings do not replace them."""
    if choice.weight or choice.cv or np.ndim(index.cv) == 0:
        return index.cv
    own = _yearly(rows, "cv", years)
    return np.where((own > 0) & ~np.isclose(own, index.cv), own, index.cv)


def index_unit(what: str, rows: pd.DataFrame) -> str:
    """Return what one index's rows count; blank is numbers."""
    units = set(rows["unit"].dropna()) if "unit" in rows else set()
    if len(units) > 1:
        raise InputError(
            f"{what} has rows in numbers and rows in biomass. Correct the unit, or give each "
            "series its own name."
        )
    return str(units.pop()) if units else "numbers"


def _yearly(rows: pd.DataFrame, column: str, years: range) -> Array:
    if column not in rows:
        return np.full(len(years), np.nan)
    return rows.groupby("year")[column].mean().reindex(years).to_numpy(float, na_value=np.nan)


def _cv(
    what: str, rows: pd.DataFrame, choice: SurveyIndex, years: range, total: Array
) -> Array | float | None:
    if choice.weight:
        return None
    if choice.cv:
        return choice.cv
    cv = _yearly(rows, "cv", years)
    lacking = (total > 0) & ~(cv > 0)
    if not lacking.any():
        return cv
    if choice.estimate_cv:
        return _STARTING_CV
    raise InputError(
        f"{what} has no cv for {spans(np.asarray(years)[lacking])}. Fill that column of the "
        "indices table, or give the index a `cv` or `estimate_cv: true` in `model.indices`."
    )


def _month(what: str, rows: pd.DataFrame, choice: SurveyIndex) -> float:
    if choice.month:
        return choice.month
    if "month" not in rows or rows["month"].isna().all():
        raise InputError(
            f"{what} has no month. Fill that column of the indices table, or give the index a "
            "`month` in `model.indices`."
        )
    return float(rows["month"].mean())
