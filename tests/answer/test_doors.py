"""One answer from the workflow, a project, a results folder and a saved copy."""

import json
import re
import shutil
import subprocess
import sys
import warnings
from dataclasses import replace

import pandas as pd
import pytest
from lxml import html

import preystock
from preystock import diagnostics
from preystock.catch_at_age import with_state_space
from preystock.config.models import MODELS
from preystock.errors import InputError
from preystock.files import read_csv

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
LIMIT_T = 900_000


def hungry(config, stock):
    """Nothing is left at its default, and predators eat more than the stock can supply."""
    config |= {"seed": 7, "diagnostics": {"peels": 1}}
    config["bootstrap"] = {"replicates": 15, "source_replicates": 0}
    config["consumption"]["evacuation"]["alpha"] = 0.06
    stock["base_model"] = "state_space"
    stock["state_space_predation"] = {"scale_profile": [1], "residual_multiples": []}
    stock["reference_points"] = {"recent_years": 3, "recruitment_years": [2005, 2020]}
    stock["advice"] = {"limit_ssb_t": LIMIT_T, "threshold_spr": 0.5, "catches_t": [50_000]}
    stock["sensitivity"] = {"Higher M": {"model": {"natural_mortality": 1.2}}}


@pytest.fixture(scope="module")
def project(example):
    project = example(hungry)
    project.run("--cores", "1", quiet=True)
    return project


def workflows(project, name, model):
    table = read_csv(project.results / "sprat" / "advice" / f"{name}.csv")
    return table[table["model"] == model].reset_index(drop=True)


def assert_same(ours, theirs):
    ours, theirs = (table.drop(columns="undefined", errors="ignore") for table in (ours, theirs))
    pd.testing.assert_frame_equal(ours, theirs, check_dtype=False, rtol=1e-5)


@pytest.mark.parametrize("model", MODELS)
def test_every_door_gives_the_workflows_status_limits_advice_and_marks(project, model, tmp_path):
    fit = project.fit("sprat", model)
    with warnings.catch_warnings(action="error"):
        folder = preystock.load_fit(project.results / "sprat" / model)
        copy = preystock.load_fit(fit.save(tmp_path / "copy.json"))
    status = workflows(project, "status", model)
    assert status["limit_ssb_t"][0] == LIMIT_T
    assert status["exploratory"][0] == ("predation" in model)
    assert status["uncertainty"][0] == ("bootstrap" if model == "predation" else "curvature")
    for door in (fit, folder, copy):
        found = door.project()
        for name in ("status", "decision_table", "projections"):
            assert_same(found[name], workflows(project, name, model))
        assert door.simulated and repr(found).startswith("Simulated data.")
        assert ("exploratory" in found.summary) == status["exploratory"][0]
        points = read_csv(project.results / "sprat" / model / "reference_points.csv")
        assert_same(door.reference_points(), points)


def test_the_workflows_file_alone_carries_its_settings_and_marks(project, tmp_path):
    for model in ("state_space_predation", "predation"):
        file = shutil.copy(project.results / "sprat" / model / "fit.json", tmp_path)
        found = preystock.load_fit(file).project()
        status = found["status"]
        assert (status["limit_ssb_t"][0], status["exploratory"][0]) == (LIMIT_T, True)
        assert ("its bootstrap, which is not at hand" in found.summary) == (model == "predation")


def test_a_bootstrap_of_another_fit_is_not_used(project, tmp_path):
    folder = shutil.copytree(project.results / "sprat", tmp_path / "sprat")
    intervals = read_csv(folder / "bootstrap/intervals.csv")
    intervals.assign(estimate=1.1 * intervals["estimate"]).to_csv(
        folder / "bootstrap/intervals.csv"
    )
    with pytest.warns(UserWarning, match="bootstrap, which is not at hand"):
        fit = preystock.load_fit(folder / "predation")
    assert fit.project()["status"]["uncertainty"][0] == "curvature"


def test_the_report_the_table_and_the_library_give_one_trust_in_the_chosen_model(project):
    opened, own = preystock.Assessment.open(project.results / "sprat"), project.assessment()
    table = read_csv(project.results / "sprat/advice/trust.csv")
    assert set(table["model"]) == {opened.lead} == {own.lead} == {"state_space"}
    assert set(table["grade"]) == {opened.trust().grade}
    page = html.parse(project.results / "reports/assessment_sprat.html")
    answer = page.xpath("string(//figure[@id='answer'])")
    assert "by the state-space model" in answer
    assert str(opened.trust()) == str(own.trust()) and str(own.trust()) in answer
    assert_same(opened.advise().status, workflows(project, "status", "state_space"))


def test_sensitivity_runs_refit_the_base_model(project):
    runs = read_csv(project.results / "sprat/sensitivity.csv").query("model == 'state_space'")
    default, higher = runs["final_ssb_t"]
    assert higher > 1.3 * default
    trust = read_csv(project.results / "sprat/advice/trust.csv").set_index("check")
    assert trust["result"]["Sensitivity runs"] != "not run"


def test_a_model_has_one_chance_of_being_below_its_limit(example):
    def many_draws(config, stock):
        config |= {"bootstrap": None, "advice": {"years": 1, "draws": 400}}
        stock |= {"models": [], "state_space": None, "advice": {"limit_ssb_t": 250_000}}

    project = example(many_draws)
    status = project.table("sprat/advice/status").set_index("model").loc["predation"]
    levels = read_csv(project.results / "sprat/advice/predator_levels.csv").set_index("level")
    assert 0.1 < status["p_below_limit"] < 0.9
    for chance in ("p_below_limit", "p_overfishing"):
        assert levels[chance]["recent"] == status[chance]


def test_other_limits_redo_no_search_bootstrap_or_diagnostic(project, tmp_path):
    (tmp_path / "more.yaml").write_text("stocks: {sprat: {advice: {catches_t: [1000]}}}")
    command = [sys.executable, "-m", "snakemake", "-n", "--configfile", tmp_path / "more.yaml"]
    plan = subprocess.check_output(command, cwd=project.folder, text=True)
    rules = set(re.findall(r"^ *(?:local)?rule (\w+):$", plan, flags=re.MULTILINE))
    assert {"fit_predation", "advice", "trust"} <= rules
    slow = ("estimate_", "bootstrap", "diagnose_", "consumption", "model_comparison")
    assert [rule for rule in rules if rule.startswith(slow)] == []


def test_a_result_that_changed_since_its_run_is_not_opened(project, tmp_path):
    results = shutil.copytree(project.results, tmp_path / "example")
    assert preystock.Assessment.open(results / "sprat").base == "state_space"
    with (results / "sprat/diagnostics/retrospective.csv").open("a") as file:
        file.write("\n")
    with pytest.raises(InputError, match=r"retrospective\.csv: is not the file that the run wrote"):
        preystock.Assessment.open(results / "sprat")
    with pytest.raises(InputError, match="is not a stock's folder of a finished run"):
        preystock.Assessment.open(results)


def test_damaged_settings_get_one_message(project, tmp_path):
    record = json.loads((project.results / "sprat/conventional/fit.json").read_text())
    record["context"]["settings"]["seed"] = "seven"
    (tmp_path / "fit.json").write_text(json.dumps(record))
    with pytest.raises(InputError, match=r"fit\.json: its settings are damaged"):
        preystock.load_fit(tmp_path)


def test_python_gets_the_configs_warnings(project):
    fit = preystock.load_fit(project.results / "sprat/conventional")
    assert "unit mistake" in fit.project(limit_ssb_t=300).summary
    said = " ".join(fit.project(threshold_f=0.3, recruitment_years=(1900, 2020)).warnings)
    assert "`threshold_f` takes its place" in said and "beyond the model's years" in said
    assert fit.project().warnings == []
    eaten = preystock.load_fit(project.results / "sprat/predation").project(predators={"up": 0.2})
    assert set(eaten["decision_table"]["predators"]) == {"up"}


def test_the_library_takes_a_fitted_model_and_a_refit_keeps_its_settings(project):
    fit = preystock.load_fit(project.results / "sprat/conventional")
    again, random = (
        preystock.fit(fit),
        preystock.fit(fit, state_space={"numbers": {"random": "rec"}}),
    )
    assert_same(again.project()["status"], workflows(project, "status", "conventional"))
    assert random.simulated and random.project()["status"]["limit_ssb_t"][0] == LIMIT_T
    plain, with_effects = diagnostics.compare({"plain": again, "random": random}, 1, 1).scores
    assert with_effects.aic == random.aic == random.result.aic
    assert pd.isna([plain.aic, again.aic, again.result.aic]).all()
    for verb in (diagnostics.leave_out, diagnostics.francis_weights, diagnostics.residuals):
        assert verb(fit)


def test_a_fit_without_a_project_says_that_its_limits_are_defaults(project, tmp_path):
    file = project.results / "sprat/conventional/model.dat"
    subprocess.run([sys.executable, "-m", "preystock", "fit", file, "--out", tmp_path], check=True)
    for fit in (preystock.fit(file), preystock.load_fit(tmp_path)):
        assert fit.simulated and "no settings from a project" in fit.project(draws=10).summary


def test_an_assessment_of_loaded_fits_takes_what_they_carry(project):
    plain, eaten = (preystock.load_fit(project.results / "sprat" / model) for model in MODELS[:2])
    for fits in ({"conventional": plain, "predation": eaten}, {"predation": eaten}):
        stock = preystock.Assessment(fits, base_model="predation")
        assert_same(stock.advise().status, workflows(project, "status", "predation"))
        assert stock.simulated and stock.mark("predation")
    with pytest.raises(InputError, match="saved with different settings"):
        preystock.Assessment({"conventional": replace(plain, seed=8), "predation": eaten})
    with pytest.raises(InputError, match=r"no option 'peel'\. It takes: peels"):
        stock.diagnose("retrospective", peel=1)


def test_a_refit_with_its_own_options_keeps_the_predation_process(project):
    fit = preystock.load_fit(project.results / "sprat/state_space_predation")
    options = project.config.stocks["sprat"].state_space
    (process,) = with_state_space(fit.model, options).state_space.processes
    assert process is fit.model.state_space.processes[0]


def test_the_index_has_the_reports_alerts(project):
    index = html.parse(project.results / "reports/index.html")
    alerts = preystock.Assessment.open(project.results / "sprat").alerts()
    assert alerts and index.xpath("//span[@class='warning']/text()") == alerts


def test_a_fit_that_did_not_converge_opens_though_its_objective_moved(project, tmp_path):
    record = json.loads((project.results / "sprat/state_space/fit.json").read_text())
    record |= {"converged": False, "objective": record["objective"] + 0.001}
    (tmp_path / "fit.json").write_text(json.dumps(record))
    assert preystock.load_fit(tmp_path).objective == record["objective"]
