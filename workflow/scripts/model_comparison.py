"""Compare a stock's models, with no peel seeing stomachs of later years."""

from pathlib import Path

from preystock.catch_at_age import Fit
from preystock.config.diagnostics import Diagnostics
from preystock.diagnostics import compare, tables
from preystock.workflow.earlier import earlier_models
from preystock.workflow.fits import saved_fits
from preystock.workflow.job import Job, run


def years_back(job: Job, key: str, fit: Fit) -> int:
    given = job.params.settings[f"diagnostics.{key}"]
    default = min(getattr(Diagnostics(), key), (len(fit.model.years) - 1) // 2)
    return default if given is None else int(given)


def main(job: Job) -> None:
    fits = saved_fits(job, unconverged=True)
    peels, years = (years_back(job, k, fits["conventional"]) for k in ("peels", "hindcast_years"))
    # A forecast needs its own peel's consumption.
    years = min(years, peels + 1)
    earlier = earlier_models(job, fits)
    result = compare(fits, peels, years, earlier=earlier, seed=job.setting("seed", int))
    written = tables.comparison_tables(result)
    for message in tables.warnings_in(written):
        job.warn(f"{job.wildcards.stock}: {message}")
    tables.write_tables(written, Path(job.output.comparison).parent)


run(main, globals())
