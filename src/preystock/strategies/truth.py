"""One replicate of an operating model: the true stock, and everything that chance will do to it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from preystock.advice.futures import (
    Futures,
    draw_futures,
    resampled_predation,
    resampled_recruitment,
)
from preystock.advice.options import Option
from preystock.advice.process_error import Errors
from preystock.advice.projection import Year, next_year
from preystock.catch_at_age import Fit, Model, State, draw_states
from preystock.config.advice import StockAdvice
from preystock.config.catch_at_age import ReferenceBasis
from preystock.config.strategies import Evaluation, OperatingModel
from preystock.dynamics import Array
from preystock.reference_points import Conditions, recent_conditions
from preystock.seeds import generator


def expected_futures(
    model: Model, state: State, policy: StockAdvice, basis: ReferenceBasis, years: int
) -> Futures:
    """The one future in which recruitment and predation are at their means, and nothing errs."""
    unused = np.random.default_rng(0)
    drawn = draw_futures(model, [state], policy, basis, years=years, draws=1, generator=unused)
    strengths = state.recruits / (state.expected_recruits[:-1] if drawn.curve else 1.0)
    # Reference points lie on the curve itself, though its lognormal residuals average above 1.
    strength = 1.0 if drawn.curve else strengths[resampled_recruitment(model, policy, basis)].mean()
    predation = state.m2_at_age[resampled_predation(model, basis)].mean(axis=0)
    return replace(
        drawn,
        strength=np.full_like(drawn.strength, strength),
        predation=np.broadcast_to(predation, drawn.predation.shape),
        errors=Errors(),
    )


def predator_levels(operating: OperatingModel, years: int) -> Array:
    """The predators' abundance in each year, over its recent level."""
    if not isinstance(operating.predators, str):
        return np.array(operating.predators)
    sign = {"constant": 0, "rising": 1, "falling": -1}[operating.predators]
    return (1 + sign * operating.predator_change) ** np.arange(1.0, years + 1)


def response(operating: OperatingModel, prey: Array) -> Array:
    """M2 over its recent level, at `prey` times the recent abundance (Holling's types)."""
    if operating.response == "linear":
        return np.ones_like(prey)
    power, full = 1 if operating.response == "type_2" else 2, operating.saturation
    return prey ** (power - 1) / (1 - full + full * prey**power)


class Truth:
    """Its random numbers depend on the seed and the replicate alone, so strategies share them."""

    def __init__(
        self,
        fit: Fit,
        operating: OperatingModel,
        settings: Evaluation,
        policy: StockAdvice,
        basis: ReferenceBasis,
        *,
        seed: int,
        replicate: int,
    ) -> None:
        self.fit, self.basis, self._operating = fit, basis, operating
        self.seed, self.replicate = seed, replicate
        model, years = fit.model, settings.years
        self.state = fit.state
        if operating.parameter_error:
            self.state = draw_states(fit, self.random("parameters"), 1)[0]
        own = operating.model_dump(include={"recruitment", "recruitment_years"}, exclude_none=True)
        policy = policy.model_copy(update=own | {"implementation_cv": 0.0})
        if operating.process_error:
            self.futures = draw_futures(
                *(model, [self.state], policy, basis),
                years=years,
                draws=1,
                generator=self.random(""),
                estimates=dict(zip(fit.parameters.names, fit.values.tolist(), strict=True)),
            )
        else:
            self.futures = expected_futures(model, self.state, policy, basis, years)
        sd = np.sqrt(np.log1p(settings.implementation_cv**2))
        self.implementation = self.random("implementation").lognormal(-(sd**2) / 2, sd, years)
        self._levels = predator_levels(operating, years)
        self._food = self.recent.predation * self.recent.prey_weight
        eaten = resampled_predation(model, basis)
        self._recent_food = float(self.state.numbers[eaten].mean(axis=0) @ self._food)

    def random(self, purpose: str) -> np.random.Generator:
        """Return this replicate's stream for one purpose."""
        return generator(self.seed, f"strategies {purpose}", self.replicate)

    @cached_property
    def recent(self) -> Conditions:
        """The true conditions of the last fitted years."""
        return recent_conditions(self.fit.model, self.state, **self.basis.model_dump())

    def conditions(self, past: Sequence[Year]) -> Conditions:
        """Those conditions, with the predation of the years that are by now the recent ones."""
        count = self.basis.recent_years
        m2 = [self.recent.predation] * count + [year.m2[0] for year in past[-count:]]
        return replace(self.recent, predation=np.mean(m2[-count:], axis=0))

    def next_year(self, past: Sequence[Year], option: Option) -> Year:
        """Return the year after `past` under this option."""

        def predators(numbers: Array) -> Array:
            prey = numbers @ self._food / (self._recent_food or 1.0)
            return self._levels[len(past)] * response(self._operating, prey)[:, None]

        return next_year(self.futures, past, option, predators)
