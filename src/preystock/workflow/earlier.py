"""The models with predators as they would have stood in earlier years, for a job's peels."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from preystock.catch_at_age import Fit, Model, load_fit, peel
from preystock.config.catch_at_age import Predation
from preystock.config.consumption import StockDiet
from preystock.config.models import PREDATION, STATE_SPACE, STATE_SPACE_PREDATION
from preystock.diagnostics.refits import Earlier
from preystock.errors import ConvergenceError
from preystock.workflow.job import Job

if TYPE_CHECKING:
    from preystock.consumption import Recipe
    from preystock.consumption.estimate import ConsumptionEstimate
    from preystock.survey.design import Tables


def peel_file(folder: str, years: int, kind: str = "fit") -> Path:
    """Where a result without the last `years`, and without their stomachs, is saved."""
    return Path(folder) / f"{kind}_{years}.json"


def earlier_models(job: Job, fits: Mapping[str, Fit]) -> dict[str, Earlier]:
    """By model, for those whose consumption is estimated from stomachs."""
    if not job.params.settings["stocks.{stock}.diet"]:
        return {}
    past = _Past(job, fits)
    return {PREDATION: past.with_fleet, STATE_SPACE_PREDATION: past.with_process}


class _Past:
    """Takes what the retrospective of consumption saved, and estimates only what it did not."""

    def __init__(self, job: Job, fits: Mapping[str, Fit]) -> None:
        self.job, self.fits, self.saved = job, fits, job.input.get("predation_peels")
        self.diet = job.setting("stocks.{stock}.diet", StockDiet)
        self.predation = job.setting("stocks.{stock}.predation", Predation)
        self._estimates: dict[tuple[int, str], ConsumptionEstimate] = {}

    def with_fleet(self, years: int) -> Model:
        if self.saved:
            return load_fit(self._file(years, "fit")).model
        from preystock.bootstrap.retrospective import with_estimate

        model = peel(self.fits[PREDATION].model, years)
        return with_estimate(model, self._estimate(model, self.diet.method), self.predation)

    def with_process(self, years: int) -> Model:
        from preystock.assessment.predation_process import with_predation_process, with_series
        from preystock.consumption.by_size import predator_data
        from preystock.consumption.predator_data import PredatorData
        from preystock.workflow.predation import process_settings

        model, settings = peel(self.fits[STATE_SPACE].model, years), process_settings(self.job)
        if self.saved and self.diet.method == "by_size":
            data = PredatorData.load(self._file(years, "predator_data"))
        else:
            data = predator_data(self._estimate(model, "by_size"))
        if self.diet.other_predators:
            others = self.job.table("other_predators")
            others = others[others["year"] <= model.years[-1]]
            data = with_series(data, others, self.job.wildcards.stock, settings)
        return with_predation_process(model, data, settings, self.predation.residual_mortality)

    @cached_property
    def _inputs(self) -> tuple[Tables, Recipe]:
        from preystock.workflow.consumption import consumption_inputs

        return consumption_inputs(self.job)

    def _estimate(self, model: Model, method: str) -> ConsumptionEstimate:
        from preystock.bootstrap.retrospective import consumption_until

        (tables, recipe), last = self._inputs, model.years[-1]
        if (last, method) not in self._estimates:
            recipe = recipe.with_diet(method=method)
            self._estimates[last, method] = consumption_until(last, tables, recipe)
        return self._estimates[last, method]

    def _file(self, years: int, kind: str) -> Path:
        if not (path := peel_file(self.saved, years, kind)).exists():
            raise ConvergenceError("failed once consumption was estimated without later stomachs")
        return path
