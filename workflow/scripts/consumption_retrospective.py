"""Write a predation fit's retrospective, with consumption fixed and estimated anew."""

from pathlib import Path

from preystock.bootstrap.retrospective import consumption_retrospective, peel_table, rho_table
from preystock.catch_at_age import load_fit, save_fit
from preystock.config.catch_at_age import Predation
from preystock.consumption.estimate import ConsumptionEstimate
from preystock.files import write_csv
from preystock.workflow.consumption import consumption_inputs
from preystock.workflow.earlier import peel_file
from preystock.workflow.job import Job, run


def main(job: Job) -> None:
    def keep(years: int, estimate: ConsumptionEstimate) -> None:
        if estimate.recipe.diet.method == "by_size":
            from preystock.consumption.by_size import predator_data

            predator_data(estimate).save(peel_file(job.output.fits, years, "predator_data"))

    Path(job.output.fits).mkdir(parents=True, exist_ok=True)
    runs = consumption_retrospective(
        *consumption_inputs(job),
        load_fit(job.input.fit),
        job.setting("stocks.{stock}.predation", Predation),
        job.setting("diagnostics.peels", int),
        keep,
    )
    write_csv(peel_table(runs), job.output.peels)
    write_csv(rho_table(runs), job.output.rho)
    for years, fitted in runs["reestimated"].peels.results.items():
        save_fit(fitted, peel_file(job.output.fits, years))
    for way, retrospective in runs.items():
        for peel, reason in retrospective.peels.failures.items():
            job.warn(f"{job.wildcards.stock}: peel {peel}, with consumption {way}: {reason}")


run(main, globals())
