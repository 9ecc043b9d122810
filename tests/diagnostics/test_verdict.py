from math import nan

import pytest

from preystock.diagnostics.verdict import IMPROVE, NO_IMPROVEMENT, UNDECIDED, Skill, judge

BASE = Skill(converged=True, mohns_rho_ssb=0.3, mase=1.0, patterned=2, failed=0)


@pytest.mark.parametrize(
    ("changes", "finding"),
    [
        ({}, NO_IMPROVEMENT),
        ({"mohns_rho_ssb": 0.26, "mase": 0.96}, NO_IMPROVEMENT),
        ({"mohns_rho_ssb": 0.24}, IMPROVE),
        ({"mohns_rho_ssb": -0.2}, IMPROVE),
        ({"mohns_rho_ssb": -0.4}, NO_IMPROVEMENT),
        ({"mase": 0.94, "patterned": 3}, IMPROVE),
        ({"mase": 0.5, "patterned": 4}, NO_IMPROVEMENT),
        ({"mase": 0.5, "mohns_rho_ssb": 0.36}, NO_IMPROVEMENT),
        ({"mase": 1.06, "mohns_rho_ssb": 0.0}, NO_IMPROVEMENT),
        ({"mase": 0.5, "failed": 1}, NO_IMPROVEMENT),
        ({"patterned": 0}, NO_IMPROVEMENT),
        ({"mase": 0.5, "converged": False}, NO_IMPROVEMENT),
        ({"mase": nan, "mohns_rho_ssb": 0.1}, IMPROVE),
        ({"mase": nan, "mohns_rho_ssb": nan}, UNDECIDED),
    ],
)
def test_predators_must_gain_on_rho_or_mase_and_lose_on_nothing(changes, finding):
    assert judge(BASE, BASE._replace(**changes)).finding == finding


def test_nothing_is_learnt_from_a_counterpart_that_did_not_converge():
    assert judge(BASE._replace(converged=False), BASE._replace(mase=0.1)).finding == UNDECIDED


def test_the_reason_gives_both_scores():
    reason = judge(BASE, BASE._replace(mohns_rho_ssb=-0.1, mase=1.2)).reason
    assert reason == (
        "Better with predators: Mohn's rho (0.30 to −0.10). "
        "Worse with predators: MASE (1.00 to 1.20)."
    )
