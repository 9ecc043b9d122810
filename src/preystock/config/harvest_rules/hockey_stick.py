"""Lower F as the stock falls."""

from dataclasses import dataclass
from typing import Self

from pydantic import Field, model_validator

from preystock.config.base import Section
from preystock.config.harvest_rules.base import ComingYear, Draws, FixedF, Option, ReferencePoints
from preystock.config.harvest_rules.spr import Spr


@dataclass(frozen=True)
class ThresholdRule(Option):
    """F is `highest_f` above `trigger_t`, and falls in a straight line to zero at `closure_t`."""

    highest_f: float
    trigger_t: float
    closure_t: float

    def f_at(self, ssb: Draws) -> Draws:
        """Return the F that follows a year with this SSB."""
        import numpy as np

        return np.interp(ssb, (self.closure_t, self.trigger_t), (0.0, self.highest_f))

    def target(self, year: ComingYear) -> FixedF:
        return FixedF(self.f_at(year.last_ssb_t))


class Slope(Section):
    """Where F falls, in multiples of the SSB limit."""

    trigger: float = Field(2.0, gt=0, description="F falls below this multiple of the SSB limit.")
    closure: float = Field(0.5, ge=0, description="F is zero below this multiple of the limit.")

    @model_validator(mode="after")
    def _slopes_upwards(self) -> Self:
        if self.closure >= self.trigger:
            raise ValueError(f"closure ({self.closure:g}) must be below trigger ({self.trigger:g})")
        return self

    def up_to(self, f: float, limit_ssb_t: float) -> ThresholdRule:
        """Return the option with this highest F and this limit."""
        return ThresholdRule(f, self.trigger * limit_ssb_t, self.closure * limit_ssb_t)


class HockeyStick(Slope, Spr):
    """Lowers the F of `spr` in a straight line, from `trigger` to zero at `closure`."""

    def option(self, points: ReferencePoints) -> Option:
        return self.up_to(self.target_f(points), points.limit_ssb_t)

    def describe(self) -> str:
        slope = f"falling to zero between {self.trigger:g} and {self.closure:g} SSB limits"
        return f"{super().describe()}, {slope}"
