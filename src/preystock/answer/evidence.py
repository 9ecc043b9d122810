"""All that is known of one stock: its settings, its fits, and the tables of their checks."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from math import exp, nan

import numpy as np
import pandas as pd

from preystock.advice.supply import is_exploratory, supply_of, supply_warning, years_in_advice
from preystock.advice.units import unit_doubts
from preystock.catch_at_age import Fit, dropped_by_convention
from preystock.catch_at_age.cautions import missed_catch, undetermined_size
from preystock.catch_at_age.predation import scale_conflicts, scale_estimate
from preystock.config.assessment import COMPARED_TABLES, Settings
from preystock.config.models import CONVENTIONAL, PREDATOR_MODELS, WITHOUT_PREDATORS
from preystock.diagnostics.checks.retrospective import peel_errors
from preystock.errors import ConvergenceError, InputError
from preystock.reference_points import Conditions, recent_conditions
from preystock.words import in_words, listed, number

# A fit that is this far from a catch describes another stock than the one that was fished.
_GROSS_MISS = 3


@dataclass(frozen=True, eq=False, repr=False)
class Evidence:
    """`fits` are by model, from the simplest. `tables` have the workflow's names and columns.

    Without a `base_model`, `conventional` leads, or else the first fit.
    `notes` say what was missing when it was opened.
    """

    fits: Mapping[str, Fit]
    settings: Settings = field(default_factory=Settings)
    base_model: str | None = None
    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if not self.fits:
            raise InputError("An assessment needs a fit, by its model's name.")
        self.fit(self.base)

    @property
    def base(self) -> str:
        """The model that the analyst chose."""
        return self.base_model or min(self.fits, key=lambda model: model != CONVENTIONAL)

    @property
    def converged(self) -> dict[str, Fit]:
        """The fits that can give advice."""
        return {model: fit for model, fit in self.fits.items() if fit.converged}

    @property
    def lead(self) -> str:
        """The model that gives the answer: the base, or if that failed, the first that did not."""
        return self.base if self.fits[self.base].converged else [*self.converged, self.base][0]

    @property
    def pair(self) -> tuple[str, str] | None:
        """Two models that differ only by predators; those of the lead, if it has a partner."""
        pairs = [(without, eaten) for eaten, without in WITHOUT_PREDATORS.items()]
        usable = [pair for pair in pairs if set(pair) <= set(self.converged)]
        return min(usable, key=lambda pair: self.lead not in pair, default=None)

    @property
    def simulated(self) -> bool:
        """Whether the data come from an operating model."""
        return self.settings.data == "simulated"

    def fit(self, model: str) -> Fit:
        """Return a model's fit, whether it converged or not."""
        if model not in self.fits:
            raise InputError(f"There is no {model} fit, only {listed(self.fits)}.")
        return self.fits[model]

    def minimum(self, model: str) -> Fit:
        """Return a fit from which something is to be derived."""
        if not (fit := self.fit(model)).converged:
            raise ConvergenceError(
                f"{self.settings.label or fit.model.name}: the {in_words(model)} fit did not "
                "converge, so nothing can be derived from it. See its `warnings`, or try jitter."
            )
        return fit

    def rows(self, table: str, model: str) -> pd.DataFrame | None:
        """Return one model's part of a table; None if the table was not made."""
        if table not in self.tables:
            return None
        rows = self.tables[table]
        return rows[rows["model"] == model].drop(columns="model")

    def conditions(self, model: str) -> Conditions:
        """Return the recent conditions behind a model's limits."""
        fit, basis = self.minimum(model), self.settings.reference_points
        return recent_conditions(fit.model, fit.state, **basis.model_dump())

    def rho(self, model: str) -> float:
        """Return Mohn's rho of SSB, without later stomachs where the models were compared."""
        tables = (
            self.rows(name, model) for name in (COMPARED_TABLES["retrospective"], "retrospective")
        )
        errors = [peel_errors(runs)["ssb_t"] for runs in tables if runs is not None and len(runs)]
        return float(max(errors, key=len).mean()) if errors else nan

    def supply(self, model: str) -> pd.DataFrame | None:
        """Return consumption beside what the stock without predators could supply, if known."""
        table = supply_of(model, self.fits)
        if table is None:
            table = self.rows("prey_supply", model)
        if table is None or table.empty:
            return None
        policy, basis = self.settings.policy, self.settings.reference_points
        return table.assign(in_advice=years_in_advice(self.fits[model].model, policy, basis))

    def exploratory(self, model: str) -> list[str]:
        """Return the reasons, if any, why a model's advice must not set a quota."""
        fit, supply = self.fit(model), self.supply(model)
        faults = {
            "predators eat more than the stock without them holds": supply is not None
            and is_exploratory(supply),
            "the catch and indices call for consumption far from what the stomachs say": (
                scale_conflicts(fit)
            ),
            "the fit is far from the catch": missed_catch(fit, _GROSS_MISS),
            "the data do not determine the stock's size": undetermined_size(fit),
        }
        return [reason for reason, found in faults.items() if found]

    def mark(self, model: str) -> str:
        """Return the label that must follow a model's name wherever its advice is shown."""
        return " (exploratory)" if self.exploratory(model) else ""

    def model_alerts(self, model: str) -> Iterator[str]:
        """Yield what changes the meaning of one model's advice."""
        fit, subject = self.fit(model), f"In the {in_words(model)} model"
        if miss := missed_catch(fit):
            gross = " Its advice is exploratory." * bool(missed_catch(fit, _GROSS_MISS))
            yield f"{subject}: {miss}{gross}"
        if undetermined_size(fit):
            yield f"{subject}, the data leave the stock's size open. Its advice is exploratory."
        yield from (f"{subject}: {note}" for note in dropped_by_convention(fit))
        if (supply := self.supply(model)) is not None and supply["exceeds"].any():
            yield supply_warning(supply, model)
        elif supply is None and model in PREDATOR_MODELS:
            yield (
                f"{subject}, consumption was not checked against the supply of prey, since that "
                "needs the fit without predators."
            )
        if scale_conflicts(fit):
            yield (
                f"{subject}, the catch and indices call for "
                f"{number(exp(scale_estimate(fit)[0]), 2)} times the estimated consumption, "
                "outside the prior's 95% range. Its advice is exploratory."
            )

    def setting_doubts(self) -> list[str]:
        """Return a warning for each limit or catch that cannot be in tonnes."""
        fleets = self.fits[self.base].model.fleets
        caught = np.nansum([fleet.observed for fleet in fleets if fleet.directed], axis=0)
        return list(unit_doubts(self.settings.stock, self.settings.policy, float(np.mean(caught))))
