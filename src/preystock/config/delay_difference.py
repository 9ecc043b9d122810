"""Settings of one stock's delay-difference models."""

from typing import Literal

from pydantic import Field

from preystock.config.base import Section


class DelayDifference(Section):
    """Deriso-Schnute models of a stock in `stocks`, over its years.

    The predation model is fitted when the stock has a `diet`.
    """

    recruit_age: int = Field(
        2, ge=0, description="The age from which fishery and predators take all fish alike."
    )
    natural_mortality: float = Field(0.2, gt=0, description="M of the conventional model.")
    residual_mortality: float = Field(
        0.05, gt=0, description="M1 of the predation model: deaths that consumption leaves out."
    )
    indices: tuple[str, ...] | None = Field(
        None,
        min_length=1,
        description="The indices to fit; by default, all with three or more values. One with ages "
        "becomes two series: recruits, and older fish.",
    )
    adult_indices: tuple[str, ...] = Field(
        (), description="Indices without ages that do not see recruits, such as a larval survey."
    )
    default_index_cv: float = Field(0.3, gt=0, description="Sampling CV of values that have none.")
    recruitment_sd: float | None = Field(
        None, gt=0, description="SD of log recruitment about its mean; by default, estimated."
    )
    integration: Literal["filter", "laplace"] = Field(
        "filter",
        description="How yearly recruits and mortality are integrated out: by the `laplace` engine "
        "of the state-space models, or by a Kalman `filter`'s approximation to it.",
    )
    peels: int = Field(5, ge=0, description="Years removed in the retrospective analysis.")
    jitters: int = Field(5, ge=0, description="Refits from random starting values.")
    draws: int = Field(
        500, ge=10, description="Draws from the fit that carry its error into production curves."
    )
