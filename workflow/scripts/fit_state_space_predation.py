"""Fit a stock with its predation mortality as a process."""

from preystock.assessment import predation_tables
from preystock.assessment.predation_process import fit_predation_process, with_series
from preystock.catch_at_age import Model, load_fit
from preystock.config.catch_at_age import Mortality
from preystock.consumption.predator_data import PredatorData
from preystock.consumption.series import ConsumptionSeries
from preystock.errors import ConvergenceError, InputError
from preystock.files import write_csv
from preystock.workflow.fits import write_fit
from preystock.workflow.job import Job, run
from preystock.workflow.predation import process_settings

TABLES = {
    "m2": predation_tables.m2_table,
    "predators": predation_tables.predator_table,
    "prey_ages": predation_tables.prey_age_table,
    "groups": predation_tables.group_table,
    "scale": predation_tables.scale_table,
}


def predators(job: Job, model: Model) -> PredatorData:
    stock, table, settings = (
        job.wildcards.stock,
        job.table("other_predators"),
        process_settings(job),
    )
    if path := job.input.get("predator_data"):
        return with_series(PredatorData.load(path), table, stock, settings)
    series = ConsumptionSeries.alone(table, stock, model.years, model.ages)
    return series.predator_data(samples=settings.series_samples)


def main(job: Job) -> None:
    without = load_fit(job.input.state_space)
    data = predators(job, without.model)
    key = "stocks.{stock}.predation.residual_mortality"
    residual: Mortality = job.setting(key, Mortality)  # type: ignore[arg-type]
    try:
        fitted = fit_predation_process(without, data, process_settings(job), residual)
    except (InputError, ConvergenceError) as error:
        raise type(error)(f"stocks.{job.wildcards.stock}: {error}") from None
    for name, table in TABLES.items():
        write_csv(table(fitted)[: None if fitted.converged else 0], job.output[name])
    write_fit(job, fitted, "state_space_predation")


run(main, globals())
