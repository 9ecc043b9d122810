"""The model in which predation mortality is a process, on a stock with a known truth."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from preystock import Assessment
from preystock.assessment import predation_tables
from preystock.assessment.predation_process import (
    fit_predation_process,
    with_other_data,
    with_predation_process,
    with_series,
)
from preystock.assessment.predation_sensitivity import residual_sensitivity, scale_profile
from preystock.catch_at_age import (
    Fleet,
    Index,
    Model,
    Selectivity,
    draw_states,
    fit,
    load_fit,
    peel,
    refit,
    save_fit,
    with_state_space,
)
from preystock.catch_at_age.predation import SCALE, future_m2, scale_conflicts, simulated_predators
from preystock.catch_at_age.state_space.innovations import Innovations
from preystock.catch_at_age.uncertainty import series_interval
from preystock.config.advice import StockAdvice
from preystock.config.catch_at_age import ReferenceBasis
from preystock.config.state_space import StateSpaceOptions
from preystock.config.state_space_predation import StateSpacePredation
from preystock.consumption.predator_data import PredatorData
from preystock.diagnostics import self_test
from preystock.dynamics import baranov_catch, next_numbers
from preystock.errors import ConvergenceError, InputError
from preystock.estimation import assumption
from preystock.tables import TABLES

YEARS, AGES, FIRST_STOMACHS, SPIKE = range(1990, 2015), range(1, 5), 6, 15
WEIGHT, M1 = np.array([0.1, 0.2, 0.3, 0.4]), 0.1
PREDATORS = np.linspace(0.5, 2, len(YEARS))
M2 = np.outer(0.2 * PREDATORS, [1, 0.6, 0.35, 0.2])


@pytest.fixture(scope="module")
def sea():
    """Cod grow fourfold. One survey finds three times too many, and one year's stomachs no prey."""
    rng, count = np.random.default_rng(14), len(YEARS)
    f = np.outer(0.15 + 0.5 * np.sin(np.linspace(0, 6, count)) ** 2, [0.3, 0.8, 1, 1])
    z, numbers = f + M1 + M2, [1e5 * np.array([1, 0.7, 0.5, 0.9])]
    for row in z[:-1]:
        numbers.append(next_numbers(numbers[-1], row, rng.lognormal(np.log(1e5), 0.6)))
    numbers = np.array(numbers)
    caught, eaten = baranov_catch(numbers, f, z), baranov_catch(numbers, M2, z)

    def noisy(values, sd=0.1):
        return values * rng.lognormal(0, sd, np.shape(values))

    model = Model(
        years=YEARS,
        ages=AGES,
        natural_mortality=0.3,
        maturity=1.0,
        stock_weight=WEIGHT,
        fleets=(
            Fleet(
                name="fishery",
                observed=caught @ WEIGHT,
                cv=0.02,
                composition=noisy(caught),
                sample_size=50,
                selectivity=Selectivity.by_age(AGES, fixed={3: 1.0}, flat_from=3),
            ),
        ),
        indices=(Index(name="survey", observed=noisy(numbers.sum(axis=1)), cv=0.1),),
    )
    sampled, survey_error = np.arange(count) >= FIRST_STOMACHS, noisy(np.ones(count))
    survey_error[SPIKE] = 3
    ratio = np.where(np.arange(count) == 10, 0, noisy(np.ones(count), 0.2))
    data = PredatorData(
        years=YEARS,
        ages=AGES,
        predators=("cod",),
        consumption_t=[eaten @ WEIGHT * survey_error],
        young_t=np.zeros((1, count)),
        log_covariance=np.zeros((count, count)),
        sampled=[sampled],
        sample_ratio=[ratio],
        sample_information=[np.where(ratio, 25, 1)],
        abundance=[PREDATORS * survey_error],
        abundance_sd=[np.where(survey_error == 3, 0.6, 0.1)],
        prey_at_age=[rng.multinomial(20 * sampled, eaten / eaten.sum(axis=1, keepdims=True))],
        prey_samples=[20 * sampled],
        prey_weight_kg=WEIGHT,
        unusable={"shark": "it has no stomachs"},
    )
    options = StateSpaceOptions(numbers={"random": "rec"}, variances="reml")
    return fit(with_state_space(model, options), errors=False), data


@pytest.fixture(scope="module")
def known(sea):
    return fit_predation_process(*sea, StateSpacePredation(scale_sd=0))


@pytest.fixture(scope="module")
def uncertain(sea):
    return fit_predation_process(*sea)


@pytest.fixture(scope="module")
def estimated(sea):
    return fit_predation_process(*sea, StateSpacePredation(scale="estimated"))


def test_m2_is_recovered_at_every_age_and_does_not_follow_a_bad_survey(known):
    assert known.converged and known.positive_definite
    error = np.abs(known.state.m2_at_age / M2 - 1)
    assert np.median(error) < 0.1
    assert error[[10, SPIKE]].max() < 0.25


def test_years_before_the_stomachs_are_predicted_with_wider_intervals(known):
    rows = predation_tables.m2_table(known).query("group == 'all' and age == 1")
    assert rows["m2"].to_numpy() == pytest.approx(known.state.m2)
    lower, upper = rows[["m2_lower", "m2_upper"]].to_numpy().T
    assert ((lower < M2[:, 0]) & (M2[:, 0] < upper))[:FIRST_STOMACHS].all()
    assert np.log(upper / lower) / 3.29 == pytest.approx(
        known.standard_errors.m2 / known.state.m2, rel=1e-3
    )
    assert upper[0] / lower[0] > upper[12] / lower[12]
    table = predation_tables.predator_table(known)
    assert table["source"].eq("predicted").sum() == FIRST_STOMACHS
    assert table["consumption_t"].to_numpy() == pytest.approx(known.state.catches[1].total)


def test_prey_ages_follow_the_year_classes_and_count_once(known):
    table = predation_tables.prey_age_table(known)
    assert table["observed"].sum() == pytest.approx(20 * (len(YEARS) - FIRST_STOMACHS))
    youngest = table.query("age == 1")
    assert np.corrcoef(youngest["observed"], youngest["expected"])[0, 1] > 0.7


def test_an_assumed_scale_moves_no_estimate_and_widens_the_errors(known, uncertain):
    assert uncertain.state.m2 == pytest.approx(known.state.m2, rel=1e-3)
    assert known.assumption is None and uncertain.assumption.complete
    assert (uncertain.standard_errors.m2 > 2 * known.standard_errors.m2).all()
    assert (uncertain.standard_errors.ssb > known.standard_errors.ssb).all()
    held = refit(uncertain, errors=True, hold={SCALE: 0.0})
    assert held.standard_errors.ssb == pytest.approx(known.standard_errors.ssb, rel=0.01)


def test_intervals_and_draws_reach_the_fits_at_the_ends_of_the_prior(uncertain):
    ends = [refit(uncertain, hold={SCALE: side * 1.645 * 0.8}).state for side in (-1, 1)]
    bounds = np.array(series_interval(uncertain, "m2", 1.645))
    assert bounds == pytest.approx(np.array([end.m2 for end in ends]), rel=0.08)
    rows = predation_tables.m2_table(uncertain).query("group == 'all' and age == 1")
    assert pytest.approx(bounds, rel=0.01) == rows[["m2_lower", "m2_upper"]].to_numpy().T
    lower, upper = series_interval(uncertain, "ssb", 1.645)
    assert np.log(upper / uncertain.state.ssb)[10] > 1.5 * np.log(uncertain.state.ssb / lower)[10]
    drawn = [state.ssb[10] for state in draw_states(uncertain, np.random.default_rng(2), 400)]
    assert np.quantile(drawn, [0.05, 0.95]) == pytest.approx([lower[10], upper[10]], rel=0.12)


def test_the_estimate_shown_beside_an_assumed_scale_is_the_one_a_fit_finds(uncertain, estimated):
    shown, found = map(predation_tables.scale_table, (uncertain, estimated))
    assert shown["used"].tolist() == [True, False] and found["used"].tolist() == [False, True]
    assert shown["scale"].tolist() == pytest.approx(found["scale"].tolist(), rel=0.1)
    assert shown["log_sd"].tolist() == pytest.approx(found["log_sd"].tolist(), rel=0.2)
    prior, estimate = found.itertuples()
    assert prior.lower < estimate.lower < 1 < estimate.upper < prior.upper


def test_the_profile_rises_from_an_estimated_scale(estimated):
    profile = scale_profile(estimated, (0.5, 2), ReferenceBasis(), StockAdvice())
    assert profile["fitted"].tolist() == [False, True, False]
    assert (profile["rise"] > 0).tolist() == [True, False, True]
    assert profile["mean_m2"].is_monotonic_increasing
    prior_rise = (np.log(profile["scale"]) ** 2 - estimated.value(SCALE) ** 2) / (2 * 0.8**2)
    assert (profile["rise"] - profile["data_rise"]).tolist() == pytest.approx(prior_rise.tolist())


@pytest.mark.parametrize("scale", ["assumed", "estimated"])
def test_a_scale_that_the_prior_makes_unlikely_is_flagged(sea, uncertain, scale):
    far = fit_predation_process(
        *sea, StateSpacePredation(scale=scale, scale_median=8, scale_sd=0.5)
    )
    assert scale_conflicts(far) and not scale_conflicts(uncertain)
    assert any("the two sources disagree" in warning for warning in far.warnings)


def test_fitted_consumption_beyond_the_supply_makes_the_advice_exploratory(sea, known):
    def assessed(fitted):
        return Assessment({"conventional": sea[0], "state_space_predation": fitted})

    assert assessed(known).mark("state_space_predation") == ""
    greedy = fit_predation_process(*sea, StateSpacePredation(scale_median=20, scale_sd=0))
    stock = assessed(greedy)
    assert stock.mark("state_space_predation") == " (exploratory)" and not scale_conflicts(greedy)
    (warning,) = (alert for alert in stock.alerts() if alert.startswith("Fitted consumption exc"))
    assert "exploratory" in warning and stock.supply("state_space_predation")["exceeds"].any()


def test_refits_that_fail_within_the_prior_are_warned_of(uncertain, monkeypatch):
    at, search = uncertain.parameters.position(SCALE), assumption.integrate

    def failing_above(*given, start, **options):
        if start[at] > 1:
            raise ConvergenceError("no mode")
        return search(*given, start=start, **options)

    monkeypatch.setattr(assumption, "integrate", failing_above)
    short = refit(uncertain, errors=True)
    assert any("between -2.5 and 0.8 standard deviations" in text for text in short.warnings)


def test_a_self_test_draws_and_judges_at_the_assumed_scale(known, uncertain):
    (run,) = self_test(uncertain, 1).runs.results.values()
    assert run.standard_errors.m2.mean() < 2 * known.standard_errors.m2.mean()


def test_only_the_product_of_scale_and_estimate_matters(sea, known):
    without, data = sea
    halved = replace(data, consumption_t=data.consumption_t / 2)
    settings = StateSpacePredation(scale_median=2, scale_sd=0)
    again = refit(known, with_predation_process(without.model, halved, settings))
    assert again.state.m2 == pytest.approx(known.state.m2, rel=1e-3)


def test_more_residual_mortality_leaves_less_for_predators(uncertain):
    table = residual_sensitivity(uncertain, (2,), ReferenceBasis(), StockAdvice())
    assert table["mean_m1"].tolist() == pytest.approx([M1, 2 * M1])
    assert table["mean_m2"].is_monotonic_decreasing


def test_a_predator_left_out_and_predation_counted_twice_are_warned_of(sea, known):
    assert any("shark has no M2" in warning for warning in known.warnings)
    assert predation_tables.group_table(known)["left_out"].tolist() == ["", "it has no stomachs"]
    twice = fit_predation_process(*sea, StateSpacePredation(scale_sd=0, residual_mortality=0.3))
    assert any("counted twice" in warning for warning in twice.warnings)
    with pytest.raises(InputError, match="counted twice"):
        with_predation_process(known.model, sea[1])


def test_a_series_joins_the_stomachs_unscaled_with_their_size_preference(sea, known):
    rows = pd.DataFrame({"year": YEARS[::3], "consumption_t": 500.0, "cv": 0.1})
    rows = rows.assign(stock="sprat", predator="seals").reindex(
        columns=TABLES["other_predators"].names
    )
    settings = StateSpacePredation(scale_median=2, scale_sd=0)
    model = with_predation_process(
        sea[0].model, with_series(sea[1], rows, "sprat", settings), settings
    )
    state = refit(known, model).state
    assert np.median(state.catches[2].total) == pytest.approx(500, rel=0.15)
    assert state.fleet_selectivity[2] == pytest.approx(state.fleet_selectivity[1])


def test_a_fit_is_saved_peeled_and_given_other_data(sea, uncertain, tmp_path):
    save_fit(uncertain, tmp_path / "fit.json")
    loaded = load_fit(tmp_path / "fit.json")
    pd.testing.assert_frame_equal(*map(predation_tables.m2_table, (loaded, uncertain)), rtol=1e-4)
    assert refit(loaded, peel(loaded.model, 2)).converged
    same = refit(loaded, with_other_data(loaded.model, sea[1]))
    assert same.objective == pytest.approx(uncertain.objective)


def test_the_processes_can_be_continued_and_sampled_again(known):
    rng = np.random.default_rng(1)
    assert len(Innovations(known).at(known.values)) == known.random.sum()
    spread = np.log(future_m2(known.model, draw_states(known, rng, 5) * 100, rng, 6)).std(axis=1)
    assert 0.05 < spread[0, 0] < spread[-1, 0]
    again = refit(known, simulated_predators(known, known.model, known.state, rng))
    assert 0 < np.median(np.abs(again.state.m2 / known.state.m2 - 1)) < 0.2
    assert again.value(SCALE) == 0
