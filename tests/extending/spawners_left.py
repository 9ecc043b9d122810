"""An example of a new harvest rule: the threshold F, but none if that would leave too few fish."""

from dataclasses import dataclass

from pydantic import Field

from preystock.config.harvest_rules.base import (
    ComingYear,
    Definition,
    FixedF,
    Option,
    ReferencePoints,
)


@dataclass(frozen=True)
class UnlessTooFew(Option):
    f: float
    least_ssb_t: float

    def target(self, year: ComingYear) -> FixedF:
        return FixedF(self.f * (year.ssb_at(self.f) >= self.least_ssb_t))


class SpawnersLeft(Definition):
    """Fishes at the threshold F, unless that leaves less than `leave`."""

    leave: float = Field(1.0, ge=0, description="The SSB to leave, as a multiple of its limit.")

    def option(self, points: ReferencePoints) -> Option:
        return UnlessTooFew(points.threshold_f, self.leave * points.limit_ssb_t)

    def describe(self) -> str:
        return f"the threshold F, if that leaves {self.leave:g} SSB limits"
