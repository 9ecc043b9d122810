"""Which tables the configured methods read. A test keeps this in step with the workflow's rules."""

from collections.abc import Iterator
from dataclasses import dataclass

from preystock.config.root import Config

SURVEY_TABLES = ("strata", "tows", "survey_catch")
STOCK_TABLES = ("catch", "catch_at_age", "biology", "indices")
_MSVPA_DIET_TABLES = ("stomachs", "prey_groups", "prey_lengths", "length_weight")


@dataclass(frozen=True)
class Need:
    """Tables that a setting needs, or that it uses if they are there."""

    setting: str
    required: tuple[str, ...] = ()
    optional: tuple[str, ...] = ()


def required_tables(config: Config) -> dict[str, str]:
    """Each table that must exist, and the first setting that needs it."""
    return {name: need.setting for need in list(needs(config))[::-1] for name in need.required}


def used_tables(config: Config) -> set[str]:
    """The required tables and the optional ones."""
    return {name for need in needs(config) for name in (*need.required, *need.optional)}


def needs(config: Config) -> Iterator[Need]:
    """What each configured method reads, in the order of the flow."""
    if config.survey:
        yield Need("survey", SURVEY_TABLES, ("conversions",))
    yield from _food_needs(config)
    for name, stock in config.stocks.items():
        if not stock.asap_file:
            yield Need(f"stocks.{name}", STOCK_TABLES)
        if stock.diet:
            surveyed = (*SURVEY_TABLES, *["survey_lengths"] * stock.diet.needs_lengths)
            yield Need(
                f"stocks.{name}.diet",
                (*surveyed, "stomachs", "prey_lengths", "age_length", "length_weight"),
                ("conversions", "diet_means", "other_predators"),
            )
        if stock.consumption_series:
            yield Need(f"stocks.{name}.consumption_series", ("other_predators",))
    parts = config.pelagic_biomass.components if config.pelagic_biomass else {}
    for name, part in parts.items():
        if part.calibration and part.calibration.biomass != "fit":
            yield Need(f"pelagic_biomass.components.{name}", ("assessed_biomass",))
        if part.production_stock:
            yield Need(f"pelagic_biomass.components.{name}", ("biology",))
    if config.compensation:
        at_age = ("catch", "catch_at_age") if config.compensation.ration else ()
        yield Need("compensation", ("biology", *at_age))
    for name in config.delay_difference:
        yield Need(f"delay_difference.{name}", ("catch", "biology", "indices"))
    if config.msvpa:
        yield Need(
            "msvpa",
            (*SURVEY_TABLES, *STOCK_TABLES, *_MSVPA_DIET_TABLES),
            ("conversions", "all_size_stomachs", "size_composition"),
        )


def _food_needs(config: Config) -> Iterator[Need]:
    extras = ("conversions", "survey_lengths", "length_weight", "prey_groups")
    if config.food:
        yield Need("food", (*SURVEY_TABLES, "stomachs"), extras)
    elif config.only_predators:
        yield Need("food", SURVEY_TABLES, ("stomachs", *extras))
