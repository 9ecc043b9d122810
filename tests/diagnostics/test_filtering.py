import numpy as np
import pytest
from scipy import stats

from preystock.diagnostics.filtering import Count, Normal, filtered_residuals

LAGS = np.abs(np.subtract.outer(range(6), range(6)))
COVARIANCE = 0.6 * 0.8**LAGS
LOADINGS = np.linalg.cholesky(COVARIANCE)


def test_normal_observations_are_whitened_by_their_marginal_covariance():
    rng = np.random.default_rng(1)
    values, mean, sd = rng.normal(size=6), rng.normal(size=6), rng.uniform(0.1, 1, 6)
    found = filtered_residuals(list(map(Normal, values, sd)), mean, LOADINGS, rng)
    root = np.linalg.cholesky(COVARIANCE + np.diag(sd**2))
    assert found == pytest.approx(np.linalg.solve(root, values - mean))


@pytest.mark.parametrize(
    ("precision", "law"), [(np.inf, stats.binom(20, 0.25)), (8.0, stats.betabinom(20, 2, 6))]
)
def test_a_count_with_a_known_chance_falls_within_its_own_step_of_the_distribution(precision, law):
    for successes in (0, 5, 20):
        update = Count(successes, 20, precision).seen(-np.log(3), 0.0, np.random.default_rng(2))
        assert law.sf(successes) < stats.norm.sf(update.residual) < law.sf(successes - 1)


@pytest.mark.parametrize("precision", [np.inf, 10.0])
def test_counts_with_correlated_chances_give_independent_standard_normal_residuals(precision):
    rng, mean = np.random.default_rng(3), np.full(6, -1.0)
    rows = []
    for logits in rng.multivariate_normal(mean, COVARIANCE, 300):
        chance = 1 / (1 + np.exp(-logits))
        if np.isfinite(precision):
            chance = rng.beta(precision * chance, precision * (1 - chance))
        data = [Count(successes, 40, precision) for successes in rng.binomial(40, chance)]
        rows.append(filtered_residuals(data, mean, LOADINGS, rng))
    rows = np.array(rows)
    assert stats.kstest(rows.ravel(), "norm").pvalue > 0.01
    assert abs(np.corrcoef(rows[:, :-1].ravel(), rows[:, 1:].ravel())[0, 1]) < 0.06
