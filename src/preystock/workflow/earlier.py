"""The models with predators as they would have stood in earlier years, for a job's peels."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path

from preystock.catch_at_age import Fit, Model, load_fit, peel
from preystock.config.catch_at_age import Predation
from preystock.diagnostics.refits import Earlier
from preystock.errors import ConvergenceError
from preystock.workflow.job import Job


def peel_file(folder: str, years: int) -> Path:
    """Where the fit without the last `years`, and without their stomachs, is saved."""
    return Path(folder) / f"peel_{years}.json"


def earlier_models(job: Job, fits: Mapping[str, Fit]) -> dict[str, Earlier]:
    """By model, for those whose consumption is estimated from stomachs."""
    found: dict[str, Earlier] = {}
    if folder := job.input.get("predation_peels"):
        found["predation"] = partial(_saved, folder)
    elif job.input.get("stomachs"):
        from preystock.bootstrap.retrospective import with_own_consumption
        from preystock.workflow.consumption import consumption_inputs

        inputs = (*consumption_inputs(job), job.setting("stocks.{stock}.predation", Predation))
        model = fits["predation"].model
        found["predation"] = lambda years: with_own_consumption(peel(model, years), *inputs)
    if "state_space_predation" in fits and job.input.get("stomachs"):
        found["state_space_predation"] = _with_own_diet(job, fits["state_space"].model)
    return found


def _with_own_diet(job: Job, without: Model) -> Earlier:
    from preystock.assessment.predation_process import with_predation_process, with_series
    from preystock.bootstrap.retrospective import consumption_until
    from preystock.consumption.by_size import predator_data
    from preystock.workflow.consumption import consumption_inputs
    from preystock.workflow.predation import process_settings

    (tables, recipe), settings = consumption_inputs(job), process_settings(job)
    residual = job.setting("stocks.{stock}.predation", Predation).residual_mortality

    def earlier(years: int) -> Model:
        model = peel(without, years)
        last, others = model.years[-1], tables["other_predators"]
        data = predator_data(consumption_until(last, tables, recipe.with_diet(method="by_size")))
        if recipe.diet.other_predators:
            data = with_series(data, others[others["year"] <= last], recipe.stock, settings)
        return with_predation_process(model, data, settings, residual)

    return earlier


def _saved(folder: str, years: int) -> Model:
    if not (path := peel_file(folder, years)).exists():
        raise ConvergenceError("failed once consumption was estimated without the later stomachs")
    return load_fit(path).model
