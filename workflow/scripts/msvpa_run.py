"""Run the multispecies VPA, its single-species counterparts and its sensitivities."""

import pandas as pd

from preystock.config.msvpa import Iteration, Sensitivity
from preystock.files import write_csv, write_json
from preystock.formats.community import read_community
from preystock.msvpa import msvpa, outputs, single_species
from preystock.msvpa.sensitivity import main_predators, run_scenarios
from preystock.production.by_stock import fox_reference_points
from preystock.tables.schemas import SEASONS
from preystock.workflow.job import Job, run


def main(job: Job) -> None:
    community = read_community(job.input.community)
    iteration = job.setting("msvpa.iteration", Iteration)
    sensitivity = job.setting("msvpa.sensitivity", Sensitivity)
    base, single = msvpa(community, iteration), single_species(community)
    alpha = job.setting("msvpa.evacuation.alpha", float)
    seasons = list(job.setting("msvpa.season_days", dict[str, float])) or SEASONS
    trajectory = outputs.trajectory(base, single)
    passes = pd.DataFrame(base.passes, index=pd.RangeIndex(1, len(base.passes) + 1, name="pass"))
    tables = {
        "at_age": outputs.at_age(base, single),
        "trajectory": trajectory,
        "predation": outputs.predation(base, seasons),
        "predators": outputs.predators(base),
        "convergence": passes.reset_index(),
        "reference_points": fox_reference_points(trajectory),
        "sensitivity": run_scenarios(base, alpha, sensitivity, iteration),
    }
    for name, table in tables.items():
        write_csv(table, job.output[name])
    for warning in base.warnings:
        job.warn(warning)
    summary = {
        "format_version": 1,
        "converged": True,
        "passes": len(base.passes),
        "largest_change": base.passes[-1].largest_change,
        "main_predators": main_predators(base, sensitivity),
        "unsurveyed_ages": {name: vpa.unsurveyed_ages for name, vpa in base.runs.items()},
        "warnings": base.warnings,
    }
    write_json(summary, job.output.summary)


run(main, globals())
