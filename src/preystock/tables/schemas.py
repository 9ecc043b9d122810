"""Every input table, column by column. A test keeps `docs/input-tables.md` in step."""

import math
from dataclasses import replace
from functools import partial

from preystock.tables.columns import Column, Kind, Table, optional

SEASONS = ("spring", "autumn")


def _number(name: str, meaning: str, unit: str = "", usual_max: float = math.inf) -> Column:
    return Column(name, Kind.NUMBER, meaning, unit=unit, usual=(-math.inf, usual_max))


def _positive(name: str, meaning: str, unit: str = "", usual_max: float = math.inf) -> Column:
    return replace(_number(name, meaning, unit, usual_max), positive=True)


def _share(name: str, meaning: str) -> Column:
    return replace(_number(name, meaning, "a proportion, not a percentage"), high=1)


def _cv(name: str, meaning: str) -> Column:
    return optional(_number(name, meaning, "a proportion, not a percentage", 5))


def _year(name: str, meaning: str) -> Column:
    return Column(name, Kind.INTEGER, meaning, low=1800, high=2200)


def _degrees(name: str, meaning: str, limit: float) -> Column:
    return optional(replace(_number(name, meaning, "decimal degrees"), low=-limit, high=limit))


def _or_blank(column: Column) -> Column:
    return replace(column, blank_allowed=True)


_length = partial(_positive, unit="cm", usual_max=400)
_fish_weight = partial(_number, unit="kg", usual_max=100)
_tonnes = partial(_number, unit="tonnes", usual_max=5e7)

_YEAR = _year("year", "Calendar year")
_SEASON = Column("season", Kind.SEASON, "`spring`, `autumn`, or one of the config's `seasons`")
_AGE = Column("age", Kind.INTEGER, "Age in years", high=200)
_STRATUM = Column("stratum", Kind.CODE, "Survey stratum")
_TOW = Column("tow", Kind.CODE, "Identifies a tow, across all years and seasons")
_VESSEL = optional(Column("vessel", Kind.UPPER, "Vessel code"))
_SPECIES = Column("species", Kind.NAME, "Species")
_STOCK = Column("stock", Kind.NAME, "Stock, as named in the configuration")
_PREDATOR = Column("predator", Kind.NAME, "Predator species")
_PREY = Column("prey", Kind.UPPER, "Prey name")
_TEMPERATURE = optional(replace(_number("bottom_temp_c", "Bottom temperature", "°C", 33), low=-3))
_PREDATOR_LENGTH = optional(_length("predator_length_cm", "Predator's length"))

_STOMACH_COLUMNS = (
    Column("stomach", Kind.CODE, "Identifies a stomach, across all tows and predators"),
    _TOW,
    _YEAR,
    _SEASON,
    _PREDATOR,
    _PREDATOR_LENGTH,
    optional(_positive("predator_weight_g", "Predator's weight", "g")),
    optional(Column("predator_sex", Kind.CODE, "Predator's sex category")),
    optional(_number("number_at_length", "Predators of this sex and length in the tow")),
    optional(_number("number_in_tow", "Predators of this species in the tow")),
    optional(replace(_STRATUM, meaning="Where it was caught, for the record")),
    optional(replace(_TEMPERATURE, meaning="Bottom temperature, for `food` if `tows` has none")),
    optional(_number("pooled_stomachs", "It holds the mean of this many stomachs with food")),
    replace(_PREY, meaning="Prey name; `EMPTY`, with 0 g, for an empty stomach"),
    _number("prey_weight_g", "Weight of this prey in the stomach", "g", 50_000),
)

_SURVEY = (
    Table(
        "strata",
        "The survey's strata.",
        (
            _STRATUM,
            _positive("area_km2", "Area", "km²", 1e6),
            optional(Column("region", Kind.TEXT, "Region that the stratum belongs to")),
        ),
        key=("stratum",),
    ),
    Table(
        "tows",
        "Every valid tow, including those that caught nothing.",
        (
            _TOW,
            _YEAR,
            _SEASON,
            _STRATUM,
            _VESSEL,
            _TEMPERATURE,
            _degrees("latitude", "North is positive", 90),
            _degrees("longitude", "East is positive", 180),
            optional(
                _positive("swept_area_km2", "Area swept, for every tow or for none", "km²", 2)
            ),
            optional(
                Column("swept_area_filled", Kind.TEXT, "What an import assumed for that area")
            ),
            optional(Column("converted", Kind.FLAG, "Catches are already converted (blank: no)")),
        ),
        key=("tow",),
    ),
    Table(
        "survey_catch",
        "Catch by tow and species, before conversion. No row means zero; a blank means unknown.",
        (
            _TOW,
            _SPECIES,
            optional(Column("sex", Kind.CODE, "Sex category; categories are summed")),
            _or_blank(_number("number", "Number caught")),
            _or_blank(_number("weight_kg", "Weight caught", "kg", 100_000)),
        ),
        key=("tow", "species", "sex"),
    ),
    Table(
        "survey_lengths",
        "Catch at length, before conversion. A catch without rows was not measured, and its "
        "lengths are estimated from its mean weight.",
        (
            _TOW,
            _SPECIES,
            optional(Column("sex", Kind.CODE, "Sex category; categories are summed")),
            _length("length_cm", "Length, or the middle of its class"),
            _number("number", "Number of this length, raised to the whole catch"),
        ),
        key=("tow", "species", "sex", "length_cm"),
        may_be_empty=True,
    ),
    Table(
        "conversions",
        "Factors that multiply catches to the standard gear, in file order. A row applies to the "
        "tows that match all of its filled conditions.",
        (
            Column("conversion", Kind.NAME, "Name of the step, such as door, net or vessel"),
            _SPECIES,
            optional(_year("first_year", "First year that it applies to")),
            optional(_year("last_year", "Last year that it applies to")),
            optional(_SEASON),
            _VESSEL,
            _positive("number_factor", "Multiplies numbers"),
            _positive("weight_factor", "Multiplies weights"),
            _cv("number_cv", "CV of the number factor"),
            _cv("weight_cv", "CV of the weight factor"),
        ),
        key=("conversion", "species", "first_year", "last_year", "season", "vessel"),
        may_be_empty=True,
    ),
)

_DIET = (
    Table("stomachs", "One row for each stomach and prey item.", _STOMACH_COLUMNS),
    Table(
        "all_size_stomachs",
        "Stomachs of every predator species and size, for the MSVPA's size preferences.",
        _STOMACH_COLUMNS,
    ),
    Table(
        "diet_means",
        "Mean diets, for predators without raw stomachs. A prey without a row was not eaten.",
        (
            _PREDATOR,
            _YEAR,
            _SEASON,
            _PREY,
            _number("prey_weight_g", "Mean weight of this prey in a stomach", "g", 5000),
            _number("stomach_weight_g", "Mean weight of all the contents", "g", 5000),
            Column("stomachs", Kind.INTEGER, "Stomachs sampled", positive=True),
        ),
        key=("predator", "year", "season", "prey"),
        may_be_empty=True,
    ),
    Table(
        "prey_groups",
        "The broad category of each prey name.",
        (_PREY, Column("group", Kind.NAME, "Category")),
        key=("prey",),
    ),
    Table(
        "prey_lengths",
        "One row for each prey item measured.",
        (
            _YEAR,
            _SEASON,
            _PREDATOR,
            _PREY,
            _length("prey_length_cm", "Prey's length", usual_max=150),
            _PREDATOR_LENGTH,
            optional(_TOW),
        ),
    ),
    Table(
        "age_length",
        "Aged fish, for age-length keys. Rows that repeat a length and age are added.",
        (
            _SPECIES,
            _YEAR,
            _SEASON,
            _length("length_cm", "Length"),
            _AGE,
            _number("fish", "Number of fish of this length and age"),
        ),
        at_age=("fish",),
    ),
    Table(
        "length_weight",
        "Weight in kg = exp(`ln_a`) × (length in cm)^`b`.",
        (
            _SPECIES,
            Column("ln_a", Kind.NUMBER, "Intercept", low=-30, usual=(-17, -7), unit="kg and cm"),
            Column("b", Kind.NUMBER, "Exponent", low=1, high=5),
        ),
        key=("species",),
    ),
    Table(
        "size_composition",
        "How a predator's biomass divides among length classes.",
        (
            _SPECIES,
            optional(_year("year", "Calendar year; blank for all years")),
            _number("min_length_cm", "Lower edge of the class", "cm", 400),
            _length("max_length_cm", "Upper edge of the class", usual_max=1000),
            _share("biomass_share", "Share of the species' biomass"),
        ),
        key=("species", "year", "min_length_cm"),
    ),
    Table(
        "other_predators",
        "Ready-made consumption, or predators that the survey does not sample. Give either "
        "`consumption_t` or all of `biomass_t`, `daily_ration`, `diet_share` and `residence_days`.",
        (
            _STOCK,
            _PREDATOR,
            _YEAR,
            optional(replace(_SEASON, meaning="Season; blank for the whole year")),
            optional(_tonnes("biomass_t", "Predator's biomass")),
            optional(_share("daily_ration", "Food a day, as a share of body weight")),
            optional(_share("diet_share", "The stock's share of the diet")),
            optional(replace(_number("residence_days", "Time in the area", "days"), high=366)),
            optional(_tonnes("consumption_t", "Weight of the stock eaten")),
            _cv("cv", "CV of the consumption, over all prey ages"),
            optional(replace(_AGE, name="prey_age", meaning="Age eaten; blank for all ages")),
            optional(_positive("prey_weight_kg", "Mean weight of a prey of that age", "kg", 100)),
        ),
        key=("stock", "predator", "year", "season", "prey_age"),
        may_be_empty=True,
    ),
)

_FLEET = optional(Column("fleet", Kind.NAME, "Fleet, if the stock has several"))
_CATCH_CATEGORY = optional(
    Column(
        "catch_category",
        Kind.CHOICE,
        "Discards count those that survive too; blank: landings",
        choices=("landings", "discards"),
    )
)

_STOCKS = (
    Table(
        "catch",
        "The fishery's total catch, in one row a year or by fleet and category.",
        (
            _STOCK,
            _YEAR,
            _tonnes("catch_t", "Weight caught; dead discards too, unless they have their own rows"),
            _FLEET,
            _CATCH_CATEGORY,
            optional(
                replace(
                    _share(
                        "discard_mortality", "Share of the fleet's discards that die; blank: all"
                    ),
                    positive=True,
                )
            ),
            _cv("cv", "CV of the weight"),
        ),
        key=("stock", "year", "fleet", "catch_category"),
    ),
    Table(
        "catch_at_age",
        "The fishery's catch at age. The oldest age is a plus group; unaged years have no rows.",
        (
            _STOCK,
            _YEAR,
            _AGE,
            _number("catch_thousands", "Number caught", "thousands", 2e8),
            _FLEET,
            _CATCH_CATEGORY,
            optional(
                _fish_weight("fleet_weight_kg", "Mean weight of these fish; blank: biology's")
            ),
        ),
        key=("stock", "year", "age", "fleet", "catch_category"),
        at_age=("catch_thousands", "fleet_weight_kg"),
    ),
    Table(
        "biology",
        "Weight, maturity and mortality at age. Years without data have no rows.",
        (
            _STOCK,
            _YEAR,
            _AGE,
            _fish_weight("catch_weight_kg", "Mean weight in the catch"),
            _fish_weight("stock_weight_kg", "Mean weight on 1 January"),
            optional(_fish_weight("spawning_weight_kg", "Mean weight at spawning")),
            _share("maturity", "Share that is mature"),
            optional(_length("length_cm", "Mean length")),
            optional(_number("natural_mortality", "Natural mortality", "a rate per year", 5)),
        ),
        key=("stock", "year", "age"),
        at_age=(
            "catch_weight_kg",
            "stock_weight_kg",
            "spawning_weight_kg",
            "maturity",
            "length_cm",
            "natural_mortality",
        ),
    ),
    Table(
        "indices",
        "Indices of abundance. Years without a survey have no rows.",
        (
            _STOCK,
            Column("index", Kind.NAME, "Index, as named in the configuration"),
            _YEAR,
            optional(replace(_AGE, meaning="Age in years; blank for all ages together")),
            _number("value", "The index, on any scale"),
            _cv("cv", "CV of the index"),
            optional(Column("month", Kind.NUMBER, "Timing: 1 is 1 January", low=1, high=13)),
            optional(Column("unit", Kind.CHOICE, "What it counts", choices=("numbers", "biomass"))),
        ),
        key=("stock", "index", "year", "age"),
        at_age=("value",),
    ),
    Table(
        "assessed_biomass",
        "Biomass according to an outside assessment.",
        (
            _STOCK,
            _YEAR,
            optional(_tonnes("biomass_t", "Total biomass on 1 January")),
            optional(_tonnes("ssb_t", "Spawning biomass")),
        ),
        key=("stock", "year"),
        may_be_empty=True,
    ),
)

TABLES = {table.name: table for table in (*_SURVEY, *_DIET, *_STOCKS)}
