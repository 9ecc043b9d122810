"""Fish at a given F."""

from typing import Self

from pydantic import Field, model_validator

from preystock.config.harvest_rules.base import Definition, FixedF, Option, ReferencePoints


class ConstantF(Definition):
    """Fishes at `f`."""

    f: float | None = Field(None, ge=0, le=3, description="F at the most selected age.")

    @model_validator(mode="after")
    def _has_f(self) -> Self:
        if self.f is None:
            raise ValueError("a rule of kind constant_f needs `f`; add it")
        return self

    def option(self, points: ReferencePoints) -> Option:
        return FixedF(self.f)

    def describe(self) -> str:
        return f"F = {self.f:g}"
