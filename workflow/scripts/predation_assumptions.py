"""Profile the scale of consumption, and refit with other residual mortalities."""

from preystock.assessment.predation_sensitivity import residual_sensitivity, scale_profile
from preystock.catch_at_age import load_fit
from preystock.config.advice import StockAdvice
from preystock.config.catch_at_age import ReferenceBasis
from preystock.files import write_csv
from preystock.workflow.job import Job, run
from preystock.workflow.predation import process_settings


def main(job: Job) -> None:
    fitted, settings = load_fit(job.input.fit), process_settings(job)
    basis = job.setting("stocks.{stock}.reference_points", ReferenceBasis)
    policy = job.setting("stocks.{stock}.advice", StockAdvice)
    for name, refits, values in (
        ("scale_profile", scale_profile, settings.scale_profile),
        ("residual_mortality", residual_sensitivity, settings.residual_multiples),
    ):
        table = refits(fitted, values if fitted.converged else (), basis, policy)
        write_csv(table, job.output[name])
        if fitted.converged and (failed := (~table["converged"]).sum()):
            job.warn(
                f"{job.wildcards.stock}: {failed} of the refits in {name}.csv did not converge."
            )


run(main, globals())
