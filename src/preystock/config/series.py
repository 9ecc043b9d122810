"""How a catch-at-age model fits each fleet and index."""

from typing import Any, ClassVar, Literal

from pydantic import Field, SerializerFunctionWrapHandler, model_serializer

from preystock.config.base import Section, Span
from preystock.shapes import SHAPES


class Selection(Section):
    """A selectivity curve."""

    shape: Literal[("by_age", *SHAPES, "flat", "mature")] = Field(  # type: ignore[valid-type]
        "logistic",
        description="`by_age`, and curves such as `logistic` and `double_logistic`, are estimated; "
        "`flat` takes every age fully, and `mature` follows mean maturity.",
    )
    full_age: int | None = Field(
        None, description="For `by_age`: the age fixed at 1; by default, the most abundant one."
    )
    flat_from: int | None = Field(
        None, description="For `by_age`: older ages share this age's value; by default none do."
    )
    dome_cv: float | None = Field(
        None,
        gt=0,
        description="For `by_age`: CV of a lognormal prior around 1 for ages above `full_age`.",
    )


class Observations(Section):
    """How closely a series of totals and its age compositions are fitted."""

    cv: float | None = Field(None, gt=0, description="CV of each total, in place of the data's.")
    weight: float | None = Field(
        None, gt=0, description="ASAP 1's λ on the squared log residuals, in place of any CV."
    )
    sample_size: float = Field(50, ge=0, description="Effective sample size of a year's ages.")


class Discarding(Section):
    """How a fleet's discards are fitted, if the catch table has any."""

    DEFAULT_CV: ClassVar = 0.2

    cv: float | None = Field(
        None, gt=0, description="CV of each year's discards; by default the table's, or else 0.2."
    )
    sample_size: float = Field(20, ge=0, description="Effective sample size of a year's ages.")
    mortality: float | None = Field(
        None,
        gt=0,
        le=1,
        description="The share that die, in place of the table's `discard_mortality`.",
    )


class Fishery(Observations):
    """A directed fleet."""

    cv: float | None = Field(
        0.05, gt=0, description="CV of each year's landings; null takes the catch table's."
    )
    selectivity: Selection = Field(Selection(), description="The fishery's selectivity.")
    new_selectivity_years: tuple[int, ...] = Field(
        (), description="Years from which it has a new curve of that shape, as after a new mesh."
    )
    discards: Discarding = Field(Discarding(), description="Its discards.")


class OwnFleet(Fishery):
    """One fleet of the catch table. What it does not set is as in `fishery`."""

    @model_serializer(mode="wrap")
    def _only_what_was_set(self, handler: SerializerFunctionWrapHandler) -> dict[str, Any]:
        # Otherwise a rule's copy of the settings would hold defaults that override `fishery`.
        return _explicit(self, handler(self))


def _explicit(section: Section, values: dict[str, Any]) -> dict[str, Any]:
    parts = {key: getattr(section, key) for key in values if key in section.model_fields_set}
    return {
        key: _explicit(part, values[key]) if isinstance(part, Section) else values[key]
        for key, part in parts.items()
    }


class SurveyIndex(Observations):
    """One index of the `indices` table."""

    years: Span | None = Field(None, description="Use only these years.")
    ages: Span | None = Field(None, description="The ages that it counts; by default, all.")
    month: float | None = Field(
        None, ge=1, le=13, description="Its timing, in place of the table's; 1 is 1 January."
    )
    ages_as: Literal["separate", "composition"] = Field(
        "composition",
        description="An index at age is fitted as one total with its `composition`, or as a "
        "`separate` index for each age.",
    )
    selectivity: Selection | None = Field(
        None, description="By default `by_age` with a composition, and `flat` without."
    )
    estimate_cv: bool = Field(
        False, description="Rescale its CVs, and refit, until they match its residuals."
    )
