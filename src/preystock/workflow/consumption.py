"""What the jobs that estimate consumption read from their rule, and the estimate that they share.

The rule `consumption` keeps its estimate beside Snakemake's own records. It is no result: a later
job that finds none from its own tables and settings makes the same one again.
"""

import contextlib
import pickle
from pathlib import Path

from preystock.config.consumption import Consumption, StockDiet
from preystock.config.survey import Survey
from preystock.consumption import ConsumptionEstimate, Recipe, estimate_consumption
from preystock.files import atomic_path
from preystock.survey.design import Tables
from preystock.tables import TABLES
from preystock.workflow.job import Job


def consumption_inputs(job: Job) -> tuple[Tables, Recipe]:
    """The tables and recipe of a rule that has `CONSUMPTION_TABLES` and `RECIPE`."""
    return {name: job.table(name) for name, _ in job.input.items() if name in TABLES}, _recipe(job)


def new_estimate(job: Job) -> tuple[Tables, ConsumptionEstimate]:
    """Estimate consumption, and keep that for the rules that follow this one."""
    source, kept = _source(job), _kept_file(job)
    kept.unlink(missing_ok=True)
    tables, recipe = consumption_inputs(job)
    estimate = estimate_consumption(tables, recipe)
    # Its CVs, and the errors behind them, are worked out once and kept with it.
    _ = estimate.fleet
    with contextlib.suppress(OSError), atomic_path(kept) as scratch, scratch.open("wb") as file:
        pickle.dump(source, file)
        pickle.dump(estimate, file, pickle.HIGHEST_PROTOCOL)
    return tables, estimate


def kept_estimate(job: Job) -> ConsumptionEstimate:
    """The estimate of the rule `consumption`, which this job's rule must follow."""
    # A file from other versions of the libraries can fail to load in any way.
    with contextlib.suppress(Exception), _kept_file(job).open("rb") as file:
        if pickle.load(file) == _source(job):
            return pickle.load(file)
    job.log("No estimate of consumption was kept from these tables, so it is made again.")
    return estimate_consumption(*consumption_inputs(job))


def _recipe(job: Job) -> Recipe:
    return Recipe(
        stock=job.wildcards.stock,
        species=job.setting("stocks.{stock}.species", str),
        years=job.setting("stocks.{stock}.years", tuple[int, int]),
        ages=job.setting("stocks.{stock}.ages", tuple[int, int]),
        diet=job.setting("stocks.{stock}.diet", StockDiet),
        survey=job.setting("survey", Survey),
        consumption=job.setting("consumption", Consumption),
        seed=job.setting("seed", int),
    )


def _kept_file(job: Job) -> Path:
    dataset = Path(job.input.tows).parent.name
    return Path(".snakemake", "consumption", dataset, f"{job.wildcards.stock}.pickle")


def _source(job: Job) -> object:
    """Any edit of a table, even one that is undone, makes it another."""
    found = {name: Path(path).stat() for name, path in job.input.items() if name in TABLES and path}
    return _recipe(job), {name: (s.st_ino, s.st_size, s.st_ctime_ns) for name, s in found.items()}
