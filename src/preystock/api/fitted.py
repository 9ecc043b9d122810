"""A fit with its verbs."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from preystock import diagnostics
from preystock.advice import advise
from preystock.api.findings import Findings, diagnosed
from preystock.api.outlook import outlook_findings
from preystock.api.settings import changed
from preystock.catch_at_age import Fit, draw_states, save_fit
from preystock.config.advice import Advice, StockAdvice
from preystock.config.catch_at_age import ReferenceBasis
from preystock.diagnostics import tables
from preystock.errors import ConvergenceError, InputError
from preystock.files import PathLike
from preystock.formats import fit_tables
from preystock.reference_points import recent_conditions, reference_points
from preystock.reports.diagnostics.estimates import fit_section
from preystock.reports.exhibits import Table
from preystock.seeds import generator

_TABLES = {
    "trajectory": fit_tables.trajectory_table,
    "at_age": fit_tables.at_age_table,
    "selectivity": fit_tables.selectivity_table,
    "parameters": fit_tables.parameter_table,
    "components": fit_tables.component_table,
}
_LAST_YEARS = 3


@dataclass(frozen=True, eq=False, repr=False)
class FittedModel:
    """A fitted assessment. `result` is the library's `Fit`; the other fields are its settings."""

    result: Fit
    name: str
    simulated: bool = False
    seed: int = 1
    basis: ReferenceBasis = field(default_factory=ReferenceBasis)
    advice: Advice = field(default_factory=Advice)
    policy: StockAdvice = field(default_factory=StockAdvice)

    @property
    def converged(self) -> bool:
        """Whether the search ended at a minimum."""
        return self.result.converged

    @property
    def warnings(self) -> tuple[str, ...]:
        """What a reader of the estimates must know."""
        return self.result.warnings

    @property
    def aic(self) -> float:
        """Akaike's criterion; NaN without random effects, since penalties are no likelihood."""
        return diagnostics.aic(self.result)

    def tidy(self, table: str = "trajectory") -> pd.DataFrame:
        """Return `trajectory`, `at_age`, `selectivity`, `parameters` or `components`."""
        if table not in _TABLES:
            raise InputError(f"There is no table {table!r}. Choose from {', '.join(_TABLES)}.")
        return pd.DataFrame(_TABLES[table](self.result))

    def plot(self) -> Figure:
        """Draw SSB, recruits and mortality, with their intervals."""
        return next(iter(self._overview().figures.values()))

    def save(self, path: PathLike) -> Path:
        """Write the fit as JSON, for `preystock.load_fit`."""
        save_fit(self.result, path)
        return Path(path)

    def retrospective(self, peels: int = 5, *, workers: int = 1) -> Findings:
        """Refit without the last 1 to `peels` years, and give Mohn's rho."""
        result = diagnostics.retrospective(self._minimum(), peels, workers=workers)
        return self._judged("retrospective", result, tables.retrospective_tables(result))

    def jitter(self, runs: int = 10, *, workers: int = 1) -> Findings:
        """Search again from scattered starts."""
        result = diagnostics.jitter(self.result, runs, seed=self.seed, workers=workers)
        return self._judged("jitter", result, tables.jitter_tables(result))

    def residuals(self) -> Findings:
        """Test the residuals of every total and composition."""
        result = diagnostics.residuals(self._minimum(), seed=self.seed)
        return self._judged("residuals", result, tables.residuals_tables(result))

    def profile(self) -> Findings:
        """Profile the objective over the parameters that set the stock's scale and productivity."""
        result = diagnostics.profiles(self._minimum())
        return self._judged("profiles", result, tables.profiles_tables(result))

    def hindcast(self, years: int = 5, *, workers: int = 1) -> Findings:
        """Forecast each index a year ahead, and score that against no change."""
        result = diagnostics.hindcast(self._minimum(), years, workers=workers)
        return self._judged("hindcast", result, tables.hindcast_tables(result))

    def self_test(self, runs: int = 20, *, workers: int = 1) -> Findings:
        """Refit to data simulated from the fit."""
        result = diagnostics.self_test(self._minimum(), runs, seed=self.seed, workers=workers)
        return self._judged("self_test", result, tables.self_test_tables(result))

    def reference_points(self, **settings: Any) -> pd.DataFrame:
        """Return a row for each point. `settings` are keys of a stock's `reference_points`."""
        basis = changed(self.basis, settings, "reference_points")
        fit = self._minimum()
        conditions = recent_conditions(fit.model, fit.state, **basis.model_dump())
        return pd.DataFrame(fit_tables.reference_table(reference_points(conditions)))

    def project(self, years: int | None = None, **settings: Any) -> Findings:
        """Give status and a decision table. `settings` are keys of either `advice` section."""
        given = settings if years is None else settings | {"years": years}
        shared = {key: given.pop(key) for key in Advice.model_fields if key in given}
        advice = changed(self.advice, shared, "project")
        policy = changed(self.policy, given, "project")
        fit = self._minimum()
        states = draw_states(fit, generator(self.seed, "advice states"), advice.draws)
        futures = generator(self.seed, "advice futures")
        outlook = advise(fit, states, futures, settings=advice, policy=policy, basis=self.basis)
        return outlook_findings(outlook, fit, simulated=self.simulated)

    def __repr__(self) -> str:
        fit, state = self.result, self.result.state
        eaten = f", M2 {state.m2[-1]:.2f}" if state.m2.any() else ""
        return (
            f"<{self.name}{' (simulated data)' if self.simulated else ''}: "
            f"{'converged' if fit.converged else 'NOT CONVERGED'}; in {fit.model.years[-1]}, "
            f"SSB {state.ssb[-1]:,.0f} t, F {state.f[-1]:.2f}{eaten}"
            f"{f'; {len(fit.warnings)} in .warnings' if fit.warnings else ''}>"
        )

    def _repr_html_(self) -> str:
        return self._overview()._repr_html_()

    def _overview(self) -> Findings:
        section = fit_section(self.result)
        columns = ["year", "ssb_t", "recruits", "f", *["m2"] * bool(self.result.state.m2.any())]
        last = Table(
            name="last", caption="The last years.", data=self.tidy()[columns].tail(_LAST_YEARS)
        )
        return Findings(
            summary=f"{self.name}. {section.verdict}",
            tables={},
            result=self.result,
            warnings=section.warnings,
            exhibits=[last, *filter(None, section.exhibits)],
            simulated=self.simulated,
        )

    def _minimum(self) -> Fit:
        if not self.converged:
            raise ConvergenceError(
                f"{self.name}: the fit did not converge, so nothing can be derived from it. "
                "See its `warnings`, or try `jitter()`."
            )
        return self.result

    def _judged(self, name: str, result: object, stored: tables.Tables) -> Findings:
        return diagnosed(name, result, stored, simulated=self.simulated)
