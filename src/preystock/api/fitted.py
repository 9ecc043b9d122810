"""A fit with its verbs."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from preystock.answer.assessment import Assessment
from preystock.answer.evidence import Evidence
from preystock.answer.storage import NO_SETTINGS, kind_of, save_with_settings
from preystock.api.findings import Findings, diagnosed
from preystock.api.outlook import outlook_findings
from preystock.api.settings import changed
from preystock.catch_at_age import Fit
from preystock.catch_at_age.cautions import fit_warnings
from preystock.checks.settings import advice_problems
from preystock.config.advice import Advice, StockAdvice
from preystock.config.assessment import Settings
from preystock.config.catch_at_age import ReferenceBasis
from preystock.diagnostics.checks import check_named
from preystock.errors import InputError
from preystock.files import PathLike
from preystock.formats import fit_tables
from preystock.reference_points import reference_points
from preystock.reports.diagnostics.estimates import fit_section
from preystock.reports.exhibits import Table
from preystock.words import listed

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
    """A fitted assessment. `result` is the library's `Fit`; the other fields are its settings.

    It also has that `Fit`'s attributes, so the library's functions take it as it is.
    """

    result: Fit
    name: str
    simulated: bool = False
    seed: int = 1
    basis: ReferenceBasis = field(default_factory=ReferenceBasis)
    advice: Advice = field(default_factory=Advice)
    policy: StockAdvice = field(default_factory=StockAdvice)
    # The rest of what it was saved with, such as its stock's key and its bootstrap.
    saved: Evidence | None = field(default=None, kw_only=True)

    @classmethod
    def _of(cls, saved: Evidence) -> FittedModel:
        own, fit = saved.settings, saved.fit(saved.base)
        name = f"{own.label or own.stock}, {saved.base} model" if own.stock else fit.model.name
        settings = (own.seed, own.reference_points, own.advice, own.policy)
        return cls(fit, name, saved.simulated, *settings, saved=saved)

    @property
    def _assessment(self) -> Assessment:
        """The assessment of this one fit, which every verb calls."""
        saved = self.saved or Evidence({kind_of(self.result): self.result})
        real = None if saved.simulated else saved.settings.data
        own = {
            "data": "simulated" if self.simulated else real,
            "seed": self.seed,
            "reference_points": self.basis,
            "advice": self.advice,
            "policy": self.policy,
        }
        settings: Settings = saved.settings.model_copy(update=own)
        if saved.fit(saved.base) is not self.result:
            return Assessment({kind_of(self.result): self.result}, settings)
        return Assessment({saved.base: self.result}, settings, None, saved.tables, saved.notes)

    @property
    def converged(self) -> bool:
        """Whether the search ended at a minimum."""
        return self.result.converged

    @property
    def warnings(self) -> tuple[str, ...]:
        """What a reader of the estimates must know."""
        return (*fit_warnings(self.result), *self._assessment.notes)

    @property
    def aic(self) -> float:
        """Akaike's criterion; NaN without random effects, since penalties are no likelihood."""
        return self.result.aic

    def tidy(self, table: str = "trajectory") -> pd.DataFrame:
        """Return `trajectory`, `at_age`, `selectivity`, `parameters` or `components`."""
        if table not in _TABLES:
            raise InputError(f"There is no table {table!r}. Choose from {', '.join(_TABLES)}.")
        return pd.DataFrame(_TABLES[table](self.result))

    def plot(self) -> Figure:
        """Draw SSB, recruits and mortality, with their intervals."""
        return next(iter(self._overview().figures.values()))

    def save(self, path: PathLike) -> Path:
        """Write the fit as JSON, with its settings and all else that its advice needs."""
        stock = self._assessment
        save_with_settings(stock, stock.base, path)
        return Path(path)

    def diagnose(self, check: str, *, workers: int = 1, **options: Any) -> Findings:
        """Run any diagnostic by its name. `options` are its function's arguments."""
        run, stock = check_named(check), self._assessment
        # Scattered starts may find the minimum that the fit did not.
        fit = self.result if check == "jitter" else stock.minimum(stock.base)
        result = run(fit, seed=self.seed, workers=workers, **options)
        return diagnosed(check, result, run.tabulate(result), simulated=self.simulated)

    def retrospective(self, peels: int = 5, *, workers: int = 1) -> Findings:
        """Refit without the last 1 to `peels` years, and give Mohn's rho."""
        return self.diagnose("retrospective", peels=peels, workers=workers)

    def jitter(self, runs: int = 10, *, workers: int = 1) -> Findings:
        """Search again from scattered starts."""
        return self.diagnose("jitter", runs=runs, workers=workers)

    def residuals(self) -> Findings:
        """Test the residuals of every total and composition."""
        return self.diagnose("residuals")

    def profile(self) -> Findings:
        """Profile the objective over the parameters that set the stock's scale and productivity."""
        return self.diagnose("profiles")

    def hindcast(self, years: int = 5, *, workers: int = 1) -> Findings:
        """Forecast each index a year ahead, and score that against no change."""
        return self.diagnose("hindcast", years=years, workers=workers)

    def self_test(self, runs: int = 20, *, workers: int = 1) -> Findings:
        """Refit to data simulated from the fit."""
        return self.diagnose("self_test", runs=runs, workers=workers)

    def reference_points(self, **settings: Any) -> pd.DataFrame:
        """Return a row for each point. `settings` are keys of a stock's `reference_points`."""
        stock = replace(self, basis=changed(self.basis, settings, "reference_points"))._assessment
        points = reference_points(stock.conditions(stock.base))
        return pd.DataFrame(fit_tables.reference_table(points))

    def project(self, years: int | None = None, **settings: Any) -> Findings:
        """Give status and a decision table. `settings` are keys of either `advice` section."""
        given = settings if years is None else settings | {"years": years}
        shared = {key: given.pop(key) for key in Advice.model_fields if key in given}
        advice = changed(self.advice, shared, "project")
        policy = changed(self.policy, given, "project")
        stock, span = (
            replace(self, advice=advice, policy=policy)._assessment,
            self.result.model.years,
        )
        outlook, first = stock.advise(), [*stock.setting_doubts(), *stock.notes]
        if reasons := stock.exploratory(stock.base):
            first.insert(0, f"This advice is exploratory: {listed(reasons)}.")
        if not stock.settings.stock and policy == StockAdvice():
            first.append(NO_SETTINGS)
        idle = advice_problems(policy, self.basis, (span[0], span[-1]))
        alerts = stock.alerts()
        rest = (text for text in self.result.warnings if not any(text in one for one in alerts))
        said = [*alerts, *idle, *rest]
        return outlook_findings(outlook, [*dict.fromkeys(first)], said, simulated=self.simulated)

    def __getattr__(self, name: str) -> Any:
        if name == "result" or name.startswith("_"):
            raise AttributeError(name)
        return getattr(self.result, name)

    def __repr__(self) -> str:
        fit, state = self.result, self.result.state
        eaten = f", M2 {state.m2[-1]:.2f}" if state.m2.any() else ""
        return (
            f"<{self.name}{' (simulated data)' if self.simulated else ''}: "
            f"{'converged' if fit.converged else 'NOT CONVERGED'}; in {fit.model.years[-1]}, "
            f"SSB {state.ssb[-1]:,.0f} t, F {state.f[-1]:.2f}{eaten}"
            f"{f'; {len(self.warnings)} in .warnings' if self.warnings else ''}>"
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
            warnings=self.warnings,
            exhibits=[last, *filter(None, section.exhibits)],
            simulated=self.simulated,
        )
