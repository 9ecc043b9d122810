from dataclasses import replace

import numpy as np
import pytest

from preystock.assessment import fit_conventional, walk
from preystock.assessment.conditioning import fit_conditioned
from preystock.catch_at_age import refit
from preystock.config.catch_at_age import CatchAtAge


@pytest.fixture(scope="module")
def fitted(data):
    return fit_conventional(data, CatchAtAge(spawning_time=0.4), years=(1990, 2014), ages=(1, 6))


def test_a_given_final_ssb_is_met_and_costs_fit(fitted):
    wanted = 1.5 * fitted.state.ssb[-1]
    held = fit_conditioned(fitted, wanted)
    assert held.converged and held.state.ssb[-1] == pytest.approx(wanted, rel=1e-3)
    assert held.standard_errors.ssb[-1] < 0.002 * wanted
    # The first years are known from the catch, and so move far less.
    assert held.state.ssb[0] == pytest.approx(fitted.state.ssb[0], rel=0.1)
    again = fit_conditioned(held, fitted.state.ssb[-1], errors=False)
    assert again.state.ssb == pytest.approx(fitted.state.ssb, rel=1e-3)
    assert held.objective > again.objective + 1


def test_a_replay_at_the_same_mortality_is_the_fit_and_at_a_lower_one_has_more_fish(fitted):
    mortality = fitted.model.natural_mortality
    assert walk.replayed_ssb(fitted, mortality) == pytest.approx(fitted.state.ssb, rel=1e-8)
    assert (walk.replayed_ssb(fitted, mortality / 2) > fitted.state.ssb).all()


def test_a_lower_mortality_raises_ssb_in_a_replay_but_lowers_it_in_a_fit(fitted):
    lower = refit(fitted, replace(fitted.model, natural_mortality=0.15))
    ssb = walk.steps(fitted, lower).pivot(index="year", columns="step", values="ssb_t")
    ratios = ssb.div(ssb["conventional"], axis=0).median()
    assert ratios["same_recruits"] > 1.3 > 1 > ratios["control"]
    # With no predators in the second fit, two of the steps lead back to the ends.
    assert ssb["control"].to_numpy() == pytest.approx(lower.state.ssb, rel=1e-3)
    assert ssb["predators_added"].to_numpy() == pytest.approx(fitted.state.ssb, rel=1e-3)


def test_the_scale_profile_is_lowest_at_the_fit_and_its_terms_add_up(fitted):
    profile = walk.scale_profile(fitted, fitted)
    best = profile.loc[profile["objective"].idxmin()]
    assert best["final_ssb_t"] == pytest.approx(fitted.state.ssb[-1], rel=1e-3)
    assert best["objective"] == pytest.approx(0, abs=1e-3)
    terms = profile[["indices", "catch_ages", "prey_ages", "other_terms"]]
    assert np.allclose(terms.sum(axis=1), profile["objective"])
