"""Random effects on the catch-at-age model, through the verbs that every fit shares."""

import json
from dataclasses import replace

import casadi as ca
import numpy as np
import pytest
from scipy import stats

from preystock.catch_at_age import (
    Discards,
    components_at,
    draw_states,
    fit,
    load_fit,
    peel,
    refit,
    save_fit,
    sensitivities,
    state_at,
    with_state_space,
)
from preystock.catch_at_age.state_space.compositions import composition_data, composition_likelihood
from preystock.catch_at_age.state_space.fitting import condition, state_space_problem
from preystock.catch_at_age.state_space.innovations import Innovations
from preystock.catch_at_age.state_space.starts import starting_values
from preystock.config.state_space import StateSpaceOptions
from preystock.dynamics import baranov_catch, next_numbers
from preystock.errors import InputError


def converted(model, **options):
    return with_state_space(model, StateSpaceOptions(**options))


@pytest.fixture(scope="module")
def random(model):
    return fit(converted(model, numbers={"random": "rec"}))


def test_a_stock_with_predators_and_single_age_indices_is_recovered(stock, random):
    truth = stock.simulate()[1]
    assert random.converged
    assert random.positive_definite
    errors = (random.state.recruits - truth.numbers[:, 0]) / random.standard_errors.recruits
    assert np.abs(errors).max() < 3
    assert random.state.f == pytest.approx(truth.f, rel=0.3)
    assert random.state.m2.mean() == pytest.approx(truth.m2.mean(), rel=0.2)


def test_the_components_add_up_to_the_marginal_objective(random):
    assert sum(row.contribution for row in random.components) == pytest.approx(random.objective)
    assert random.components[:-1] == components_at(random, random.values)
    assert (random.components[-1].term, random.components[-1].n) == ("laplace", 7 + 19 + 40)


def test_survivors_follow_from_any_values(random):
    values = random.values.copy()
    values[random.parameters.position("log_F[fishery, 1983]")] += 0.5
    state = state_at(random, values)
    assert state.f[3] == pytest.approx(random.state.f[3] * np.exp(0.5))
    for year in range(19):
        aged = next_numbers(state.numbers[year], state.z[year], state.recruits[year + 1])
        assert state.numbers[year + 1] == pytest.approx(aged)


def test_draws_and_sensitivities_agree_with_the_standard_errors(random):
    slopes, errors = sensitivities(random).ssb, random.standard_errors.ssb
    assert np.sqrt(np.diag(slopes @ random.covariance @ slopes.T)) == pytest.approx(errors)
    drawn = [state.ssb[-1] for state in draw_states(random, np.random.default_rng(1), 100)]
    assert np.std(drawn) == pytest.approx(errors[-1], rel=0.2)


def test_holding_a_parameter_costs_what_its_error_says(random):
    at = random.parameters.position("log_mean_recruits")
    moved = random.values[at] + 0.3 * np.sqrt(random.covariance[at, at])
    held = refit(random, hold={"log_mean_recruits": moved})
    assert held.objective - random.objective == pytest.approx(0.3**2 / 2, rel=0.05)
    with pytest.raises(InputError, match="not a fixed effect"):
        refit(random, hold={"log_N[1990, age 1]": 11.0})


def test_a_warm_peel_ends_where_a_cold_one_does(random):
    shorter = peel(random.model, 3)
    warm, cold = refit(random, shorter), fit(shorter, errors=False)
    assert warm.objective == pytest.approx(cold.objective, abs=1e-5)
    assert warm.state.ssb == pytest.approx(cold.state.ssb, rel=1e-3)


def test_known_fixed_effects_leave_less_error(random):
    known = condition(random, random.model, errors=True)
    assert known.values == pytest.approx(random.values, abs=1e-6)
    assert (known.standard_errors.ssb < random.standard_errors.ssb).all()


def test_a_saved_fit_returns_whole_unless_it_was_changed(random, tmp_path):
    save_fit(random, path := tmp_path / "fit.json")
    loaded = load_fit(path)
    assert loaded.covariance == pytest.approx(random.covariance, abs=1e-8)
    assert loaded.state.ssb == pytest.approx(random.state.ssb)
    assert (loaded.random == random.random).all()
    record = json.loads(path.read_text())
    record["parameters"]["log_N[1990, age 1]"] += 0.1
    path.write_text(json.dumps(record))
    with pytest.raises(InputError, match="random effects are not those"):
        load_fit(path)


def test_innovations_and_values_undo_each_other(random):
    innovations = Innovations(random)
    drawn = np.random.default_rng(2).normal(size=random.random.sum())
    assert innovations.at(innovations.values(drawn, random.values)) == pytest.approx(drawn)
    step = 1e-6 * innovations.jacobian(random.values) @ drawn
    change = innovations.at(random.values + step) - innovations.at(random.values)
    assert change == pytest.approx(1e-6 * drawn, abs=1e-9)


def test_discards_age_ranges_and_idle_years_are_kept(stock, random):
    landed = random.model.fleets[0].observed * (np.arange(20) != 4)
    released = np.array([0.8, 0.4, 0.1, 0, 0, 0, 0])
    discards = Discards(observed=0.02 * landed, cv=0.3, released=released, mortality=0.5)
    model = stock.with_fleet(random.model, 0, observed=landed, discards=discards, ages=(1, 6))
    found = refit(random, model)
    state, weight = found.state, model.catch_weight
    caught = state.multipliers[0, :, None] * state.fleet_selectivity[0]
    for share, prediction in ((1 - released, state.catches[0]), (released / 2, state.discards[0])):
        taken = baranov_catch(state.numbers, caught * share, state.z) * weight
        assert prediction.total == pytest.approx(taken[:, :6].sum(axis=1))
    assert found.converged
    assert state.f[4] < 1e-8
    assert {row.n for row in found.components if row.term == "discard_total"} == {19}


@pytest.mark.parametrize(
    "options",
    [
        {"numbers": {"correlation": "2dar1", "recruits_decoupled": False}},
        {
            "numbers": {"random": "rec", "first_year": "equilibrium"},
            "M": {"mean": "estimated", "random": "ar1_y"},
            "recruitment": "beverton_holt",
            "variances": "ml",
            "selectivity": [{"shape": "logistic", "random": "iid"}, {}, {}],
        },
    ],
)
def test_the_marginal_gradient_is_exact(stock, options):
    model = stock.simulate(years=8)[0]
    model = replace(model, indices=model.indices[:1], recruitment=replace(model.recruitment, lag=2))
    problem = state_space_problem(converted(model, **options))
    mode = problem.laplace.mode(starting_values(problem))
    step = 1e-5 * np.random.default_rng(3).normal(size=len(mode.values))
    up, down = (problem.laplace.mode(mode.values + s, mode).value for s in (step, -step))
    assert (up - down) / 2 == pytest.approx(mode.gradient @ step, rel=1e-5)


@pytest.mark.parametrize(("kind", "shared"), [("logistic_normal_miss0", 0), ("logistic_normal", 1)])
def test_a_logistic_normal_is_the_density_of_the_ages_seen(kind, shared):
    shares, predicted = np.array([0.5, 0.0, 0.3, 0.15, 0.05]), np.log([9.0, 2.0, 4.0, 3.0, 0.5])
    data = composition_data(kind, shares[None], np.array([25.0]), np.ones((1, 5)))
    given = {name: ca.DM(values[0] * 1.0) for name, values in data.items()} | {"theta": np.log(2)}
    residuals = np.log(shares[shares > 0]) - predicted[shares > 0]
    # The oldest age's error, if it has one, is in every log ratio.
    ratios = stats.multivariate_normal(cov=(2 / 5) ** 2 * (np.eye(3) + shared))
    expected = np.log(shares[shares > 0]).sum() - ratios.logpdf(residuals[:-1] - residuals[-1])
    assert float(composition_likelihood(kind, given, ca.DM(predicted))) == pytest.approx(expected)


def test_a_variance_that_vanishes_is_named(model):
    found = fit(converted(model, composition="multinomial", variances="ml"), errors=False)
    assert found.converged
    assert "variance of survival goes to zero (log_sigma_N" in found.warnings[0]
    assert 'numbers.random to "rec"' in found.warnings[0]


def test_what_the_data_do_not_determine_is_named(stock):
    model = stock.simulate(years=8)[0]
    blocks = [{"shape": "by_age", "start": [0.5] * 7}, {}, *[{}] * 7]
    found = fit(converted(model, numbers={"random": "rec"}, selectivity=blocks, variances="ml"))
    assert not found.positive_definite
    assert "log_selectivity[fishery, age 1]" in found.undetermined
    assert any("do not determine log_selectivity" in w and "`fixed`" in w for w in found.warnings)
