"""Each grade of trust, and each kind of evidence that decides it."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import preystock
from preystock import Assessment
from preystock.answer.trust import CAUTION, NO_DOUBT, TOO_UNCERTAIN, UNCHECKED
from preystock.catch_at_age import Parameter, Prior, fit, refit, with_state_space
from preystock.config.assessment import Settings
from preystock.config.diagnostics import DIAGNOSTICS, Diagnostic
from preystock.config.state_space import StateSpaceOptions
from preystock.diagnostics.checks import CHECKS
from preystock.diagnostics.checks.base import Check, Finding
from preystock.diagnostics.tables import Rows
from preystock.errors import InputError

FEW_DRAWS = Settings(advice={"draws": 20, "years": 1})


@pytest.fixture(scope="module")
def peeled(fits):
    return Assessment({"predation": fits["predation"]}).diagnose("retrospective", peels=4)


def failed(stock):
    return [outcome.check for outcome in stock.trust().failed]


def with_peel_errors(stock, errors):
    runs = stock.tables["retrospective"]
    base = runs[runs["peel"] == 0].set_index("year")["ssb_t"]
    ssb = runs["year"].map(base) * (1 + runs["peel"].map(dict(enumerate([0, *errors]))))
    return replace(stock, tables={"retrospective": runs.assign(ssb_t=ssb)})


def with_sensitivity(stock, *rows):
    columns = ["kind", "choice", "model", "final_ssb_t", "limit_ssb_t", "ssb_ratio"]
    table = pd.DataFrame([("default", "Default", "predation", 100, 50, 2), *rows], columns=columns)
    return replace(stock, tables={**stock.tables, "sensitivity": table})


def test_without_a_retrospective_the_answer_is_unchecked(fits):
    stock = Assessment({"conventional": fits["conventional"]})
    for unpeeled in (stock, stock.diagnose("retrospective", peels=0)):
        assert unpeeled.trust().grade == UNCHECKED and "Retrospective" in unpeeled.trust().not_run


def test_no_doubt_names_the_checks_that_did_not_run(peeled):
    trust = peeled.trust()
    assert trust.grade == NO_DOUBT and not trust.warning
    assert "Not run: Supply of prey, Residuals, Francis weights, Jitter," in str(trust)
    assert "Jitter" not in peeled.diagnose("jitter", runs=1).trust().not_run


@pytest.mark.parametrize("name", [name for name in CHECKS if name != "retrospective"])
def test_any_check_that_fails_brings_caution(peeled, name, monkeypatch):
    failing = replace(CHECKS[name], judge=lambda tables: Finding("It went badly.", False))
    monkeypatch.setitem(CHECKS, name, failing)
    tables = dict.fromkeys(DIAGNOSTICS[name].tables, pd.DataFrame({"value": [1]}))
    trust = peeled.with_tables({"predation": tables}).trust()
    assert trust.grade == CAUTION and "It went badly." in str(trust) and "badly" in trust.warning


def test_peel_errors_that_cancel_are_a_doubt(peeled):
    stock = with_peel_errors(peeled, [0.6, -0.5, 0.4, -0.5])
    assert stock.rho("predation") == pytest.approx(0, abs=1e-9)
    assert stock.trust().grade == CAUTION and "by 50% on average" in str(stock.trust())
    assert with_peel_errors(peeled, [0.2, -0.2, 0.2, -0.2]).trust().grade == NO_DOUBT
    assert "revised down" in str(with_peel_errors(peeled, [0.4] * 4).trust())


@pytest.mark.parametrize(
    ("run", "grade", "result"),
    [
        (("predation", 400, 50, 8), TOO_UNCERTAIN, "FAILS"),
        (("predation", 100, 120, 0.83), CAUTION, "FAILS"),
        (("predation", np.nan, np.nan, np.nan), CAUTION, "FAILS"),
        (("predation", 120, 50, 2.4), NO_DOUBT, "passes"),
        (("predation", 100, 50, 2), NO_DOUBT, "not run"),
        (("conventional", 900, 50, 18), NO_DOUBT, "not run"),
    ],
)
def test_only_runs_that_change_the_base_model_judge_it(peeled, run, grade, result):
    trust = with_sensitivity(peeled, ("model", "Other", *run)).trust()
    assert trust.grade == grade
    assert trust.table.set_index("check")["result"]["Sensitivity runs"] == result


@pytest.mark.parametrize(("factor", "grade"), [(2, CAUTION), (10, TOO_UNCERTAIN)])
def test_a_catch_that_the_fit_misses_is_a_doubt_and_marks_its_advice(fits, factor, grade):
    own = fits["conventional"]
    (fleet,) = own.model.fleets
    observed = np.where(np.arange(20) == 8, fleet.observed / factor, fleet.observed)
    missing = replace(own, model=replace(own.model, fleets=(replace(fleet, observed=observed),)))
    stock = Assessment({"conventional": missing}, FEW_DRAWS)
    assert stock.trust().grade == grade and "Fit to the catch" in failed(stock)
    assert f"misses the catch in {own.model.years[8]}" in stock.alerts()[0]
    found = preystock.FittedModel(missing, "stock").project(draws=10)
    assert "misses the catch" in found.warnings[0]
    assert found["status"]["exploratory"][0] == (grade == TOO_UNCERTAIN)


def test_a_prior_that_a_convention_drops_comes_first(fits):
    model = fits["conventional"].model
    first = replace(model.indices[0], q=Parameter(model.indices[0].q.guess, 1, Prior(5.0)))
    model = replace(model, indices=(first, *model.indices[1:]), from_file=True)

    def assessed(conventions):
        options = StateSpaceOptions(conventions=conventions, numbers={"random": "rec"})
        return Assessment({"state_space": fit(with_state_space(model, options))})

    stock = assessed("wham")
    assert "value of q for" in str(stock.trust()) and "Priors and data in use" in failed(stock)
    assert any("value of q for" in alert for alert in stock.alerts())
    with pytest.raises(InputError, match="already read under the other conventions"):
        with_state_space(
            stock.fits["state_space"].model, StateSpaceOptions(conventions="preystock")
        )
    assert "value of q for" not in str(assessed("preystock").trust())


def test_conventional_leads_unless_the_analyst_chooses(fits):
    assert Assessment(dict(reversed(fits.items()))).lead == "conventional"
    chosen = Assessment(fits, FEW_DRAWS, base_model="predation")
    assert chosen.trust().model == chosen.advise().status["model"][0] == "predation"
    with pytest.raises(InputError, match="no state_space fit, only conventional and predation"):
        Assessment(fits, base_model="state_space")


def test_a_base_model_that_failed_is_replaced_only_with_the_worst_grade(fits):
    broken = fits | {"predation": replace(fits["predation"], converged=False)}
    stock = Assessment(broken, FEW_DRAWS, base_model="predation")
    assert stock.lead == "conventional" and stock.trust().grade == TOO_UNCERTAIN
    assert "did not converge, so the conventional model is shown" in stock.trust().warning


def test_the_comparison_reuses_the_checks_and_recommends_from_the_scores(fits, monkeypatch):
    stock = Assessment(fits, FEW_DRAWS).diagnose("retrospective", peels=2)
    fresh = Assessment(fits, FEW_DRAWS).compare(2, 2)
    monkeypatch.setitem(CHECKS, "retrospective", replace(CHECKS["retrospective"], run=None))
    pd.testing.assert_frame_equal(stock.compare(2, 2).comparison, fresh.comparison)
    assert fresh.recommended and fresh.lead == "conventional"
    assert "Hindcast skill" not in fresh.trust().not_run

    runs = stock.tables["retrospective"]
    biased = runs.assign(ssb_t=runs["ssb_t"].where(runs["peel"] == 0, 2 * runs["ssb_t"]))
    none = replace(stock, tables={"retrospective": biased}).compare(2, 2)
    assert none.recommended is None and not none.comparison["preferred"].any()
    assert none.comparison["objections"].str.contains("fails the retrospective").all()


def test_a_new_diagnostic_needs_two_entries_to_reach_python_reports_and_trust(fits, monkeypatch):
    check = Check(
        title="Refit",
        method="The fit is repeated.",
        run=lambda fitted, shift=0: refit(fitted).objective - fitted.objective + shift,
        tabulate=lambda rise: {"refit": Rows(("rise",), [(rise,)])},
        judge=lambda tables: Finding("It moved.", bool(abs(tables["refit"]["rise"].max()) < 0.1)),
    )
    monkeypatch.setitem(CHECKS, "refit", check)
    monkeypatch.setitem(DIAGNOSTICS, "refit", Diagnostic(("refit",)))
    stock = Assessment({"conventional": fits["conventional"]})
    assert "Refit" in stock.trust().not_run
    assert failed(stock.diagnose("refit")) == [] and failed(stock.diagnose("refit", shift=1))
    found = preystock.FittedModel(fits["conventional"], "stock").diagnose("refit")
    assert found.passed and "<table" in found._repr_html_()


def test_a_fit_without_indices_or_with_a_failing_bootstrap_is_doubted(peeled, fits):
    blind = refit(fits["conventional"], replace(fits["conventional"].model, indices=()))
    trust = Assessment({"conventional": blind}).trust()
    assert trust.grade == TOO_UNCERTAIN and "No index is fitted" in str(trust)
    lost = pd.DataFrame({"warning": ["Half of the replicates failed."]})
    assert failed(replace(peeled, tables={**peeled.tables, "bootstrap": lost})) == ["Bootstrap"]


def test_a_stock_of_undetermined_size_is_marked_and_does_not_dispute_the_base_model(fits):
    own = fits["predation"]
    errors = replace(own.standard_errors, ssb=np.nan * own.state.ssb)
    vast = replace(own, undetermined=("log_sr_scaler",), standard_errors=errors)
    stock = Assessment(fits | {"predation": vast}, FEW_DRAWS)
    assert stock.mark("predation") and "leave the stock's size open" in stock.alerts()[0]
    assert stock.trust("predation").grade == TOO_UNCERTAIN
    assert "Other models" not in failed(stock)
