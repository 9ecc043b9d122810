from dataclasses import replace
from typing import get_args

import numpy as np
import pytest

from preystock.advice import advise
from preystock.advice.projection import Projection, Year
from preystock.assessment.predation_process import with_predation_process
from preystock.catch_at_age import fit, refit, with_state_space
from preystock.catch_at_age.observations import observations
from preystock.config.advice import Advice, StockAdvice
from preystock.config.harvest_rules import RULES
from preystock.config.state_space import Likelihood, StateSpaceOptions
from preystock.config.strategies import Evaluation, OperatingModel
from preystock.consumption.predator_data import PredatorData
from preystock.errors import InputError
from preystock.reference_points import equilibrium, recent_conditions, spr_point
from preystock.strategies import Experiment, FixedCatch, FixedF, assessor, evaluate
from preystock.strategies.loop import Record
from preystock.strategies.sampling import Sampler
from preystock.strategies.truth import response

CERTAIN = {"parameter_error": False, "process_error": False}
BOTH = {"without": {"assessment": "conventional"}, "with": {"assessment": "predation"}}


def first(experiment):
    """The first replicate's series, by strategy and year."""
    return Record(*np.moveaxis(experiment.run([0])[0, 0], -1, 0))


def perfect(**rule):
    return {"assessment": "perfect", "rule": rule}


@pytest.fixture
def conditions(fits):
    return recent_conditions(fits["predation"].model, fits["predation"].state)


@pytest.mark.parametrize("recruitment", ["resampled", "curve"])
def test_perfect_knowledge_reaches_the_predicted_equilibria(experiment, conditions, recruitment):
    rules = {f: perfect(kind="constant_f", f=float(f)) for f in ("0", "0.1")} | {"f40": perfect()}
    truth = CERTAIN | {"recruitment": recruitment}
    end = first(experiment(rules, truth, years=90, implementation_cv=0))
    f = [0, 0.1, spr_point(conditions, 0.4).f]
    settled = equilibrium(conditions, f, on_curve=recruitment == "curve")
    assert end.f[:, -1] == pytest.approx(f, rel=1e-6)
    assert end.ssb_t[:, -1] == pytest.approx(settled.ssb, rel=1e-3)
    assert end.catch_t[:, -1] == pytest.approx(settled.landings, rel=1e-3)
    assert end.consumption_t[:, -1] == pytest.approx(settled.consumption, rel=1e-3)


def test_sampling_expects_what_the_fit_predicts(experiment, fits):
    study, fitted = experiment(BOTH, CERTAIN), fits["predation"]
    truth, year = study.truth("truth", 0), last_year(fitted.state)
    designs = Sampler(truth, fitted, study.settings).designs
    for series in observations(fitted):
        total, counts = designs[series.kind, series.name].expected(year, truth.recent.predation)
        assert total == pytest.approx(series.prediction.total[-1], rel=1e-6)
        assert counts / counts.sum() == pytest.approx(series.prediction.proportions[-1], abs=1e-9)


def last_year(state):
    totals = Projection(*[state.f[-1:]] * len(Projection._fields))
    return Year(state.numbers[-1:], state.z[-1:], state.m2_at_age[-1:], totals)


def fishery_samples(fitted, name, count):
    """Draw the last fitted year's catch many times, as the loop would."""
    settings = Evaluation(
        operating_models={"truth": CERTAIN | {"model": name}}, strategies={"a": perfect()}
    )
    truth = Experiment({name: fitted}, settings).truth("truth", 0)
    sampler, key = Sampler(truth, fitted, settings), ("catch", "fishery")
    sampler.designs = {key: sampler.designs[key]}
    samples = [sampler.sample(last_year(fitted.state))[key] for _ in range(count)]
    return map(np.array, zip(*samples, strict=True))


@pytest.mark.parametrize("likelihood", get_args(Likelihood))
def test_ages_are_drawn_by_the_fits_own_likelihood(fits, likelihood):
    options = StateSpaceOptions(numbers={"random": "rec"}, composition=likelihood)
    held = {} if likelihood == "multinomial" else {"theta[catch, fishery]": np.log(2)}
    fitted = fit(with_state_space(fits["conventional"].model, options), errors=False, hold=held)
    ages = list(fishery_samples(fitted, "state_space", 1500))[1]
    if "normal" in likelihood:
        errors = 1 if likelihood.endswith("miss0") else 2
        assert np.log(ages[:, 0] / ages[:, -1]).var() == pytest.approx(errors * 4 / 50, rel=0.15)
    else:
        share, wider = fitted.state.catches[0].proportions[-1, 2], (50 + 2) / (1 + 2) if held else 1
        assert ages[:, 2].var() == pytest.approx(wider * 50 * share * (1 - share), rel=0.15)


def test_totals_are_drawn_with_the_fits_weight_and_bias_correction(fits):
    model = fits["conventional"].model
    loose = replace(model, fleets=(replace(model.fleets[0], cv=0.2, emphasis=0.1),))
    options = StateSpaceOptions(numbers={"random": "rec"}, bias_correct_observation=True)
    fitted = fit(with_state_space(loose, options), errors=False)
    logs = np.log(next(fishery_samples(fitted, "state_space", 1500)))
    variance = np.log1p(0.2**2) / 0.1
    assert logs.var() == pytest.approx(variance, rel=0.15)
    assert logs.mean() == pytest.approx(
        np.log(fitted.state.catches[0].total[-1]) - variance / 2, abs=0.05
    )


def test_an_assessment_learns_of_the_truth_only_through_past_samples(experiment, monkeypatch):
    def advice(levels):
        return first(experiment(BOTH, {"predators": levels}, years=5, data_lag=1)).advice_t

    # Predators multiply in the third year, whose data first reach the advice for the fifth.
    usual, changed = advice([1] * 5), advice([1, 1, 6, 6, 6])
    assert np.array_equal(usual[:, :4], changed[:, :4]) and all(usual[:, 4] != changed[:, 4])

    # Given one stock's samples, an assessment of quite another stock gives the same advice.
    samples, draw = [], Sampler.sample
    monkeypatch.setattr(Sampler, "sample", lambda *a: samples.append(draw(*a)) or samples[-1])
    advice([1] * 5)
    monkeypatch.setattr(Sampler, "sample", lambda *_: samples.pop(0))
    other = experiment(BOTH, {"model": "conventional", **CERTAIN}, years=5, implementation_cv=0.9)
    assert np.array_equal(first(other).advice_t, usual)


def test_a_rule_sees_lagged_data_at_its_interval(experiment):
    seen = []

    def rule(stock):
        seen.append(stock.year - stock.fit.model.years[-1])
        return FixedCatch(10.0 + len(seen))

    study = experiment({"own": {}}, rules={"own": rule}, years=7, interval=3, data_lag=2)
    assert first(study).advice_t[0].tolist() == [11] * 3 + [12] * 3 + [13]
    assert seen == [1, 3, 3]


def test_exact_data_keep_the_right_model_near_the_truth_through_a_closure(experiment):
    def rule(stock):
        return FixedF(0.2 * (stock.year - study.years[0] not in (1, 2)))

    strategy, exact = {"own": BOTH["with"]}, {"observation_error": 0, "implementation_cv": 0}
    study = experiment(strategy, CERTAIN, {"own": rule}, years=7, data_lag=0, **exact)
    run = first(study)
    assert not run.catch_t[0, 1:3].any() and not run.failed.any()
    assert np.abs(run.ssb_error).max() < 0.05 and run.f[0, 3:] == pytest.approx(0.2, rel=0.1)


def test_a_failed_assessment_falls_back_and_is_counted(experiment, fits, monkeypatch):
    bad = fits["predation"].model.years[-1] + 2

    def flaky(fitted, model):
        return replace(refit(fitted, model), converged=model.years[-1] != bad)

    monkeypatch.setattr(assessor, "refit", flaky)
    performance = evaluate(experiment({"one": {}}, data_lag=0, fallback_share=0.8))
    years = performance.examples
    assert years.failed.tolist() == [0, 0, 1, 0]
    assert years.advice_t[2] == pytest.approx(0.8 * years.advice_t[1])
    assert performance.table.set_index("metric").value["failure_rate"] == 0.25


def test_a_stock_that_no_survey_finds_fails_its_assessment(experiment):
    run = first(experiment({"one": {}}, {"predators": [100] * 6}, years=6, interval=5, data_lag=0))
    assert run.ssb_t[0, 4] < 1e-6 * run.ssb_t[0, 0] and run.failed[0, ::5].tolist() == [0, 1]


def test_rules_do_what_they_say(experiment, fits, conditions):
    f40, ssb = spr_point(conditions, 0.4), fits["predation"].state.ssb[-1]
    at = ssb / (0.5 * f40.ssb_t)
    rules = {
        "f40": perfect(),
        "stick": perfect(kind="hockey_stick", closure=at / 2, trigger=5 * at / 2),
        "aside": perfect(kind="set_aside", reserve_t=0.4 * ssb),
        "up": perfect(kind="constant_f", f=3) | {"max_increase": 0.1},
        "down": perfect(kind="constant_f", f=0) | {"max_decrease": 0.2},
    }
    run = first(experiment(rules, CERTAIN, years=2, implementation_cv=0))
    last = fits["predation"].model.fleets[0].observed[-1]
    assert run.f[1, 0] == pytest.approx(f40.f / 4)
    assert run.catch_t[2, 0] == pytest.approx(0.6 * run.catch_t[0, 0])
    assert run.advice_t[3:] / last == pytest.approx(np.array([[1.1, 1.21], [0.8, 0.64]]))


@pytest.mark.parametrize("kind", RULES)
def test_the_loop_and_the_decision_table_advise_the_same_catch(experiment, fits, kind):
    """With a year between the data and the catch, both read that year's forecast SSB."""
    fitted = fits["conventional"]
    ssb, years = fitted.state.ssb[-1], (fitted.model.years[-1],) * 2
    keys = {"constant_f": {"f": 0.2}, "set_aside": {"reserve_t": ssb / 2}}.get(kind, {})
    rule = {"kind": kind, **keys}
    # One year class to resample leaves the table's futures as certain as the loop's forecast.
    policy = StockAdvice(recruitment_years=years, limit_ssb_t=ssb, rules={"own": rule})
    study = replace(experiment({"own": {"rule": rule}}, years=2, data_lag=1), policy=policy)
    advice = first(study).advice_t[0]
    for year, catch in enumerate(advice):
        given = policy.model_copy(update={"interim_catches_t": tuple(advice[:year])})
        rng, settings = np.random.default_rng(0), Advice(years=1, draws=10)
        table = advise(fitted, [fitted.state], rng, settings=settings, policy=given).decisions
        assert table.iloc[-1][["option", "kind"]].tolist() == ["own", kind]
        assert table.catch_t.iloc[-1] == pytest.approx(catch, rel=1e-9) and catch > 0


def test_an_unrecorded_last_catch_is_the_fitted_one_in_both(fits):
    model = fits["conventional"].model
    fleet = replace(model.fleets[0], observed=[*model.fleets[0].observed[:-1], np.nan])
    gap = refit(fits["conventional"], replace(model, fleets=(fleet,)))
    held = Evaluation(
        years=1,
        operating_models={"truth": CERTAIN},
        strategies={"held": perfect() | {"max_increase": 0, "max_decrease": 0}},
    )
    table = advise(gap, [gap.state], np.random.default_rng(0)).decisions.set_index("option")
    both = first(Experiment({"conventional": gap}, held)).advice_t[0, 0], table.catch_t.iloc[3]
    assert both == pytest.approx([gap.state.catches[0].total[-1]] * 2)


@pytest.mark.parametrize("answer", [0.2, FixedF(-1), FixedCatch(np.nan)])
def test_a_users_rule_must_give_an_option(experiment, answer):
    with pytest.raises(InputError, match="not a FixedF or FixedCatch"):
        experiment({"own": perfect()}, rules={"own": lambda stock: answer}).run([0])


def test_predators_follow_their_future_and_their_response(experiment, conditions):
    def m2(**truth):
        return first(experiment({"one": perfect(kind="constant_f", f=2)}, CERTAIN | truth)).m2[0]

    growth = 1.1 ** np.arange(1, 5)
    assert m2(predators="rising", predator_change=0.1) == pytest.approx(conditions.m2 * growth)
    assert m2(response="type_3")[-1] < conditions.m2 < m2(response="type_2")[-1]
    prey = np.array([1e-9, 1, 1e9])
    for kind, scarce in (("type_2", 4 / 3), ("type_3", 0)):
        rate = response(OperatingModel(response=kind, saturation=0.25), prey)
        assert [*rate[:2], (rate * prey)[2]] == pytest.approx([scarce, 1, 4], abs=1e-6)


def test_batches_and_other_strategies_change_no_number(experiment):
    whole = experiment(BOTH, replicates=3, years=3)
    tables = [
        evaluate(replace(whole, settings=whole.settings.model_copy(update={"batch_size": size})))
        for size in (2, 3)
    ]
    for name in ("table", "differences", "trajectories"):
        assert getattr(tables[0], name).equals(getattr(tables[1], name))
    alone = experiment({"other": BOTH["with"]}, years=3).run([2])[0, 0, 0]
    together = whole.run([1, 2])[1, 0]
    assert np.array_equal(alone, together[1])
    shared = Record(*together.T)
    assert shared.m2[:, 0] == pytest.approx(shared.m2[:, 1], rel=1e-12)
    assert np.ptp(shared.catch_t / shared.advice_t, axis=1).max() < 1e-9


def predator_data(fleet, model):
    count, nothing = len(model.years), np.full((1, len(model.years)), np.nan)
    return PredatorData(
        **dict.fromkeys(
            ("sample_ratio", "sample_information", "abundance", "abundance_sd"), nothing
        ),
        years=model.years,
        ages=model.ages,
        predators=("seals",),
        consumption_t=fleet.observed[None],
        young_t=np.zeros((1, count)),
        log_covariance=0.04 * np.eye(count),
        sampled=np.ones((1, count)),
        prey_at_age=30 * model.proportions(fleet, None)[None],
        prey_samples=np.full((1, count), 30),
        prey_weight_kg=model.stock_weight[0],
    )


def test_state_space_fits_serve_as_truths_and_as_assessments(fits):
    eaten = fits["predation"].model
    blind = with_state_space(fits["conventional"].model, StateSpaceOptions())
    process = with_predation_process(blind, predator_data(eaten.fleets[1], eaten), None, 0.1)
    random = {"state_space": fit(blind), "state_space_predation": fit(process)}
    settings = Evaluation(
        years=3,
        data_lag=0,
        operating_models={name: {"model": name, "recruitment": "process"} for name in random},
        strategies={name: {"assessment": name} for name in ("predation", *random)},
    )
    study = Experiment(fits | random, settings)
    assert np.ptp(study.truth("state_space", 0).futures.errors.survival) > 0
    run = Record(*np.moveaxis(study.run([0])[0], -1, 0))
    assert not run.failed.any() and np.abs(run.ssb_error[[0, 1], [1, 2]]).max() < 0.5
    assert len(set(run.advice_t[1, 2])) == 3 and run.consumption_t[1].all()
