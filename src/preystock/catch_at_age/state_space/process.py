"""How a further cause of death, such as predation, joins a state-space model."""

from abc import abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, cast

import numpy as np

from preystock.catch_at_age.model import Model
from preystock.catch_at_age.results import Fit, State
from preystock.catch_at_age.state_space.process_data import ProcessData
from preystock.catch_at_age.state_space.vector import Part, Vector, Yearly
from preystock.catch_at_age.state_space.year import Stock, Year
from preystock.dynamics import Array, Values

__all__ = ["Part", "Process", "Vector", "Yearly"]


class Process(ProcessData):
    """A mortality with parameters, random effects and likelihood terms of its own.

    A subclass may be defined anywhere. `ProcessData` has its methods for peels, closed loops and
    saved fits.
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

    @staticmethod
    def reported(year: Year, form: Any) -> Mapping[str, Values]:
        """Return one year's quantities for `State.latent`."""
        return {}

    def projected(
        self,
        model: Model,
        states: Sequence[State],
        rng: np.random.Generator,
        years: int,
        recent_years: int,
    ) -> Values:
        """Draw the factors on its recent mean M2, by future year, state and age."""
        raise self.unsaid(
            "projected",
            "`projected(model, states, rng, years, recent_years)`, which returns 1 to hold its "
            "mortality at the recent mean",
        )

    def simulated(self, fitted: Fit, model: Model, truth: State, rng: np.random.Generator) -> Model:
        """Put new data of its own into a self-test's `model`; by default they stay as they are."""
        return model


def processes_of(model: Model) -> tuple[Process, ...]:
    """Return a model's processes."""
    return cast(tuple[Process, ...], model.state_space.processes if model.state_space else ())


def projected_m2(
    model: Model, states: Sequence[State], rng: np.random.Generator, years: int, recent_years: int
) -> Array:
    """Draw M2 by future year, state and age. What no process supplies stays at its recent mean."""
    rest = np.array([state.m2_at_age[-recent_years:] for state in states]).mean(axis=1)
    drawn = np.zeros((years, *rest.shape))
    for place, process in enumerate(processes_of(model)):
        own = [state.latent[f"M2 of process {place}"][-recent_years:] for state in states]
        level = np.mean(own, axis=1)
        drawn += level * process.projected(model, states, rng, years, recent_years)
        rest -= level
    return drawn + np.maximum(rest, 0.0)
