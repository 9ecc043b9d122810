"""Mixing refits across an assumed parameter's prior, where the answer has a closed form."""

import numpy as np
import pytest

from preystock.estimation.assumption import Assumption

DEVIATES = np.linspace(-3, 3, 7)


def assumed(objectives=DEVIATES**2 / 2):
    return Assumption("x", 0.5, DEVIATES, np.zeros((7, 1)), objectives)


def test_a_linear_result_has_the_variances_of_both_errors():
    results, errors = np.outer(DEVIATES, [3.0, 0.0, -1.0]) + 10, np.array([4.0, 2.0, 0.0])
    assert assumed().mean_square(results) == pytest.approx([9, 0, 1], rel=0.02)
    upper = assumed().quantile(results, errors, 1.645)
    assert upper - 10 == pytest.approx(1.645 * np.array([5, 2, 1]), rel=0.04)


def test_a_result_that_only_rises_has_a_one_sided_interval():
    results = np.maximum(DEVIATES, 0)[:, None]
    lower, upper = (assumed().quantile(results, np.array([0.01]), z)[0] for z in (-1.645, 1.645))
    assert -0.02 < lower < 0 and upper == pytest.approx(1.645, rel=0.04)


@pytest.mark.parametrize("lowest", [0.7, -4.0])
def test_the_preferred_value_is_found_within_or_beyond_the_refits(lowest):
    assert assumed(2 * (DEVIATES - lowest) ** 2).preferred() == pytest.approx((lowest / 2, 0.25))
