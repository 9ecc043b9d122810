"""Ready-made consumption: the `other_predators` table, with no survey or stomachs behind it."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from preystock.consumption.fleet import AGED_SERIES, UNAGED_SERIES, PredatorFleet
from preystock.consumption.predator_data import Array, PredatorData
from preystock.errors import InputError
from preystock.spans import spans
from preystock.tables.cells import snake_case

_FACTORS = ["biomass_t", "daily_ration", "diet_share", "residence_days"]


def stock_rows(table: pd.DataFrame, stock: str) -> pd.DataFrame:
    """Return a stock's checked rows of `other_predators`, with their tonnes as `eaten`."""
    rows = table[table["stock"] == snake_case(stock)]
    rows = rows.assign(
        eaten=rows["consumption_t"].fillna(rows[_FACTORS].prod(axis=1, skipna=False)),
        **rows.reindex(columns=["prey_age", "prey_weight_kg"]).astype(float),
    )

    def mixed(column: str) -> pd.Series:
        blank = rows[column].isna()
        return blank & (~blank).groupby([rows["predator"], rows["year"]]).transform("any")

    faults = {
        f"needs consumption_t, or all of {', '.join(_FACTORS)}": rows["eaten"].isna(),
        "has rows for the whole year and for a season. Keep one kind": mixed("season"),
        "has rows with and without a prey_age. Keep one kind": mixed("prey_age"),
        "has a prey_age but no prey_weight_kg, which turns tonnes into fish. Add it": (
            rows["prey_age"].notna() & rows["prey_weight_kg"].isna()
        ),
    }
    for fault, found in faults.items():
        refuse(rows[found], fault)
    return rows


def refuse(rows: pd.DataFrame, fault: str) -> None:
    """Raise an error that names the first of these rows, if there are any."""
    if len(rows):
        row = rows.iloc[0]
        raise InputError(f"other_predators: {row['predator']} in {row['year']} {fault}.")


@dataclass(frozen=True, eq=False)
class ConsumptionSeries:
    """Arrays run predator, year, age from 0 to the plus group; a year without rows is NaN.

    `at_age` is (tonnes, thousands), and zero in a year whose ages were not given.
    """

    years: range
    ages: range
    predators: tuple[str, ...]
    tonnes: Array
    cv: Array
    at_age: Array

    @classmethod
    def of(cls, rows: pd.DataFrame, years: range, ages: range) -> Self:
        """Sum the seasons of `stock_rows`, and leave out the years that the model lacks."""
        rows = rows[rows["year"].isin(years)]
        predators = tuple(sorted(rows["predator"].unique()))
        yearly = rows.groupby(["predator", "year"]).agg(tonnes=("eaten", "sum"), cv=("cv", "mean"))
        yearly = yearly.reindex(pd.MultiIndex.from_product([predators, years]))
        tonnes, cv = yearly.to_numpy(float).T.reshape(2, len(predators), len(years))
        aged = rows.dropna(subset="prey_age")
        cells = (
            pd.Index(predators).get_indexer(pd.Index(aged["predator"])),
            aged["year"].to_numpy(int) - years[0],
            aged["prey_age"].clip(upper=ages[-1]).to_numpy(int),
        )
        at_age = np.zeros((2, *tonnes.shape, ages[-1] + 1))
        np.add.at(at_age[0], cells, aged["eaten"].to_numpy(float))
        np.add.at(at_age[1], cells, (aged["eaten"] / aged["prey_weight_kg"]).to_numpy(float))
        return cls(years, ages, predators, tonnes, cv, at_age)

    @classmethod
    def alone(cls, table: pd.DataFrame, stock: str, years: range, ages: range) -> Self:
        """Read a series that is all that is known of a stock's predators, and so needs its CVs."""
        rows = stock_rows(table, stock)
        series = cls.of(rows, years, ages)
        if not np.nansum(series.predator_data().consumption_t):
            raise InputError(
                f"other_predators: it has no consumption of {stock} at ages {ages[0]} and over in "
                f"{years[0]}–{years[-1]}. Add it, or remove `stocks.{stock}.consumption_series`."
            )
        used = rows[rows["year"].isin(years) & (rows["eaten"] > 0)]
        refuse(used[~(used["cv"] > 0)], "needs a cv above zero, which weights it in the fit")
        return series

    @property
    def per_tonne(self) -> Array:
        """(Tonnes, thousands) at age in a tonne that each predator eats; NaN without its ages."""
        pooled = self.at_age.sum(axis=2)
        total = pooled[0].sum(axis=1, keepdims=True)
        return np.moveaxis(pooled / np.where(total > 0, total, np.nan), 0, 1)

    def fleet(self, biomass_t: Array, weight_kg: Array) -> PredatorFleet:
        """Sum the predators; one that lacks a year that others have is interpolated.

        Prey without ages take those of the predator's other years, then those of other predators,
        and failing both are in proportion to `biomass_t`, by year and model age, at `weight_kg`.
        """
        given, year = np.isfinite(self.tonnes), np.array(self.years)
        tonnes, cv = (
            np.array([np.interp(year, year[ok], v[ok]) for v, ok in zip(part, given, strict=True)])
            for part in (self.tonnes, np.nan_to_num(self.cv))
        )
        aged = self.at_age[0].sum(axis=2) > 0
        at_age = self.at_age.sum(axis=1)
        for place, own in enumerate(self.per_tonne):
            usual = own[:, None] if aged[place].any() else self._usual(biomass_t, weight_kg)
            at_age += usual * (tonnes[place] * ~aged[place])[:, None]
        known = at_age[0, :, self.ages[0] :].sum(axis=1) * given.any(axis=0) > 0
        at_age[:, ~known] = np.nan
        source = np.where(known, np.where(aged.any(axis=0), AGED_SERIES, UNAGED_SERIES), "missing")
        total = np.where(known, tonnes.sum(axis=0), np.nan)
        return PredatorFleet(
            years=year,
            first_age=self.ages[0],
            tonnes_at_age=at_age[0],
            thousands_at_age=at_age[1],
            cv=np.linalg.norm(cv * tonnes, axis=0) / total,
            source=tuple(source.tolist()),
            predator_biomass_t=np.full(len(year), np.nan),
            note=tuple(map(self._note, given.T, known)),
        )

    def predator_data(self, young_share: float = 0.0, samples: float = 1.0) -> PredatorData:
        """Keep each predator apart; a year's ages count as `samples` independent samples.

        `young_share` of the weight is taken to be below the model's ages, where none are given.
        """
        first, unknown = self.ages[0], np.full(self.tonnes.shape, np.nan)
        usual = np.nan_to_num(self.per_tonne[:, 0, :first].sum(axis=1), nan=young_share)
        aged = self.at_age[0].sum(axis=2) > 0
        young = np.where(
            aged, self.at_age[0, ..., :first].sum(axis=2), usual[:, None] * self.tonnes
        )
        eaten = self.tonnes - young
        # Zero adds nothing to a group, but has no logarithm to be observed by.
        sampled = eaten > 1e-9 * self.tonnes
        tonnes, thousands = self.at_age[..., first:]
        counted = thousands.sum(axis=2, keepdims=True)
        pooled = thousands.sum(axis=(0, 1))
        return PredatorData(
            years=self.years,
            ages=self.ages,
            predators=self.predators,
            consumption_t=np.maximum(eaten, 0.0),
            young_t=young,
            log_covariance=np.diag((np.log1p(np.nan_to_num(self.cv) ** 2) * sampled).ravel()),
            sampled=sampled,
            sample_ratio=unknown,
            sample_information=unknown,
            abundance=unknown,
            abundance_sd=unknown,
            prey_at_age=samples * thousands / np.where(counted > 0, counted, 1.0),
            prey_samples=samples * (counted[..., 0] > 0),
            prey_weight_kg=tonnes.sum(axis=(0, 1)) / np.where(pooled > 0, pooled, np.nan),
        )

    def gaps(self) -> list[str]:
        """Say which predators the summed fleet interpolates, and in which years."""
        lacking = np.isnan(self.tonnes) & np.isfinite(self.tonnes).any(axis=0)
        return [
            f"{name} has no consumption for {spans(np.array(self.years)[years])}; the predator "
            "fleet takes it from the nearest years."
            for name, years in zip(self.predators, lacking, strict=True)
            if years.any()
        ]

    def _usual(self, biomass_t: Array, weight_kg: Array) -> Array:
        pooled = self.at_age.sum(axis=(1, 2))
        if pooled.any():
            return pooled[:, None] / pooled[0].sum()
        shares = biomass_t / biomass_t.sum(axis=1, keepdims=True)
        return np.pad([shares, shares / weight_kg], ((0, 0), (0, 0), (self.ages[0], 0)))

    def _note(self, given: Array, known: bool) -> str:
        if not known:
            return "none of the model's ages in the series" if given.any() else "not in the series"
        lacking = [name for name, has in zip(self.predators, given, strict=True) if not has]
        return f"interpolated for {', '.join(lacking)}" if lacking else ""
