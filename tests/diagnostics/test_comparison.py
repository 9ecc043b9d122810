from dataclasses import replace

import numpy as np
import pytest

from preystock.catch_at_age import fit, peel
from preystock.diagnostics import compare, hindcast, retrospective
from preystock.diagnostics.verdict import NO_IMPROVEMENT, judge
from preystock.errors import ConvergenceError


@pytest.fixture(scope="module")
def pair(fitted):
    model = fitted.model
    without = replace(model, natural_mortality=0.4, fleets=model.fleets[:1])
    return {"conventional": fit(without), "predation": fitted}


def test_the_scores_are_those_of_the_diagnostics_and_the_verdict_is_the_rules(pair):
    without, eaten = compare(pair, 2, 2).scores
    assert eaten.mohns_rho_ssb == pytest.approx(retrospective(pair["predation"], 2).rho["ssb"])
    observed, predicted, previous = np.log(
        [row[2:] for row in hindcast(pair["predation"], 2).forecasts]
    ).T
    assert eaten.mase == pytest.approx(
        np.abs(observed - predicted).sum() / np.abs(observed - previous).sum()
    )
    assert (eaten.tested_series, eaten.forecasts) == (without.tested_series, without.forecasts)
    assert (eaten.verdict, eaten.reason) == judge(without.skill, eaten.skill)
    assert without.preferred != eaten.preferred and not without.verdict
    assert np.isnan([without.aic, eaten.aic]).all()


def test_peels_and_forecasts_use_the_earlier_models_and_count_their_failures(pair):
    model, asked = pair["predation"].model, []

    def earlier(years):
        asked.append(years)
        if years == 3:
            raise ConvergenceError("has no stomachs")
        fishery, predators = (shorter := peel(model, years)).fleets
        return replace(
            shorter, fleets=(fishery, replace(predators, observed=3 * predators.observed))
        )

    without, eaten = compare(pair, 3, 2, earlier={"predation": earlier}).scores
    assert asked == [1, 2, 3]
    assert eaten.mohns_rho_ssb > retrospective(pair["predation"], 2).rho["ssb"] + 0.1
    assert (eaten.peels, eaten.failed_refits, eaten.verdict) == (2, 1, NO_IMPROVEMENT)
    assert without.preferred


def test_a_fit_that_did_not_converge_keeps_a_row_without_scores(pair):
    without, eaten = compare(
        pair | {"predation": replace(pair["predation"], converged=False)}, 1, 1
    ).scores
    assert not eaten.converged and np.isnan([eaten.mohns_rho_ssb, eaten.mase, eaten.ssb_t]).all()
    assert without.preferred and eaten.verdict == NO_IMPROVEMENT
