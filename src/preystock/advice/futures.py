"""Draw everything about the future that the catch does not decide, once for all options."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from preystock.advice.limits import limits
from preystock.advice.process_error import Errors, Processes
from preystock.catch_at_age import Model, State
from preystock.config.advice import StockAdvice
from preystock.config.catch_at_age import ReferenceBasis
from preystock.dynamics import Array, BevertonHolt, Values
from preystock.reference_points import recent_conditions
from preystock.reference_points.conditions import observed_predation_years, recruitment_positions

_AT_AGE = (
    "natural_mortality",
    "selectivity",
    "discard_selectivity",
    "catch_weight",
    "prey_weight",
    "stock_weight",
    "fecundity",
)


@dataclass(frozen=True, eq=False, kw_only=True)
class Futures:
    """Axes run projected year, draw, age. `numbers`, `z`, `ssb` and `f` are the last fitted year's.

    Recruits come from the SSB of `lag` years before, and `past_ssb` has the fitted years' SSB.
    A year class is `strength` times the `curve`. Without a curve it is `strength` itself, cut in
    proportion where SSB is below `lowest_ssb`, so that a collapsed stock does not recruit.
    """

    numbers: Array
    z: Array
    ssb: Array
    f: Array
    threshold_f: Array
    limit_ssb: Array
    natural_mortality: Array
    selectivity: Array
    discard_selectivity: Array
    catch_weight: Array
    prey_weight: Array
    stock_weight: Array
    fecundity: Array
    spawning_time: float
    predation: Array
    strength: Array
    lowest_ssb: Array
    curve: BevertonHolt | None
    recent_m2: Values = 0.0
    lag: int = 1
    past_ssb: Values = None
    errors: Errors = Errors()  # noqa: RUF009

    def recruits(self, year: int, ssb: Array) -> Array:
        """Return the recruits that follow their parents' SSB, as in the fitted model."""
        if self.curve is None:
            return self.strength[year] * np.minimum(ssb / self.lowest_ssb, 1.0)
        return self.strength[year] * self.curve.recruits(ssb)


def draw_futures(
    model: Model,
    states: Sequence[State],
    policy: StockAdvice,
    basis: ReferenceBasis,
    *,
    years: int,
    draws: int,
    generator: np.random.Generator,
    estimates: Mapping[str, float] | None = None,
) -> Futures:
    """Start each draw from one of the states in turn, and resample its own recruitment and M2.

    Given a state-space fit's `estimates` by name, its processes go on into the future.
    """
    turn = np.arange(draws) % len(states)
    states = states[:draws]

    def stack(values: Sequence[Values]) -> Array:
        return np.array(values)[turn]

    def resample(history: Sequence[Array], positions: Values) -> Array:
        return np.array(history)[turn, generator.choice(positions, (years, draws))]

    conditions = [recent_conditions(model, state, **basis.model_dump()) for state in states]
    bounds = [limits(one, policy) for one in conditions]
    born = resampled_recruitment(model, policy, basis)
    lag = model.recruitment.lag
    on_curve = policy.recruitment != "resampled"
    strengths = [s.recruits / (s.expected_recruits[:-1] if on_curve else 1.0) for s in states]
    futures = Futures(
        numbers=stack([state.numbers[-1] for state in states]),
        z=stack([state.z[-1] for state in states]),
        ssb=stack([state.ssb[-1] for state in states]),
        f=stack([state.f[-1] for state in states]),
        threshold_f=stack([bound.f for bound in bounds]),
        limit_ssb=stack([bound.ssb_t for bound in bounds]),
        spawning_time=model.spawning_time,
        strength=resample(strengths, born),
        predation=resample([s.m2_at_age for s in states], resampled_predation(model, basis)),
        lowest_ssb=stack([state.ssb[np.maximum(born - lag, 0)].min() for state in states]),
        curve=BevertonHolt(*stack([s.stock_recruit for s in states]).T) if on_curve else None,
        lag=lag,
        past_ssb=stack([state.ssb for state in states]).T,
        recent_m2=stack([one.m2 for one in conditions]),
        errors=Errors(),
        **{name: stack([getattr(one, name) for one in conditions]) for name in _AT_AGE},
    )
    processes = Processes(
        model, estimates or {}, [states[i] for i in turn.tolist()], years, generator
    )
    if policy.recruitment == "process" and (strength := processes.recruitment()) is not None:
        futures = replace(futures, strength=strength)
    if model.state_space and model.state_space.processes:
        from preystock.catch_at_age.state_space.process import projected_m2

        m2 = projected_m2(model, processes.states, generator, years, basis.recent_years)
        futures = replace(futures, predation=m2)
    return replace(futures, errors=processes.errors(policy, basis.recent_years))


def resampled_recruitment(model: Model, policy: StockAdvice, basis: ReferenceBasis) -> Values:
    """Return the positions of the years whose recruits stand for future ones."""
    return recruitment_positions(model, policy.recruitment_years or basis.recruitment_years)


def resampled_predation(model: Model, basis: ReferenceBasis) -> Values:
    """Return the positions of the years whose M2 stands for the future's."""
    return observed_predation_years(model)[-basis.recent_years :]
