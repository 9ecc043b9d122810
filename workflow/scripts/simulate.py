"""Write the simulated dataset and its truth."""

from pathlib import Path

from preystock.config.simulation import Simulation
from preystock.datasets.generated import generating
from preystock.datasets.simulated import simulate
from preystock.files import write_csv
from preystock.tables import TABLES, DatasetInfo, write_table
from preystock.workflow.job import Job, run


def main(job: Job) -> None:
    dataset = simulate(job.setting("simulation", Simulation), job.setting("seed", int))
    with generating(Path(job.output.info).parent, DatasetInfo("simulated")) as scratch:
        for name in TABLES:
            write_table(dataset.table(name), scratch / f"{name}.csv", name)
        for path in map(Path, job.output.truth):
            write_csv(dataset.truth(path.stem), scratch / "truth" / path.name)


run(main, globals())
