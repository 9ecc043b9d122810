"""A project's own rules, handlers and modules behave as they do in plain Snakemake."""

import json
import os
import re
import sys

import pytest

from preystock.files import read_csv, write_csv

CATCH = "data/raw/example/catch.csv"
LONG_AGO = (1e9, 1e9)

FEATURES = """
onstart:
    print("own start")

onsuccess:
    print("own success")

checkpoint split:
    output: directory("parts")
    shell: "mkdir parts; touch parts/cod parts/hake"

rule part:
    input: "parts/{stock}"
    output: temp("{stock}.{model}.part")
    resources: mem_mb=10
    run:
        Path(output[0]).write_text(f"{wildcards.stock} {wildcards.model} {resources.mem_mb}\\n")

def parts(wildcards):
    folder = Path(checkpoints.split.get().output[0])
    return [f"{file.name}.gam.part" for file in sorted(folder.glob("[a-z]*"))]

rule joined:
    input: parts, old=ancient("old.txt")
    output: f"{RESULTS}/joined.txt"
    shell: "cat {input} > {output}"

TARGETS.extend(rules.joined.output)
"""

COPIES = """
rule recorded:
    input: "notes.txt"
    output: f"{RESULTS}/notes.txt"
    shell: "cp {input} {output}"

rule aside:
    input: "other.txt"
    output: "aside.txt"
    shell: "cp {input} {output}"

rule linked:
    input: "linked.txt"
    output: f"{RESULTS}/linked.txt"
    shell: "ln {input} {output}"

TARGETS.extend(rules.recorded.output)
"""

GROUP = """
rule sound:
    output: "sound.txt"
    log: "sound.log"
    group: "pair"
    shell: "echo Nothing wrong. > {log}; touch {output}"

rule faulty:
    input: "sound.txt"
    output: "faulty.txt"
    log: "faulty.log"
    group: "pair"
    shell: "echo No fish. > {log}; false"
"""

MODULE = """
import preystock

module stock:
    snakefile: preystock.workflow_path()
    config: config
{more}
use rule * from stock as stock_*
"""


def add(project, rules):
    with (project / "Snakefile").open("a") as snakefile:
        snakefile.write(rules)


def record(project):
    return json.loads((project / "results/example/provenance.json").read_text())


def test_handlers_checkpoints_wildcards_and_flags(fitted, preystock):
    table = read_csv(fitted / CATCH)
    table.loc[table.year == 2015, "catch_t"] *= 1000
    write_csv(table, fitted / CATCH)
    (fitted / "old.txt").write_text("old")
    add(fitted, FEATURES)
    run = preystock(fitted, "run")
    assert run.returncode == 0, run.stderr
    assert "own start" in run.stdout and "own success" in run.stdout
    assert f"warning: {CATCH}" in run.stderr
    assert "Finished 7 jobs" in run.stdout
    assert (fitted / "results/example/joined.txt").read_text() == "cod gam 10\nhake gam 10\nold"
    assert not list(fitted.glob("*.part"))

    used = record(fitted)["inputs"]["old.txt"]
    (fitted / "old.txt").write_text("new")
    assert "Finished 1 job" in preystock(fitted, "run", "--forcerun", "provenance").stdout
    assert record(fitted)["inputs"]["old.txt"] == used


def test_only_rules_that_lead_to_results_follow_content_and_touch_holds(fitted, preystock):
    def due():
        run = preystock(fitted, "run", "all", "aside.txt", "--dry-run")
        return set(re.findall(r"^ *(?:local)?rule (\w+):$", run.stdout, flags=re.MULTILINE))

    add(fitted, COPIES)
    (fitted / "linked.txt").touch()
    for text in ("first", "second"):
        for name in ("notes.txt", "other.txt"):
            (fitted / name).write_text(text)
            os.utime(fitted / name, LONG_AGO)
        if text == "first":
            assert preystock(fitted, "run", "all", "aside.txt", "linked").returncode == 0
    assert due() == {"recorded", "provenance", "all"}
    assert preystock(fitted, "run", "--touch").returncode == 0
    assert "recorded" not in due()


def test_an_own_rule_may_make_a_table_which_is_then_checked(fitted, preystock):
    table = read_csv(fitted / CATCH)
    write_csv(table.assign(catch_t=-1), fitted / "source.csv")
    (fitted / CATCH).unlink()
    add(fitted, f'rule catch:\n output: "{CATCH}"\n shell: "cp source.csv {{output}}"\n')
    run = preystock(fitted, "run", "--forceall")
    assert run.stderr.startswith(f"error: {CATCH}, row")
    assert (fitted / "results/example/sprat/conventional/fit.json").exists()


def test_the_workflow_runs_as_a_module_with_renamed_rules(fitted, preystock):
    (fitted / "Snakefile").write_text(MODULE.format(more=""))
    run = preystock(fitted, "run", "results/example/provenance.json", "--forceall")
    assert run.returncode == 0, run.stderr
    results = record(fitted)["results"]
    assert results["sprat/conventional/fit.json"]["rule"] == "stock_fit_conventional"

    (fitted / "Snakefile").write_text(MODULE.format(more='    prefix: "elsewhere"'))
    assert "cannot take a module's `prefix`" in preystock(fitted, "run").stderr


def test_until_names_no_report_that_it_did_not_write(fitted, preystock):
    run = preystock(fitted, "run", "--until", "fit_conventional")
    assert run.stdout.splitlines()[-1] == "Results: results/example"


@pytest.mark.skipif(sys.platform == "win32", reason="the mock of Slurm needs bash")
def test_a_failure_in_a_group_names_the_job_that_failed(fitted, preystock, slurm):
    add(fitted, GROUP)
    variables, options = slurm
    run = preystock(fitted, "run", "faulty.txt", *options, **variables)
    assert run.stderr.splitlines()[:2] == ["error: No fish.", "The job `faulty` failed."]
    assert run.stderr.count("failed.") == 1


def test_a_run_goes_on_with_a_notice_if_snakemake_is_not_as_expected(fitted, preystock):
    # The same method under another signature, as a later Snakemake might have it.
    changed = (
        "from snakemake.jobs import Job\n"
        "usual = Job.postprocess\n"
        "async def postprocess(job, **options): await usual(job, **options)\n"
        "Job.postprocess = postprocess\n"
    )
    (fitted / "Snakefile").write_text(changed + (fitted / "Snakefile").read_text())
    run = preystock(fitted, "run", "--forceall")
    assert run.returncode == 0, run.stderr
    assert "does not know this Snakemake's Job.postprocess" in run.stderr
    assert "sprat/conventional/fit.json" in record(fitted)["results"]
