"""An assessment model with further years of data."""

from collections.abc import Mapping, Sequence
from dataclasses import fields, replace
from typing import Any

import numpy as np

from preystock.catch_at_age import Fit, Fleet, Model, layout
from preystock.strategies.sampling import Key, Sample, recent_mean

# The logarithm of a closed year's catch would outweigh all other data, so it is entered as this
# share of the mean catch, as in a model from tables.
_LEAST_REMOVALS = 1e-4


def extended(model: Model, samples: Sequence[Mapping[Key, Sample]], recent_years: int) -> Model:
    """Add a year for each of `samples`. Biology, CVs and sample sizes keep their recent means."""
    added, every_year = len(samples), np.ones(len(model.years), dtype=bool)

    def longer(part: Any, used: Any = every_year, **changes: Any) -> Any:
        """Lengthen every array of a dataclass; in those given here, all run over years."""
        arrays = {
            field.name: np.concatenate([values, [recent_mean(values, used, recent_years)] * added])
            for field in fields(part)
            if field.name not in changes
            and isinstance(values := getattr(part, field.name), np.ndarray)
        }
        return replace(part, **arrays | changes)

    def continued(series: Any, key: Key, **changes: Any) -> Any:
        missing = Sample(np.nan, np.zeros(len(model.ages)))
        totals, compositions = zip(*(year.get(key, missing) for year in samples), strict=True)
        least = 0.0 if key[0] == "index" else _LEAST_REMOVALS * np.nanmean(series.observed)
        changes["observed"] = np.concatenate([series.observed, np.maximum(totals, least)])
        if series.composition is not None:
            changes["composition"] = np.vstack([series.composition, *compositions])
        weight = series.weight_at_age
        changes["weight_at_age"] = np.vstack([weight, *[weight[-recent_years:].mean(0)] * added])
        new = longer(series, np.isfinite(series.observed), **changes)
        # A year without fish has no ages either.
        aged = np.concatenate([every_year, np.array(totals) > least])
        return replace(new, sample_size=new.sample_size * aged)

    def fleet(old: Fleet) -> Fleet:
        changes = {"discards": old.discards and continued(old.discards, ("discards", old.name))}
        if isinstance(old.selectivity, np.ndarray):
            changes["selectivity"] = np.append(old.selectivity, [old.selectivity[-1]] * added)
        return continued(old, ("catch" if old.directed else "consumption", old.name), **changes)

    if not added:
        return model
    return longer(
        model,
        years=range(model.years[0], model.years[-1] + 1 + added),
        fleets=tuple(map(fleet, model.fleets)),
        indices=tuple(continued(index, ("index", index.name)) for index in model.indices),
        recruitment=longer(model.recruitment),
        state_space=model.state_space and model.state_space.extended(added),
    )


def warm_start(fit: Fit, model: Model) -> Fit:
    """Return the fit with a start for the years that `model` adds: F changes as the catch did."""
    if model.state_space:
        return fit
    placed, known = layout(model), dict(zip(fit.parameters.names, fit.values, strict=True))
    pairs = zip(placed.parameters.names, placed.parameters.start, strict=True)
    values = np.array([known.get(name, start) for name, start in pairs])
    last = len(fit.model.years) - 1
    for fleet, steps, old in zip(
        model.fleets, placed.positions.f_steps, fit.state.catches, strict=True
    ):
        changes = np.diff(np.log([old.total[-1], *fleet.observed[last + 1 :]]))
        values[steps[last:]] = np.clip(np.nan_to_num(changes), -10, 10)
    return replace(fit, parameters=placed.parameters, values=values, inverse_curvature=None)
