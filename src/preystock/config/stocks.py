"""Settings of one prey stock."""

from typing import Any, Self

from pydantic import Field, ValidationError, model_validator

from preystock.config.advice import StockAdvice
from preystock.config.base import Section, Span
from preystock.config.catch_at_age import (
    CatchAtAge,
    Predation,
    ReferenceBasis,
    Surplus,
    beyond_a_file,
)
from preystock.config.consumption import StockDiet
from preystock.config.models import (
    CONVENTIONAL,
    PREDATOR_MODELS,
    STATE_SPACE_MODELS,
    STATE_SPACE_PREDATION,
    ModelName,
    models_to_fit,
)
from preystock.config.sources import merge
from preystock.config.state_space import StateSpaceOptions
from preystock.config.state_space_predation import StateSpacePredation

_VARIABLE = ("model", "predation", "reference_points")


class Stock(Section):
    """A prey stock. Its key is its name in the stock tables and its folder of results."""

    species: str = Field(description="Its species in the survey and age-length tables.")
    label: str | None = Field(None, description="Its name in reports; by default, its key.")
    years: Span = Field(description="First and last model year.")
    ages: Span = Field(description="First age and plus group.")
    asap_file: str | None = Field(
        None,
        description="An ASAP3 input file, relative to the dataset's folder, that is the "
        "conventional model. `years` must be the file's, and `ages` its true ages, which "
        "it numbers from 1.",
    )
    diet: StockDiet | None = Field(
        None, description="How it appears in stomachs. It brings the `predation` model."
    )
    consumption_series: bool = Field(
        False,
        description="In place of `diet`: its rows of `other_predators` are all its predators, "
        "and no survey or stomachs are read.",
    )
    models: tuple[ModelName, ...] | None = Field(
        None,
        description="Models to fit besides `conventional`, which every stock gets, and "
        "`predation`, which every eaten stock gets. `state_space_predation` brings `state_space`. "
        "By default, those whose own section is given.",
    )
    base_model: ModelName = Field(
        CONVENTIONAL,
        description="The model that gives the answer, and whose checks decide how far to trust it. "
        "It is fitted even if `models` does not list it.",
    )
    model: CatchAtAge = Field(CatchAtAge(), description="The conventional model.")
    predation: Predation = Field(Predation(), description="The predation model's changes.")
    state_space: StateSpaceOptions | None = Field(
        None, description="The random effects that the `state_space` model adds to `model`."
    )
    state_space_predation: StateSpacePredation | None = Field(
        None, description="What predators add to the `state_space` model."
    )
    reference_points: ReferenceBasis = Field(ReferenceBasis(), description="Reference points.")
    surplus: Surplus = Field(Surplus(), description="Surplus yield.")
    advice: StockAdvice = Field(StockAdvice(), description="Its limits and catch options.")
    sensitivity: dict[str, dict[str, Any] | None] = Field(
        {},
        description="Other models to fit, by label: each holds changes to `model`, `predation` "
        "or `reference_points` (null leaves one out).",
    )

    @property
    def eaten(self) -> bool:
        """Whether predators are modelled."""
        return self.diet is not None or self.consumption_series

    @property
    def fitted_models(self) -> tuple[str, ...]:
        """The catch-at-age models that the stock gets, from the simplest."""
        return tuple(
            name for name in self.asked_models if self.eaten or name not in PREDATOR_MODELS
        )

    @property
    def asked_models(self) -> tuple[str, ...]:
        """The fitted models, and any with predators that are left out as the stock is not eaten."""
        asked = self._with_sections if self.models is None else self.models
        return models_to_fit([*asked, self.base_model], eaten=self.eaten)

    @property
    def varied_models(self) -> tuple[str, ...]:
        """The models that `sensitivity` refits: those without random effects, and the base."""
        return models_to_fit([self.base_model], eaten=self.eaten)

    @property
    def _with_sections(self) -> list[str]:
        return [name for name in STATE_SPACE_MODELS if getattr(self, name) is not None]

    def variant(self, label: str) -> Self:
        """Return the stock with the changes of one `sensitivity` entry."""
        settings, changes = self.model_dump(exclude={"sensitivity"}), self.sensitivity[label] or {}
        if isinstance(changes.get("model"), dict) and changes["model"].get("indices"):
            # Naming one index must not change which of the others are fitted.
            settings["model"]["other_indices"] = self.model.fits_other_indices
        return self.model_validate(merge(settings, changes))

    @model_validator(mode="after")
    def _models_have_their_inputs(self) -> Self:
        if self.diet and self.consumption_series:
            raise ValueError("`diet` already adds `other_predators`; remove `consumption_series`")
        if self.base_model not in self.fitted_models:
            raise ValueError(
                f"`base_model` is {self.base_model}, but the stock has no predators; give it a "
                "`diet` or `consumption_series`, or choose a model without them"
            )
        process = STATE_SPACE_PREDATION in self.fitted_models
        if process and self.diet and not self.diet.needs_lengths:
            raise ValueError("state_space_predation needs `diet.method: by_size`; set it")
        if unused := [name for name in self._with_sections if name not in self.asked_models]:
            raise ValueError(f"`{unused[0]}` has settings, but is not in `models`; add it there")
        return self

    @model_validator(mode="after")
    def _variants_are_valid(self) -> Self:
        for label, changes in self.sensitivity.items():
            if unknown := [key for key in changes or {} if key not in _VARIABLE]:
                raise ValueError(
                    f"sensitivity {label!r} changes {unknown[0]}, but may change only "
                    f"{', '.join(_VARIABLE)}"
                )
            try:
                self.variant(label)
            except ValidationError as error:
                first = error.errors()[0]
                place = ".".join(map(str, first["loc"]))
                raise ValueError(f"sensitivity {label!r}: {place}: {first['msg']}") from None
            if self.asap_file and (key := beyond_a_file((changes or {}).get("model") or {})):
                raise ValueError(
                    f"sensitivity {label!r} changes model.{key}, which the `asap_file` sets. With "
                    "a file it may change natural_mortality, spawning_time and recruitment.lag, "
                    "and leave out indices; for the rest, assess a changed file as another stock"
                )
        return self
