"""A stock's assessment, and its verbs."""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

import pandas as pd

from preystock import diagnostics
from preystock.answer import caveats, storage
from preystock.answer.advised import Advised, of_model, stack
from preystock.answer.trust import Trust, trust_in
from preystock.answer.what_if import what_would_change
from preystock.catch_at_age import load_fit
from preystock.config.assessment import ADVICE_TABLES, COMPARED_TABLES, Settings
from preystock.config.models import STATE_SPACE_MODELS
from preystock.diagnostics.checks import check_named
from preystock.diagnostics.checks.base import Frames, as_stored
from preystock.diagnostics.refits import Earlier, usual_years
from preystock.files import PathLike
from preystock.words import in_words

_EARLIER_RELEASE = (
    "These are an earlier release's tables, with the faults that the manual's page on upgrading "
    "lists. Run the workflow again to correct them."
)


@dataclass(frozen=True, eq=False, repr=False)
class Assessment(Advised):
    """A stock's settings, its `fits` by model, and the `tables` of their checks.

    `advise` and `trust` answer for the base model. `diagnose` and `compare` return the assessment
    with more evidence.
    """

    def __post_init__(self) -> None:
        # The API's fitted models bring the settings and evidence that they were saved with.
        brought = {
            m: fit._assessment for m, fit in self.fits.items() if hasattr(fit, "_assessment")
        }
        for name, value in storage.joined(self, brought).items() if brought else ():
            object.__setattr__(self, name, value)
        super().__post_init__()

    @classmethod
    def open(cls, folder: PathLike) -> Self:
        """Open a stock's folder of a finished run, such as `results/example/sprat`."""
        folder = Path(folder).resolve()
        record, tables = storage.finished_files(folder)
        base = record.stages.stock.base_model
        found = cls.read(record.stages.fits, tables, base, record.settings, folder).loaded()
        if storage.settings_in(folder / record.stages.fits[base]) is None:
            object.__setattr__(found, "notes", (_EARLIER_RELEASE,))
        return found

    @classmethod
    def read(
        cls,
        fits: Mapping[str, PathLike],
        tables: Mapping[str, PathLike],
        base_model: str | None = None,
        settings: Settings | None = None,
        folder: Path = Path(),
    ) -> Self:
        """Read these files. `settings` apply only if the fits carry none."""
        paths = {name: folder / path for name, path in tables.items()}
        advice = {name: paths.pop(name) for name in ADVICE_TABLES if name in paths}
        own = storage.settings_in(folder / next(iter(fits.values()))) or settings or Settings()
        loaded = {model: load_fit(folder / path) for model, path in fits.items()}
        found = cls(loaded, own, base_model, storage.StoredTables(paths))
        if advice:
            # As a cached value, so that a copy with other settings works its advice out anew.
            vars(found)["advice"] = storage.StoredTables(advice)
        return found

    def loaded(self) -> Self:
        """Read every table now, so that a later run cannot change the assessment in part."""
        for tables in (self.tables, vars(self).get("advice", {})):
            dict(tables)
        return self

    def diagnose(self, check: str, *, workers: int = 1, **options: Any) -> Self:
        """Run a check on every model that converged. `options` are its function's arguments."""
        run, tables = check_named(check), {}
        for model, fit in (self.converged or {self.base: self.minimum(self.base)}).items():
            if check != "mcmc" or model not in STATE_SPACE_MODELS:
                result = run(fit, seed=self.settings.seed, workers=workers, **options)
                tables[model] = as_stored(run.tabulate(result))
        return self.with_tables(tables)

    def compare(
        self,
        peels: int | None = None,
        hindcast_years: int | None = None,
        *,
        earlier: Mapping[str, Earlier] | None = None,
        workers: int = 1,
    ) -> Self:
        """Score the models into `comparison`, with the checks at hand where they will serve.

        `earlier` has, for a model with predators, the way to build it without later stomachs.
        """
        usual = usual_years(self.fits[self.base])
        peels = usual if peels is None else peels
        # A forecast needs its own peel's consumption.
        years = min(usual if hindcast_years is None else hindcast_years, peels + 1)
        earlier = earlier or {}
        known = {m: self._reusable(m, peels, years, m in earlier) for m in self.converged}
        seed = self.settings.seed
        found = diagnostics.compare(
            self.fits, peels, years, earlier=earlier, seed=seed, workers=workers, known=known
        )
        scored = self.with_tables(
            {
                model: {name: own[table] for table, name in COMPARED_TABLES.items()}
                for model, own in found.tables.items()
            }
        )
        return scored._with({"model_comparison": pd.DataFrame(found.scores)})

    def with_tables(self, by_model: Mapping[str, Frames]) -> Self:
        """Return the assessment with these tables of each model, in place of any of their names."""
        names = dict.fromkeys(name for own in by_model.values() for name in own)
        stacked = {
            name: stack(of_model(model, own[name]) for model, own in by_model.items())
            for name in names
        }
        return self._with(stacked)

    @property
    def comparison(self) -> pd.DataFrame | None:
        """The scores by model, if the models were compared."""
        if "model_comparison" not in self.tables:
            return None
        texts = dict.fromkeys(("verdict", "reason", "objections"), "")
        return self.tables["model_comparison"].set_index("model").fillna(texts)

    @property
    def recommended(self) -> str | None:
        """The model that the comparison recommends, if any. It never displaces the base model."""
        scores = self.comparison
        # The `preferred` of an earlier release, which has no objections, ignored the scores.
        if scores is None or "objections" not in scores:
            return None
        return next(iter(scores.index[scores["preferred"]]), None)

    def trust(self, model: str | None = None) -> Trust:
        """Grade the answer from every check on the base model, or on another in its place."""
        return trust_in(self, model or self.base)

    def alerts(self) -> list[str]:
        """Return what changes the answer, and must be read before it."""
        return list(dict.fromkeys(caveats.alerts(self)))

    def caveats(self) -> list[str]:
        """Return the lesser doubts, and the limits of the methods."""
        return list(caveats.caveats(self))

    def what_would_change(self) -> list[str]:
        """Return the assumptions that decide the advice with predators, and by how much."""
        return list(filter(None, what_would_change(self, *self.pair))) if self.pair else []

    def _with(self, tables: Frames) -> Self:
        return replace(self, tables=ChainMap(dict(tables), self.tables))  # type: ignore[arg-type]

    def _reusable(self, model: str, peels: int, years: int, anew: bool) -> Frames:
        names = ["runs_tests"] if anew else list(COMPARED_TABLES)
        known = {name: rows for name in names if (rows := self.rows(name, model)) is not None}
        first = self.fits[model].model.years[-1] - years + 1
        if "retrospective" in known and known["retrospective"]["peel"].max() != peels:
            del known["retrospective"]
        if "hindcast" in known and known["hindcast"]["year"].min() != first:
            del known["hindcast"]
        return known

    def __repr__(self) -> str:
        name = self.settings.label or self.fits[self.base].model.name
        return (
            f"<Assessment of {name}{' (simulated data)' * self.simulated}: "
            f"{', '.join(self.fits)}; the base model is {in_words(self.base)}>"
        )
