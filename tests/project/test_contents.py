"""Results follow the content of their inputs and code, and a run says plainly how it went."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import preystock as package
from preystock.errors import PreystockError
from preystock.files import read_csv, write_csv
from preystock.project.provenance import checksum, record_run
from preystock.project.running import run_project

LONG_AGO = (1e9, 1e9)


@pytest.fixture
def project(finished, tmp_path):
    return Path(shutil.copytree(finished.parents[1], tmp_path / "copy"))


def due(project, **variables):
    """The rules that plain Snakemake would run."""
    command = [sys.executable, "-m", "snakemake", "--dry-run"]
    run = subprocess.run(
        command, cwd=project, env=os.environ | variables, capture_output=True, text=True
    )
    assert run.returncode == 0, run.stderr
    return set(re.findall(r"^ *(?:local)?rule (\w+):$", run.stdout, flags=re.MULTILINE)) - {"all"}


def test_a_table_replaced_by_an_older_file_is_used_and_recorded(project, finished, capsys):
    catch = f"data/raw/{finished.name}/catch.csv"
    table = read_csv(project / catch)
    write_csv(table.assign(catch_t=2 * table.catch_t), project / catch)
    os.utime(project / catch, LONG_AGO)
    run = run_project(project)

    old, new = (read_csv(next(f.glob("*/*/trajectory.csv"))) for f in (finished, run.results))
    assert new.ssb_t.to_numpy() == pytest.approx(2 * old.ssb_t, rel=0.01)
    record = json.loads((run.results / "provenance.json").read_text())
    fit = next(
        result
        for name, result in record["results"].items()
        if name.endswith("conventional/estimates.json")
    )
    assert record["steps"][fit["step"]]["inputs"][catch] == checksum(project / catch)
    lines = capsys.readouterr().out.splitlines()
    assert len(lines) < 9 and any("assessment: done" in line for line in lines)
    assert lines[-1] == f"Report: {run.results / 'reports' / 'index.html'}"


def test_dates_rerun_nothing_while_an_edited_result_and_basis_do(project, finished):
    raw = project / "data" / "raw" / finished.name
    for path in (project / "results").rglob("*"):
        os.utime(path, LONG_AGO)
    assert run_project(project, quiet=True).jobs == 0

    (raw / "dataset.json").write_text('{"format_version": 1, "basis": "public data"}')
    (project / "results" / finished.name / "own.csv").write_text("3\n")
    assert due(project) == {
        "own",
        "fit_conventional",
        "fit_state_space",
        "index",
        "provenance",
    }


def test_a_change_to_the_library_reruns_the_jobs_that_reach_it(project, tmp_path):
    source = Path(package.__file__).parents[2]
    for name in ("src", "workflow", "notebooks"):
        shutil.copytree(source / name, tmp_path / "library" / name)
    path = str(tmp_path / "library" / "src")
    for module, refits in (("reports/index", False), ("dynamics/mortality", True)):
        with Path(path, "preystock", f"{module}.py").open("a") as file:
            file.write("# Changed.\n")
        os.utime(file.name, LONG_AGO)
        rules = due(project, PYTHONPATH=path)
        assert (
            "index" in rules and "own" not in rules and ("estimate_conventional" in rules) == refits
        )


def test_provenance_does_not_vouch_for_a_table_changed_during_the_run(project, monkeypatch):
    monkeypatch.chdir(project)
    stamps = [str(path) for path in Path(".snakemake/preystock").iterdir()]
    Path("notes.txt").write_text("Changed.")
    with pytest.raises(PreystockError, match=r"notes\.txt: has changed since the rule own ran"):
        record_run({"dataset": "any"}, {}, [], {}, stamps)


def test_a_failure_shows_its_cause_and_its_log(project, preystock):
    with (project / "Snakefile").open("a") as snakefile:
        snakefile.write(
            'rule bad:\n output: "x"\n log: "x.log"\n shell: "echo No fish. > {log}; false"\n'
        )
    run = preystock(project, "run", "x")
    assert run.returncode == 1
    assert run.stderr.splitlines()[:3] == ["error: No fish.", "The job `bad` failed.", "Log: x.log"]
    assert "Error in rule bad" in (project / run.stderr.splitlines()[3].split(": ")[1]).read_text()
