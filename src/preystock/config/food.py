"""Settings of the predators' whole diet, which needs no assessed stock."""

from itertools import pairwise
from typing import Literal, Self

from pydantic import Field, NonNegativeFloat, PositiveFloat, PositiveInt, model_validator

from preystock.config.base import Section
from preystock.config.msvpa import PreyName
from preystock.config.seasons import SeasonName


class Cylinder(Section):
    """A stomach of S g empties at ρ M L^λ exp(δ T) E^ξ S^α g an hour (Andersen and Beyer 2005)."""

    rho: PositiveFloat = Field(description="ρ, the basic rate.")
    length_power: float = Field(1.3, ge=0, le=3, description="λ, the power of length in cm.")
    per_degree: float = Field(0.083, ge=0, le=1, description="δ, the effect of a degree.")
    energy_power: float = Field(-0.85, ge=-3, le=0, description="ξ, the power of kJ a gram.")
    contents_power: float = Field(0.5, gt=0, le=1, description="α, the power of the contents.")
    pooled_factor: float = Field(
        0.85, gt=0, le=1, description="K, which multiplies the rate of a mean of several stomachs."
    )


class PreyQuality(Section):
    """What makes a prey slow to digest."""

    energy_kj_per_g: PositiveFloat = Field(4.0, description="E, its energy density, wet.")
    armament: PositiveFloat = Field(1.0, description="M, its rate over that of a gadoid fish.")


class OutsideEstimate(Section):
    """Another's estimate of what one predator ate in one year. It is shown, and never used."""

    source: str = Field(min_length=1, description="Its name in the report.")
    predator: str = Field(description="The predator's species.")
    year: int = Field(description="The year.")
    eaten_t: dict[str, NonNegativeFloat] = Field(description="By the names under `food.prey`.")
    food_t: PositiveFloat | None = Field(None, description="All of the predator's food.")
    biomass_t: PositiveFloat | None = Field(None, description="The predator's mean biomass.")
    notes: tuple[str, ...] = Field((), description="How it differs, as sentences for the report.")


class Food(Section):
    """What the predators eat of every prey, by season and length class."""

    length_edges_cm: tuple[PositiveInt, ...] = Field(
        (10, 15, 20, 25, 30, 40, 50, 70, 100),
        description="Where each length class of predators starts, after a first one from 0.",
    )
    prey: dict[str, tuple[PreyName, ...]] = Field(
        {},
        description="The prey to report, each with its names in stomachs; by default, the eight "
        "heaviest. The rest are reported by their `prey_groups`.",
    )
    evacuation: Literal["exponential", "cylinder"] = Field(
        "exponential",
        description="`exponential` is `consumption.evacuation`; `cylinder` is the model of ICES.",
    )
    cylinder: dict[str, Cylinder] = Field(
        {}, description="By predator. Cod, haddock, whiting, saithe and mackerel have defaults."
    )
    prey_quality: dict[PreyName, PreyQuality] = Field(
        {}, description="For `cylinder`, by name in stomachs or by group, beside the defaults."
    )
    temperature_c: dict[SeasonName, float] = Field(
        {}, description="By season, in place of the temperatures of the tows or stomachs."
    )
    comparison: OutsideEstimate | None = Field(None, description="An estimate to set beside it.")

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if any(low >= high for low, high in pairwise(self.length_edges_cm)):
            raise ValueError("length_edges_cm must rise")
        names = [name for own in self.prey.values() for name in own]
        if twice := sorted({name for name in names if names.count(name) > 1}):
            raise ValueError(f"prey lists {twice[0]} twice")
        if not all(-3 <= degrees <= 40 for degrees in self.temperature_c.values()):
            raise ValueError("temperature_c must lie from -3 to 40 °C")
        if self.comparison and (unknown := sorted(self.comparison.eaten_t.keys() - self.prey)):
            raise ValueError(f"comparison.eaten_t names {unknown[0]}, which is not under `prey`")
        return self
