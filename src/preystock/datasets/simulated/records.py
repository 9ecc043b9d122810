"""What fisheries, indices and outside studies record of each stock, with their errors."""

import numpy as np
import pandas as pd

from preystock.config.simulation import SimulatedIndex
from preystock.datasets.simulated.community import Community
from preystock.datasets.simulated.fleets import Removal
from preystock.datasets.simulated.populations import Integers, lognormal_error
from preystock.datasets.simulated.stocks import Stock
from preystock.dynamics import Array, baranov_catch

_MID_YEAR = 0.5
_INDEX_CATCHABILITY = 1e-5
_ASSESSMENT_CV = 0.1


def by_year(years: Integers, **columns: Array | float) -> pd.DataFrame:
    """A row for each year."""
    return pd.DataFrame({"year": years, **columns})


def by_age(years: Integers, ages: Integers, **columns: Array | float) -> pd.DataFrame:
    """A row for each year and age; values are by year and age, or broadcast to that."""
    cells = {"year": years[:, None], "age": ages, **columns}
    shape = (len(years), len(ages))
    return pd.DataFrame({name: np.broadcast_to(v, shape).ravel() for name, v in cells.items()})


def catch_thousands(stock: Stock) -> Array:
    """The true catch by year and age."""
    return baranov_catch(stock.numbers, stock.f, stock.z)


def catch_t(stock: Stock) -> Array:
    """The true catch by year."""
    return catch_thousands(stock) @ stock.weight_kg(_MID_YEAR)


def biomass_t(stock: Stock) -> Array:
    """True biomass on 1 January, of the ages in the tables."""
    return (stock.numbers * stock.weight_kg(0))[:, stock.settings.ages[0] :].sum(axis=1)


def stock_tables(
    community: Community, name: str, rng: np.random.Generator
) -> dict[str, pd.DataFrame]:
    """One stock's rows of the stock tables."""
    stock, years = community.stocks[name], community.years
    settings = stock.settings
    totals, aged = zip(
        *(_recorded(stock, part, years, rng) for part in stock.removals), strict=True
    )
    biology = by_age(
        years,
        stock.ages,
        catch_weight_kg=stock.weight_kg(_MID_YEAR),
        stock_weight_kg=stock.weight_kg(0),
        spawning_weight_kg=stock.weight_kg(settings.spawning_time),
        maturity=stock.maturity,
        length_cm=stock.length_cm(0),
        # An assessment would not know a prey's M, which holds predation.
        natural_mortality=np.nan if name in community.columns else settings.residual_mortality,
    )
    error = lognormal_error(rng, _ASSESSMENT_CV, len(years))
    indices = [_index(stock, years, i, rng).assign(index=n) for n, i in settings.indices.items()]
    tables = {
        "catch": pd.concat(totals, ignore_index=True),
        "catch_at_age": pd.concat(aged, ignore_index=True),
        "biology": biology,
        "indices": pd.concat(indices) if indices else by_year(years[:0]),
        "assessed_biomass": by_year(
            years, biomass_t=biomass_t(stock) * error, ssb_t=stock.ssb_t * error
        ),
    }
    first = max(community.settings.years[0], settings.first_year)
    for table, rows in tables.items():
        at_age = table in ("catch_at_age", "biology")
        kept = rows["year"] >= max(first, settings.first_aged_year * at_age)
        if "age" in rows:
            kept &= ~(rows["age"] < settings.ages[0])
        tables[table] = rows[kept].assign(stock=name)
    return tables


def _recorded(
    stock: Stock, part: Removal, years: Integers, rng: np.random.Generator
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """One series' rows of `catch` and `catch_at_age`."""
    settings, weight = stock.settings, stock.weight_kg(_MID_YEAR)
    caught = baranov_catch(stock.numbers, part.caught, stock.z)
    tonnes = caught @ weight * lognormal_error(rng, settings.catch_cv, len(years))
    aged = caught * lognormal_error(rng, settings.catch_at_age_cv, caught.shape)
    aged *= (tonnes / (aged @ weight))[:, None]
    survives = {"discard_mortality": part.die} if part.die < 1 else {}
    return (
        by_year(years, catch_t=tonnes, **survives).assign(**part.labels),
        by_age(years, stock.ages, catch_thousands=aged).assign(**part.labels),
    )


def _index(
    stock: Stock, years: Integers, index: SimulatedIndex, rng: np.random.Generator
) -> pd.DataFrame:
    time = (index.month - 1) / 12
    run = (years >= index.years[0]) & (years <= index.years[1])
    seen = (_INDEX_CATCHABILITY * stock.numbers * np.exp(-stock.z * time))[run]
    if index.counts == "at_age":
        rows = by_age(years[run], stock.ages, value=seen)
    elif index.counts == "numbers":
        rows = by_year(years[run], value=seen[:, stock.settings.ages[0] :].sum(axis=1))
    else:
        rows = by_year(years[run], value=seen @ (stock.maturity * stock.weight_kg(time)))
    return rows.assign(
        value=rows["value"] * lognormal_error(rng, index.cv, len(rows)),
        cv=index.cv,
        month=index.month,
        unit="biomass" if index.counts == "spawners" else "numbers",
    )


def other_predators_table(community: Community, rng: np.random.Generator) -> pd.DataFrame:
    """The table `other_predators`: biomass with error, and the true ration and diet share."""
    parts = []
    for name, other in community.settings.other_predators.items():
        error = lognormal_error(rng, other.cv, len(community.years))
        food = community.food_t[name].sum(axis=(1, 2))
        for stock in (stock for stock in community.stocks if stock in community.columns):
            rows = by_year(
                community.years,
                biomass_t=community.other_biomass_t[name] * error,
                daily_ration=other.daily_ration,
                diet_share=community.eaten_t(name, stock).sum(axis=(1, 2)) / food,
                residence_days=other.residence_days,
                cv=other.cv,
            )
            parts.append(rows[community.reported].assign(stock=stock, predator=name))
    return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame()
