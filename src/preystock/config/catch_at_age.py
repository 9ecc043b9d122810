"""Settings of a stock's catch-at-age models and reference points."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal, Self

from pydantic import (
    Field,
    NonNegativeFloat,
    NonNegativeInt,
    PositiveFloat,
    model_validator,
)

from preystock.config.base import Section, Span
from preystock.config.series import (
    Discarding,
    Fishery,
    Observations,
    OwnFleet,
    Selection,
    SurveyIndex,
)
from preystock.config.sources import merge

__all__ = [
    "CatchAtAge",
    "Discarding",
    "Fishery",
    "Mortality",
    "Observations",
    "OwnFleet",
    "Predation",
    "ReferenceBasis",
    "Selection",
    "StockRecruit",
    "Surplus",
    "SurveyIndex",
    "beyond_a_file",
]

Mortality = PositiveFloat | tuple[PositiveFloat, ...]


class StockRecruit(Section):
    """The Beverton–Holt curve and the scatter around it."""

    steepness: float = Field(0.7, gt=0.2, le=1, description="Its fixed value, or prior median.")
    steepness_cv: float | None = Field(
        0.2, ge=0, description="CV of its lognormal prior; 0 fixes it, and null frees it."
    )
    cv: float = Field(0.8, gt=0, description="CV of recruitment around the curve.")
    lag: NonNegativeInt | Literal["first_age"] | None = Field(
        None,
        description="Years from spawning to recruitment, or `first_age`. By default it is the "
        "first age; but if that is 0, or the model is an `asap_file`, it is ASAP3's 1, with a "
        "warning where they differ.",
    )

    def years_from_spawning(self, first_age: int) -> int:
        """The lag of a model that is built from tables."""
        if self.lag is None:
            return max(first_age, 1)
        return first_age if self.lag == "first_age" else self.lag


class CatchAtAge(Section):
    """The conventional model, built from the tables. A stock with an `asap_file` takes only
    `recruitment.lag` from it, and warns of other keys."""

    objective: Literal["asap1", "asap3"] = Field(
        "asap3", description="ASAP 1's weighted least squares, or ASAP3's likelihood."
    )
    natural_mortality: Mortality | None = Field(
        None, description="One rate, or one for each age; by default, the `biology` table's."
    )
    spawning_time: float = Field(0, ge=0, le=1, description="Share of the year before spawning.")
    biology_fill_years: int = Field(
        0,
        ge=0,
        description="A year without biology takes the mean of this many nearest years; with 0, "
        "it is an error.",
    )
    fishery: Fishery = Field(Fishery(), description="The fishery, or every fleet of it.")
    fleets: dict[str, OwnFleet] = Field(
        {}, description="Changes to `fishery` for single fleets of the catch table, by name."
    )
    indices: dict[str, SurveyIndex | None] | None = Field(
        None, description="The indices to fit, by name (null leaves one out); by default, all."
    )
    other_indices: bool | None = Field(
        None,
        description="Whether to fit the indices that `indices` does not name. By default they are "
        "fitted if it chooses none, and otherwise left out with a warning.",
    )
    recruitment: StockRecruit = Field(StockRecruit(), description="Recruitment.")
    first_year_cv: float | None = Field(
        1.0,
        gt=0,
        description="CV of a penalty that holds the first year's numbers near equilibrium; null "
        "frees them.",
    )
    f_penalty: float = Field(
        0.001, ge=0, description="Under `asap1`, the weight on the squares of ln F − ln M."
    )

    @property
    def fits_other_indices(self) -> bool:
        """Whether an index that `indices` does not name is fitted."""
        if self.other_indices is None:
            return not any((self.indices or {}).values())
        return self.other_indices

    def chosen_indices(self, known: Iterable[str]) -> dict[str, SurveyIndex | None]:
        """The settings of each index, given those that the table has; None leaves one out."""
        others = dict.fromkeys(known if self.fits_other_indices else (), SurveyIndex())
        return {**others, **(self.indices or {})}

    def fleet(self, name: str) -> Fishery:
        """The settings of one fleet."""
        if name not in self.fleets:
            return self.fishery
        own, shared = self.fleets[name].model_dump(), self.fishery.model_dump()
        if "shape" in own.get("selectivity", {}):
            del shared["selectivity"]
        return Fishery.model_validate(merge(shared, own))

    @model_validator(mode="after")
    def _weights_are_asap1(self) -> Self:
        series = [self.fishery, *self.fleets.values(), *(self.indices or {}).values()]
        if self.objective != "asap1" and any(one and one.weight for one in series):
            raise ValueError("`weight` needs `objective: asap1`; under asap3, give a `cv`")
        return self


def beyond_a_file(changes: Mapping[str, Any]) -> str | None:
    """The first of these changes to `model` that cannot be made to an ASAP3 file's model."""
    for key, value in changes.items():
        possible = (
            key in ("natural_mortality", "spawning_time")
            or (key == "recruitment" and set(value) == {"lag"})
            or (key == "indices" and all(choice is None for choice in (value or {}).values()))
        )
        if not possible:
            return key
    return None


class Predation(Observations):
    """What changes when predators join the model. Their CVs are the bootstrap's by default."""

    residual_mortality: Mortality = Field(
        0.1, description="Natural mortality from all other causes: one rate, or one for each age."
    )
    sample_size: float = Field(
        2,
        ge=0,
        description="Effective sample size of a year's prey ages. Keep it small: one set of prey "
        "lengths serves every year.",
    )
    selectivity: Selection = Field(
        Selection(shape="by_age"), description="The predators' selectivity."
    )
    gap_sd: float = Field(
        1.0,
        gt=0,
        description="In a year without consumption, log M2 has a normal penalty with this "
        "standard deviation around its mean in the other years.",
    )


class ReferenceBasis(Section):
    """The conditions that reference points assume."""

    recent_years: int = Field(
        5,
        ge=1,
        description="Biology and selectivity are means over this many last years, and M2 over "
        "this many last years with consumption data.",
    )
    recruitment_years: Span | None = Field(
        None, description="Years whose mean recruitment scales per-recruit points; by default, all."
    )


class Surplus(Section):
    """The table of equilibrium yield over F and M2."""

    max_f: float = Field(1.0, gt=0, le=5, description="F runs from 0 to this.")
    m2: tuple[NonNegativeFloat, ...] = Field(
        (0.0, 0.1, 0.2, 0.4, 0.6), description="The levels of M2, besides the recent one."
    )
