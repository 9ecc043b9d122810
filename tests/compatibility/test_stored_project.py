"""What users stored with the release opens whole, and gives the same numbers.

`released/stored.tar.xz` was written by e1b5c56. It holds the simulated project of `preystock init`
with its results, a copied notebook and a rule of its own, and that release's configs and notebooks.
"""

import ast
import json
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import pandas as pd
import pytest

from preystock.catch_at_age import load_fit, refit
from preystock.config.load import load_config

RESULTS = "results/example"


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stored")
    with tarfile.open(Path(__file__).parent / "released/stored.tar.xz") as archive:
        archive.extractall(folder, filter="data")
    return folder


@pytest.fixture(scope="module")
def rerun(stored):
    """The stored project, run in place with its old results still there."""
    project = shutil.copytree(stored / "project", stored / "rerun")
    command = [sys.executable, "-m", "preystock", "run", "--forceall"]
    done = subprocess.run(command, cwd=project, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return project / RESULTS


@pytest.mark.parametrize("model", ["conventional", "predation"])
def test_a_saved_fit_opens_and_is_still_the_minimum(stored, model):
    folder = stored / "project" / RESULTS / "sprat" / model
    fit, trajectory = load_fit(folder / "fit.json"), pd.read_csv(folder / "trajectory.csv")
    assert fit.state.ssb == pytest.approx(trajectory.ssb_t, rel=1e-8)
    assert fit.standard_errors.ssb == pytest.approx(trajectory.ssb_se_t, rel=1e-8)
    assert refit(fit).objective == pytest.approx(fit.objective, abs=1e-6)


def test_the_project_gives_its_released_numbers(stored, rerun):
    before = stored / "project" / RESULTS
    paths = [path for part in ("survey", "sprat") for path in (before / part).rglob("*.csv")]
    assert len(paths) > 30
    for path in [*paths, before / "last_years.csv"]:
        old, new = pd.read_csv(path), pd.read_csv(rerun / path.relative_to(before))
        pd.testing.assert_frame_equal(
            new[old.columns], old, rtol=2e-3, atol=1e-3, check_dtype=False, obj=path.name
        )


def test_the_copied_notebook_still_makes_the_report(rerun):
    assert "A line of the project" in (rerun / "reports/assessment_sprat.html").read_text("utf-8")


def test_old_results_compare_with_new_ones(stored, rerun):
    command = [sys.executable, "-m", "preystock", "compare", stored / "project" / RESULTS, rerun]
    done = subprocess.run(command, cwd=stored, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("dataset", ["simulated", "nefsc"])
def test_the_released_settings_of_the_studies_open(stored, dataset):
    config = load_config(stored / "studies/config.yaml", dataset=dataset)
    assert config.stocks["mackerel"].years == (1962, 2004) and len(config.papers) == 5


def test_the_released_notebooks_find_their_imports(stored):
    notebooks = list((stored / "studies/notebooks").glob("*.ipynb"))
    assert len(notebooks) == 8
    for path in notebooks:
        cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
        code = "\n".join("".join(c["source"]) for c in cells if c["cell_type"] == "code")
        imports = [node for node in ast.parse(code).body if isinstance(node, ast.ImportFrom)]
        exec(compile(ast.Module(imports, []), path.name, "exec"), {})
