"""Settings of the model in which predation mortality is a process."""

from typing import Literal, Self

from pydantic import Field, PositiveFloat, model_validator

from preystock.config.base import Section
from preystock.config.catch_at_age import Mortality


class StateSpacePredation(Section):
    """What the `state_space` model gains with predators."""

    groups: dict[str, tuple[str, ...]] = Field(
        {},
        description="Predators that share one M2 process and one size preference, by the group's "
        "name. By default the `leading_predators` have a group each. Predators that are not "
        "listed form one group for stomachs and one for ready-made series.",
    )
    leading_predators: int = Field(
        2, ge=0, description="Without `groups`: how many of the largest eaters stand alone."
    )
    scale_median: float = Field(
        1.0, gt=0, description="Prior median of true over estimated consumption."
    )
    scale_sd: float = Field(
        0.8,
        ge=0,
        description="Prior standard deviation of that ratio's logarithm, from the error in "
        "evacuation rate and predator catchability; 0 fixes it.",
    )
    scale: Literal["assumed", "estimated"] = Field(
        "assumed",
        description="`assumed` keeps that ratio at its median, and carries its prior into every "
        "interval. `estimated` lets catch and indices move it, which passes their faults to M2.",
    )
    residual_mortality: Mortality | None = Field(
        None,
        description="M1, from all causes but the modelled predators; by default, that of "
        "`predation`.",
    )
    residual_multiples: tuple[PositiveFloat, ...] = Field(
        (0.5, 2.0), description="The model is refitted with M1 times each of these."
    )
    scale_profile: tuple[PositiveFloat, ...] = Field(
        (0.25, 0.5, 1.0, 2.0, 4.0), description="The model is refitted with the scale at each."
    )
    series_samples: float = Field(
        5, ge=0, description="Effective sample size of a year's prey ages in a ready-made series."
    )

    @model_validator(mode="after")
    def _groups_are_apart(self) -> Self:
        if empty := [name for name, members in self.groups.items() if not members]:
            raise ValueError(f"the group {empty[0]} has no predators")
        listed = [predator for members in self.groups.values() for predator in members]
        if twice := [predator for predator in listed if listed.count(predator) > 1]:
            raise ValueError(f"{twice[0]} is listed twice in `groups`, and would eat twice")
        return self
