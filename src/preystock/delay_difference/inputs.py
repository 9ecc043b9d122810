"""Build a delay-difference model from one stock's rows of the tidy tables."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from preystock.config.delay_difference import DelayDifference
from preystock.delay_difference.model import MIN_INDEX_YEARS, Group, Growth, Index, Model, Spawning
from preystock.dynamics import Array, survivorship
from preystock.errors import InputError
from preystock.tables.removals import dead_catch


def build_model(
    settings: DelayDifference,
    years: tuple[int, int],
    *,
    catch: pd.DataFrame,
    biology: pd.DataFrame,
    indices: pd.DataFrame,
    consumption_at_age: pd.DataFrame | None = None,
    spawning_time: float = 0.0,
) -> Model:
    """Return the predation model if `consumption_at_age` is given, or else the conventional one."""
    span = pd.RangeIndex(years[0], years[1] + 1)
    consumption, mortality = None, settings.natural_mortality
    if consumption_at_age is not None:
        recruited = consumption_at_age[consumption_at_age["age"] >= settings.recruit_age]
        consumption = _annual(recruited, "consumption_t", span)
        mortality = settings.residual_mortality
    at_age = _mean_biology(biology[biology["year"].isin(span)], settings.recruit_age)
    series = _indices(indices[indices["year"].isin(span)], settings, span)
    return Model(
        first_year=years[0],
        catch=_annual(dead_catch(catch), "catch_t", span),
        # An index that was asked for by name is never dropped in silence.
        indices=tuple(i for i in series if settings.indices or i.observed.sum() >= MIN_INDEX_YEARS),
        growth=Growth.from_weights(at_age["stock_weight_kg"].iloc[:-1]),
        natural_mortality=mortality,
        consumption=consumption,
        spawning=_spawning(at_age, settings.natural_mortality, spawning_time),
        recruitment_sd=settings.recruitment_sd,
        integration=settings.integration,
    )


def _annual(rows: pd.DataFrame, column: str, span: pd.Index) -> Array:
    return (
        rows.groupby("year")[column]
        .sum(skipna=False)
        .reindex(span)
        .to_numpy(float, na_value=np.nan)
    )


def _mean_biology(biology: pd.DataFrame, recruit_age: int) -> pd.DataFrame:
    means = biology.groupby("age")[["stock_weight_kg", "maturity"]].mean().loc[recruit_age:]
    needed = range(recruit_age, int(max([recruit_age, *means.index])) + 1)
    if missing := [age for age in needed if age not in means.index]:
        raise InputError(
            f"The biology table has no row at age {missing[0]} in the model's years. Add it or "
            "change `recruit_age`."
        )
    return means


def _spawning(at_age: pd.DataFrame, mortality: float, timing: float) -> Spawning:
    """Average the adults' maturity over the biomass of an unfished stock."""
    biomass = survivorship(np.full(len(at_age), mortality)) * at_age["stock_weight_kg"].to_numpy()
    maturity = at_age["maturity"].to_numpy(float)
    return Spawning(maturity[0], float(np.average(maturity[1:], weights=biomass[1:])), timing)


def _indices(table: pd.DataFrame, settings: DelayDifference, span: pd.Index) -> Iterator[Index]:
    available = list(table["index"].unique())
    for name in (*(settings.indices or ()), *settings.adult_indices):
        if name not in available:
            raise InputError(
                f"The indices table has no index {name} for this stock in {span[0]}-{span[-1]}. "
                f"Choose from: {', '.join(available) or 'none'}."
            )
    for name in dict.fromkeys(settings.indices or available):
        rows = table[table["index"] == name]
        if rows["age"].isna().all():
            group: Group = "adults" if name in settings.adult_indices else "all"
            yield _index(name, group, rows, settings, span)
            continue
        recruits = rows[rows["age"] == settings.recruit_age]
        adults = _with_every_age(rows[rows["age"] > settings.recruit_age])
        if (recruits["value"] > 0).any():
            yield _index(f"{name} recruits", "recruits", recruits, settings, span)
        if (adults["value"] > 0).any():
            yield _index(f"{name} adults", "adults", adults, settings, span)


def _with_every_age(rows: pd.DataFrame) -> pd.DataFrame:
    """Leave out a year that lacks an age below its oldest, whose total would be too low."""
    ages = rows.groupby("year")["age"]
    expected = np.searchsorted(np.unique(rows["age"]), ages.transform("max"), side="right")
    return rows[ages.transform("size") == expected]


def _index(
    name: str, group: Group, rows: pd.DataFrame, settings: DelayDifference, span: pd.Index
) -> Index:
    cv = rows.groupby("year")["cv"].mean().reindex(span)
    return Index(
        name=name,
        values=_annual(rows, "value", span),
        cv=cv.where(cv > 0, settings.default_index_cv).to_numpy(float),
        group=group,
        unit="biomass" if (rows["unit"] == "biomass").any() else "numbers",
        timing=float(np.nan_to_num((rows["month"].mean() - 1) / 12)),
    )
