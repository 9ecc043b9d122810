"""What a harvest rule is: settings that turn an assessment's reference points into an option."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple, Protocol, Self

from preystock.config.base import Section

# A number, or an array with one for each future. The config loads without NumPy.
Draws = Any


class ReferencePoints(Protocol):
    """An assessment's best estimates. One that does not exist raises `ConvergenceError`."""

    @property
    def threshold_f(self) -> float: ...

    @property
    def limit_ssb_t(self) -> float: ...

    @property
    def unfished_ssb_t(self) -> float: ...

    def f_at_spr(self, share: float) -> float: ...


class ComingYear(NamedTuple):
    """The year to be fished: the SSB of the year before, and its own catch and SSB at any F."""

    last_ssb_t: Draws
    catch_at: Callable[[Draws], Draws]
    ssb_at: Callable[[Draws], Draws]


class Option(ABC):
    """How each year of a projection is fished."""

    kind: ClassVar[str] = "rule"

    @abstractmethod
    def target(self, year: ComingYear) -> "FixedF | FixedCatch":
        """Return the F or the landings that are intended in this year."""


@dataclass(frozen=True)
class FixedF(Option):
    """The same fishing mortality every year."""

    kind = "f"
    f: Draws

    def target(self, year: ComingYear) -> Self:
        return self


@dataclass(frozen=True)
class FixedCatch(Option):
    """The same landings every year."""

    kind = "catch"
    catch_t: Draws

    def target(self, year: ComingYear) -> Self:
        return self


class Definition(Section):
    """One kind of rule. Its fields are its keys in the config, and each needs a default."""

    @abstractmethod
    def option(self, points: ReferencePoints) -> Option:
        """Return the rule with these reference points filled in."""

    @abstractmethod
    def describe(self) -> str:
        """Say what the rule does, in a phrase for reports."""
