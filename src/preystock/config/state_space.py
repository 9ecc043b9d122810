"""Settings of a state-space model: a stock's `state_space` section, or an options file."""

from typing import Literal, Self

from pydantic import (
    Field,
    NonNegativeFloat,
    PositiveFloat,
    PositiveInt,
    field_validator,
    model_validator,
)

from preystock.config.base import Section
from preystock.config.likelihoods import Likelihood
from preystock.shapes import SHAPES


class Numbers(Section):
    """Process error in the numbers at age."""

    random: Literal["none", "rec", "rec+1"] = Field(
        "rec+1",
        description="`rec` makes recruitment a random effect, and `rec+1` the numbers at all "
        "ages; with `none`, each year's recruitment is a free parameter.",
    )
    correlation: Literal["iid", "ar1_y", "2dar1"] = Field(
        "iid", description="The deviations are independent, or AR(1) over years, or years and ages."
    )
    first_year: Literal["free", "equilibrium", "random"] | None = Field(
        None,
        description="A parameter for each age; a steady stock's recruitment and F; or year classes "
        "that vary like later ones, declining at that year's mortality. By default `random`, but "
        "`free` without random effects, or under WHAM's conventions with `selectivity` listed.",
    )
    recruits_decoupled: bool = Field(
        True, description="Under `rec+1`, recruitment varies independently of the older ages."
    )

    @model_validator(mode="after")
    def _correlation_has_effects(self) -> Self:
        if self.random == "none" and self.correlation != "iid":
            raise ValueError(f"`correlation` is {self.correlation}, but `random` is none")
        if self.random == "none" and self.first_year == "random":
            raise ValueError("`first_year` random needs `random` rec or rec+1")
        if self.random == "rec" and self.correlation == "2dar1":
            raise ValueError("`correlation` 2dar1 needs `random` rec+1; with rec, use ar1_y")
        return self


class NaturalMortality(Section):
    """What is estimated of natural mortality."""

    mean: Literal["fixed", "estimated"] = Field(
        "fixed", description="`estimated` puts one parameter in place of every age's mean."
    )
    random: Literal["none", "ar1_y"] = Field(
        "none",
        description="`ar1_y` puts yearly deviations, common to all ages, in place of the given "
        "changes between years.",
    )


class CovariateSeries(Section):
    """An AR(1) series, observed with error, on which log M depends linearly."""

    years: tuple[int, ...] = Field(
        min_length=2,
        description="Consecutive years, at least from the model's first less `lag` to its last.",
    )
    observed: tuple[float | None, ...] = Field(description="A value for each year, or null.")
    sd: PositiveFloat | tuple[PositiveFloat | None, ...] = Field(
        description="The observations' standard deviation: one, or one for each year."
    )
    lag: int = Field(0, ge=0, description="M depends on the series this many years earlier.")

    @model_validator(mode="after")
    def _one_value_a_year(self) -> Self:
        count = len(self.years)
        if self.years != tuple(range(self.years[0], self.years[0] + count)):
            raise ValueError("`years` must be consecutive; put null in `observed` for a gap")
        sd = self.sd if isinstance(self.sd, tuple) else (self.sd,) * count
        for key, values in (("observed", self.observed), ("sd", sd)):
            if len(values) != count:
                raise ValueError(f"`{key}` has {len(values)} values, but `years` has {count}")
        for year, value, error in zip(self.years, self.observed, sd, strict=True):
            if value is not None and error is None:
                raise ValueError(f"`sd` is null in {year}, which has an observation")
        if len(set(self.observed) - {None}) < 2:
            raise ValueError("`observed` needs at least two values that differ")
        return self


class Block(Section):
    """One selectivity curve; what is left out stays as the model has it."""

    shape: Literal[("by_age", *SHAPES)] | None = Field(  # type: ignore[valid-type]
        None, description="`by_age`, or a curve such as `logistic` or `double_logistic`."
    )
    start: tuple[NonNegativeFloat, ...] | None = Field(
        None,
        description="A value for each age, or the curve's parameters: for a logistic limb, the age "
        "at 50% (the first age is 1) and the width.",
    )
    fixed: tuple[PositiveInt, ...] | None = Field(
        None, description="Positions in `start`, from 1, that are not estimated."
    )
    random: Literal["none", "iid", "2dar1"] = Field(
        "none", description="Yearly deviations: independent, or AR(1) over years and parameters."
    )

    @field_validator("fixed", mode="before")
    @classmethod
    def _one_or_more(cls, value: object) -> object:
        """R writes a list of one number as that number."""
        return [value] if isinstance(value, int) else value

    @model_validator(mode="after")
    def _start_suits_shape(self) -> Self:
        count = len(SHAPES[self.shape].parameters) if self.shape in SHAPES else None
        if count and self.start is not None and len(self.start) != count:
            raise ValueError(
                f"`start` has {len(self.start)} values, but {self.shape} needs {count}"
            )
        return self


class StateSpaceOptions(Section):
    """A catch-at-age model whose process errors are integrated out."""

    numbers: Numbers = Field(Numbers(), description="Process error in the numbers at age.")
    recruitment: Literal["mean", "beverton_holt"] = Field(
        "mean", description="What recruitment varies around."
    )
    M: NaturalMortality = Field(NaturalMortality(), description="Natural mortality.")
    covariate: CovariateSeries | None = Field(None, description="A covariate of M.")
    composition: Likelihood = Field(
        "logistic_normal_miss0",
        description="The likelihood of the age compositions. `logistic_normal` gives every age an "
        "error; WHAM's `logistic_normal_miss0` takes the oldest as exact.",
    )
    composition_of: dict[str, Likelihood] = Field(
        {}, description="Another likelihood for the fleets or indices named."
    )
    selectivity: tuple[Block, ...] | None = Field(
        None, description="The fleets' blocks, then one for each index; by default, the model's."
    )
    bias_correct_process: bool = Field(
        False, description="Expected numbers are means, not medians."
    )
    bias_correct_observation: bool = Field(
        False, description="Predicted catches and indices are means, not medians."
    )
    variances: Literal["ml", "reml"] | None = Field(
        None,
        description="`reml` integrates out each year's F too, which spares the variances the "
        "downward bias of maximum likelihood. It is the default, except under WHAM's conventions "
        "or without random effects.",
    )
    conventions: Literal["wham", "preystock"] | None = Field(
        None,
        description="How an ASAP3 file is read. `wham`, the default, gives WHAM's answer, which "
        "ignores discards, age ranges and priors. `preystock` uses them, as a model from tables "
        "always does.",
    )

    @model_validator(mode="after")
    def _recruitment_is_random(self) -> Self:
        if self.numbers.random == "none" and self.recruitment != "mean":
            raise ValueError("`recruitment` beverton_holt needs `numbers.random` rec or rec+1")
        if self.numbers.random == "none" and self.bias_correct_process:
            raise ValueError("`bias_correct_process` needs `numbers.random` rec or rec+1")
        return self
