"""Settings of the further runs that test the papers."""

from typing import TYPE_CHECKING, Any

from pydantic import Field, ValidationError

from preystock.config.base import Section

if TYPE_CHECKING:
    from preystock.config.stocks import Stock


class FinalSsb(Section):
    """A published number that is taken as an input."""

    ssb_t: float = Field(gt=0, description="Spawning biomass in the model's last year.")
    source: str = Field(description="Where it is published; the report repeats this.")


class Conditioning(Section):
    """The one published number that sets each model's scale."""

    conventional: FinalSsb = Field(description="That of the conventional model.")
    predation: FinalSsb = Field(description="That of the predation model.")


class Reproduction(Section):
    """Runs beside the default fits of `stocks.mackerel`, which they leave as they are."""

    as_published: dict[str, Any] = Field(
        description="The 2009 paper's settings, as changes to the stock's `model`, `predation` "
        "and `reference_points`."
    )
    conditioned: Conditioning | None = Field(
        None, description="Also fit those settings with each model's final SSB given."
    )
    walk: dict[str, dict[str, Any] | None] = Field(
        {},
        description="Changes to the as-published settings, by label, to fit one at a time (null "
        "leaves one out).",
    )
    consumption_variants: tuple[str, ...] = Field(
        (), description="Variants in `consumption_sensitivity.csv` that the walk also fits."
    )

    state_space: bool = Field(
        False,
        description="Also fit `state_space` and `state_space_predation` for the 2009 report; it "
        "needs the stock's `diet.compare_methods`.",
    )

    def published_stock(self, stock: "Stock") -> "Stock":
        """Return the stock as published, with the walk's changes as its `sensitivity`."""
        if self.state_space and not (stock.diet and stock.diet.needs_lengths):
            raise ValueError(
                "reproduction.state_space needs `stocks.mackerel.diet.compare_methods: true`"
            )
        try:
            changed = stock.model_validate(
                stock.model_dump() | {"sensitivity": {"as_published": self.as_published}}
            ).variant("as_published")
            return stock.model_validate(changed.model_dump() | {"sensitivity": self.walk})
        except ValidationError as error:
            cause = error.errors()[0]["msg"].removeprefix("Value error, sensitivity ")
            raise ValueError(f"reproduction: {cause}") from None
