"""How a further cause of death, such as predation, joins a state-space model."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Self

from preystock.catch_at_age.state_space.vector import Part, Vector, Yearly
from preystock.dynamics import Values

if TYPE_CHECKING:
    from preystock.catch_at_age.model import Model
    from preystock.catch_at_age.state_space.year import Stock, Year

__all__ = ["Part", "Process", "Vector", "Yearly"]


class Process(ABC):
    """A mortality with parameters, random effects and likelihood terms of its own.

    A subclass is a frozen dataclass in a module of `catch_at_age`, so that fits can be saved.
    """

    @abstractmethod
    def declare(self, model: Model, vector: Vector) -> Yearly:
        """Add the parameters and random effects, and say which of them each year reads."""

    @staticmethod
    @abstractmethod
    def mortality(v: Mapping[str, Values], form: Any) -> Values:
        """Return one year's mortality at age, with a column for each of the declared `fleets`.

        Those fleets have no parameters or terms but the process's. Without any, the columns are
        added to M2 all the same.
        """

    @abstractmethod
    def terms(self, stock: Stock, own: Yearly) -> Iterable[Part]:
        """List the likelihood's terms; `stock.term` makes one that sees a year's fish."""

    @abstractmethod
    def peeled(self, keep: int) -> Self:
        """Return the process over the model's first years."""

    @staticmethod
    def reported(year: Year, form: Any) -> Mapping[str, Values]:
        """Return one year's quantities for `State.latent`."""
        return {}
