"""Run the diagnostic that the rule is named after, on each model of a stock."""

from pathlib import Path

from preystock import diagnostics
from preystock.catch_at_age import Fit
from preystock.config.diagnostics import Mcmc
from preystock.diagnostics import tables
from preystock.workflow.fits import saved_fits
from preystock.workflow.job import Job, run


def diagnose(job: Job, fit: Fit) -> tables.Tables:
    def count(key: str) -> int:
        return job.setting(f"diagnostics.{key}", int)

    match job.rule.removeprefix("diagnose_"):
        case "residuals":
            return tables.residuals_tables(diagnostics.residuals(fit, seed=seed(job)))
        case "francis":
            return tables.francis_tables(diagnostics.francis_weights(fit))
        case "retrospective":
            return tables.retrospective_tables(diagnostics.retrospective(fit, count("peels")))
        case "jitter":
            spread = job.setting("diagnostics.jitter_spread", float)
            runs = diagnostics.jitter(fit, count("jitter_runs"), spread=spread, seed=seed(job))
            return tables.jitter_tables(runs)
        case "profiles":
            return tables.profiles_tables(diagnostics.profiles(fit, count("profile_points")))
        case "leave_out":
            return tables.leave_out_tables(diagnostics.leave_out(fit))
        case "hindcast":
            return tables.hindcast_tables(diagnostics.hindcast(fit, count("hindcast_years")))
        case "self_test":
            refits = diagnostics.self_test(fit, count("self_test_runs"), seed=seed(job))
            return tables.self_test_tables(refits)
        case _:
            options = job.setting("diagnostics.mcmc", Mcmc).model_dump()
            posterior = diagnostics.mcmc(fit, **options, seed=seed(job), workers=job.threads)
            return tables.mcmc_tables(posterior)


def seed(job: Job) -> int:
    return job.setting("seed", int)


def main(job: Job) -> None:
    by_model = {model: diagnose(job, fit) for model, fit in saved_fits(job).items()}
    for model, own in by_model.items():
        for message in tables.warnings_in(own):
            job.warn(f"{job.wildcards.stock}, {model} model: {message}")
    tables.write_tables(tables.stacked(by_model), Path(job.output[0]).parent)


run(main, globals())
