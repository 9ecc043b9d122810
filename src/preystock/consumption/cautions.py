"""What the inputs of either method of consumption lack, which needs no estimate to tell."""

from collections.abc import Iterator

import numpy as np

from preystock.consumption.draws import Samples
from preystock.spans import spans
from preystock.survey.design import Tables

_SHORTEST_YEAR_DAYS = 360


def sample_warnings(samples: Samples, tables: Tables) -> Iterator[str]:
    """Days, catches and prey names that are absent, and seasons that borrow their ages."""
    recipe = samples.recipe
    if (days := recipe.season_days.sum()) < _SHORTEST_YEAR_DAYS:
        yield (
            f"`consumption.season_days` adds up to {days:g} days, so nothing is eaten in the other "
            f"{365 - days:g}. Unless the predators are away then, share 365 days among the seasons."
        )
    yield from _uncaught(samples)
    seen = {name for table in ("stomachs", "diet_means") for name in _prey_names(tables, table)}
    for name in sorted(set(recipe.diet.prey) - seen):
        yield f"no stomach holds the prey {name}."
    for season in samples.ages:
        yield from season.notes


def _uncaught(samples: Samples) -> Iterator[str]:
    recipe = samples.recipe
    for predator, gaps in zip(recipe.consumption.predators, samples.uncaught, strict=True):
        periods = [
            f"{season} {spans(np.array(recipe.span)[years])}"
            for season, years in zip(recipe.seasons, gaps.T, strict=True)
            if years.any()
        ]
        if periods:
            yield (
                f"{predator} has stomachs but no catch in survey_catch in {', '.join(periods)}, so "
                "its numbers and what it ate then are unknown. Add its catches."
            )


def _prey_names(tables: Tables, table: str) -> list[str]:
    return list(tables[table]["prey"].unique()) if table in tables else []
