"""The seasons into which a year is divided."""

import re
from collections.abc import Iterable, Mapping
from itertools import accumulate
from typing import Annotated, Any

from pydantic import AfterValidator, Field, TypeAdapter, ValidationError

from preystock.config.base import Section

MAX_SEASONS = 12
# Four quarters rounded up to 92 days each still make a year.
LONGEST_YEAR_DAYS = 368
_CALENDAR = (
    *("winter", "spring", "summer", "autumn"),
    *("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"),
)


def season_name(text: str) -> str:
    """`Fall` is `autumn`, `Quarter 1` is `quarter_1`, and `01` and `1.0` are `1`."""
    name = re.sub(r"^0*([0-9]+)(?:[.,]0+)?$", r"\1", "_".join(text.lower().split()))
    return "autumn" if name == "fall" else name


def is_season_name(name: str) -> bool:
    return bool(re.fullmatch(r"\w[\w-]{0,39}", name))


def _checked_name(text: str) -> str:
    if not is_season_name(name := season_name(text)):
        raise ValueError("a season's name needs 1 to 40 letters, digits, _ or -")
    return name


SeasonName = Annotated[str, AfterValidator(_checked_name)]
Month = Annotated[float, Field(ge=1, le=13)]


class Season(Section):
    """One part of the year, with a survey that stands for it."""

    days: float = Field(gt=0, le=366, description="Its length. The seasons follow one another.")
    month: Month | None = Field(
        None, description="When it is surveyed: 1 is 1 January. By default, its middle."
    )


def _within_a_year(seasons: dict[str, Season]) -> dict[str, Season]:
    if (days := sum(season.days for season in seasons.values())) > LONGEST_YEAR_DAYS:
        raise ValueError(f"the seasons have {days:g} days, which is more than a year")
    return seasons


Seasons = Annotated[
    dict[SeasonName, Season],
    Field(min_length=1, max_length=MAX_SEASONS),
    AfterValidator(_within_a_year),
]


def fills_a_year(days: Iterable[float]) -> bool:
    return abs(sum(days) - 365) <= 1.001


def season_months(days: Mapping[str, float], given: Mapping[str, float]) -> dict[str, float]:
    """When each season is surveyed: as `given`, or else in its middle."""
    ends = accumulate(days.values())
    return {
        name: given.get(name, min(1 + 12 * (end - length / 2) / 365, 13))
        for (name, length), end in zip(days.items(), ends, strict=True)
    }


def in_calendar_order(names: Iterable[str]) -> list[str]:
    """Sort names without a config: seasons and months as in the year, and `q2` before `q10`."""

    def place(name: str) -> tuple[int, str]:
        known = (at for at, word in enumerate(_CALENDAR) if name.startswith(word))
        return next(known, len(_CALENDAR)), re.sub(r"\d+", lambda n: n[0].zfill(9), name)

    return sorted(set(names), key=place)


def with_seasons_in_sections(values: Any) -> Any:
    """Copy a config's `seasons` to the sections that use them, so that each stands alone."""
    if not isinstance(values, dict) or not values.get("seasons"):
        return values
    try:
        seasons = TypeAdapter(Seasons, config=Section.model_config).validate_python(
            values["seasons"]
        )
    except ValidationError:
        return values  # The field reports it.
    days = {name: season.days for name, season in seasons.items()}
    given = {name: season.month for name, season in seasons.items() if season.month}
    copies: dict[str, dict[str, Any]] = {
        "consumption": {"season_days": days, "season_months": season_months(days, given)},
        "msvpa": {"season_days": days},
        "simulation": {"seasons": seasons},
    }
    return values | {
        key: values[key] | {name: one for name, one in copy.items() if not values[key].get(name)}
        for key, copy in copies.items()
        if isinstance(values.get(key), dict)
    }
