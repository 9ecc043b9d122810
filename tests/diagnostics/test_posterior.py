from dataclasses import replace

import numpy as np
import pytest

from preystock.catch_at_age import Parameter, Prior, refit
from preystock.diagnostics import mcmc, tables
from preystock.diagnostics import posterior as sampled
from preystock.diagnostics.plateau import SCALER, Plateau, plateau
from preystock.reports.diagnostics import read_sections


@pytest.fixture(scope="module")
def posterior(fitted):
    return mcmc(fitted, 150, chains=2, warmup=100)


def test_the_posterior_agrees_with_the_standard_errors_where_data_are_ample(fitted, posterior):
    ssb = posterior.series.ssb
    assert ssb.shape == (2, 150, 20)
    assert ssb.std(axis=(0, 1)) == pytest.approx(fitted.standard_errors.ssb, rel=0.3)
    assert (abs(np.median(ssb, axis=(0, 1)) - fitted.state.ssb) < fitted.standard_errors.ssb).all()


def test_short_chains_are_not_passed_as_good(posterior, tmp_path):
    tables.write_tables(tables.mcmc_tables(posterior), tmp_path)
    (section,) = read_sections(tmp_path, None, ["mcmc"])
    assert section.passed is False
    assert any("effective samples" in warning for warning in section.warnings)
    assert "SSB in 1999" in section.verdict
    assert "no interval" in section.verdict and "q05" not in section.exhibits[0].data


def with_curve(fitted, **scaler):
    recruitment = replace(
        fitted.model.recruitment,
        steepness=Parameter(0.7, 3),
        scaler=replace(fitted.model.recruitment.scaler, **scaler),
    )
    return refit(fitted, replace(fitted.model, recruitment=recruitment), errors=True)


def test_a_free_curve_leaves_unfished_size_open_until_it_has_a_prior(fitted):
    free = with_curve(fitted)
    level = plateau(free)
    far = refit(free, hold={SCALER: free.value(SCALER) + 40, "steepness": 0.3})
    far = refit(far, hold={SCALER: free.value(SCALER) + 40})
    assert level.rise == pytest.approx(far.objective - free.objective, abs=0.01)
    assert plateau(with_curve(fitted, guess=np.exp(free.value(SCALER)), prior=Prior(1.0))) is None


def test_an_open_posterior_has_no_quantiles(fitted, monkeypatch):
    monkeypatch.setattr(sampled, "plateau", lambda fit: Plateau(2.0, 0.9, 1.0))
    found = mcmc(fitted, 10, chains=2, warmup=20)
    assert found.open and "no upper limit on unfished size" in found.warnings[0]
    assert np.isnan([(row.q05, row.q95) for row in found.summary]).all()
