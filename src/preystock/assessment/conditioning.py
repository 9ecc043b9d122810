"""Fit a model whose scale is given, for when the data leave it open."""

from dataclasses import replace

import numpy as np

from preystock.catch_at_age import Fit, Index, Model, Parameter, refit

GIVEN_SSB = "given_final_ssb"
_CV = 0.001


def with_final_ssb(model: Model, ssb_t: float) -> Model:
    """Add the last year's SSB as one all but exact observation, with a catchability of 1."""
    observed = np.full(len(model.years), np.nan)
    observed[-1] = ssb_t
    given = Index(
        name=GIVEN_SSB,
        observed=observed,
        cv=_CV,
        unit="biomass",
        weight_at_age=model.fecundity,
        month=1 + 12 * model.spawning_time,
        q=Parameter(1.0, -1),
    )
    others = (index for index in model.indices if index.name != GIVEN_SSB)
    return replace(model, indices=(*others, given))


def fit_conditioned(fitted: Fit, ssb_t: float, *, errors: bool = True) -> Fit:
    """Refit with the last year's SSB given, and everything else as free as it was."""
    return refit(fitted, with_final_ssb(fitted.model, ssb_t), errors=errors)
