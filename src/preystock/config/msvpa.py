"""Settings of the multispecies VPA. Each part that holds assumptions names their `source`."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, PositiveFloat, PositiveInt, model_validator

from preystock.config.base import Section, Span
from preystock.config.seasons import MAX_SEASONS, SeasonName, fills_a_year
from preystock.config.xsa import XsaControls

Season = SeasonName
Share = Annotated[float, Field(ge=0, le=1)]
PreyName = Annotated[str, AfterValidator(lambda name: " ".join(name.upper().split()))]


class Iteration(Section):
    """When the alternation of VPAs and feeding stops."""

    rule: Literal["tight", "noaa"] = Field(
        default="tight",
        description="`tight` damps M2 until it changes by less than `tolerance`; `noaa` rounds it "
        "to three decimals and stops when at most three cells change by more than 0.005.",
    )
    tolerance: float = Field(default=1e-6, gt=0, description="Largest change in any M2.")
    damping: float = Field(default=0.5, gt=0, le=1, description="Share of each change taken.")
    max_passes: PositiveInt = Field(default=211, description="More passes than this is an error.")


class Assumed(Section):
    """Settings that no table supplies."""

    source: str = Field(min_length=1, description="Where these values come from, for the report.")


class EvacuationRate(Assumed):
    """Stomachs empty at α exp(β T) an hour, at T °C."""

    alpha: PositiveFloat = Field(description="α. Published values differ tenfold: no default.")
    beta: float = Field(ge=0, le=1, description="β, the effect of a degree.")


class Diet(Section):
    """Where a predator's feeding inputs are found."""

    size_preference_of: str | None = Field(
        default=None, description="A species whose size preference it borrows; else its own."
    )
    overlap: dict[str, dict[Season, Share]] = Field(
        default={}, description="Spatial overlap by prey and season, where it is not 1."
    )


class AgedStockSettings(Assumed):
    """A stock with catch at age. Its key is its name in the stock tables."""

    species: str = Field(description="Its species in the survey and diet tables.")
    ages: Span = Field(description="First age, and plus group. Age 0 is added if the data lack it.")
    indices: tuple[str, ...] = Field(min_length=1, description="The indices at age that tune it.")
    xsa: XsaControls = Field(default=XsaControls(), description="Controls of its XSA.")
    m1: float | None = Field(
        default=None, ge=0, description="Natural mortality besides predation; else `biology`'s M."
    )
    single_species_m: float | None = Field(
        default=None, ge=0, description="M of the single-species run; else `biology`'s M."
    )
    fished_ages: Span = Field(description="Fully recruited ages, over which F is averaged.")
    spawning_time: Share = Field(default=0.0, description="Share of the year before spawning.")
    constant_length: bool = Field(
        default=False, description="Use each age's mean length over the years."
    )
    prey: tuple[PreyName, ...] = Field(default=(), description="Its names in stomachs.")
    diet: Diet | None = Field(default=None, description="Given, even as `{}`, for a predator.")

    @model_validator(mode="after")
    def _fished_ages_exist(self) -> Self:
        if self.fished_ages[0] < self.ages[0] or self.fished_ages[1] > self.ages[1]:
            raise ValueError("fished_ages must lie within ages")
        return self


class BiomassPredatorSettings(Assumed):
    """A predator known only by its swept-area biomass."""

    species: str = Field(description="Its species in the survey and diet tables.")
    regions: tuple[str, ...] | None = Field(
        default=None, min_length=1, description="The regions of its stock; by default, all."
    )
    length_edges_cm: tuple[PositiveInt, ...] = Field(
        min_length=2, description="Edges of its size classes. Fish beyond them join the end ones."
    )
    catchability: PositiveFloat = Field(default=1.0, description="Divides swept-area biomass.")
    diet: Diet = Field(default=Diet(), description="Where its feeding inputs are found.")

    @model_validator(mode="after")
    def _edges_rise(self) -> Self:
        if any(low >= high for low, high in pairwise(self.length_edges_cm)):
            raise ValueError("length_edges_cm must rise")
        return self


class OtherPreySettings(Assumed):
    """Food that is eaten but never depleted. Give `species` or `density_t_per_km2`."""

    species: str | None = Field(
        default=None,
        description="Its species in the survey, or `others` for all that the model does not name.",
    )
    density_t_per_km2: PositiveFloat | None = Field(
        default=None, description="A constant biomass, over the area of the survey."
    )
    lengths_cm: tuple[float, float] = Field(description="Its least and greatest length.")
    young_only: bool = Field(
        default=False, description="Count only the species' biomass below the greatest length."
    )
    shape: tuple[PositiveFloat, PositiveFloat] | None = Field(
        default=None, description="Beta parameters of biomass at length; else they are fitted."
    )
    prey: tuple[PreyName, ...] = Field(default=(), description="Its names in stomachs.")
    groups: tuple[str, ...] = Field(
        default=(), description="Its `prey_groups`, less the names that other prey claim."
    )

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if (self.species is None) == (self.density_t_per_km2 is None):
            raise ValueError("give either species or density_t_per_km2")
        if self.young_only and self.species in (None, "others"):
            raise ValueError("young_only needs one species")
        if not 0 <= self.lengths_cm[0] <= self.lengths_cm[1] - 0.1:
            raise ValueError("lengths_cm must rise by at least 0.1, from 0 or more")
        if not self.prey and not self.groups:
            raise ValueError("give prey or groups, or nothing would eat it")
        return self


class Sensitivity(Section):
    """The runs that are compared with the base run."""

    main_predators: tuple[str, ...] = Field(
        default=(), description="By default, the five that cause the most M2."
    )
    alpha_changes: tuple[Annotated[float, Field(gt=-1)], ...] = Field(
        default=(-0.25, -0.1, 0.1, 0.25), description="Relative changes in main predators' α."
    )
    alphas: tuple[PositiveFloat, ...] = Field(default=(), description="Other α for all predators.")
    other_prey_factors: tuple[PositiveFloat, ...] = Field(
        default=(0.5, 2.0), description="Multipliers of all other prey's biomass."
    )


class Msvpa(Section):
    """The community of a multispecies VPA, and how its inputs are estimated."""

    years: Span = Field(description="First and last model year.")
    spring_days: float = Field(
        default=182.5, gt=0, lt=365, description="Days in the first season; autumn has the rest."
    )
    season_days: dict[Season, PositiveFloat] = Field(
        default={},
        max_length=MAX_SEASONS,
        description="The days of each season, in order, in place of `spring_days`. `seasons` "
        "sets it.",
    )
    evacuation: EvacuationRate = Field(description="The evacuation rate of every predator.")
    stocks: dict[str, AgedStockSettings] = Field(min_length=1, description="Stocks with a VPA.")
    biomass_predators: dict[str, BiomassPredatorSettings] = Field(
        default={}, description="Predators that eat but are not eaten."
    )
    other_prey: dict[str, OtherPreySettings] = Field(default={}, description="All other food.")
    min_stomachs: PositiveInt = Field(
        default=50, description="A size class with fewer borrows from other years, then sizes."
    )
    min_prey_lengths: int = Field(
        default=30, ge=3, description="Fewest prey lengths to which a beta curve is fitted."
    )
    iteration: Iteration = Field(default=Iteration(), description="The stopping rule.")
    sensitivity: Sensitivity = Field(default=Sensitivity(), description="Runs to compare.")

    @property
    def seasons(self) -> dict[str, float]:
        """The days of each season, in the order of the year."""
        return self.season_days or {"spring": self.spring_days, "autumn": 365 - self.spring_days}

    @property
    def diets(self) -> dict[str, Diet]:
        """Every predator's diet settings."""
        aged = {name: stock.diet for name, stock in self.stocks.items() if stock.diet is not None}
        return aged | {name: one.diet for name, one in self.biomass_predators.items()}

    @model_validator(mode="before")
    @classmethod
    def _drop_null_members(cls, values: object) -> object:
        """A dataset's block removes a member by setting it to null."""
        if not isinstance(values, dict):
            return values
        return values | {
            key: {name: one for name, one in values[key].items() if one is not None}
            for key in ("stocks", "biomass_predators", "other_prey")
            if isinstance(values.get(key), dict)
        }

    @model_validator(mode="after")
    def _seasons_fill_the_year(self) -> Self:
        if not fills_a_year(self.seasons.values()):
            raise ValueError("its seasons must fill a year, so their days must add up to 365")
        for name, diet in self.diets.items():
            named = {season for by_season in diet.overlap.values() for season in by_season}
            if unknown := sorted(named - set(self.seasons)):
                raise ValueError(f"{name}'s overlap names {', '.join(unknown)}, which is no season")
        return self

    @model_validator(mode="after")
    def _names_agree(self) -> Self:
        names = [*self.stocks, *self.biomass_predators, *self.other_prey]
        if twice := sorted({name for name in names if names.count(name) > 1}):
            raise ValueError(f"{', '.join(twice)} names two members of the community")
        if not self.diets:
            raise ValueError("there is no predator: add a biomass predator, or a stock's diet")
        if not any(stock.prey and stock.diet is None for stock in self.stocks.values()):
            raise ValueError("there is no prey stock: one stock needs `prey` names and no `diet`")
        if unknown := sorted(set(self.sensitivity.main_predators) - set(self.diets)):
            raise ValueError(f"sensitivity.main_predators names {', '.join(unknown)}: no predator")
        for name, diet in self.diets.items():
            if unknown := sorted(set(diet.overlap) - {*self.stocks, *self.other_prey}):
                raise ValueError(f"{name}'s overlap names {', '.join(unknown)}, which is no prey")
        return self
