"""Starting values for what a model leaves open."""

import math
from dataclasses import replace

import numpy as np

from preystock.catch_at_age.model import Model
from preystock.catch_at_age.settings import Parameter
from preystock.dynamics import Array, spawners_per_recruit, survivorship, yield_per_recruit

# A light F makes the starting stock large, which is the safer side to search from.
_TYPICAL_F = 0.1


def unfished_spawners_per_recruit(model: Model, mortality: Array | None = None) -> float:
    """Return it for the last year's biology, or this `mortality`, without fishing or predators."""
    mortality = model.natural_mortality[-1] if mortality is None else mortality
    return float(spawners_per_recruit(mortality, model.fecundity[-1], model.spawning_time))


def with_guesses(model: Model) -> Model:
    """Fill missing guesses from a steady stock that yields the mean removals."""
    recruitment, first_year = model.recruitment, model.first_year
    open_ended = [recruitment.scaler, recruitment.steepness]
    open_ended += [index.q for index in model.indices] + [fleet.first_f for fleet in model.fleets]
    if first_year.numbers is not None and not any(math.isnan(p.guess) for p in open_ended):
        return model
    z = model.natural_mortality.mean(axis=0) + _TYPICAL_F
    removals = sum(np.nanmean(fleet.observed) for fleet in model.fleets)
    per_recruit = yield_per_recruit(_TYPICAL_F, z, model.catch_weight.mean(axis=0))
    recruits = float(removals / per_recruit) if removals > 0 < per_recruit else 1.0
    numbers = recruits * survivorship(z)
    if first_year.numbers is None:
        first_year = replace(first_year, numbers=numbers)
    unit = 1.0 if recruitment.scaler_is == "r0" else unfished_spawners_per_recruit(model)
    indices = []
    for index in model.indices:
        weight = index.weight_at_age.mean(axis=0) if index.unit == "biomass" else 1.0
        seen = np.log(index.observed[np.isfinite(index.observed)])
        available = (numbers * weight)[model.age_slice(index.ages)].sum()
        q = math.exp(seen.mean()) / available if seen.size and available > 0 else 1.0
        indices.append(replace(index, q=_filled(index.q, q)))
    return replace(
        model,
        fleets=tuple(replace(f, first_f=_filled(f.first_f, _TYPICAL_F)) for f in model.fleets),
        indices=tuple(indices),
        first_year=first_year,
        recruitment=replace(
            recruitment,
            scaler=_filled(recruitment.scaler, recruits * unit),
            steepness=_filled(recruitment.steepness, 0.7),
        ),
    )


def _filled(parameter: Parameter, guess: float) -> Parameter:
    return replace(parameter, guess=float(guess)) if math.isnan(parameter.guess) else parameter
