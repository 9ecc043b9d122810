from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pydantic import ValidationError

from preystock.advice import advise
from preystock.advice.futures import draw_futures
from preystock.advice.limits import chance_above, limits
from preystock.advice.options import FixedCatch, FixedF, ThresholdRule
from preystock.advice.projection import HIGHEST_F, project
from preystock.catch_at_age import draw_states
from preystock.config.advice import Advice, HarvestRule, StockAdvice
from preystock.config.catch_at_age import ReferenceBasis
from preystock.dynamics import BevertonHolt, baranov_catch
from preystock.errors import InputError
from preystock.reference_points import Conditions, equilibrium, recent_conditions


def rng():
    return np.random.default_rng(1)


def futures(fit, years, basis=None, draws=50, **policy):
    return draw_futures(
        fit.model,
        [fit.state],
        StockAdvice(**policy),
        basis or ReferenceBasis(),
        years=years,
        draws=draws,
        generator=rng(),
    )


def outlook(fit, states=None, **policy):
    settings = Advice(draws=200, years=4)
    return advise(
        fit, states or [fit.state], rng(), settings=settings, policy=StockAdvice(**policy)
    )


def test_default_limits_are_f40_and_half_its_ssb():
    ones = np.ones(6)
    conditions = Conditions(
        natural_mortality=0.2 * ones,
        selectivity=ones,
        catch_weight=ones,
        stock_weight=ones,
        fecundity=ones,
        mean_recruits=1000,
    )
    assert limits(conditions, StockAdvice())[:2] == pytest.approx(
        (0.4036, 0.5 * 0.4 * 5516.7), rel=2e-4
    )
    given = StockAdvice(threshold_f=0.3, limit_share=0.25)
    assert limits(conditions, given)[:2] == pytest.approx((0.3, 250 / (1 - np.exp(-0.5))))
    assert limits(conditions, StockAdvice(limit_ssb_t=7)).ssb_t == 7


def test_the_first_year_follows_from_the_last_fitted_one(predation):
    state, model = predation.state, predation.model
    basis = ReferenceBasis(recent_years=1, recruitment_years=(2005, 2005))
    drawn = replace(futures(predation, 1, basis), lowest_ssb=1e-9)
    run = project(drawn, [FixedF(0.3)], 0.5)
    left = state.numbers[-1] * np.exp(-state.z[-1])
    numbers = np.array([state.recruits[5], *left[:3], left[3] + left[4]])
    f = 0.3 * state.f_at_age[-1] / state.f[-1]
    m2 = 1.5 * state.m2_at_age[-3]  # the last year with consumption
    z, weight = 0.2 + f + m2, model.stock_weight[-1]
    assert run.catch_t == pytest.approx(baranov_catch(numbers, f, z) @ weight)
    assert run.consumption_t == pytest.approx(baranov_catch(numbers, m2, z) @ weight / 2)
    assert run.ssb_t == pytest.approx(numbers * np.exp(-0.3 * z) @ model.fecundity[-1])


def test_a_long_projection_averages_the_equilibrium_of_the_reference_points(predation):
    basis = ReferenceBasis(recent_years=1)
    conditions = recent_conditions(predation.model, predation.state, recent_years=1)
    settled = equilibrium(conditions, 0.1, on_curve=False)
    run = project(futures(predation, 60, basis, draws=500), [FixedF(0.1)] * 60, 0.0)
    means = [values[30:].mean() for values in (run.ssb_t, run.catch_t, run.consumption_t)]
    assert means == pytest.approx([settled.ssb, settled.landings, settled.consumption], rel=0.01)


def test_recruits_on_the_curve_are_its_value_times_a_fitted_residual(predation):
    state = predation.state
    drawn = futures(predation, 1, recruitment="curve", recruitment_years=(2010, 2010))
    residual = state.recruits[10] / state.stock_recruit.recruits(state.ssb[9])
    expected = state.stock_recruit.recruits(state.ssb[-1]) * residual
    assert project(drawn, [FixedF(0)], 0).recruits == pytest.approx(expected)


def test_a_fixed_catch_is_landed_and_discards_die_besides(predation):
    drawn = futures(predation, 3)
    discarding = replace(drawn, discard_selectivity=drawn.selectivity / 2)
    clean, wasteful = (project(one, [FixedCatch(2000)] * 3, 0) for one in (drawn, discarding))
    assert clean.catch_t == pytest.approx(2000) and wasteful.catch_t == pytest.approx(2000)
    assert (wasteful.ssb_t < clean.ssb_t).all() and not clean.short.any()


def test_an_impossible_catch_is_flagged_and_ruins_recruitment(predation):
    run = project(futures(predation, 15), [FixedCatch(1e9)] * 15, 0)
    assert run.short.all() and (run.f == HIGHEST_F).all()
    assert run.recruits[-1].max() < 0.01 * predation.state.recruits.min()


def test_the_rule_follows_the_year_befores_ssb(predation):
    ssb = predation.state.ssb[-1]
    rule = ThresholdRule(highest_f=0.4, trigger_t=1.5 * ssb, closure_t=0.5 * ssb)
    assert rule.f_at(ssb * np.array([0.1, 0.5, 1.25, 1.5, 9])) == pytest.approx(
        [0, 0, 0.3, 0.4, 0.4]
    )
    run = project(futures(predation, 2), [rule] * 2, 0)
    assert run.f[0] == pytest.approx(0.2)
    assert run.f[1] == pytest.approx(rule.f_at(run.ssb_t[0]))


def test_more_predators_leave_less_and_more_fishing_feeds_them_less(predation):
    table = outlook(predation).decisions.set_index(["option", "predators"])
    fished = table.loc["F at 100% of threshold"].loc[["falling", "steady", "growing"]]
    assert (np.diff(fished[["mean_catch_t", "final_ssb_t"]], axis=0) < 0).all()
    assert (np.diff(fished["consumption_t"]) > 0).all()
    share = table["consumption_share"].xs("steady", level="predators")
    assert (
        1
        == share["No fishing"]
        > share["F at 75% of threshold"]
        > fished["consumption_share"]["steady"]
    )


def test_fishing_at_a_known_threshold_is_not_overfishing(predation):
    table = outlook(predation, f_shares=(1.0, 1.01)).decisions
    assert table[table["kind"] == "f"]["p_overfishing"].tolist() == [0, 0, 1] * 3


def test_each_draw_is_judged_by_its_own_threshold(predation):
    table = outlook(predation, draw_states(predation, rng(), 100)).decisions
    assert (
        table.query("option == 'F at 100% of threshold'")["p_overfishing"].between(0.3, 0.7).all()
    )


def test_drawn_stocks_could_have_given_their_catch(predation):
    weight, fitted = predation.model.catch_weight[-3], predation.state.catches[0].total[-3]
    caught = [
        baranov_catch(state.numbers, state.f_at_age, state.z)[-3] @ weight / fitted
        for state in draw_states(predation, rng(), 200)
    ]
    assert np.quantile(caught, [0.05, 0.95]) == pytest.approx([0.95, 1.05], abs=0.05)


def test_interim_catches_come_before_every_option(conventional):
    result = outlook(conventional, interim_catches_t=(1000, 1500), catches_t=(500,))
    assert set(result.decisions["first_year"]) == {2022}
    assert set(result.decisions["last_year"]) == {2025}
    assert set(result.decisions["predators"]) == {"not modelled"}
    assert result.decisions["consumption_t"].isna().all()
    catches = result.projections.query("quantity == 'catch_t' and option == 'Catch of 500 t'")
    assert catches["median"].tolist() == pytest.approx([1000, 1500, 500, 500, 500, 500])


def test_an_undefined_threshold_gives_its_cause_and_no_probability(predation):
    result = outlook(predation, threshold_spr=0.9, predators_in_baseline=False)
    assert "Predators alone" in result.status["undefined"][0]
    assert set(result.decisions["option"]) == {"No fishing", "Last year's catch"}
    assert result.decisions[["p_overfishing", "p_below_limit"]].isna().all(axis=None)
    assert chance_above(np.array([2.0, 2, 2]), np.array([1, 3, np.nan])) == 0.5


def test_a_named_rule_without_its_reference_point_keeps_a_blank_row(predation):
    rules = {"F90%": {"spr": 0.9}, "Low": {"kind": "constant_f", "f": 0.1}}
    table = outlook(predation, predators_in_baseline=False, rules=rules).decisions
    blank = table.groupby("option")["catch_t"].count() == 0
    assert blank["F90%"] and not blank["Low"]
    with pytest.raises(ValidationError, match="names a built-in option"):
        StockAdvice(rules={"No fishing": {}})


def test_an_option_does_not_depend_on_the_others(predation):
    few, many = (outlook(predation, f_shares=s).decisions for s in ((0.5,), (0.2, 0.9, 0.5)))
    pd.testing.assert_frame_equal(few, few[["predators", "option"]].merge(many))


def test_bad_settings_are_named(predation):
    with pytest.raises(ValidationError, match="must be below trigger"):
        HarvestRule(trigger=1, closure=1)
    with pytest.raises(InputError, match="recruitment_years 1950–1960"):
        outlook(predation, recruitment_years=(1950, 1960))


@pytest.mark.parametrize("lag", [0, 1, 3])
def test_projected_recruits_come_from_the_spawners_of_their_own_lag(conventional, lag):
    futures = draw_futures(
        conventional.model,
        [conventional.state],
        StockAdvice(),
        ReferenceBasis(),
        years=5,
        draws=1,
        generator=np.random.default_rng(1),
    )
    curve = BevertonHolt(2e5, 2e4)
    futures = replace(futures, lag=lag, curve=curve, strength=np.ones((5, 1)))
    run = project(futures, [FixedF(0.3)] * 5, 0.0)
    ssb = np.append(conventional.state.ssb, run.ssb_t)
    # With no lag, the first year's spawners die at a rate that the option has changed.
    assert run.recruits[1:, 0] == pytest.approx(curve.recruits(ssb[-4 - lag :][:4]))
