"""Settings of status, projections and decision tables."""

import re
from typing import Annotated, Literal

from pydantic import Field, NonNegativeFloat, field_validator

from preystock.config.base import Section, Span
from preystock.config.harvest_rules import Rule
from preystock.config.harvest_rules.hockey_stick import Slope

RECENT, LONG_TERM = "recent", "long-term"
_BUILT_IN = re.compile(
    r"No fishing|F at .* of threshold|Last year's catch|Catch of .* t|Biomass-threshold rule"
)


class Advice(Section):
    """What the projections of all stocks share. With it, every stock gets its assessment report."""

    years: int = Field(5, ge=1, le=100, description="Years to project under each catch option.")
    draws: int = Field(
        1000,
        ge=10,
        le=20_000,
        description="Futures to simulate. A bootstrap's replicates are used in turn to start them.",
    )
    predators: dict[str, Annotated[float, Field(ge=-1, le=1)]] = Field(
        {"steady": 0.0, "growing": 0.1, "falling": -0.1},
        min_length=1,
        description="Scenarios by name: the yearly change in predation mortality, as a share. "
        "The report's summary and figures use the first.",
    )


class HarvestRule(Slope):
    """The hockey stick that every decision table has, which is set by the stock's threshold F."""

    f_share: float = Field(0.75, gt=0, le=10, description="Its highest F, over the threshold F.")


class StockAdvice(Section):
    """One stock's limits and catch options."""

    threshold_spr: float = Field(
        0.4,
        gt=0,
        lt=1,
        description="Overfishing is an F that leaves less than this share of unfished spawning "
        "output per recruit.",
    )
    predators_in_baseline: bool = Field(
        True, description="Whether that unfished stock is still eaten by the modelled predators."
    )
    threshold_f: float | None = Field(
        None, gt=0, le=5, description="The threshold as a number, in place of `threshold_spr`."
    )
    limit_share: float = Field(
        0.5, gt=0, le=1, description="The SSB limit, over equilibrium SSB at the threshold F."
    )
    limit_ssb_t: float | None = Field(
        None, gt=0, description="The limit as a number, in place of `limit_share`."
    )
    f_shares: tuple[Annotated[float, Field(gt=0, le=10)], ...] = Field(
        (0.75, 1.0), description="Fixed F options, as multiples of the threshold F."
    )
    catches_t: tuple[NonNegativeFloat, ...] | None = Field(
        None, description="Fixed catch options; by default, the last year's catch."
    )
    rule: HarvestRule = Field(HarvestRule(), description="The biomass-threshold rule.")
    rules: dict[Annotated[str, Field(min_length=1, max_length=100)], Rule] = Field(
        {}, description="Further options by name, each with any rule that a strategy may have."
    )
    interim_catches_t: tuple[NonNegativeFloat, ...] = Field(
        (), description="Catches already decided for the years before the options begin."
    )
    recruitment: Literal["resampled", "curve", "process"] = Field(
        "resampled",
        description="Future year classes are past ones `resampled`, or the stock–recruit `curve` "
        "times its resampled residuals. `process` continues a state-space model's own "
        "recruitment deviations, and is `curve` in a model without them.",
    )
    recruitment_years: Span | None = Field(
        None, description="The years to resample; by default, those of `reference_points`."
    )
    implementation_cv: float | None = Field(
        None,
        ge=0,
        le=1,
        description="CV of the catch or F taken about that intended. By default 0.1 for the "
        "state-space models, and 0 for the others.",
    )
    predator_levels: dict[str, Annotated[float, Field(ge=0, le=10)]] = Field(
        {"halved": 0.5, "doubled": 2.0},
        description="Levels of predation by name, as multiples of the recent one, at which the "
        "limits are also found. The recent and long-term levels are always given.",
    )

    @field_validator("rules")
    @classmethod
    def _rules_have_their_own_names(cls, rules: dict[str, Rule]) -> dict[str, Rule]:
        for name in filter(_BUILT_IN.fullmatch, rules):
            raise ValueError(f"{name!r} names a built-in option; give your rule another name")
        return rules

    @field_validator("predator_levels")
    @classmethod
    def _levels_have_their_own_names(cls, levels: dict[str, float]) -> dict[str, float]:
        if taken := {RECENT, LONG_TERM} & set(levels):
            raise ValueError(f"the level {min(taken)} is always computed; give yours another name")
        return levels
