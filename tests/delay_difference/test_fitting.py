from dataclasses import replace

import numpy as np
import pytest

from preystock.delay_difference import draw_series, fit, jitter, results, retrospective, sensitivity
from preystock.delay_difference.fitting import fit_from
from preystock.errors import InputError
from preystock.estimation.replicates import Replicates


def test_precise_indices_give_back_the_truth(simulate):
    model, truth = simulate(2, cv=0.002)
    found = fit(model)
    assert found.converged and not found.warnings
    for name in ("biomass", "f", "m2"):
        assert found.series[name] == pytest.approx(getattr(truth, name), rel=0.03)
    assert found.series["recruits"] == pytest.approx(truth.numbers[:, 0], rel=0.03)


def test_noisy_indices_give_little_bias_and_honest_standard_errors(simulate):
    errors, scores = [], []
    for seed in range(10):
        model, truth = simulate(seed, cv=0.3)
        found = fit(model)
        error = np.log(found.series["biomass"] / truth.biomass)
        errors.append(error.mean())
        scores.append(error * found.series["biomass"] / found.standard_errors["biomass"])
    assert abs(np.mean(errors)) < 0.15
    assert 0.6 < np.sqrt(np.mean(np.square(scores))) < 1.5


def test_mortality_splits_as_the_removals_do_and_takes_them_all(fitted):
    model, series = fitted.model, fitted.series
    assert series["f"] / series["m2"] == pytest.approx(model.catch / model.consumption)
    assert series["removals"] == pytest.approx(model.catch + model.consumption, rel=2e-3)
    assert sum(fitted.components.values()) == pytest.approx(fitted.objective)


def test_units_of_catch_and_indices_change_only_the_scale(fitted):
    model = fitted.model
    indices = tuple(replace(index, values=index.values * 1e7) for index in model.indices)
    small = replace(
        model, catch=model.catch / 1e3, consumption=model.consumption / 1e3, indices=indices
    )
    biomass = fit(small, errors=False).series["biomass"]
    assert 1e3 * biomass == pytest.approx(fitted.series["biomass"], rel=1e-4)


def test_years_without_catch_or_predators_have_no_such_mortality(simulate):
    f = np.where(np.arange(30) % 10 == 5, 0, np.interp(range(30), [0, 10, 20], [0.1, 0.6, 0.1]))
    model, _ = simulate(3, f=f, m2=np.zeros(30))
    found = fit(replace(model, consumption=None))
    assert not found.warnings
    assert not found.series["m2"].any()
    assert ((found.series["f"] == 0) == (f == 0)).all()


def test_removals_that_leave_no_mark_do_not_pass_for_a_known_stock_size(simulate):
    model, _ = simulate(4, f=np.full(30, 1e-4), m2=np.full(30, 1e-4))
    assert "do not determine the size of the stock" in " ".join(fit(model).warnings)


def test_each_peel_is_the_fit_to_its_own_years(fitted):
    result = retrospective(fitted, 2)
    last = [result.peels.results[n].series["biomass"][-1] for n in (1, 2)]
    assert [len(peel.model.years) for peel in result.peels.results.values()] == [29, 28]
    assert result.rho["biomass"] == pytest.approx(
        np.mean(last / fitted.series["biomass"][[-2, -3]]) - 1
    )
    assert fit(result.peels.results[2].model, errors=False).series["biomass"][-1] == pytest.approx(
        last[1], rel=1e-4
    )


def test_too_many_peels_are_refused(fitted):
    with pytest.raises(InputError, match="Lower `peels`"):
        retrospective(fitted, 26)


def test_jitter_returns_to_the_minimum_and_replaces_a_worse_fit(fitted):
    assert jitter(fitted, 2, seed=1).count("same") == 2
    worse = replace(fit_from(fitted.graph, fitted.values), objective=fitted.objective + 5)
    rescued = jitter(worse, 1, seed=1).base
    assert rescued.objective == pytest.approx(fitted.objective)
    assert rescued.standard_errors is not None


def test_draws_spread_as_the_standard_errors_say(fitted):
    drawn = draw_series(fitted, np.random.default_rng(0), 1000)
    assert drawn["biomass"].std(axis=0) == pytest.approx(fitted.standard_errors["biomass"], rel=0.2)


def test_more_consumption_needs_more_recruits(fitted):
    runs = sensitivity(fitted).results
    means = [
        one.series["recruits"].mean()
        for one in (runs["consumption halved"], fitted, runs["consumption doubled"])
    ]
    assert means == sorted(means)


def test_a_failed_refit_keeps_a_row(fitted):
    table = results.refit_table("peel", 0, fitted, Replicates({}, {1: "did not converge"}))
    assert table.dropna(subset="failure")[["peel", "failure"]].values.tolist() == [
        [1, "did not converge"]
    ]


def test_the_filter_approximates_the_engine_and_keeps_its_numbers(fitted):
    filtered = fit(replace(fitted.model, integration="filter"))
    assert filtered.objective == pytest.approx(-80.30449, abs=1e-4)
    assert filtered.series["biomass"] == pytest.approx(fitted.series["biomass"], rel=0.05)
    errors = filtered.standard_errors["biomass"]
    assert errors == pytest.approx(fitted.standard_errors["biomass"], rel=0.1)


def test_a_given_spread_of_recruitment_is_not_estimated(fitted):
    spread = np.exp(fitted.values[fitted.parameters.position("log_recruitment_sd")])
    held = fit(replace(fitted.model, recruitment_sd=spread), errors=False)
    assert "log_recruitment_sd" not in held.parameters.names
    assert held.series["biomass"] == pytest.approx(fitted.series["biomass"], rel=1e-3)
