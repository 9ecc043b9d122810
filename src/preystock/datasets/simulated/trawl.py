"""A stratified random trawl survey of the community."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from preystock.config.simulation import SimulatedConversion, SimulatedSpecies, SimulatedSurvey
from preystock.datasets.simulated.community import Community
from preystock.datasets.simulated.populations import Integers, lognormal_error
from preystock.dynamics import Array

_TOW_SUCCESS = 0.9
_MISSING_TEMPERATURE = 0.15
_TOW_TEMPERATURE_SD = 2.0
_POSITION_SD_DEGREES = 0.12
# Fish of a size swim together, so mean weight varies even in a large catch.
_MEAN_WEIGHT_SHAPE = 10


@dataclass(frozen=True, eq=False)
class Trawl:
    """The tows, with each one's position among years and seasons, and its catch by species."""

    tows: pd.DataFrame
    year: Integers
    season: Integers
    number: dict[str, Integers]
    weight_kg: dict[str, Array]

    def catch_table(self) -> pd.DataFrame:
        """The table `survey_catch`, which has no rows for zeros."""
        number = np.stack([*self.number.values()], axis=1)
        tow, species = np.nonzero(number)
        weight = np.stack([*self.weight_kg.values()], axis=1)
        return pd.DataFrame(
            {
                "tow": self.tows["tow"].array.take(tow),
                "species": pd.array([*self.number], dtype="str").take(species),
                "number": number[tow, species].astype(float),
                "weight_kg": np.maximum(weight[tow, species].round(3), 0.001),
            }
        )


def trawl(community: Community, rng: np.random.Generator) -> Trawl:
    """Draw every tow, and a negative binomial catch of each surveyed species in it."""
    settings, survey = community.settings, community.settings.survey
    tows, year, season, stratum = _tows(community, rng)
    catchability = dict.fromkeys(settings.predators, settings.predator_catchability)
    catchability |= {n: prey.catchability for n, prey in settings.prey.items() if prey.catchability}
    gears = [(gear, _uses(gear, tows)) for gear in survey.conversions.values()]
    numbers, weights = {}, {}
    for name, share_caught in catchability.items():
        population = community.species[name]
        thousands = population.thousands.sum(axis=-1)[year, season]
        density = density_shares(survey, (settings.prey | settings.predators)[name])
        expected = 1000 * thousands * density[stratum] * survey.tow_area_km2 * share_caught
        for gear, used in gears:
            expected[used] /= gear.factors.get(name, 1)
        k = survey.catch_dispersion
        numbers[name] = rng.poisson(expected * rng.gamma(k, 1 / k, len(tows)))
        mean_weight = population.tonnes.sum(axis=-1)[year, season] / thousands
        size = rng.gamma(_MEAN_WEIGHT_SHAPE, 1 / _MEAN_WEIGHT_SHAPE, len(tows))
        weights[name] = numbers[name] * mean_weight * size
    return Trawl(tows, year, season, numbers, weights)


def density_shares(survey: SimulatedSurvey, species: SimulatedSpecies) -> Array:
    """The share of a species that lives in one km² of each stratum."""
    strata = survey.strata.values()
    density = np.array([species.regions.get(stratum.region, 1) for stratum in strata])
    return density / (density @ [stratum.area_km2 for stratum in strata])


def _tows(
    community: Community, rng: np.random.Generator
) -> tuple[pd.DataFrame, Integers, Integers, Integers]:
    survey, years = community.settings.survey, community.years
    strata, seasons = [*survey.strata.values()], [*community.settings.season_days]
    starts = np.maximum.outer(
        [survey.first_year[name] for name in seasons],
        [max(stratum.first_year, community.settings.years[0]) for stratum in strata],
    )
    sampled = years[:, None, None] >= starts
    extra = rng.binomial([stratum.tows - 1 for stratum in strata], _TOW_SUCCESS, sampled.shape)
    year, season, stratum = np.repeat(
        np.indices(sampled.shape).reshape(3, -1), (sampled * (1 + extra)).ravel(), axis=1
    )
    count = len(year)
    temperature = rng.normal(community.temperature_c[year, season], _TOW_TEMPERATURE_SD)
    temperature = np.maximum(temperature, -1.8).round(1)
    place = rng.normal(np.array([s.at for s in strata])[stratum], _POSITION_SD_DEGREES).round(3)
    tows = pd.DataFrame(
        {
            "tow": np.arange(1, count + 1).astype(str),
            "year": years[year],
            "season": np.array(seasons)[season],
            "stratum": np.array([*survey.strata])[stratum],
            "vessel": rng.choice(survey.vessels, (len(years), len(seasons)))[year, season],
            "bottom_temp_c": np.where(
                rng.random(count) < _MISSING_TEMPERATURE, np.nan, temperature
            ),
            "latitude": place[:, 0],
            "longitude": place[:, 1],
            "converted": False,
        }
    )
    return tows, year, season, stratum


def _uses(gear: SimulatedConversion, tows: pd.DataFrame) -> Array:
    used = tows["year"].between(*(gear.years or (-np.inf, np.inf)))
    for column, value in (("season", gear.season), ("vessel", gear.vessel)):
        if value:
            used &= tows[column] == value
    return used.to_numpy()


def strata_table(survey: SimulatedSurvey) -> pd.DataFrame:
    """The table `strata`."""
    rows = [(code, stratum.area_km2, stratum.region) for code, stratum in survey.strata.items()]
    return pd.DataFrame(rows, columns=["stratum", "area_km2", "region"])


def conversions_table(survey: SimulatedSurvey, rng: np.random.Generator) -> pd.DataFrame:
    """The table `conversions`: the true factors as a calibration experiment would find them."""
    rows = []
    for name, gear in survey.conversions.items():
        first, last = gear.years or (np.nan, np.nan)
        for species, factor in gear.factors.items():
            found = round(factor * lognormal_error(rng, gear.cv, 1).item(), 4)
            rows.append(
                {"conversion": name, "species": species, "first_year": first, "last_year": last}
                | {"season": gear.season, "vessel": gear.vessel}
                | {"number_factor": found, "weight_factor": found}
                | {"number_cv": gear.cv, "weight_cv": gear.cv}
            )
    return pd.DataFrame(rows)
