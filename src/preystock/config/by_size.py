"""Settings of consumption by predator size."""

from pydantic import Field, PositiveFloat, PositiveInt, field_validator

from preystock.config.base import Section


class BySize(Section):
    """The diet model of the `by_size` method, and its checks."""

    power: float = Field(
        1.4, gt=1, lt=2, description="The Tweedie variance is proportional to the mean to this."
    )
    small_predators: bool = Field(
        True,
        description="Predators shorter than any whose stomach was opened eat what the diet model "
        "extrapolates. With false, they eat none of the stock.",
    )
    length_class_cm: PositiveInt = Field(5, description="Width of the classes in the results.")
    folds: int = Field(
        5, ge=0, description="Folds of whole tows for the held-out skill; under 2 leaves it out."
    )
    published_rations: dict[str, tuple[PositiveFloat, PositiveFloat]] = Field(
        {},
        description="Lowest and highest published yearly food over body weight, by predator; "
        "else 1.2 to 4.9 (Link et al. 2006). They are only shown beside the estimates.",
    )

    @field_validator("published_rations")
    @classmethod
    def _ordered(cls, ranges: dict[str, tuple[float, float]]) -> dict[str, tuple[float, float]]:
        for name, (low, high) in ranges.items():
            if low > high:
                raise ValueError(f"{name}'s lowest ration, {low:g}, is above its highest, {high:g}")
        return ranges
