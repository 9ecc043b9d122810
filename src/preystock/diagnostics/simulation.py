"""A new stock and new data from a state-space fit, by its own processes and likelihoods."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from preystock.catch_at_age import Fit, Model, State, state_at
from preystock.catch_at_age.observations import with_data
from preystock.catch_at_age.predation import process_of, simulated_predators
from preystock.catch_at_age.state_space.innovations import Innovations
from preystock.catch_at_age.state_space.settings import LOGISTIC_NORMALS
from preystock.diagnostics.sampling_laws import Law, sampling_laws
from preystock.dynamics import Array

# The likelihood takes a smaller share to be an age that was not seen.
_SMALLEST_SHARE = 1e-14


def simulated_stock(fit: Fit, rng: np.random.Generator) -> tuple[Model, State]:
    """Draw the random effects afresh, then data; fixed effects and gaps stay as they are."""
    values = fit.values
    if fit.random is not None and fit.random.any():
        values = Innovations(fit).values(rng.standard_normal(int(fit.random.sum())), values)
    truth = replace(fit, values=values, state=state_at(fit, values))
    drawn = {id(law.series.data): _drawn(law, rng) for law in sampling_laws(truth)}
    model = with_data(truth, lambda series: drawn.get(id(series.data), {}))
    if process_of(model):
        model = simulated_predators(fit, model, truth.state, rng)
    return _with_covariate(model, truth, rng), truth.state


def _drawn(law: Law, rng: np.random.Generator) -> dict[str, Any]:
    series, data = law.series, law.data
    noise = np.sqrt(data.variance) * rng.standard_normal(len(data.known)) - data.shift
    totals = series.prediction.total * np.exp(noise)
    changes = {"observed": np.where(data.known, totals, series.data.observed)}
    if data.sizes.any():
        changes["composition"] = composition = np.zeros_like(series.proportions)
        for year in np.flatnonzero(data.sizes).tolist():
            composition[year, series.ages] = _composition(law, year, rng)
    return changes


def _composition(law: Law, year: int, rng: np.random.Generator) -> Array:
    data, size = law.data, law.data.sizes[year]
    shares = law.series.prediction.proportions[year, law.series.ages] * data.kept[year]
    if data.kind in LOGISTIC_NORMALS:
        seen = np.flatnonzero(data.shares[year] * data.kept[year] > 0)
        exact = int(data.kind == "logistic_normal_miss0")
        noise = rng.normal(0, law.dispersion / np.sqrt(size), len(seen) - exact)
        drawn = shares[seen] * np.exp(np.pad(noise, (0, exact)))
        shares = np.zeros_like(shares)
        shares[seen] = np.maximum(drawn / drawn.sum(), _SMALLEST_SHARE)
        return shares
    shares /= shares.sum()
    if data.kind == "dirichlet_multinomial":
        shares[shares > 0] = rng.dirichlet(law.dispersion * shares[shares > 0])
    return rng.multinomial(max(1, round(size)), shares).astype(float)


def _with_covariate(model: Model, truth: Fit, rng: np.random.Generator) -> Model:
    if not (model.state_space and (old := model.state_space.covariate)):
        return model
    deviations = [truth.value(f"covariate_deviations[{year}]") for year in old.years]
    drawn = truth.value("mean_x") + np.array(deviations) + old.sd * rng.standard_normal(len(old.sd))
    new = replace(old, observed=np.where(np.isfinite(old.observed), drawn, np.nan))
    return replace(model, state_space=replace(model.state_space, covariate=new))
