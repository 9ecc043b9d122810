"""The model without predators, from a stock's tables."""

from dataclasses import replace

import numpy as np

from preystock.assessment.fleets import fishing_fleets
from preystock.assessment.indices import survey_indices
from preystock.assessment.removals import Warn
from preystock.assessment.stock_data import StockData
from preystock.catch_at_age import (
    Asap1Terms,
    Asap3Terms,
    FirstYear,
    Model,
    Parameter,
    Prior,
    Recruitment,
)
from preystock.config.catch_at_age import CatchAtAge, Mortality, StockRecruit
from preystock.dynamics import Array
from preystock.errors import InputError

NO_INDEX = (
    "No index is fitted, so only the catch sets the stock's size and recent trend. "
    "Check `model.indices`."
)
_BIOLOGY = (
    "catch_weight_kg",
    "stock_weight_kg",
    "spawning_weight_kg",
    "maturity",
    "natural_mortality",
)


def conventional_model(
    data: StockData,
    settings: CatchAtAge,
    *,
    years: tuple[int, int],
    ages: tuple[int, int],
    warn: Warn = lambda caution: None,
) -> Model:
    """Return the model over `years` and `ages`, each given as (first, last).

    `warn` is told of each gap that was bridged, and of data that were left out.
    """
    year_range, age_range = range(years[0], years[1] + 1), range(ages[0], ages[1] + 1)
    wanted = _BIOLOGY if settings.natural_mortality is None else _BIOLOGY[:-1]
    biology = {
        column: data.at_age(column, year_range, age_range, settings.biology_fill_years)
        for column in wanted
    }
    maturity = np.asarray(biology["maturity"])
    mortality = biology.get("natural_mortality")
    if settings.natural_mortality is not None:
        mortality = mortality_at_age(settings.natural_mortality, age_range, "natural_mortality")
    if mortality is None:
        raise InputError(
            f"{data.name} has no natural mortality. Set `model.natural_mortality`, or fill that "
            "column of the biology table."
        )
    fleets, blocks = fishing_fleets(
        data,
        settings,
        year_range,
        age_range,
        maturity=maturity,
        catch_weight=np.asarray(biology["catch_weight_kg"]),
        warn=warn,
    )
    indices = tuple(survey_indices(data, settings, year_range, age_range, maturity, warn))
    if not indices:
        warn(NO_INDEX)
    recruitment = _recruitment(settings.recruitment, ages[0])
    if settings.recruitment.lag is None:
        for caution in lag_caution(ages[0], max(ages[0], 1)):
            warn(caution)
    first_year = FirstYear()
    if settings.first_year_cv:
        first_year = replace(first_year, prior=Prior(settings.first_year_cv))
    # Recruitment's CV is then the only penalty on its deviations.
    asap1 = Asap1Terms(deviation_emphasis=0.0, f_emphasis=settings.f_penalty)
    return Model(
        name=data.name,
        years=year_range,
        ages=age_range,
        natural_mortality=mortality,
        maturity=maturity,
        stock_weight=biology["stock_weight_kg"],
        catch_weight=biology["catch_weight_kg"],
        spawning_weight=biology["spawning_weight_kg"],
        spawning_time=settings.spawning_time,
        fleets=fleets,
        blocks=blocks,
        indices=indices,
        recruitment=recruitment,
        first_year=first_year,
        terms=asap1 if settings.objective == "asap1" else Asap3Terms(),
    )


def lag_caution(first_age: int, lag: int) -> list[str]:
    """What to say of a default `lag` that is not the first age."""
    if lag == first_age:
        return []
    return [
        f"Recruits of age {first_age} are taken to come from the year before's spawners, as in "
        "ASAP3. Set `model.recruitment.lag` to `first_age`, or to 1 if that is right."
    ]


def mortality_at_age(rate: Mortality, ages: range, key: str) -> Array:
    """Return a configured mortality for each age."""
    if isinstance(rate, tuple) and len(rate) != len(ages):
        raise InputError(
            f"`{key}` lists {len(rate)} rates. Give one, or {len(ages)} for ages "
            f"{ages[0]}–{ages[-1]}."
        )
    return np.broadcast_to(np.asarray(rate, dtype=float), len(ages))


def _recruitment(settings: StockRecruit, first_age: int) -> Recruitment:
    if settings.steepness_cv == 0:
        steepness = Parameter(settings.steepness, -1)
    elif settings.steepness_cv is None:
        steepness = Parameter(settings.steepness, 3)
    else:
        steepness = Parameter(settings.steepness, 3, Prior(settings.steepness_cv))
    recruitment = Recruitment(steepness=steepness, cv=settings.cv)
    lag = settings.years_from_spawning(first_age)
    return recruitment if lag == 1 else replace(recruitment, lag=lag)
