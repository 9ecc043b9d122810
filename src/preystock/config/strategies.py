"""Settings of the closed-loop evaluation of management strategies."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from preystock.config.base import Section, Span
from preystock.config.harvest_rules import Rule
from preystock.config.models import CONVENTIONAL, PREDATION, PREDATOR_MODELS, ModelName
from preystock.config.stocks import Stock

PERFECT = "perfect"
_MOST_REFIT_YEARS, _MOST_REFITS, _MOST_YEARS, _MOST_BATCHES = 100, 5_000_000, 100_000_000, 5_000
_KEYS_OF_PREDATORS = ("predators", "predator_change", "response", "saturation")
Name = Annotated[str, Field(min_length=1, max_length=100)]


def _changed(section: Section, *keys: str) -> list[str]:
    return [key for key in keys if getattr(section, key) != type(section).model_fields[key].default]


class Strategy(Section):
    """An assessment, and the rule that acts on it."""

    assessment: Literal[ModelName, "perfect"] = Field(
        CONVENTIONAL, description="The model to refit, or `perfect` knowledge as a control."
    )
    rule: Rule = Field(Rule(), description="The harvest rule.")
    max_increase: float | None = Field(
        None, ge=0, description="The most that advice may rise, as a share, unless it was zero."
    )
    max_decrease: float | None = Field(
        None, ge=0, le=1, description="The most that advice may fall, as a share."
    )


class OperatingModel(Section):
    """A version of the truth, conditioned on one of the stock's fits."""

    model: ModelName | None = Field(
        None, description="That fit; by default, `predation` if the stock has it."
    )
    predators: (
        Literal["constant", "rising", "falling"] | tuple[Annotated[float, Field(ge=0, le=100)], ...]
    ) = Field(
        "constant", description="Their future, or a multiple of their recent level for each year."
    )
    predator_change: float = Field(
        0.03, gt=0, le=1, description="The yearly change of `rising` or `falling`, as a share."
    )
    response: Literal["linear", "type_2", "type_3"] = Field(
        "linear", description="How consumption follows the prey. Under `linear`, M2 does not."
    )
    saturation: float = Field(
        0.5, gt=0, lt=1, description="Recent consumption, over the most that the predators can eat."
    )
    recruitment: Literal["resampled", "curve", "process"] | None = Field(
        None, description="As in the stock's `advice`, which is the default."
    )
    recruitment_years: Span | None = Field(None, description="Likewise.")
    parameter_error: bool = Field(
        True, description="Whether each replicate draws its parameters from the fit's covariance."
    )
    process_error: bool = Field(
        True, description="Whether recruitment, predation and survival vary from year to year."
    )

    @model_validator(mode="after")
    def _uses_its_keys(self) -> Self:
        if self.predators not in ("rising", "falling") and _changed(self, "predator_change"):
            raise ValueError("`predator_change` needs `predators: rising` or `falling`")
        if self.response == "linear" and _changed(self, "saturation"):
            raise ValueError("`saturation` needs `response: type_2` or `type_3`")
        return self

    def fit_name(self, models: tuple[str, ...]) -> str:
        """The fit that it rests on, among a stock's `models`."""
        return self.model or (PREDATION if PREDATION in models else CONVENTIONAL)


class Evaluation(Section):
    """One stock's strategies, each tried against each operating model."""

    years: int = Field(20, ge=1, le=1000, description="Years to simulate after the fit's last.")
    replicates: int = Field(100, ge=1, le=100_000, description="Futures of each operating model.")
    batch_size: int = Field(
        10, ge=1, le=1000, description="Replicates in one job; the results do not depend on it."
    )
    interval: int = Field(1, ge=1, le=20, description="Years between assessments.")
    data_lag: int = Field(
        1, ge=0, le=10, description="Whole years between the last data and the advised catch."
    )
    implementation_cv: float = Field(
        0.1, ge=0, le=1, description="CV of the catch taken about the catch advised."
    )
    observation_error: float = Field(
        1.0, ge=0, le=5, description="A multiple of the recent data's error; 0 gives exact data."
    )
    consumption_cv: float = Field(
        0.3, ge=0, le=3, description="The least CV of a year's estimate of consumption."
    )
    fallback_share: float = Field(
        1.0,
        ge=0,
        le=1,
        description="After a failed assessment, this share of the last advice holds.",
    )
    operating_models: dict[Name, OperatingModel] = Field(
        {"As fitted": OperatingModel()}, min_length=1, description="The truths, by name."
    )
    strategies: dict[Name, Strategy] = Field(min_length=1, description="The strategies, by name.")

    @property
    def batches(self) -> list[range]:
        """The replicates of each job."""
        starts = range(0, self.replicates, self.batch_size)
        return [range(first, min(first + self.batch_size, self.replicates)) for first in starts]

    def fits_needed(self, models: tuple[str, ...]) -> list[str]:
        """The fits that it uses, of a stock with these `models`."""
        names = [truth.fit_name(models) for truth in self.operating_models.values()]
        names += [strategy.assessment for strategy in self.strategies.values()]
        return sorted(set(names) - {PERFECT})

    def check_stock(self, name: str, stock: Stock | None) -> None:
        """Refuse what this stock cannot give."""
        place = f"strategies.{name}"
        if stock is None:
            raise ValueError(f"{place}: {name} is not under `stocks`; add it")
        models = stock.fitted_models
        if absent := [model for model in self.fits_needed(models) if model not in models]:
            raise ValueError(f"{place} uses the {absent[0]} model, which {name} does not have")
        for label, truth in self.operating_models.items():
            at, span = f"{place}.operating_models.{label}", truth.recruitment_years
            idle = _changed(truth, *_KEYS_OF_PREDATORS)
            if idle and truth.fit_name(models) not in PREDATOR_MODELS:
                raise ValueError(f"{at}: `{idle[0]}` needs a model with predators")
            if span and (span[1] < stock.years[0] or span[0] > stock.years[1]):
                raise ValueError(f"{at}: `recruitment_years` lie outside the stock's years")

    @model_validator(mode="after")
    def _has_a_sound_size(self) -> Self:
        for label, truth in self.operating_models.items():
            if not isinstance(truth.predators, str) and len(truth.predators) != self.years:
                raise ValueError(
                    f"operating_models.{label}: `predators` has {len(truth.predators)} values, "
                    f"but needs one for each of the {self.years} years"
                )
            growth = (1 + truth.predator_change) ** self.years
            if truth.predators == "rising" and growth > 100:
                raise ValueError(f"operating_models.{label}: predators would rise over 100-fold")
        if self.interval > self.years:
            raise ValueError(f"interval ({self.interval}) is longer than the {self.years} years")
        fitting = sum(one.assessment != PERFECT for one in self.strategies.values())
        years = self.replicates * self.years * len(self.operating_models)
        for count, most, what in (
            (self.years * bool(fitting), _MOST_REFIT_YEARS, "years of assessments"),
            (years * fitting // self.interval, _MOST_REFITS, "refits"),
            (years * len(self.strategies), _MOST_YEARS, "simulated years"),
            (len(self.batches), _MOST_BATCHES, "batches"),
        ):
            if count > most:
                raise ValueError(f"this asks for {count:,} {what}, and the limit is {most:,}")
        return self
