"""Each aged stock's catch, biology and indices, cut to the model's years and ages."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from preystock.config.msvpa import AgedStockSettings
from preystock.dynamics import Array
from preystock.errors import InputError
from preystock.msvpa.community import AgedStock, Index
from preystock.spans import spans
from preystock.tables.removals import dead_at_age, dead_catch
from preystock.vpa.stock import AtAge, pool_oldest

Tables = Mapping[str, pd.DataFrame]


def aged_stock(tables: Tables, name: str, settings: AgedStockSettings, years: range) -> AgedStock:
    """The stock without its feeding. An age 0 that the tables lack has no catch and no size."""
    first, plus = settings.ages
    totals, at_age = (tables[t][tables[t]["stock"] == name] for t in ("catch", "catch_at_age"))
    tables = {**tables, "catch": dead_catch(totals), "catch_at_age": dead_at_age(totals, at_age)}
    caught = _own_rows(tables, "catch_at_age", name, years)
    youngest, oldest = caught["age"].min(), caught["age"].max()
    added = int(first == 0 and youngest == 1)
    if first + added < youngest or not first + added < plus <= oldest:
        raise InputError(
            f"msvpa.stocks.{name}.ages is {first} to {plus}, but catch_at_age has ages {youngest} "
            f"to {oldest}. Choose ages within them; age 0 alone may be added."
        )
    held = range(first + added, oldest + 1)
    catch = np.nan_to_num(_spread(caught, "catch_thousands", years, held))
    column = plus - held.start
    biology = _own_rows(tables, "biology", name, years)

    def pooled(key: str, values: Array | None = None) -> Array:
        values = _spread(biology, key, years, held) if values is None else values
        table = pool_oldest(values, column, catch[:, column:])
        _refuse_gaps(table, name, key, years, held)
        return np.pad(table, ((0, 0), (added, 0)))

    def mortality(given: float | None) -> Array | float:
        if given is not None:
            return given
        rates = pooled("natural_mortality")
        rates[:, :added] = rates[:, [added]]
        return rates

    length = pooled("length_cm", _lengths(biology, years, held, settings.constant_length))
    weight = pooled("stock_weight_kg")
    at_spawning = biology["spawning_weight_kg"].fillna(biology["stock_weight_kg"])
    biology = biology.assign(maturity=biology["maturity"] * at_spawning)
    catch_by_age = np.column_stack([catch[:, :column], catch[:, column:].sum(axis=1)])
    return AgedStock(
        name=name,
        ages=tuple(range(first, plus + 1)),
        length=length,
        weight=np.where(length > 0, weight, 0.0),
        catch=np.pad(catch_by_age, ((0, 0), (added, 0))),
        indices=tuple(_index(tables, name, index, years) for index in settings.indices),
        xsa=settings.xsa,
        m1=mortality(settings.m1),
        single_species_m=mortality(settings.single_species_m),
        landings=_own_rows(tables, "catch", name, years).sort_values("year")["catch_t"].to_numpy(),
        spawner_weight=pooled("maturity"),
        spawning_time=settings.spawning_time,
        fished_ages=settings.fished_ages,
    )


def _own_rows(tables: Tables, table: str, stock: str, years: range) -> pd.DataFrame:
    rows = tables[table]
    rows = rows[(rows["stock"] == stock) & rows["year"].isin(years)]
    if lacking := set(years) - set(rows["year"]):
        raise InputError(
            f"{table}: {stock} has no rows for {spans(lacking)}, and a VPA cannot bridge a "
            "gap. Supply them, or choose msvpa.years that leave them out."
        )
    return rows


def _spread(rows: pd.DataFrame, column: str, years: range, ages: range) -> Array:
    return AtAge.from_cells(rows["year"], rows["age"], rows[column]).aligned(years, ages)


def _refuse_gaps(table: Array, stock: str, key: str, years: range, ages: range) -> None:
    if (gaps := np.isnan(table)).any():
        rows, columns = np.nonzero(gaps)
        raise InputError(
            f"biology: {stock} has no {key} at ages {spans(columns + ages.start)} in "
            f"{spans(rows + years.start)}. Supply it, or change the stock's settings."
        )


def _lengths(biology: pd.DataFrame, years: range, ages: range, constant: bool) -> Array:
    """Surveys miss some ages in some years, which then take the age's mean."""
    measured = _spread(biology, "length_cm", years, ages)
    usual = pd.DataFrame(measured).mean().to_numpy(copy=True)
    if ages.start == 0:
        usual[0] = np.nan_to_num(usual[0])
    return np.where(constant | np.isnan(measured), usual, measured)


def _index(tables: Tables, stock: str, name: str, years: range) -> Index:
    rows = tables["indices"]
    rows = rows[(rows["stock"] == stock) & rows["year"].isin(years) & rows["age"].notna()]
    own = rows[rows["index"] == name]
    if own.empty:
        raise InputError(
            f"msvpa.stocks.{stock}.indices names {name}, which has no rows at age in the model's "
            f"years. Those that do are: {', '.join(rows['index'].unique()) or 'none'}."
        )
    ages = range(int(own["age"].min()), int(own["age"].max()) + 1)
    values = _spread(own, "value", years, ages)
    if (own["unit"] == "biomass").any():
        weight = _spread(_own_rows(tables, "biology", stock, years), "stock_weight_kg", years, ages)
        values /= np.where(weight > 0, weight, np.nan)
    timing = (own["month"].dropna() - 1) / 12
    start, end = (float(timing.mean()),) * 2 if len(timing) else (0.0, 1.0)
    return Index(name=name, ages=tuple(ages), start=start, end=end, values=values)
