"""Settings of the operating model behind the `simulated` dataset."""

from typing import Annotated, Literal, Self

from pydantic import Field, NonNegativeFloat, PositiveFloat, model_validator

from preystock.config.base import Section, Span
from preystock.config.consumption import Evacuation
from preystock.config.seasons import SeasonName, Seasons, fills_a_year

Season = SeasonName
Trend = Annotated[dict[int, PositiveFloat], Field(min_length=1)]
"""Values in some years, joined by straight lines."""


class SimulatedStratum(Section):
    """One stratum of the trawl survey."""

    region: str = Field(description="Its region.")
    area_km2: PositiveFloat = Field(description="Its area.")
    tows: int = Field(ge=1, description="Tows planned in each survey; a few are lost.")
    at: tuple[float, float] = Field(description="Latitude and longitude of its centre.")
    first_year: int = Field(0, description="It is not sampled before this year.")


class SimulatedConversion(Section):
    """A change of gear or vessel. It applies to the tows that meet all of its conditions."""

    factors: dict[str, PositiveFloat] = Field(description="Standard catch over this gear's.")
    years: Span | None = Field(None, description="The years that it was used in.")
    season: Season | None = Field(None, description="The season that it was used in.")
    vessel: str | None = Field(None, description="The vessel.")
    cv: NonNegativeFloat = Field(0.05, description="Error of the factors in the table.")


class SimulatedSurvey(Section):
    """A stratified random trawl survey in each season."""

    first_year: dict[Season, int] = Field(description="Each season's first survey.")
    temperature_c: dict[Season, float] = Field(description="Mean at the bottom.")
    tow_area_km2: PositiveFloat = Field(description="Area swept by a tow.")
    strata: dict[str, SimulatedStratum] = Field(min_length=1, description="The strata, by code.")
    vessels: tuple[str, ...] = Field(min_length=1, description="One is drawn for each survey.")
    conversions: dict[str, SimulatedConversion] = Field({}, description="Gear changes, by name.")
    catch_dispersion: PositiveFloat = Field(
        0.4, description="Negative binomial k of a tow's catch; smaller is patchier."
    )
    diet_dispersion: PositiveFloat = Field(
        0.7, description="Gamma shape of a prey's availability at a tow; smaller is patchier."
    )
    size_dispersion: PositiveFloat | None = Field(
        None,
        description="Predators of a size swim together: the Dirichlet concentration of the sizes "
        "in a tow; smaller is patchier. Without it, a tow's mean weight varies at random.",
    )
    stomach_class_cm: PositiveFloat | None = Field(
        None,
        description="`stomachs_per_tow` are opened in each length class of this width. Without "
        "it, they are taken at random from the whole catch.",
    )
    local_prey: bool = Field(
        False, description="A prey is eaten more in the `regions` where it is denser."
    )
    measured_share: float = Field(
        0, ge=0, le=1, description="Share of the tows whose predators are in `survey_lengths`."
    )
    measured_regions: tuple[str, ...] | None = Field(
        None, min_length=1, description="Only these regions' tows are measured; by default, any."
    )

    @model_validator(mode="after")
    def _lengths_can_be_drawn(self) -> Self:
        regions = {stratum.region for stratum in self.strata.values()}
        if unknown := sorted(set(self.measured_regions or ()) - regions):
            raise ValueError(f"measured_regions names {unknown[0]}, in which no stratum lies")
        if self.stomach_class_cm and not self.size_dispersion:
            raise ValueError("stomach_class_cm needs a size_dispersion; add one")
        return self


class SimulatedSpecies(Section):
    """What every simulated animal has."""

    length_weight: tuple[float, PositiveFloat] = Field(
        (-11.8, 3.05), description="ln a and b, for kg from cm."
    )
    regions: dict[str, NonNegativeFloat] = Field(
        {}, description="Relative density by region; else 1."
    )


class SimulatedPrey(SimulatedSpecies):
    """Something that is eaten. Without `biomass_t`, it is made up of its species' stocks."""

    names: tuple[str, ...] = Field(min_length=1, description="Stomachs record one, at random.")
    group: str = Field("fish", description="Its category in `prey_groups`.")
    meal: PositiveFloat = Field(2, description="Mean meal over the mean stomach content.")
    catchability: NonNegativeFloat = Field(0, description="In the trawl; 0 leaves it unsurveyed.")
    biomass_t: Trend | None = Field(None, description="Its trend, which predators do not change.")
    lengths_cm: Span = Field((5, 25), description="Its range of lengths, with `biomass_t`.")


class SimulatedPredator(SimulatedSpecies):
    """A surveyed predator. Without `biomass_t`, it is made up of its species' stocks."""

    preference: dict[str, NonNegativeFloat] = Field(description="Relative liking for each prey.")
    size_preference: tuple[PositiveFloat, PositiveFloat] = Field(
        (3, 9), description="Beta parameters of prey length over predator length."
    )
    fullness: PositiveFloat = Field(0.007, description="Mean stomach content over body weight.")
    biomass_t: Trend | None = Field(None, description="Its trend.")
    lengths_cm: Span = Field((15, 75), description="Its range of lengths, with `biomass_t`.")
    stomachs_per_tow: int = Field(1, ge=1, description="The most that are opened.")
    first_stomach_year: int = Field(0, description="None is opened before this year.")
    recorded_as: Literal["stomachs", "means", "nothing"] = Field(
        "stomachs", description="Whether its diet goes to `stomachs`, `diet_means` or neither."
    )


class SimulatedOtherPredator(Section):
    """A predator that the survey does not see."""

    feeds_like: str = Field(description="The surveyed predator whose diet it shares.")
    biomass_t: Trend = Field(description="Its trend.")
    daily_ration: float = Field(gt=0, le=1, description="Food a day over body weight.")
    residence_days: float = Field(gt=0, le=365, description="Days a year in the area.")
    cv: NonNegativeFloat = Field(0.2, description="Error of its rows in `other_predators`.")


class SimulatedIndex(Section):
    """An index of one stock."""

    years: Span = Field(description="Its first and last year.")
    month: float = Field(ge=1, le=13, description="Its timing; 1 is 1 January.")
    counts: Literal["at_age", "numbers", "spawners"] = Field(
        "at_age", description="Numbers at age, numbers of all ages, or mature biomass."
    )
    cv: NonNegativeFloat = Field(0.4, description="Its lognormal error.")


class SimulatedFleet(Section):
    """A further fleet on a stock, which may discard its small fish."""

    f: Trend = Field(description="The trend of the rate at which it catches fully selected fish.")
    selectivity: tuple[float, PositiveFloat] = Field(description="Logistic midpoint and width.")
    retention: tuple[float, PositiveFloat] | None = Field(
        None, description="The same, for the share of each age that it lands; by default, all."
    )
    discard_mortality: float = Field(1.0, gt=0, le=1, description="Share of discards that die.")


class SimulatedStock(Section):
    """An age-structured, fished stock. It lives from age 0, whatever ages its tables hold."""

    species: str = Field(description="A key of `prey` or of `predators`.")
    ages: Span = Field(description="First age in the tables, and the plus group.")
    growth: tuple[PositiveFloat, PositiveFloat, Annotated[float, Field(lt=0)]] = Field(
        description="Von Bertalanffy L∞ (cm), K and t₀."
    )
    maturity: tuple[float, PositiveFloat] = Field(description="Logistic midpoint and width.")
    selectivity: tuple[float, PositiveFloat] = Field(description="The same, for the fishery.")
    spawning_time: float = Field(0.5, ge=0, le=1, description="As a share of the year.")
    residual_mortality: PositiveFloat = Field(description="M1: deaths other than catch and prey.")
    recruits_millions: PositiveFloat = Field(description="Age 0, without fishing or predators.")
    steepness: float = Field(0.8, gt=0.2, le=1, description="Of the Beverton–Holt curve.")
    recruitment_sd: NonNegativeFloat = Field(0.5, description="SD of log recruitment.")
    year_classes: dict[int, PositiveFloat] = Field({}, description="Multipliers of some years.")
    f: Trend = Field(description="The trend of fully selected fishing mortality.")
    fleets: dict[str, SimulatedFleet] = Field(
        {}, description="Fleets besides the `fishery` of `f` and `selectivity`, by name."
    )
    first_year: int = Field(0, description="Its tables start no earlier.")
    first_aged_year: int = Field(0, description="Catch at age and biology start no earlier.")
    catch_cv: NonNegativeFloat = Field(0.03, description="Error of the total catch.")
    catch_at_age_cv: NonNegativeFloat = Field(0.25, description="Error of the catch at each age.")
    indices: dict[str, SimulatedIndex] = Field({}, description="Its indices, by name.")


class Simulation(Section):
    """A community in which predators eat the prey stocks, and the sampling of it."""

    years: Span = Field(description="First and last year.")
    seasons: Seasons | None = Field(None, description="The top-level `seasons` sets it.")
    evacuation: Evacuation = Field(Evacuation(), description="The true α and β; γ is 1.")
    predator_catchability: PositiveFloat = Field(
        1.0, description="Share of the predators in a tow's path that it catches."
    )
    survey: SimulatedSurvey = Field(description="The trawl survey.")
    prey: dict[str, SimulatedPrey] = Field(min_length=1, description="By species name.")
    predators: dict[str, SimulatedPredator] = Field(min_length=1, description="By species name.")
    other_predators: dict[str, SimulatedOtherPredator] = Field({}, description="By name.")
    stocks: dict[str, SimulatedStock] = Field(min_length=1, description="By name.")

    @property
    def season_days(self) -> dict[str, float]:
        """The days of each season, in the order of the year."""
        if self.seasons is None:
            return {"spring": 182.5, "autumn": 182.5}
        return {name: season.days for name, season in self.seasons.items()}

    @model_validator(mode="after")
    def _every_season_is_surveyed(self) -> Self:
        seasons = self.season_days
        if not fills_a_year(seasons.values()):
            raise ValueError("its seasons must fill a year, so their days must add up to 365")
        for key in ("first_year", "temperature_c"):
            if not getattr(self.survey, key).keys() >= seasons.keys():
                raise ValueError(f"survey.{key} needs a value for each of {', '.join(seasons)}")
        for name, gear in self.survey.conversions.items():
            if gear.season and gear.season not in seasons:
                raise ValueError(f"survey.conversions.{name}: {gear.season} is no season")
        return self

    @model_validator(mode="after")
    def _names_agree(self) -> Self:
        species = self.prey | self.predators
        if both := sorted(self.prey.keys() & self.predators.keys()):
            raise ValueError(f"{both[0]} is in both `prey` and `predators`")
        stocked = {stock.species for stock in self.stocks.values()}
        if odd := sorted(stocked ^ {name for name, s in species.items() if not s.biomass_t}):
            raise ValueError(f"{odd[0]} must be a prey or predator with stocks or a `biomass_t`")
        for name, predator in self.predators.items():
            if unknown := sorted(predator.preference.keys() - self.prey.keys()):
                raise ValueError(f"{name} has a preference for {unknown[0]}, not in `prey`")
        for name, other in self.other_predators.items():
            if other.feeds_like not in self.predators:
                raise ValueError(f"{name} feeds like {other.feeds_like}, not in `predators`")
        if self.evacuation.gamma != 1:
            raise ValueError("the operating model needs `evacuation.gamma` to be 1")
        return self
