import subprocess
import sys
from dataclasses import replace

import pytest

import preystock
from preystock.errors import ConvergenceError, InputError, PreystockError
from preystock.files import read_csv, write_csv


@pytest.fixture(scope="module")
def project():
    return preystock.example_project()


@pytest.fixture(scope="module")
def fit(project):
    return project.fit(model="conventional")


def test_importing_the_package_loads_no_heavy_library():
    code = "import sys, preystock; print({'numpy', 'casadi', 'pydantic'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_every_listed_name_exists():
    assert all(callable(getattr(preystock, name)) for name in preystock.__all__)
    assert not hasattr(preystock, "no_such_name")


def test_a_projects_fit_has_the_workflows_numbers(project, fit):
    folder = project.results / "sprat/conventional"
    assert fit.tidy().ssb_t.to_numpy() == pytest.approx(read_csv(folder / "trajectory.csv").ssb_t)
    stored = read_csv(folder / "reference_points.csv")
    assert fit.reference_points().f.to_numpy() == pytest.approx(stored.f, nan_ok=True)
    recent = fit.reference_points(recruitment_years=(2018, 2022))
    assert recent.ssb_t[2] != pytest.approx(stored.ssb_t[2])


def test_a_model_file_and_a_saved_fit_give_the_same_stock(project, fit, tmp_path):
    from_file = preystock.fit(project.results / "sprat/conventional/model.dat")
    assert from_file.simulated
    assert from_file.result.state.ssb == pytest.approx(fit.result.state.ssb, rel=0.01)
    assert preystock.load_fit(fit.save(tmp_path / "fit.json")).tidy().equals(fit.tidy())


def test_random_effects_are_one_argument_away(fit):
    random = preystock.fit(fit.result.model, state_space={"numbers": {"random": "rec"}})
    assert random.converged and random.aic > 2 * random.result.objective
    assert random.result.state.ssb == pytest.approx(fit.result.state.ssb, rel=0.3)
    assert random.retrospective(1)["mohns_rho"].peels[0] == 1
    assert random.project(1, draws=10)["status"].ssb_t[0] == random.result.state.ssb[-1]


def test_verbs_give_tables_a_sentence_and_a_picture(fit):
    retro = fit.retrospective(2)
    assert retro["mohns_rho"].rho[0] == pytest.approx(retro.result.rho["ssb"])
    assert repr(retro).startswith("Simulated data. Mohn's rho over 2 peels")
    assert retro.plot()._repr_png_().startswith(b"\x89PNG")
    assert fit.jitter(2)["jitter"].outcome.tolist() == ["same", "same"]
    assert len(fit.residuals()["residuals"]) > 25
    outlook = fit.project(2, draws=20, catches_t=[1234])
    assert outlook["projections"].year.unique().tolist() == [2023, 2024]
    assert 1234 in outlook["decision_table"].catch_t.round().tolist()


def test_a_users_label_stays_text_in_jupyter(fit):
    page = preystock.FittedModel(fit.result, "<script>x</script>")._repr_html_()
    assert "<script>" not in page and "&lt;script&gt;" in page and "<img" in page


def test_mistakes_get_one_message(project, fit, tmp_path):
    mistakes = {
        "is not a project": lambda: preystock.open_project(tmp_path),
        "stocks: sprat": lambda: project.fit("herring"),
        "has no model xsa": lambda: project.fit("sprat", "xsa"),
        "no table 'ssb'": lambda: fit.tidy("ssb"),
        "catch_t: unknown key. Did you mean catches_t": lambda: fit.project(catch_t=[5]),
        "state_space: numbers.random": lambda: preystock.fit(
            fit.result.model, state_space={"numbers": {"random": "all"}}
        ),
        "years: Input should be greater": lambda: fit.project(0),
    }
    for message, mistake in mistakes.items():
        with pytest.raises(InputError, match=message):
            mistake()


def test_nothing_is_derived_from_a_failed_fit(fit):
    failed = preystock.FittedModel(replace(fit.result, converged=False), "sprat")
    assert "NOT CONVERGED" in repr(failed)
    with pytest.raises(ConvergenceError, match="did not converge"):
        failed.reference_points()


def test_a_bad_table_is_raised_and_no_old_fit_is_returned(project, fit):
    path = project.folder / "data/raw/example/catch.csv"
    write_csv(read_csv(path).assign(catch_t=-1), path)
    with pytest.raises(PreystockError, match=r"catch\.csv"):
        project.fit(model="conventional")
