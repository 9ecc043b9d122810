"""The truth as tables, to hold estimates against."""

from collections.abc import Callable, Iterable

import numpy as np
import pandas as pd

from preystock.datasets.simulated.community import Community
from preystock.datasets.simulated.records import biomass_t, by_age, by_year, catch_t
from preystock.datasets.simulated.trawl import density_shares
from preystock.dynamics import Array, baranov_catch


def _trajectory(community: Community) -> Iterable[pd.DataFrame]:
    """Recruits are at the tables' first age; F and M2 are the highest over the tables' ages."""
    for name, stock in community.stocks.items():
        first = stock.settings.ages[0]
        eaten = _eaten_t(community, name)
        yield by_year(
            community.years,
            ssb_t=stock.ssb_t,
            biomass_t=biomass_t(stock),
            recruits=stock.numbers[:, first],
            f=stock.f.max(axis=1),
            m2=stock.m2[:, first:].max(axis=1),
            catch_t=catch_t(stock),
            consumption_t=eaten[:, first:].sum(axis=1),
            all_ages_consumption_t=eaten.sum(axis=1),
        ).assign(stock=name)


def _at_age(community: Community) -> Iterable[pd.DataFrame]:
    for name, stock in community.stocks.items():
        yield by_age(
            community.years,
            stock.ages,
            numbers_thousands=stock.numbers,
            f=stock.f,
            m1=stock.settings.residual_mortality,
            m2=stock.m2,
            stock_weight_kg=stock.weight_kg(0),
            consumption_thousands=baranov_catch(stock.numbers, stock.m2, stock.z),
            consumption_t=_eaten_t(community, name),
        ).assign(stock=name)


def _consumption(community: Community) -> Iterable[pd.DataFrame]:
    for stock in (stock for stock in community.stocks if stock in community.columns):
        for predator in community.diet:
            eaten = community.eaten_t(predator, stock).sum(axis=-1)
            yield _by_season(community, consumption_t=eaten).assign(stock=stock, predator=predator)


def _predators(community: Community) -> Iterable[pd.DataFrame]:
    for name in community.settings.predators:
        population = community.species[name]
        yield _by_season(
            community,
            abundance_millions=population.thousands.sum(axis=-1) / 1000,
            biomass_t=population.tonnes.sum(axis=-1),
            food_t=community.food_t[name].sum(axis=-1),
            bottom_temp_c=community.temperature_c,
        ).assign(predator=name)


def _prey(community: Community) -> Iterable[pd.DataFrame]:
    survey = community.settings.survey
    regions = np.array([stratum.region for stratum in survey.strata.values()])
    areas = [stratum.area_km2 for stratum in survey.strata.values()]
    for name, prey in community.settings.prey.items():
        shares, tonnes = density_shares(survey, prey) * areas, community.species[name].tonnes
        for region in dict.fromkeys(regions.tolist()):
            there = tonnes.sum(axis=-1) * shares[regions == region].sum()
            yield _by_season(community, biomass_t=there).assign(
                species=name, region=region, catchability=prey.catchability
            )


def _eaten_t(community: Community, stock: str) -> Array:
    if stock not in community.columns:
        return np.zeros_like(community.stocks[stock].f)
    return np.sum([community.eaten_t(name, stock) for name in community.diet], axis=(0, 2))


def _by_season(community: Community, **columns: Array) -> pd.DataFrame:
    years, seasons = community.years, [*community.settings.season_days]
    cells = {name: values.ravel() for name, values in columns.items()}
    return pd.DataFrame(
        {"year": years.repeat(len(seasons)), "season": np.tile(seasons, len(years)), **cells}
    )


TRUTH: dict[str, Callable[[Community], Iterable[pd.DataFrame]]] = {
    "trajectory": _trajectory,
    "at_age": _at_age,
    "consumption": _consumption,
    "predators": _predators,
    "prey": _prey,
}


def truth_table(community: Community, name: str) -> pd.DataFrame:
    """One table of `TRUTH`, for the reported years, with its names first."""
    rows = pd.concat(TRUTH[name](community))
    names = [column for column in ("stock", "predator", "species", "region") if column in rows]
    rows = rows[[*names, *rows.columns.drop(names)]]
    return rows[rows["year"] >= community.settings.years[0]].reset_index(drop=True)
