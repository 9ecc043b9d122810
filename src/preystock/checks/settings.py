"""Settings that are valid but doubtful: in the wrong unit, or with nothing to act on.

The Snakefile asks for these on every run, so nothing here may load pandas.
"""

import math
from collections.abc import Iterator, Mapping
from fnmatch import fnmatchcase
from typing import Any

from pydantic import BaseModel

from preystock.checks.idle_settings import (
    beyond_the_years,
    idle_in_config,
    idle_in_policy,
    idle_in_stock,
)
from preystock.config.advice import StockAdvice
from preystock.config.base import Span
from preystock.config.catch_at_age import ReferenceBasis
from preystock.config.root import Config
from preystock.config.stocks import Stock
from preystock.tables.problems import Problem

_PROPORTION = "a proportion, not a percentage"
# The ends of dotted keys, the range that their values have in any sea, and the unit meant.
_USUAL = (
    (("cv", "*_cv"), (0, 4.99), _PROPORTION),
    (("evacuation.beta_sd",), (0, 0.1), "in β's own units, not a share of it"),
    (("*_sd", "jitter_spread"), (0, 4.99), "on the scale of logarithms, not a percentage"),
    (
        ("natural_mortality", "residual_mortality", "m1", "single_species_m", "surplus.m2"),
        (0, 4.99),
        "a rate per year, not a percentage",
    ),
    (("evacuation.alpha",), (1e-4, 0.09), "a rate per hour"),
    (("evacuation.beta",), (0, 0.3), "the rise in the rate's logarithm for one °C"),
    (("catchability", "catchability.*"), (0, 4.99), _PROPORTION),
    (("survey.tow_area_km2",), (5e-4, 2), "in km²"),
    (("bootstrap.level",), (0.5, 1), "the share inside an interval, such as 0.9"),
    (("predator_growth.*", "alpha_changes"), (-1, 4.99), _PROPORTION),
    (("predator_multiples", "other_prey_factors", "rule.trigger"), (0, 20), "a multiple"),
    (("production_ratio",), (0, 20), "a ratio per year, not a percentage"),
)


def setting_problems(config: Config) -> list[Problem]:
    """Warnings that need no table."""
    said = [*_unusual(config, ""), *idle_in_config(config)]
    for name, stock in config.stocks.items():
        said += (f"stocks.{name}.{key}: {why}" for key, why in idle_in_stock(stock, config))
        for label, changes in stock.sensitivity.items():
            where = f"stocks.{name}.sensitivity {label!r}: "
            said += _in_variant(stock.variant(label), changes or {}, config, where)
    return [Problem("", sentence, warning=True) for sentence in said]


def advice_problems(policy: StockAdvice, basis: ReferenceBasis, years: Span) -> list[str]:
    """The same warnings for limits and options that are given in Python."""
    idle = (*idle_in_policy(policy), *beyond_the_years(policy, basis, years))
    return [*_unusual(policy, "advice"), *(f"{key}: {why}" for key, why in idle)]


def _in_variant(
    variant: Stock, changes: Mapping[str, Any], config: Config, where: str
) -> Iterator[str]:
    """Only what the entry itself sets: it may well override a setting of its base."""
    changed = {key for key, _ in _values(changes, "")}
    for key, why in idle_in_stock(variant, config):
        if key in changed and not (variant.asap_file and key.startswith("model.")):
            yield f"{where}{key}: {why}"
    yield from (where + sentence for sentence in _unusual(changes, ""))


def _unusual(settings: object, at: str) -> Iterator[str]:
    for key, value in _values(settings, at):
        if isinstance(value, bool) or not isinstance(value, int | float) or math.isnan(value):
            continue
        for endings, (low, high), unit in _USUAL:
            if any(fnmatchcase(f".{key}", f"*.{ending}") for ending in endings):
                if not low <= value <= high:
                    yield f"{key}: {value:g} looks like a unit mistake. It should be {unit}."
                break


def _values(settings: object, at: str) -> Iterator[tuple[str, object]]:
    """Each value under its dotted key; those of a list share one."""
    if isinstance(settings, BaseModel):
        settings = {key: value for key, value in settings if not _is_variants(settings, key)}
    if isinstance(settings, Mapping):
        for key, value in settings.items():
            yield from _values(value, f"{at}.{key}" if at else str(key))
    elif isinstance(settings, tuple | list):
        for value in settings:
            yield from _values(value, at)
    else:
        yield at, settings


def _is_variants(section: BaseModel, key: str) -> bool:
    return isinstance(section, Stock) and key == "sensitivity"
