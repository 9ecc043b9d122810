"""What a fitted predation process implies for other years and other samples."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from preystock.catch_at_age.model import Model
from preystock.catch_at_age.predation.process import SCALE, PredationProcess
from preystock.catch_at_age.results import Fit, State
from preystock.dynamics import Array
from preystock.errors import InputError

_NORMAL_95 = 1.96


def process_of(model: Model) -> PredationProcess | None:
    """Return the model's predation process, if it has one."""
    processes = model.state_space.processes if model.state_space else ()
    return next((one for one in processes if isinstance(one, PredationProcess)), None)


def required_process(model: Model) -> PredationProcess:
    """Return the process of a model that must have one."""
    if (process := process_of(model)) is None:
        raise InputError(f"{model.name} has no predation process. Use with_predation_process.")
    return process


def scale_estimate(fitted: Fit) -> tuple[float, float]:
    """Return the log scale that the stock's data and the prior favour, and its standard error.

    A fit that assumes the scale does not use this value, and finds it from its refits.
    """
    own, at = fitted.value(SCALE), fitted.parameters.position(SCALE)
    if fitted.assumption:
        shift, error = fitted.assumption.preferred()
        return own + shift, error
    return own, np.nan if fitted.covariance is None else float(np.sqrt(fitted.covariance[at, at]))


def scale_conflicts(fitted: Fit) -> bool:
    """Say whether the stock's data put the scale of consumption outside its prior's 95% range."""
    if (process := process_of(fitted.model)) is None or not process.scale_sd:
        return False
    shift = scale_estimate(fitted)[0] - np.log(process.scale_median)
    return bool(abs(shift) > _NORMAL_95 * process.scale_sd)


def future_m2(
    model: Model,
    states: Sequence[State],
    rng: np.random.Generator,
    years: int,
    recent_years: int = 5,
) -> Array:
    """Draw the factors on a given level of M2, by future year, state and age.

    Each group starts from where it last stood against its recent mean, and returns to that mean
    as its deviations do, while its abundance goes on walking.
    """
    groups = required_process(model).positions(model)
    history = np.array([state.f_landed[groups, -recent_years:] for state in states])
    level, peaks = history.mean(axis=2), history.max(axis=3)
    deviation, walked = np.log(peaks[..., -1] / peaks.mean(axis=2)), 0.0
    sigma, rho, shared = np.array([state.latent["M2 spread"][-1] for state in states]).T[..., None]
    steps = np.array([state.latent["predator steps"][-1] for state in states])
    factors = []
    for _ in range(years):
        own, walk = rng.standard_normal((2, *steps.shape))
        common = rng.standard_normal((len(states), 1))
        shock = np.sqrt(shared) * common + np.sqrt(1 - shared) * own
        deviation = rho * deviation + sigma * np.sqrt(1 - rho**2) * shock
        walked = walked + steps * walk
        moved = (level * np.exp(deviation + walked)[..., None]).sum(axis=1)
        factors.append(moved / np.maximum(level.sum(axis=1), np.finfo(float).tiny))
    return np.array(factors)


def simulated_predators(fitted: Fit, model: Model, truth: State, rng: np.random.Generator) -> Model:
    """Put new predator surveys, consumption and prey ages into `model`, drawn about `truth`.

    The errors have the sizes that `fitted` estimates, and the lasting ones are drawn afresh.
    """
    assert model.state_space is not None
    process, fleets = required_process(model), list(model.fleets)
    counted, ratios = process.log_abundance.copy(), process.sample_ratio.copy()
    biases = process.lasting @ rng.standard_normal(len(process.groups))
    biases -= np.multiply(process.scaled, fitted.value(SCALE))
    for g, at in enumerate(process.positions(model)):
        fleet, eaten, errors = fleets[at], truth.catches[at], np.zeros(len(model.years))
        if (seen := np.isfinite(counted[:, g])).any():
            extra = np.exp(fitted.value(f"log_sigma_predator_survey[{fleet.name}]"))
            errors[seen] = rng.normal(0, np.hypot(process.abundance_sd[seen, g], extra))
            counted[seen, g] = (truth.latent["log predators"][:, g] + errors)[seen]
        expected = np.where(fleet.observed > 0, eaten.total * np.exp(errors + biases[g]), np.nan)
        sd = np.hypot(np.nan_to_num(fleet.cv), np.exp(fitted.value("log_sigma_consumption")))
        if np.isfinite(ratios[:, g]).any():
            ratios[:, g] = rng.poisson(sd**-2) * sd**2
        else:
            expected *= rng.lognormal(0, sd)
        counts = rng.multinomial(np.ceil(fleet.sample_size).astype(int), eaten.proportions)
        fleets[at] = replace(fleet, observed=expected, composition=counts)
    drawn = replace(process, log_abundance=counted, sample_ratio=ratios)
    processes = tuple(drawn if one is process else one for one in model.state_space.processes)
    settings = replace(model.state_space, processes=processes)
    return replace(model, fleets=tuple(fleets), state_space=settings)
