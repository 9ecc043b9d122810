"""The inputs of a multispecies VPA, in cm, kg, thousands of fish and tonnes."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated

import numpy as np
from pydantic import PlainSerializer, PlainValidator

from preystock.config.xsa import XsaControls
from preystock.dynamics import Array
from preystock.errors import InputError

# The annotations let a community be stored as JSON.
Numbers = Annotated[
    Array,
    PlainValidator(lambda values: np.asarray(values, dtype=float)),
    PlainSerializer(lambda values: np.asarray(values).tolist()),
]

DAYS_IN_YEAR = 365
_HIGHEST_RATE = 9.99
_WARMEST_SEA_C = 38


@dataclass(frozen=True, kw_only=True)
class Feeding:
    """How one age or size class of a predator feeds.

    `stomach` is the mean content over body weight, by season. `size_a` and `size_b` shape the beta
    curve of preferred prey length over predator length. Rank 1 is the favourite prey; one with
    rank 0 or none is never eaten. `overlap` is by season, and 1 where it is not given.
    """

    evac_alpha: float
    evac_beta: float
    stomach: tuple[float, ...]
    size_a: float
    size_b: float
    rank: Mapping[str, float]
    overlap: Mapping[str, tuple[float, ...]] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class SizeClass(Feeding):
    """A class of a biomass predator: whole-centimetre limits, and its share of the biomass."""

    min_length: int
    max_length: int
    share: float = 1.0


@dataclass(frozen=True, kw_only=True)
class Index:
    """An index by year and age, taken between two fractions of the year; missing values are NaN."""

    name: str = "The index"
    ages: tuple[int, ...]
    start: float
    end: float
    values: Numbers


@dataclass(frozen=True, kw_only=True)
class Growth:
    """Von Bertalanffy growth. Weight is `weight_scale` × length^`weight_power`."""

    max_length: float
    rate: float
    age_at_zero: float
    weight_scale: float
    weight_power: float = 3.0


@dataclass(frozen=True, kw_only=True)
class AgedStock:
    """A stock with its own VPA. Tables are by year and age, and the last age is a plus group.

    `length` and `weight` are for 1 January; within the year they follow the cohort, or `growth`.
    A predator has one `feeding` for each age. `m1`, `m2_start` and `single_species_m` may also be
    by age, or one number. `spawner_weight` is maturity times weight at spawning.
    """

    name: str
    ages: tuple[int, ...]
    length: Numbers
    weight: Numbers
    growth: Growth | None = None
    feeding: tuple[Feeding, ...] = ()
    catch: Numbers | None = None
    indices: tuple[Index, ...] = ()
    xsa: XsaControls = field(default_factory=XsaControls)
    m1: Numbers | float = 0.0
    m2_start: Numbers | float = 0.0
    single_species_m: Numbers | float | None = None
    landings: Numbers | None = None
    spawner_weight: Numbers | None = None
    spawning_time: float = 0.0
    fished_ages: tuple[int, int] | None = None

    @property
    def fished(self) -> tuple[int, int]:
        """The first and last fully recruited age; by default, all true ages."""
        return self.fished_ages or (self.ages[0], self.ages[-2])


@dataclass(frozen=True, kw_only=True)
class BiomassPredator:
    """A predator that is not eaten, with its start-of-year biomass by year."""

    name: str
    biomass: Numbers
    feeding: tuple[SizeClass, ...]


@dataclass(frozen=True, kw_only=True)
class OtherPrey:
    """Food that is never depleted: biomass by year and season, spread over lengths as a beta."""

    name: str
    biomass: Numbers
    min_length: float
    max_length: float
    size_a: float
    size_b: float


@dataclass(frozen=True, kw_only=True)
class Community:
    """Everything that a multispecies VPA needs. `temperature` is by year and season, in °C."""

    years: tuple[int, ...]
    season_days: tuple[float, ...]
    temperature: Numbers
    stocks: tuple[AgedStock, ...]
    biomass_predators: tuple[BiomassPredator, ...] = ()
    other_prey: tuple[OtherPrey, ...] = ()

    def __post_init__(self) -> None:
        _check_system(self)
        for stock in self.stocks:
            _check_stock(self, stock)
        for predator in self.biomass_predators:
            _check_biomass_predator(self, predator)
        for prey in self.other_prey:
            _check_other_prey(self, prey)

    @property
    def predators(self) -> tuple[AgedStock | BiomassPredator, ...]:
        return (*(stock for stock in self.stocks if stock.feeding), *self.biomass_predators)

    @property
    def prey(self) -> tuple[AgedStock | OtherPrey, ...]:
        return (*self.stocks, *self.other_prey)

    @property
    def season_edges(self) -> Array:
        """The fractions of the year at which seasons start, and 1."""
        return np.append(np.cumsum([0, *self.season_days[:-1]]) / DAYS_IN_YEAR, 1.0)


def _require(holds: object, message: str) -> None:
    if not holds:
        raise InputError(message)


def _consecutive(values: tuple[int, ...]) -> bool:
    return len(values) > 1 and bool((np.diff(values) == 1).all())


def _check_table(
    name: str, values: Array, years: tuple[int, ...], *columns: int, above: float | None = None
) -> None:
    """Require finite values by year, none negative unless `above` sets another bound."""
    table, shape = np.asarray(values, dtype=float), (len(years), *columns)
    _require(table.shape == shape, f"{name} has shape {table.shape}, but must have {shape}.")
    bad = ~(np.isfinite(table) & (table >= 0 if above is None else table > above))
    if bad.any():
        place = np.argwhere(bad)[0]
        raise InputError(f"{name} is {table[tuple(place)]:g} in {years[place[0]]}. Correct it.")


def _check_system(community: Community) -> None:
    years, days = community.years, community.season_days
    _require(_consecutive(years), "A multispecies VPA needs two or more consecutive years.")
    _require(
        days and min(days) > 0 and abs(sum(days) - DAYS_IN_YEAR) <= 1 and sum(days[:-1]) < 365,
        f"season_days is {list(days)}. The seasons must be positive and fill one year.",
    )
    _check_table("The temperature", community.temperature, years, len(days), above=-np.inf)
    _require(
        np.max(community.temperature) <= _WARMEST_SEA_C,
        f"The temperature reaches {np.max(community.temperature):g}. Give it in °C.",
    )
    names = [one.name for one in community.prey] + [p.name for p in community.biomass_predators]
    twice = sorted({name for name in names if names.count(name) > 1})
    _require(not twice, f"{', '.join(twice)} names two members of the community. Rename one.")
    _require(community.stocks, "A multispecies VPA needs a stock with catch at age.")
    _require(community.predators, "A multispecies VPA needs a predator.")


def _check_stock(community: Community, stock: AgedStock) -> None:
    name, years, ages = stock.name, community.years, len(stock.ages)
    _require(_consecutive(stock.ages), f"{name} needs two or more consecutive ages.")
    _check_table(f"{name}'s length", stock.length, years, ages)
    _check_table(f"{name}'s weight", stock.weight, years, ages)
    for key in ("m1", "m2_start", "single_species_m"):
        if (rate := getattr(stock, key)) is not None:
            short = np.shape(rate) in ((), (ages,))
            table = np.broadcast_to(rate, (len(years), ages)) if short else rate
            _check_table(f"{name}'s {key}", table, years, ages)
            _require(
                np.max(rate) <= _HIGHEST_RATE,
                f"{name}'s {key} reaches {np.max(rate):g}. Give a rate per year, not a percentage.",
            )
    _require(
        0 <= stock.spawning_time <= 1,
        f"{name}'s spawning_time is {stock.spawning_time:g}. Give a share of the year, not a "
        "month.",
    )
    _require(
        set(stock.fished) <= set(stock.ages) and stock.fished[0] <= stock.fished[1],
        f"{name}'s fished_ages are {list(stock.fished)}. Give a span of its own ages.",
    )
    _require(
        len(stock.feeding) in (0, ages),
        f"{name} has {ages} ages but {len(stock.feeding)} feeding entries. Give one for each age.",
    )
    for age, feeding in zip(stock.ages, stock.feeding, strict=False):
        _check_feeding(community, f"{name} aged {age}", feeding)


def _check_biomass_predator(community: Community, predator: BiomassPredator) -> None:
    name = predator.name
    _check_table(f"{name}'s biomass", predator.biomass, community.years, above=0)
    shares = [size.share for size in predator.feeding]
    _require(
        shares and min(shares) >= 0 and abs(sum(shares) - 1) < 0.01,
        f"{name}'s size classes have shares {shares}. Give one or more that sum to 1.",
    )
    for size in predator.feeding:
        label = f"{name} of {size.min_length}-{size.max_length} cm"
        _require(1 <= size.min_length < size.max_length, f"{label}: lengths must rise from 1 up.")
        _check_feeding(community, label, size)


def _check_other_prey(community: Community, prey: OtherPrey) -> None:
    seasons = len(community.season_days)
    _check_table(f"{prey.name}'s biomass", prey.biomass, community.years, seasons)
    _require(
        0 <= prey.min_length < prey.max_length - 0.05 and prey.size_a > 0 and prey.size_b > 0,
        f"{prey.name} needs lengths that span at least 0.1 cm, and positive size_a and size_b.",
    )


def _check_feeding(community: Community, label: str, feeding: Feeding) -> None:
    seasons = len(community.season_days)
    _require(
        feeding.size_a > 0 and feeding.size_b > 0 and feeding.evac_alpha >= 0,
        f"{label}: size_a and size_b must be positive, and evac_alpha not negative.",
    )
    _require(np.isfinite(feeding.evac_beta), f"{label}: evac_beta is missing.")
    for key, shares in (("stomach", feeding.stomach), *feeding.overlap.items()):
        _require(
            len(shares) == seasons and all(0 <= share <= 1 for share in shares),
            f"{label}: {key} is {list(shares)}. Give a value from 0 to 1 for each season.",
        )
    known = {prey.name for prey in community.prey}
    unknown = sorted({*feeding.rank, *feeding.overlap} - known)
    _require(not unknown, f"{label}: {', '.join(unknown)} is not among the community's prey.")
    _require(all(rank >= 0 for rank in feeding.rank.values()), f"{label}: a rank is below 0.")
