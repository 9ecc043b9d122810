"""The Tweedie mixed model against dense algebra, an optimiser and a known truth."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import minimize

from preystock.estimation.terms import Design, Term
from preystock.estimation.tweedie import Amounts, fit_tweedie, tweedie_deviance


def test_sums_by_level_equal_the_dense_products():
    rng = np.random.default_rng(1)
    cluster = np.r_[rng.integers(12, size=57), -1, -1, -1]
    levels = {"own": rng.integers(7, size=60), "also": rng.integers(3, size=60)}
    levels |= {"shared": cluster % 4, "too": cluster % 5}
    bases = {name: rng.normal(size=(8, size)) for size, name in enumerate(levels, 2)}
    rows = Design([Term(name, name, basis, 1) for name, basis in bases.items()]).rows(
        levels, cluster
    )
    x = np.hstack([bases[name][levels[name]] for name in bases])
    weight, shrinkage = rng.random(60), rng.random(15) * rows.clustered
    by_cluster = np.eye(15)[rows.cluster].T @ (weight[:, None] * x)
    dense = x.T @ (weight[:, None] * x) - by_cluster.T @ (shrinkage[:, None] * by_cluster)
    assert rows.curvature(weight, shrinkage) == approx(dense)
    assert rows.variance(x.T @ x) == approx(np.diag(x @ x.T @ x @ x.T))
    assert rows.sums(rows.times(np.ones(14))) == approx(x.T @ x.sum(axis=1))


def meals(rng, mean, patch, dispersion=4.0):
    """Compound Poisson amounts of power 1.5, whose meals come at a rate that a patch shares."""
    count = rng.poisson(patch * 2 * np.sqrt(mean) / dispersion)
    return rng.gamma(count, dispersion * np.sqrt(mean) / 2)


def observed(value, level, cluster):
    ones = np.ones(len(value))
    return Amounts(value, ones, 0 * ones, {"level": level}, cluster, 0 * level)


def test_independent_amounts_give_the_least_penalised_deviance():
    rng = np.random.default_rng(2)
    level, basis = rng.integers(20, size=3000), np.c_[np.ones(20), np.linspace(-1, 1, 20)]
    value = meals(rng, np.exp(basis @ [0.5, 1.5])[level], 1)
    terms = [Term("line", "level", basis, 0.2, fixed=True)]
    fit = fit_tweedie(observed(value, level, -np.ones(3000, int)), terms, 1.5)

    def objective(beta):
        deviance = tweedie_deviance(value, np.exp(basis @ beta)[level], 1.5).sum()
        return deviance / fit.dispersion[0] + beta @ beta / 0.04

    assert fit.coefficients == approx(minimize(objective, [0, 0]).x, abs=0.01)
    assert fit.cluster_variance == 0


@pytest.mark.parametrize("sd", [0.3, 0.9])
def test_it_recovers_the_variances_and_the_mean_over_clusters(sd):
    rng = np.random.default_rng(3)
    cluster = np.repeat(np.arange(6000), 5)
    level, effect = cluster % 150, rng.normal(0, sd, 150)
    value = meals(rng, np.exp(effect[level]), rng.gamma(0.5, 2, 6000)[cluster])
    amounts = observed(value, level, cluster)
    terms = [
        Term("mean", "level", np.ones((150, 1)), 100, True),
        Term("own", "level", np.eye(150), 0.5),
    ]
    fit = fit_tweedie(amounts, terms, 1.5)
    assert fit.sd[1] == approx(effect.std(), rel=0.2)
    assert (fit.cluster_variance, fit.dispersion[0]) == approx((2, 4), rel=0.15)
    assert fit.mean(amounts).mean() == approx(value.mean(), rel=0.03)
    basis = fit.design.bases["level"].toarray()
    errors = (fit.effect("level") - effect) / np.sqrt(np.diag(basis @ fit.covariance @ basis.T))
    assert errors.std() == approx(1, abs=0.2)


def test_the_deviance_is_zero_at_the_observation_and_finite_at_zero():
    assert tweedie_deviance([3.0, 0.0], [3.0, 4.0], 1.5) == approx([0, 8])
