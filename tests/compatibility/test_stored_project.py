"""What users stored with a release opens whole, and gives the same numbers.

Each archive in `released/` was written by its release, from simulated data. `project/` is the
project of `preystock init` with its results, and `studies/` that release's configs and notebooks.
e1b5c56's project has a copied notebook and a rule of its own. 59a1c9c's `saved/` has a copy made by
`FittedModel.save`, and the folder that `preystock fit --state-space` made of the example's file.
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

import preystock
from preystock.catch_at_age import load_fit, refit
from preystock.config.load import load_config

RESULTS = "results/example"
ARCHIVES = {"e1b5c56": "stored.tar.xz", "59a1c9c": "stored_59a1c9c.tar.xz"}
# Released results that were wrong.
CORRECTED = {
    "model_comparison.csv": ["preferred"],
    "predator_levels.csv": ["p_below_limit", "p_overfishing"],
}


@pytest.fixture(scope="module")
def releases(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stored")
    for release, name in ARCHIVES.items():
        with tarfile.open(Path(__file__).parent / "released" / name) as archive:
            archive.extractall(folder / release, filter="data")
    return folder


@pytest.fixture(scope="module", params=ARCHIVES)
def stored(releases, request):
    return releases / request.param


@pytest.fixture(scope="module")
def rerun(stored):
    """The stored project, run in place with its old results and its release's notebook."""
    project = shutil.copytree(stored / "project", stored / "rerun")
    if not (project / "notebooks").exists():
        text = (stored / "studies/notebooks/assessment.ipynb").read_text(encoding="utf-8")
        notebook = json.loads(text)
        prose = next(cell for cell in notebook["cells"] if cell["cell_type"] == "markdown")
        prose["source"] = ["A line of the project\n\n", *prose["source"]]
        (project / "notebooks").mkdir()
        (project / "notebooks/assessment.ipynb").write_text(json.dumps(notebook), encoding="utf-8")
    command = [sys.executable, "-m", "preystock", "run", "--forceall"]
    done = subprocess.run(command, cwd=project, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return project / RESULTS


def assert_same_fit(fit, folder):
    trajectory = pd.read_csv(folder / "trajectory.csv")
    assert fit.state.ssb == pytest.approx(trajectory.ssb_t, rel=1e-8)
    assert fit.standard_errors.ssb == pytest.approx(trajectory.ssb_se_t, rel=1e-6)
    assert refit(fit).objective == pytest.approx(fit.objective, abs=1e-6)


@pytest.mark.parametrize(
    ("release", "model"),
    [
        *((release, model) for release in ARCHIVES for model in ("conventional", "predation")),
        ("59a1c9c", "state_space"),
        ("59a1c9c", "state_space_predation"),
    ],
)
def test_a_saved_fit_opens_and_is_still_the_minimum(releases, release, model):
    folder = releases / release / "project" / RESULTS / "sprat" / model
    assert_same_fit(load_fit(folder / "fit.json"), folder)


@pytest.mark.filterwarnings("ignore:.*settings")
@pytest.mark.parametrize(
    ("path", "tables"),
    [
        ("saved/copy.json", f"project/{RESULTS}/sprat/predation"),
        ("saved/state_space", "saved/state_space"),
    ],
)
def test_a_fit_saved_outside_a_project_opens(releases, path, tables):
    opened = preystock.load_fit(releases / "59a1c9c" / path)
    assert opened.converged
    assert_same_fit(opened.result, releases / "59a1c9c" / tables)


def assert_same_table(before, now):
    old = pd.read_csv(before).drop(columns=CORRECTED.get(before.name, []))
    new = pd.read_csv(now)[old.columns]
    pd.testing.assert_frame_equal(new, old, rtol=2e-3, atol=1e-3, check_dtype=False, obj=str(now))


def test_the_project_gives_its_released_numbers(stored, rerun):
    before = stored / "project" / RESULTS
    paths = [path for part in ("survey", "sprat") for path in (before / part).rglob("*.csv")]
    assert len(paths) > 30
    for path in [*paths, *before.glob("last_years.csv")]:
        assert_same_table(path, rerun / path.relative_to(before))


def test_the_fit_command_gives_its_released_numbers(releases, tmp_path):
    saved = releases / "59a1c9c/saved"
    arguments = ["fit", "model.dat", "--state-space", "options.json", "--out", tmp_path]
    subprocess.run([sys.executable, "-m", "preystock", *arguments], cwd=saved, check=True)
    before = list((saved / "state_space").iterdir())
    assert {path.name for path in before} <= {path.name for path in tmp_path.iterdir()}
    for path in before:
        if path.suffix == ".csv":
            assert_same_table(path, tmp_path / path.name)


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
    assert len(notebooks) >= 8
    for path in notebooks:
        cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
        code = "\n".join("".join(c["source"]) for c in cells if c["cell_type"] == "code")
        imports = [node for node in ast.parse(code).body if isinstance(node, ast.ImportFrom)]
        exec(compile(ast.Module(imports, []), path.name, "exec"), {})
