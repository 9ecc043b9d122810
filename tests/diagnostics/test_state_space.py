"""Every verb on a fit with random effects."""

from dataclasses import replace
from typing import get_args

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from preystock import diagnostics
from preystock.advice import advise
from preystock.advice.process_error import Processes
from preystock.catch_at_age import Fleet, Index, Model, Selectivity, fit, with_state_space
from preystock.catch_at_age.state_space.fitting import condition
from preystock.config.advice import Advice, StockAdvice
from preystock.config.state_space import Likelihood, StateSpaceOptions
from preystock.diagnostics import tables
from preystock.diagnostics.simulation import simulated_stock
from preystock.dynamics import baranov_catch, next_numbers, survivorship
from preystock.reference_points import recent_conditions, reference_points
from preystock.reports.diagnostics import read_sections

AGES, WEIGHT = range(1, 6), np.array([0.1, 0.2, 0.3, 0.4, 0.5])


@pytest.fixture(scope="module")
def plain():
    """25 years of a stock whose survival varies, with a fishery and a survey."""
    rng = np.random.default_rng(4)
    f = (0.4 + 0.25 * np.sin(np.arange(25)[:, None] / 3)) * np.array([0.2, 0.6, 1, 1, 1])
    numbers = [1e5 * survivorship(0.2 + f[0])]
    for fishing in f[:-1]:
        expected = next_numbers(numbers[-1], 0.2 + fishing, 1e5)
        numbers.append(expected * rng.lognormal(0, [0.6, 0.3, 0.3, 0.3, 0.3]))

    def series(counts, cv):
        total = counts @ WEIGHT * rng.lognormal(0, cv, len(counts))
        seen = counts * rng.lognormal(0, 0.2, counts.shape)
        return {"observed": total, "cv": cv, "composition": seen, "sample_size": 100}

    curve = Selectivity.by_age(AGES, fixed={3: 1.0}, flat_from=3)
    caught = baranov_catch(np.array(numbers), f, f + 0.2)
    return Model(
        years=range(2000, 2025),
        ages=AGES,
        natural_mortality=0.2,
        maturity=[0, 0.5, 1, 1, 1],
        stock_weight=WEIGHT,
        fleets=(Fleet(name="fishery", selectivity=curve, **series(caught, 0.05)),),
        indices=(Index(name="survey", unit="biomass", **series(np.array(numbers) / 1e3, 0.15)),),
    )


def fitted_with(model, **options):
    fitted = fit(with_state_space(model, StateSpaceOptions.model_validate(options)))
    assert fitted.converged
    return fitted


@pytest.fixture(scope="module")
def random(plain):
    return fitted_with(plain)


def with_values(fitted, changes):
    values = fitted.values.copy()
    for name, value in changes.items():
        values[fitted.parameters.position(name)] = value
    return replace(fitted, values=values)


@pytest.mark.parametrize("kind", get_args(Likelihood))
def test_residuals_of_the_true_model_are_independent_and_standard_normal(plain, kind):
    truth = fitted_with(plain, composition=kind, bias_correct_observation=True)
    if kind == "dirichlet_multinomial":
        truth = with_values(truth, {"theta[catch, fishery]": 3.5, "theta[index, survey]": 3.5})
    totals, ages = [], []
    for seed in range(12 if kind.startswith("logistic") else 4):
        model, _ = simulated_stock(truth, np.random.default_rng(seed))
        found = diagnostics.residuals(condition(truth, model), seed=seed)
        totals.append(np.reshape([row.residual for row in found.totals], (2, -1)))
        ages.append(np.reshape([row.residual for row in found.compositions], (2, 25, 5))[..., :4])
    totals, ages = np.array(totals), np.array(ages)
    for values in (totals[:, 0], totals[:, 1], ages[np.isfinite(ages)]):
        assert stats.kstest(values.ravel(), "norm").pvalue > 0.005
    cohorts = pd.DataFrame({"now": ages[..., :-1, :-1].ravel(), "next": ages[..., 1:, 1:].ravel()})
    assert abs(cohorts.corr().iloc[0, 1]) < 0.12


def test_a_forecast_sees_neither_the_total_nor_the_ages_of_its_year(plain):
    def forecast(model):
        fitted = fit(with_state_space(model, as_wham=True), errors=False)
        return diagnostics.hindcast(fitted, 1).forecasts[0].predicted

    (index,) = plain.indices
    observed, composition = index.observed.copy(), index.composition.copy()
    observed[-1] *= 3
    composition[-1, 0] *= 10
    changed = replace(plain, indices=(replace(index, observed=observed, composition=composition),))
    assert forecast(changed) == pytest.approx(forecast(plain), rel=1e-3)


def test_each_self_test_run_is_judged_against_its_own_stock(random, tmp_path):
    result = diagnostics.self_test(random, 4)
    assert len(result.truths) == 4
    for run, refitted in result.runs.results.items():
        own, base = (
            np.std(np.log(refitted.state.ssb / s.ssb)) for s in (result.truth(run), random.state)
        )
        assert own < base / 2
    tables.write_tables(tables.self_test_tables(result), tmp_path)
    (section,) = read_sections(tmp_path, None, ["self_test"])
    assert section.passed and "intervals hold the true SSB" in section.verdict


def test_profiles_rise_from_the_fit_and_jitter_returns_to_it(random, tmp_path):
    found = diagnostics.profiles(random, 3)
    assert [one.quantity for one in found] == ["scale", "process_error", "natural_mortality"]
    for one in found[:2]:
        low, *_, high = (run.objective - random.objective for run in one.runs.results.values())
        assert min(low, high) > 1.92
        assert min(run.objective for run in one.runs.results.values()) == pytest.approx(
            random.objective
        )
    tables.write_tables(tables.profiles_tables(found), tmp_path)
    assert read_sections(tmp_path, None, ["profiles"])[0].passed
    assert diagnostics.jitter(random, 2).count("same") == 2
    assert not diagnostics.francis_weights(random).weights


def test_aic_is_compared_only_between_likelihoods_of_the_same_numbers(plain, random):
    fits = {
        "all ages": random,
        "recruits": fitted_with(plain, numbers={"random": "rec"}),
        "counts": fitted_with(plain, composition="multinomial"),
    }
    table = pd.DataFrame(diagnostics.compare(fits, 1, 1).scores).set_index("model")
    assert table["aic"].tolist() == pytest.approx(2 * (table["objective"] + table["parameters"]))
    assert table["same_data_as"].tolist() == ["recruits", "all ages", ""]
    # The stock's survival does vary.
    assert table["delta_aic"]["all ages"] == 0 and table["delta_aic"]["recruits"] > 10
    assert np.isnan(table["delta_aic"]["counts"])


def test_future_deviations_continue_the_last_ones_with_the_fitted_spread(random):
    model = replace(
        random.model, state_space=replace(random.model.state_space, bias_correct_process=True)
    )
    state = replace(
        random.state, latent={"numbers": np.full((25, 5), 0.5), "M": np.full((25, 1), 0.2)}
    )
    sigma, year, age = 0.2, 0.6, 0.5
    estimates = {"log_sigma_N": np.log(sigma), "log_sigma_R": 0.0, "log_sigma_M": np.log(0.1)}
    estimates |= {
        "t_rho_N_year": 2 * np.arctanh(year),
        "t_rho_N_age": 2 * np.arctanh(age),
        "t_rho_R": 0.0,
    }
    processes = Processes(model, estimates, [state] * 8000, 20, np.random.default_rng(1))
    errors = processes.errors(StockAdvice(), 5)
    logs, variance = np.log(errors.survival), sigma**2 / (1 - year**2) / (1 - age**2)
    assert not logs[..., 0].any()
    assert logs[0, :, 1:].mean() == pytest.approx(
        year * (0.5 + variance / 2) - variance / 2, abs=0.01
    )
    assert errors.survival[-1, :, 1:].mean() == pytest.approx(1, abs=0.01)
    assert np.cov(logs[-1, :, 1], logs[-1, :, 2])[0] == pytest.approx(
        [variance, age * variance], 0.06
    )
    assert np.median(errors.natural_mortality) == pytest.approx(np.exp(-0.2), 0.01)
    assert np.log(processes.recruitment()).mean() == pytest.approx(-0.5, abs=0.01)


def test_projections_spread_by_process_error_alone_and_a_mean_gives_no_msy(random):
    policy = StockAdvice(recruitment_years=(2020, 2020))
    rng, settings = np.random.default_rng(2), Advice(years=2, draws=500)
    table = advise(random, [random.state], rng, settings=settings, policy=policy).projections
    ssb = table.query("option == 'No fishing' and quantity == 'ssb_t'")
    assert (ssb["upper"] / ssb["lower"] > 1.4).all()
    points = reference_points(recent_conditions(random.model, random.state))
    assert "no stock–recruit curve" in points["msy"].undefined and points["f40"].f > 0
