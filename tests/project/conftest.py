import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from preystock.files import read_csv, write_csv
from preystock.project.create import create_project

STOCK, DATASET = "=1+1 &lt $(touch y) a b; c", "año 'one'; two"

# It stands for a job that is half-way through its file when the whole run is killed.
OWN_RULE = """
rule own:
    input:
        "notes.txt",
    output:
        f"{RESULTS}/own.csv",
    shell:
        "echo 1 > {output:q}; [ -z ${{KILL_RUN:-}} ] || kill -KILL 0; echo 2 >> {output:q}"


TARGETS.extend(rules.own.output)
"""


def _preystock(folder, *arguments, **environment):
    return subprocess.run(
        [sys.executable, "-m", "preystock", *arguments],
        cwd=folder,
        env=os.environ | environment,
        capture_output=True,
        text=True,
        start_new_session=True,
    )


@pytest.fixture(scope="session")
def preystock():
    """Run the command line in a folder."""
    return _preystock


@pytest.fixture(scope="session")
def finished(tmp_path_factory):
    """The results of a small project with awkward names, whose first run was killed."""
    project = tmp_path_factory.mktemp("project") / "Évaluation de l'année"
    create_project(project)
    raw = project / "data" / "raw"
    for name in ("catch", "catch_at_age", "biology", "indices"):
        table = read_csv(raw / "example" / f"{name}.csv")
        write_csv(table.assign(stock=STOCK), raw / DATASET / f"{name}.csv")
    stock = yaml.safe_load((project / "config.yaml").read_text())["stocks"]["sprat"]
    config = {"dataset": DATASET, "stocks": {STOCK: stock | {"diet": None, "label": None}}}
    (project / "config.yaml").write_text(yaml.safe_dump(config))
    (project / "notes.txt").write_text("An input of the project's own rule.")
    with (project / "Snakefile").open("a") as snakefile:
        snakefile.write(OWN_RULE)

    results = project / "results" / DATASET
    assert _preystock(project, "run", KILL_RUN="yes").returncode == -signal.SIGKILL
    assert (results / "own.csv").read_text() == "1\n"
    (results / ".partial-1-left.csv").touch()
    resumed = _preystock(project, "run")
    assert resumed.returncode == 0, resumed.stderr
    return results


@pytest.fixture(scope="session")
def _fitted(tmp_path_factory):
    project = tmp_path_factory.mktemp("fitted") / "project"
    create_project(project)
    stock = yaml.safe_load((project / "config.yaml").read_text())["stocks"]["sprat"]
    kept = {key: stock[key] for key in ("species", "years", "ages", "model")}
    config = {"dataset": "example", "stocks": {"sprat": kept}}
    (project / "config.yaml").write_text(yaml.safe_dump(config))
    run = _preystock(project, "run")
    assert run.returncode == 0, run.stderr
    return project


@pytest.fixture
def fitted(_fitted, tmp_path):
    """A finished project of one fit, to change at will."""
    return shutil.copytree(_fitted, tmp_path / "project")


@pytest.fixture
def slurm(tmp_path):
    """Variables and options that send a run's jobs to `mock_slurm.sh`."""
    commands = tmp_path / "slurm"
    commands.mkdir()
    for name in ("sbatch", "srun", "squeue", "sacct", "scancel", "scontrol", "sinfo"):
        shutil.copy(Path(__file__).with_name("mock_slurm.sh"), commands / name)
        (commands / name).chmod(0o755)
    options = (
        "--profile profiles/slurm --slurm-no-account --slurm-status-command squeue --retries 0 "
        "--slurm-init-seconds-before-status-checks 1 --seconds-between-status-checks 1"
    )
    return {"PATH": f"{commands}{os.pathsep}{os.environ['PATH']}"}, options.split()
