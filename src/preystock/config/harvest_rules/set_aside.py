"""Leave a reserve of spawners for predators."""

from dataclasses import dataclass
from typing import Self

from pydantic import Field, model_validator

from preystock.config.harvest_rules.base import ComingYear, FixedCatch, Option, ReferencePoints
from preystock.config.harvest_rules.spr import Spr
from preystock.words import number, percent


@dataclass(frozen=True)
class AboveReserve(Option):
    """The catch at `f`, times the share of SSB that is above the reserve."""

    f: float
    reserve_t: float

    def target(self, year: ComingYear) -> FixedCatch:
        spare = 1 - self.reserve_t / year.last_ssb_t.clip(min=self.reserve_t)
        return FixedCatch(spare * year.catch_at(self.f))


class SetAside(Spr):
    """Takes the catch of `spr`, times the share of SSB that is above a reserve."""

    reserve_share: float = Field(
        0.2, gt=0, lt=1, description="The reserve for predators, over unfished SSB."
    )
    reserve_t: float | None = Field(None, gt=0, description="The reserve as a number instead.")

    @model_validator(mode="after")
    def _has_one_reserve(self) -> Self:
        if self.reserve_t and self.reserve_share != SetAside.model_fields["reserve_share"].default:
            raise ValueError("give `reserve_share` or `reserve_t`, not both")
        return self

    def option(self, points: ReferencePoints) -> Option:
        reserve = self.reserve_t or self.reserve_share * points.unfished_ssb_t
        return AboveReserve(self.target_f(points), reserve)

    def describe(self) -> str:
        share = f"{percent(self.reserve_share)} of unfished SSB"
        reserve = f"{number(self.reserve_t)} t" if self.reserve_t else share
        return f"{super().describe()}, on the SSB above {reserve}"
