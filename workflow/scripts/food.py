"""Write what the predators eat of every prey, by season and length class."""

from preystock.config.consumption import Consumption
from preystock.config.food import Food
from preystock.config.survey import Survey
from preystock.consumption.food import FoodSettings, estimate_food
from preystock.files import write_csv, write_json
from preystock.workflow.job import Job, run


def main(job: Job) -> None:
    settings = FoodSettings(
        survey=job.setting("survey", Survey),
        consumption=job.setting("consumption", Consumption),
        food=job.setting("food", Food) if job.params.settings["food"] else Food(),
        seed=job.setting("seed", int),
    )
    estimate = estimate_food({name: job.table(name) for name, _ in job.input.items()}, settings)
    for name in ("classes", "consumption", "totals", "variants"):
        write_csv(getattr(estimate, name), job.output[f"{name}_csv"])
    write_json({"format_version": 1, "warnings": estimate.warnings}, job.output.notes)
    for warning in estimate.warnings:
        job.warn(warning)


run(main, globals())
