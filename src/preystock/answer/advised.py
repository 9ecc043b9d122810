"""Status and projections of each of a stock's models, by the one route that every caller takes."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from preystock.advice import Outlook, advise, predator_levels, supply_check
from preystock.advice.levels import LEVEL_COLUMNS
from preystock.answer.evidence import Evidence
from preystock.catch_at_age import State, draw_states
from preystock.config.models import PREDATION, PREDATOR_MODELS, STATE_SPACE_PREDATION
from preystock.seeds import generator

_SUPPLY_TABLES = {PREDATION: "supply", STATE_SPACE_PREDATION: "state_space_supply"}


@dataclass(frozen=True, eq=False, repr=False)
class Advised(Evidence):
    """The evidence, with the advice that follows from it."""

    def advise(self, model: str | None = None) -> Outlook:
        """Judge and project one model; by default, the one that gives the answer."""
        model = model or self.lead
        return self._outlook(model, self._states(model))

    @cached_property
    def advice(self) -> Mapping[str, pd.DataFrame]:
        """The tables of `<stock>/advice/`, for every model that converged."""
        parts, levels = [], [pd.DataFrame(columns=["model", *LEVEL_COLUMNS, "exploratory"])]
        for model in self.converged or [self.base]:
            states = self._states(model)
            parts.append(self._outlook(model, states))
            if model in PREDATOR_MODELS:
                levels.append(self._levels(model, states))
        unchecked = supply_check(self.fits[self.lead], self.fits[self.lead].model)
        supplies = {
            name: self.supply(m) for m, name in _SUPPLY_TABLES.items() if m in self.converged
        }
        return {
            "status": stack(part.status for part in parts),
            "decision_table": stack(part.decisions for part in parts),
            "projections": stack(part.projections for part in parts),
            "draws": stack(part.draws for part in parts),
            "predator_levels": stack(levels),
            "supply": unchecked,
            "state_space_supply": unchecked.iloc[:0],
        } | {name: table for name, table in supplies.items() if table is not None}

    @property
    def status(self) -> pd.DataFrame:
        """The last year's status, by model."""
        return self.advice["status"].set_index("model").fillna({"undefined": ""})

    def under_rule(self, model: str) -> pd.Series | None:
        """Return the harvest rule's row of a decision table, in the first scenario."""
        table = self.advice["decision_table"]
        rows = table[(table["model"] == model) & (table["kind"] == "rule")]
        return None if rows.empty else rows.iloc[0]

    def _bootstrapped(self, model: str) -> bool:
        return model == PREDATION and "replicates" in self.tables

    def _states(self, model: str) -> list[State]:
        fit, stock = self.minimum(model), self.settings.stock
        if self._bootstrapped(model):
            from preystock.bootstrap.summary import replicate_states

            return replicate_states(self.tables["replicates"], fit)
        purpose = f"advice states {stock} {model}" if stock else "advice states"
        return draw_states(fit, generator(self.settings.seed, purpose), self.settings.advice.draws)

    def _outlook(self, model: str, states: list[State]) -> Outlook:
        own = self.settings
        found = advise(
            self.fits[model],
            states,
            generator(own.seed, f"advice futures {own.stock}".strip()),
            settings=own.advice,
            policy=own.policy,
            basis=own.reference_points,
        )
        source = "bootstrap" if self._bootstrapped(model) else "curvature"
        tables = (found.status.assign(uncertainty=source), found.decisions, found.projections)
        return Outlook(*(self._marked(model, table) for table in (*tables, found.draws)))

    def _levels(self, model: str, states: list[State]) -> pd.DataFrame:
        own = self.settings
        table = predator_levels(
            self.fits[model],
            states,
            policy=own.policy,
            basis=own.reference_points,
            draws=own.advice.draws,
        )
        return self._marked(model, table)

    def _marked(self, model: str, table: pd.DataFrame) -> pd.DataFrame:
        return of_model(model, table.assign(exploratory=bool(self.exploratory(model))))


def of_model(model: str, table: pd.DataFrame) -> pd.DataFrame:
    """Return the table with a first column that names its model."""
    return table.assign(model=model)[["model", *table.columns]]


def stack(tables: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """Join tables of the same columns. An empty one has no types, and would spoil the others'."""
    tables = list(tables)
    return pd.concat([table for table in tables if len(table)] or tables, ignore_index=True)
