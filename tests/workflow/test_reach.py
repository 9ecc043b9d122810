"""A job depends on all the code that it can load, and on little else."""

import ast
import json
import os
import re
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

from preystock.workflow import fingerprints
from preystock.workflow.fingerprints import all_parts, reach

ROOT = Path(__file__).parents[2]
LIBRARY = ROOT / "src" / "preystock"
SOURCES = sorted([*ROOT.glob("workflow/scripts/*.py"), *ROOT.glob("notebooks/*.ipynb")])


def reached_by(name):
    return reach(next(path for path in SOURCES if path.name == name))


def _imports(node):
    if isinstance(node, ast.ImportFrom):
        yield from (f"{node.module}.{alias.name}" for alias in node.names)
    elif isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    only_for_types = isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"
    for child in node.orelse if only_for_types else ast.iter_child_nodes(node):
        yield from _imports(child)


@cache
def imported_by(path):
    """The library's modules that a file's import statements run, found by parsing it."""
    code = path.read_text(encoding="utf-8")
    if path.suffix == ".ipynb":
        cells = json.loads(code)["cells"]
        code = "\n".join("".join(c["source"]) for c in cells if c["cell_type"] == "code")
    paths = [name.split(".") for name in _imports(ast.parse(code)) if name.startswith("preystock.")]
    return {".".join(one[1:end]) for one in paths for end in range(2, len(one) + 1)} & all_parts()


def test_no_import_leads_out_of_a_jobs_reach():
    files = fingerprints._modules()
    for source in SOURCES:
        parts = reach(source)
        for path in (source, *(files[part] for part in parts)):
            assert imported_by(path) <= parts, (source.name, path)


def test_reach_takes_in_modules_named_at_run_time_and_packaged_data():
    assert "consumption.by_size.keys" in reached_by("consumption.py")
    assert "papers.tyrrell2008.items" in reached_by("reproduce.py")
    for script, data in (
        ("import_nefsc.py", LIBRARY / "datasets/nefsc/pins.tsv"),
        ("report.py", LIBRARY / "reports/page.css"),
        ("report.py", ROOT / "workflow/rules/survey.smk"),
    ):
        assert data in {file for part in reached_by(script) for file in fingerprints._files(part)}


def test_the_datasets_and_the_survey_reach_no_analysis():
    for script in ("simulate.py", "import_nefsc.py", "survey.py"):
        packages = {part.partition(".")[0] for part in reached_by(script)}
        assert not packages & {"msvpa", "consumption", "assessment", "reports"}, script


@pytest.fixture
def rerun_by_editing(simulated_results, tmp_path):
    """The rules that are due once a copy of the library has a comment added to one module."""
    for name in ("src", "workflow", "notebooks", "config", "data/published"):
        shutil.copytree(ROOT / name, tmp_path / name)
    for name in ("Snakefile", "config.yaml"):
        shutil.copy(ROOT / name, tmp_path)

    def due(module):
        with (tmp_path / "src" / "preystock" / module).open("a") as file:
            file.write("# Changed.\n")
        command = [sys.executable, "-m", "snakemake", "--dry-run", "--nolock"]
        run = subprocess.run(
            [*command, "--snakefile", ROOT / "Snakefile"],
            cwd=simulated_results.parents[1],
            env=os.environ | {"PYTHONPATH": str(tmp_path / "src")},
            capture_output=True,
            text=True,
        )
        assert run.returncode == 0, run.stdout + run.stderr
        return set(re.findall(r"^(?:local)?rule (\w+):$", run.stdout, flags=re.MULTILINE))

    return due


def without_reports(rules):
    papers = {"moustahfid2009", "slides", "tyrrell2008", "overholtz1991", "emax2006"}
    last = {"index", "provenance", "all"}
    return {rule for rule in rules - papers - last if not rule.endswith("_report")}


def test_an_edit_in_msvpa_reruns_no_dataset_survey_fit_or_bootstrap(rerun_by_editing):
    assert without_reports(rerun_by_editing("msvpa/feeding.py")) == {"msvpa_inputs", "msvpa"}


def test_an_edit_in_the_model_reruns_the_fits(rerun_by_editing):
    rules = rerun_by_editing("catch_at_age/terms.py")
    assert {"fit_conventional", "fit_predation", "bootstrap_batch", "advice"} <= rules
    assert not {"simulate", "survey", "consumption", "msvpa"} & rules


def test_an_edit_in_the_reports_reruns_only_reports(rerun_by_editing):
    rules = rerun_by_editing("reports/page.py")
    assert "assessment_report" in rules and without_reports(rules) == set()
