"""A job uses the settings and tables as they were when the run was planned, or it fails."""

import json
import os
import sys

import pytest
import yaml

from preystock.files import read_csv, write_csv
from preystock.project.provenance import checksum
from preystock.workflow.watch import Watch, changed_since

CATCH = "data/raw/example/catch.csv"
FIT = "results/example/sprat/conventional"
needs_bash = pytest.mark.skipif(sys.platform == "win32", reason="the mock of Slurm needs bash")

# The first rule runs before the fit, and the second after it.
EDIT_AND_UNDO = f"""
rule edit:
    output: touch("edited")
    priority: 99
    shell: "cp -p {CATCH} original.csv; cp doubled.csv {CATCH}"

onerror:
    shell("cp -p original.csv {CATCH}")
"""


def ssb(project):
    return read_csv(project / FIT / "trajectory.csv").ssb_t.iloc[-1]


def double_catch(project):
    table = read_csv(project / CATCH)
    write_csv(table.assign(catch_t=2 * table.catch_t), project / "doubled.csv")


def test_a_table_edited_during_a_run_and_put_back_leaves_no_result(fitted, preystock):
    right = ssb(fitted)
    double_catch(fitted)
    with (fitted / "Snakefile").open("a") as snakefile:
        snakefile.write(EDIT_AND_UNDO)
    run = preystock(fitted, "run", "edited", "all", "-c1", "--forcerun", "estimate_conventional")
    assert run.returncode == 1
    assert run.stderr.startswith(f"error: {CATCH}: was changed during the run")
    assert not (fitted / FIT / "estimates.json").exists()

    assert preystock(fitted, "run").returncode == 0
    record = json.loads((fitted / "results/example/provenance.json").read_text())
    assert ssb(fitted) == right
    assert record["inputs"][CATCH] == checksum(fitted / "original.csv")


def test_an_edit_is_noticed_even_if_its_content_and_date_are_put_back(tmp_path):
    edited, linked, earlier, late = files = [tmp_path / name for name in "abcd"]
    for file in files:
        file.write_text("1")
    watch, paths = Watch(), list(map(str, files))
    watch.checksums(paths)
    earlier.write_text("22")
    earlier.write_text("1")
    late.write_text("22")
    sight = watch.look(paths)

    status = edited.stat()
    while edited.stat().st_ctime_ns == status.st_ctime_ns:
        edited.write_text("2")
    edited.write_text("1")
    os.utime(edited, ns=(status.st_atime_ns, status.st_mtime_ns))
    late.write_text("1")
    (tmp_path / "link").hardlink_to(linked)
    assert changed_since(sight) == [str(edited), str(late)]


@needs_bash
def test_a_queued_job_uses_the_settings_that_were_planned(fitted, preystock, slurm):
    right, (variables, options) = ssb(fitted), slurm
    lower = {"stocks": {"sprat": {"model": {"natural_mortality": 0.3}}}}
    (fitted / "lower.yaml").write_text(yaml.safe_dump(lower))
    (fitted / "extra.yaml").write_text("seed: 1")
    edits = "cp lower.yaml extra.yaml; sed -i 's/mortality: .*/mortality: 0.2/' config.yaml"
    arguments = [f"{FIT}/fit.json", "--forceall", "--configfile", "extra.yaml", *options]
    run = preystock(fitted, "run", *arguments, BEFORE_JOB=edits, **variables)
    assert run.returncode == 0, run.stderr
    assert "mortality: 0.2" in (fitted / "config.yaml").read_text()
    assert ssb(fitted) == right


@needs_bash
def test_a_cluster_job_fails_if_its_table_was_edited_and_put_back(fitted, preystock, slurm):
    double_catch(fitted)
    variables, options = slurm
    variables["BEFORE_JOB"] = f"cp -p {CATCH} original.csv; cp doubled.csv {CATCH}"
    variables["AFTER_JOB"] = f"cp -p original.csv {CATCH}"
    run = preystock(fitted, "run", f"{FIT}/fit.json", "--forceall", *options, **variables)
    assert run.stderr.startswith(f"error: {CATCH}: was changed during the run")
    assert not (fitted / FIT / "estimates.json").exists()


def test_no_record_names_settings_that_a_result_was_not_made_with(fitted, preystock):
    (fitted / "lower.yaml").write_text("stocks: {sprat: {model: {natural_mortality: 0.3}}}")
    arguments = "--configfile lower.yaml --rerun-triggers mtime --forcerun provenance"
    run = preystock(fitted, "run", *arguments.split())
    assert "was made with other settings" in run.stderr
    assert not (fitted / "results/example/provenance.json").exists()
