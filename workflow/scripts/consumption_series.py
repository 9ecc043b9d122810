"""Write the predator fleet of a stock that has only a ready-made series."""

from preystock.catch_at_age import load_fit
from preystock.consumption.series import ConsumptionSeries
from preystock.files import write_csv
from preystock.workflow.job import Job, run


def main(job: Job) -> None:
    stock, fitted = job.wildcards.stock, load_fit(job.input.conventional)
    model = fitted.model
    series = ConsumptionSeries.alone(job.table("other_predators"), stock, model.years, model.ages)
    fleet = series.fleet(fitted.state.numbers * model.stock_weight, model.stock_weight)
    write_csv(fleet.by_year(), job.output.by_year)
    write_csv(fleet.by_age(), job.output.by_age)
    for warning in series.gaps():
        job.warn(f"{stock}: {warning}")


run(main, globals())
