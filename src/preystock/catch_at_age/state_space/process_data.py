"""What a model needs of a process in order to be cut short, made longer and saved."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import fields, is_dataclass
from typing import Any, Self

from preystock.errors import InputError


class ProcessData(ABC):
    """The part of a `Process` that knows nothing of graphs, so that a model can hold it."""

    @abstractmethod
    def peeled(self, keep: int) -> Self:
        """Return the process over the model's first years."""

    def extended(self, years: int) -> Self:
        """Return the process with this many more years, as a closed loop's assessment needs."""
        raise self.unsaid(
            "extended to further years",
            "`extended(years)`, which returns `self` if it holds no yearly data",
        )

    def saved(self) -> Mapping[str, Any]:
        """Return what `restored` needs: numbers, text, arrays, and tuples or mappings of them."""
        if not is_dataclass(self):
            raise self.unsaid("saved", "`saved()` and `restored(values)`, or make it a dataclass")
        return {field.name: getattr(self, field.name) for field in fields(self) if field.init}

    @classmethod
    def restored(cls, values: Mapping[str, Any]) -> Self:
        """Return the process whose `saved` gave these values."""
        return cls(**values)

    @classmethod
    def defined(cls) -> Iterator[type[ProcessData]]:
        """Yield every subclass that the running program has defined, later ones last."""
        for kind in cls.__subclasses__():
            yield kind
            yield from kind.defined()

    def unsaid(self, what: str, remedy: str) -> InputError:
        """Return the error for something that this kind of process has not said how to do."""
        name = type(self).__name__
        return InputError(f"The process {name} does not say how it is {what}. Give it {remedy}.")
