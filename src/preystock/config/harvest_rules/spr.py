"""Fish at F40% or its like."""

from pydantic import Field

from preystock.config.harvest_rules.base import Definition, FixedF, Option, ReferencePoints
from preystock.words import percent


class Spr(Definition):
    """Fishes at `f_share` of F40%, or of the F of another `spr`."""

    spr: float = Field(
        0.4, gt=0, lt=1, description="The share of unfished spawning output per recruit to leave."
    )
    f_share: float = Field(1.0, gt=0, le=3, description="The target F, over the F of `spr`.")

    def target_f(self, points: ReferencePoints) -> float:
        """Return that F."""
        return self.f_share * points.f_at_spr(self.spr)

    def option(self, points: ReferencePoints) -> Option:
        return FixedF(self.target_f(points))

    def describe(self) -> str:
        return f"{percent(self.f_share)} of " * (self.f_share != 1) + f"F{100 * self.spr:g}%"
