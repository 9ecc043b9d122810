"""What a fitted predation process implies for other years and other samples."""

from collections.abc import Sequence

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
    """Draw the factors on a given level of M2, by future year, state and age."""
    return required_process(model).projected(model, states, rng, years, recent_years)


def simulated_predators(fitted: Fit, model: Model, truth: State, rng: np.random.Generator) -> Model:
    """Put new predator surveys, consumption and prey ages into `model`, drawn about `truth`."""
    return required_process(model).simulated(fitted, model, truth, rng)
