"""Which parts of a catch-at-age model are random effects, and its likelihood."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from preystock.catch_at_age.state_space.process_data import ProcessData
from preystock.config.likelihoods import Likelihood
from preystock.dynamics import Array


@dataclass(frozen=True, eq=False)
class Covariate:
    """An AR(1) series on which log M depends, `lag` years later; NaN is a year not observed."""

    years: range
    observed: Array
    sd: Array
    lag: int = 0


@dataclass(frozen=True, eq=False, kw_only=True)
class StateSpace:
    """The settings that `config.state_space.StateSpaceOptions` explains.

    `composition_of` pairs the names of fleets or indices with likelihoods of their own. Under
    `as_wham` a composition counts even in a year without a total, and q is at most 1000.
    `notes` says what `with_state_space` took out of the model, and is None if that is not known.
    """

    numbers: Literal["none", "rec", "rec+1"] = "rec+1"
    correlation: Literal["iid", "ar1_y", "2dar1"] = "iid"
    first_year: Literal["free", "equilibrium", "random"] = "free"
    recruits_decoupled: bool = True
    recruitment: Literal["mean", "beverton_holt"] = "mean"
    estimate_m: bool = False
    random_m: bool = False
    covariate: Covariate | None = None
    composition: Likelihood = "logistic_normal_miss0"
    composition_of: tuple[tuple[str, Likelihood], ...] = ()
    bias_correct_process: bool = False
    bias_correct_observation: bool = False
    variances: Literal["ml", "reml"] = "ml"
    as_wham: bool = False
    processes: tuple[ProcessData, ...] = ()
    notes: tuple[str, ...] | None = None

    def likelihood(self, name: str) -> Likelihood:
        """Return the likelihood of a fleet's or an index's compositions."""
        return dict(self.composition_of).get(name, self.composition)

    def peeled(self, keep: int, dropped: int) -> StateSpace:
        """Return the settings of a model that keeps its first years and drops the rest."""
        if old := self.covariate:
            kept = slice(len(old.years) - dropped)
            old = Covariate(old.years[kept], old.observed[kept], old.sd[kept], old.lag)
        processes = tuple(process.peeled(keep) for process in self.processes)
        return replace(self, covariate=old, processes=processes)

    def extended(self, years: int) -> StateSpace:
        """Return the settings of a model with more years, in which the covariate is not seen."""
        if old := self.covariate:
            observed, sd = (np.append(one, [np.nan] * years) for one in (old.observed, old.sd))
            old = Covariate(range(old.years.start, old.years.stop + years), observed, sd, old.lag)
        processes = tuple(process.extended(years) for process in self.processes)
        return replace(self, covariate=old, processes=processes)
