"""One stock's rows of the input tables, as arrays over a model's years and ages."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from preystock.dynamics import Array
from preystock.errors import InputError
from preystock.spans import spans
from preystock.tables.removals import dead_at_age, dead_catch


@dataclass(frozen=True, eq=False)
class StockData:
    """The `catch`, `catch_at_age`, `biology` and `indices` rows of the stock `name`."""

    name: str
    catch: pd.DataFrame
    catch_at_age: pd.DataFrame
    biology: pd.DataFrame
    indices: pd.DataFrame

    @classmethod
    def select(cls, name: str, **tables: pd.DataFrame) -> Self:
        """Take one stock from tables of many, as `read_table` returns them."""
        rows = {kind: table[table["stock"] == name] for kind, table in tables.items()}
        for kind, found in rows.items():
            if found.empty:
                known = ", ".join(sorted(tables[kind]["stock"].unique()))
                raise InputError(f"The {kind} table has no rows of {name}. Its stocks: {known}.")
        return cls(name, **rows)

    def total_catch(self, years: range) -> Array:
        """Return tonnes caught; every year needs a row."""
        catch = dead_catch(self.catch).set_index("year")["catch_t"].reindex(years)
        if catch.isna().any():
            raise InputError(
                f"The catch table has no row of {self.name} for {spans(catch.index[catch.isna()])}."
                " Add the catch (0 if there was none), or change the stock's `years`."
            )
        return catch.to_numpy(float)

    def numbers_caught(self, years: range, ages: range) -> Array:
        """Return thousands caught, with older ages pooled and NaN in the years not aged."""
        self.require_plus_group(self.catch_at_age, "catch_at_age", ages)
        return pooled_counts(
            dead_at_age(self.catch, self.catch_at_age), "catch_thousands", years, ages
        )

    def at_age(self, column: str, years: range, ages: range, fill_years: int) -> Array | None:
        """Return a column of `biology`, or None if it is blank throughout.

        The plus group is the mean of its ages, weighted by the numbers caught where there are any.
        """
        key = (column, years, ages, fill_years)
        if key not in self._biology_at_age:
            self._biology_at_age[key] = self._at_age(*key)
        found = self._biology_at_age[key]
        return None if found is None else found.copy()

    @cached_property
    def _biology_at_age(self) -> dict[tuple[str, range, range, int], Array | None]:
        """Every sensitivity asks for the same few tables."""
        return {}

    def _at_age(self, column: str, years: range, ages: range, fill_years: int) -> Array | None:
        rows = self.biology.dropna(subset=column) if column in self.biology else self.biology[:0]
        if rows.empty:
            return None
        self.require_plus_group(rows, "biology", ages)
        wide = rows.pivot(index="year", columns="age", values=column).astype(float)
        oldest = wide.loc[:, ages[-1] :]
        caught = self.catch_at_age.groupby(["year", "age"])["catch_thousands"].sum().unstack()
        weights = caught.reindex_like(oldest).astype(float).fillna(0.0).where(oldest.notna(), 0.0)
        weights.loc[weights.sum(axis=1) == 0] = oldest.notna().astype(float)
        wide[ages[-1]] = (oldest * weights).sum(axis=1) / weights.sum(axis=1)
        wide = wide.reindex(columns=ages)
        return np.column_stack(
            [self._filled(wide[age].dropna(), column, age, years, fill_years) for age in ages]
        )

    def years_without_biology(self, years: range) -> list[int]:
        """Return the model years that have no row of `biology`."""
        return sorted(set(years) - set(self.biology["year"]))

    def _filled(
        self, known: pd.Series, column: str, age: int, years: range, fill_years: int
    ) -> Array:
        values = known.reindex(years).to_numpy(float, copy=True)
        gaps = np.flatnonzero(np.isnan(values))
        if len(gaps) and (known.empty or not fill_years):
            raise InputError(
                f"The biology table has no {column} of {self.name} at age {age} for "
                f"{spans(np.asarray(years)[gaps])}. Add it, or set `model.biology_fill_years` to "
                "use the mean of the nearest years."
            )
        for gap in gaps:
            nearest = np.argsort(np.abs(known.index.to_numpy() - years[gap]), kind="stable")
            values[gap] = known.iloc[nearest[:fill_years]].mean()
        return values

    def require_plus_group(self, rows: pd.DataFrame, kind: str, ages: range) -> None:
        """Refuse rows of the table `kind` that end below the last of `ages`."""
        if rows["age"].max() < ages[-1]:
            raise InputError(
                f"The {kind} table of {self.name} ends at age {rows['age'].max()}, below the "
                f"model's plus group of {ages[-1]}. Lower the stock's `ages`."
            )


def pooled_counts(rows: pd.DataFrame, column: str, years: range, ages: range) -> Array:
    """Return counts by year and age, with older ages summed into the last and NaN for no row."""
    age = rows["age"].astype(int).clip(upper=ages[-1])
    wide = rows.groupby([rows["year"], age])[column].sum().unstack()
    return wide.reindex(index=years, columns=ages).to_numpy(float, na_value=np.nan, copy=True)
