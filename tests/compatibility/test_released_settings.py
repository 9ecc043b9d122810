"""A fit that was saved without its settings takes them from around it, or says that it has none."""

import shutil
import tarfile
import warnings
from pathlib import Path

import pandas as pd
import pytest

import preystock
from preystock.config.models import MODELS


@pytest.fixture
def stored(tmp_path):
    with tarfile.open(Path(__file__).parent / "released/stored_59a1c9c.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    return tmp_path


@pytest.mark.parametrize("model", MODELS[:2])
def test_a_results_folder_gives_its_recorded_answer_wherever_it_is(stored, model):
    results = shutil.move(stored / "project/results/example", stored / "moved")
    with warnings.catch_warnings(action="error"):
        fit = preystock.load_fit(results / "sprat" / model)
    status = pd.read_csv(results / "sprat/advice/status.csv").set_index("model").loc[model]
    found = fit.project(1)["status"].iloc[0]
    assert fit.simulated and found["uncertainty"] == status["uncertainty"]
    assert found["ssb_ratio_lower"] == pytest.approx(status["ssb_ratio_lower"], rel=1e-6)


def test_without_a_record_the_projects_config_serves_and_that_is_said(stored):
    (stored / "project/results/example/provenance.json").unlink()
    config = stored / "project/config.yaml"
    limit = "    advice: { limit_ssb_t: 300000 }\n    label:"
    config.write_text(config.read_text("utf-8").replace("    label:", limit), "utf-8")
    with pytest.warns(UserWarning, match=r"taken from config\.yaml as it is now"):
        fit = preystock.load_fit(stored / "project/results/example/sprat/conventional")
    assert fit.simulated and fit.project(1, draws=10)["status"]["limit_ssb_t"][0] == 300_000


def test_a_lone_copy_says_that_it_has_none(stored):
    with pytest.warns(UserWarning, match="no settings from a project"):
        fit = preystock.load_fit(stored / "saved/copy.json")
    found = fit.project(1, draws=10)
    assert "no settings from a project" in found.summary
    assert any("not checked against the supply" in warning for warning in found.warnings)


def test_a_stocks_folder_opens_as_an_assessment_that_conventional_leads(stored):
    stock = preystock.Assessment.open(stored / "project/results/example/sprat")
    assert (stock.lead, stock.recommended, tuple(stock.fits)) == ("conventional", None, MODELS)
    results = stock.trust().table.set_index("check")["result"]
    assert (results["Retrospective"], results["Jitter"]) == ("passes", "not run")
