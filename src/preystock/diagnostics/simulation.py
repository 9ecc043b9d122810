"""A new stock and new data from a state-space fit, by its own processes and likelihoods."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from preystock.catch_at_age import Fit, Model, State, state_at
from preystock.catch_at_age.sampling import simulated_data
from preystock.catch_at_age.state_space.innovations import Innovations
from preystock.catch_at_age.state_space.process import processes_of


def simulated_stock(fit: Fit, rng: np.random.Generator) -> tuple[Model, State]:
    """Draw the random effects afresh, then data; fixed effects and gaps stay as they are."""
    values = fit.values
    if fit.random is not None and fit.random.any():
        values = Innovations(fit).values(rng.standard_normal(int(fit.random.sum())), values)
    truth = replace(fit, values=values, state=state_at(fit, values))
    model = simulated_data(truth, rng)
    for process in processes_of(model):
        model = process.simulated(fit, model, truth.state, rng)
    return _with_covariate(model, truth, rng), truth.state


def _with_covariate(model: Model, truth: Fit, rng: np.random.Generator) -> Model:
    if not (model.state_space and (old := model.state_space.covariate)):
        return model
    deviations = [truth.value(f"covariate_deviations[{year}]") for year in old.years]
    drawn = truth.value("mean_x") + np.array(deviations) + old.sd * rng.standard_normal(len(old.sd))
    new = replace(old, observed=np.where(np.isfinite(old.observed), drawn, np.nan))
    return replace(model, state_space=replace(model.state_space, covariate=new))
