"""The truth: predators, their prey, and what each eats of the other."""

from dataclasses import dataclass

import numpy as np

from preystock.config.simulation import SimulatedPredator, Simulation
from preystock.datasets.simulated.populations import (
    Integers,
    Population,
    joined,
    trend,
    trending_population,
)
from preystock.datasets.simulated.stocks import Stock, live
from preystock.dynamics import Array
from preystock.errors import InputError

# Stocks start unfished and uneaten; this many unreported years lose that start.
_BURN_IN = 25
_TEMPERATURE_SD = 0.6


@dataclass(frozen=True, eq=False)
class Community:
    """Arrays by year start with the burn-in, which `reported` leaves out.

    `diet` is a predator's share of food by year, season, own class and column of `menu`, which
    joins the prey stocks' ages and the other prey's classes; `columns` finds each of them in it.
    """

    settings: Simulation
    years: Integers
    temperature_c: Array
    stocks: dict[str, Stock]
    species: dict[str, Population]
    menu: Population
    columns: dict[str, slice]
    food_t: dict[str, Array]
    diet: dict[str, Array]
    other_biomass_t: dict[str, Array]

    @property
    def reported(self) -> slice:
        """The positions of the configured years."""
        return slice(_BURN_IN, None)

    def prey_of(self, column: str) -> str:
        """The prey species of a key of `columns`."""
        return self.stocks[column].settings.species if column in self.stocks else column

    def eaten_t(self, predator: str, stock: str) -> Array:
        """Tonnes of a stock eaten, by year, season and age."""
        diet = self.diet[predator][..., self.columns[stock]]
        return np.einsum("ysc,ysca->ysa", self.food_t[predator], diet)


def build_community(settings: Simulation, rng: np.random.Generator) -> Community:
    """Run the predators, which nothing eats, and then the prey stocks under them."""
    years = np.arange(settings.years[0] - _BURN_IN, settings.years[1] + 1)
    days = np.array([*settings.season_days.values()])
    usual = [settings.survey.temperature_c[season] for season in settings.season_days]
    temperature = rng.normal(usual, _TEMPERATURE_SD, (len(years), len(days)))
    kinds = settings.prey | settings.predators
    stocks = {
        name: Stock(s, kinds[s.species], years, rng, days / days.sum())
        for name, s in settings.stocks.items()
    }
    prey_stocks = {name: s for name, s in stocks.items() if s.settings.species in settings.prey}
    live([stock for name, stock in stocks.items() if name not in prey_stocks])
    trending = {
        n: trending_population(k, years, rng, len(days)) for n, k in kinds.items() if k.biomass_t
    }

    def population(name: str) -> Population:
        own = [stock.population() for stock in stocks.values() if stock.settings.species == name]
        return joined(own) if own else trending[name]

    predators = {name: population(name) for name in settings.predators}
    other_biomass = {n: trend(o.biomass_t, years, rng) for n, o in settings.other_predators.items()}
    food = _food(settings, predators, other_biomass, temperature)
    forage = {name: trending[name] for name in settings.prey if name in trending}

    def dishes() -> dict[str, Population]:
        return {name: stock.population() for name, stock in prey_stocks.items()} | forage

    widths = {name: dish.length_cm.shape[1] for name, dish in dishes().items()}
    prey = np.repeat(
        [s.settings.species for s in prey_stocks.values()] + [*forage], [*widths.values()]
    )
    unfed = joined([*dishes().values()])
    suitability = {
        name: _suitability(name, settings.predators[name], eater, unfed, prey.tolist())
        for name, eater in predators.items()
    }
    suitability |= {n: suitability[o.feeds_like] for n, o in settings.other_predators.items()}
    _feed([*prey_stocks.values()], unfed, [*food.values()], [*suitability.values()])

    menu = joined([*dishes().values()])
    ends = np.cumsum([*widths.values()]).tolist()
    return Community(
        settings,
        years,
        temperature,
        stocks,
        {name: population(name) for name in kinds},
        menu,
        {name: slice(end - widths[name], end) for name, end in zip(widths, ends, strict=True)},
        food,
        {name: _shares(liking * menu.tonnes[:, :, None]) for name, liking in suitability.items()},
        other_biomass,
    )


def _food(
    settings: Simulation,
    predators: dict[str, Population],
    other_biomass: dict[str, Array],
    temperature: Array,
) -> dict[str, Array]:
    """Tonnes of all food by predator, year, season and class."""
    evacuation, days = settings.evacuation, np.array([*settings.season_days.values()])
    stomachfuls = 24 * evacuation.alpha * np.exp(evacuation.beta * temperature) * days
    food = {
        name: stomachfuls[..., None] * settings.predators[name].fullness * predator.tonnes
        for name, predator in predators.items()
    }
    for name, other in settings.other_predators.items():
        like = food[other.feeds_like]
        yearly = other_biomass[name] * other.daily_ration * other.residence_days
        food[name] = like * (yearly / like.sum(axis=(1, 2)))[:, None, None]
    return food


def _suitability(
    name: str, settings: SimulatedPredator, predator: Population, menu: Population, prey: list[str]
) -> Array:
    """Liking for the species times a beta curve of the length ratio, by season, class and prey."""
    a, b = settings.size_preference
    ratio = menu.length_cm[:, None, :] / predator.length_cm[:, :, None]
    size = np.where(ratio < 1, ratio ** (a - 1) * np.abs(1 - ratio) ** (b - 1), 0)
    suitability = size * [settings.preference.get(species, 0) for species in prey]
    if not suitability.any(axis=-1).all():
        raise InputError(
            f"simulation.predators.{name}: its smallest fish have nothing to eat. "
            "Give it a preference for a shorter prey."
        )
    return suitability


def _feed(
    stocks: list[Stock], menu: Population, food: list[Array], suitability: list[Array]
) -> None:
    """Run the prey stocks, which fill the first columns of the menu."""
    ages = sum(len(stock.ages) for stock in stocks)
    demand, liking = np.concatenate(food, axis=-1), np.concatenate(suitability, axis=1)
    other_food = np.einsum("sck,ysk->ysc", liking[..., ages:], menu.tonnes[..., ages:])
    liking, weight = liking[..., :ages], menu.weight_kg[:, :ages]

    def predation(year: int, thousands: Array) -> Array:
        suitable = other_food[year] + np.einsum("sck,sk->sc", liking, thousands * weight)
        return np.einsum("sc,sck->sk", demand[year] / suitable, liking)

    live(stocks, predation)


def _shares(amounts: Array) -> Array:
    return amounts / amounts.sum(axis=-1, keepdims=True)
