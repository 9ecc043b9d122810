"""Settings of the consumption stage."""

from typing import Literal, Self

from pydantic import Field, PositiveFloat, PositiveInt, field_validator, model_validator

from preystock.config.base import Section, Span
from preystock.config.by_size import BySize
from preystock.config.seasons import (
    LONGEST_YEAR_DAYS,
    MAX_SEASONS,
    Month,
    SeasonName,
    season_months,
)


class Evacuation(Section):
    """A predator eats 24 α exp(β T) S^γ grams a day, at T °C with S grams in its stomach."""

    alpha: float = Field(0.004, gt=0, description="α, the hourly evacuation rate at 0 °C.")
    beta: float = Field(0.115, ge=0, le=1, description="β, the effect of a degree.")
    gamma: float = Field(1.0, gt=0, le=2, description="γ, the power of stomach weight.")
    alpha_cv: float = Field(0.2, ge=0, description="CV of α in the bootstrap.")
    beta_sd: float = Field(0.01, ge=0, description="Standard deviation of β in the bootstrap.")


class Consumption(Section):
    """The predators that the survey samples, and how their stomachs become rations."""

    predators: tuple[str, ...] = Field(min_length=1, description="Their species names.")
    evacuation: Evacuation = Field(Evacuation(), description="The gastric evacuation model.")
    season_days: dict[SeasonName, PositiveFloat] = Field(
        {"spring": 182.5, "autumn": 182.5},
        min_length=1,
        max_length=MAX_SEASONS,
        description="The surveys of a year, and the days that each stands for; `seasons` sets "
        "it. They should add up to a year: fewer give a warning, and more are refused.",
    )
    season_months: dict[SeasonName, Month] = Field(
        {}, description="When each is surveyed: 1 is 1 January. `seasons` sets it."
    )
    diet_weighting: Literal["plain", "catch"] = Field(
        "plain",
        description="`plain` counts each stomach once; `catch` weights stomachs by the number at "
        "length and tows by the number caught, as NEFSC does.",
    )
    scaling: Literal["numbers", "biomass"] = Field(
        "numbers",
        description="`numbers` multiplies a stomach by predator numbers; `biomass` multiplies "
        "stomach over body weight by predator biomass.",
    )
    catchability: dict[str, PositiveFloat] = Field(
        {}, description="Share of the fish in a tow's path that it catches, by predator; else 1."
    )
    by_size: BySize = Field(BySize(), description="The diet model of the `by_size` method.")
    cv_replicates: int = Field(
        200, ge=10, description="Bootstrap replicates behind the CVs of consumption."
    )

    @property
    def season_times(self) -> dict[str, float]:
        """The seasons in the order of the year, and the share of it that precedes each survey."""
        months = season_months(self.season_days, self.season_months)
        if self.season_days.keys() <= {"spring", "autumn"} and not self.season_months:
            months = {name: {"spring": 4.0, "autumn": 10.0}[name] for name in months}
        return {name: (months[name] - 1) / 12 for name in sorted(months, key=months.__getitem__)}

    @model_validator(mode="after")
    def _names_agree(self) -> Self:
        if len(set(self.predators)) < len(self.predators):
            raise ValueError("a predator is listed twice, and would eat twice")
        rations = self.by_size.published_rations
        for key, names in (("catchability", self.catchability), ("published_rations", rations)):
            if unknown := sorted(set(names) - set(self.predators)):
                raise ValueError(f"{key} names {', '.join(unknown)}, not in `predators`")
        return self

    @field_validator("season_days")
    @classmethod
    def _within_a_year(cls, days: dict[str, float]) -> dict[str, float]:
        if (total := sum(days.values())) > LONGEST_YEAR_DAYS:
            raise ValueError(
                f"the seasons add up to {total:g} days, so part of the year would be eaten twice. "
                "Share 365 days among them"
            )
        return days


class StockDiet(Section):
    """How one prey stock appears in stomachs, and which years can be trusted."""

    prey: tuple[str, ...] = Field(min_length=1, description="Prey names that count as the stock.")
    years: Span = Field(
        description="First and last year of stomachs. Earlier model years are hindcast, and later "
        "ones are missing, except where `by_size` predicts them from a survey."
    )
    method: Literal["pooled", "by_size"] = Field(
        "pooled",
        description="`pooled` multiplies the mean stomach of a block of years by all predators. "
        "`by_size` multiplies a diet model by the predators at length, and needs `survey_lengths`; "
        "the blocks, `diet_weighting` and `scaling` then set only the `pooled` beside it.",
    )
    compare_methods: bool = Field(
        False, description="With `pooled`, estimate `by_size` too, for the comparison alone."
    )
    block_years: PositiveInt = Field(5, description="Years pooled into one diet, for each season.")
    predator_block_years: dict[str, PositiveInt] = Field(
        {}, description="Other block widths, by predator."
    )
    min_stomachs: int = Field(0, ge=0, description="A block with fewer joins its neighbour.")
    min_prey_tows: int = Field(
        0, ge=0, description="A block with the prey in fewer tows joins its neighbour."
    )
    min_area_share: float = Field(
        0.6, ge=0, le=1, description="A year is missing if a survey sampled less of the area."
    )
    min_diet_coverage: float = Field(
        0.6,
        ge=0,
        le=1,
        description="A year is missing if, in a season, the predators with stomachs usually eat "
        "less than this share of the total.",
    )
    young_prey: Literal["apart", "pooled"] = Field(
        "apart",
        description="Prey below the first model age are kept `apart` or `pooled` into that age.",
    )
    hindcast: Literal["origin", "intercept", "none"] = Field(
        "origin",
        description="The regression on predator biomass that fills the years before the stomachs: "
        "through the `origin`, with an `intercept`, or `none`, which leaves them missing.",
    )
    other_predators: bool = Field(
        True, description="Add the stock's rows of the `other_predators` table, if there are any."
    )

    @property
    def needs_lengths(self) -> bool:
        """Whether consumption is estimated by size, for the models or for comparison."""
        return self.method == "by_size" or self.compare_methods

    @field_validator("prey")
    @classmethod
    def _as_in_the_tables(cls, names: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(" ".join(name.upper().split()) for name in names)
