"""The bootstrap of one simulated mackerel dataset."""

from dataclasses import replace

import numpy as np
import pytest

from preystock.assessment import StockData, conventional_model, with_consumption, with_predators
from preystock.bootstrap import Draws, Resampler, intervals, load_states, variance_shares
from preystock.bootstrap.estimation_error import with_exact_consumption
from preystock.bootstrap.summary import outcome, parameter_table
from preystock.bootstrap.warm_start import WarmStart
from preystock.catch_at_age import fit, refit, sensitivities
from preystock.config.bootstrap import Bootstrap
from preystock.config.load import load_config
from preystock.consumption import Recipe, estimate_consumption
from preystock.datasets.simulated import simulate
from preystock.errors import ConvergenceError
from preystock.files import write_csv
from preystock.resources import packaged
from preystock.tables import TABLES

CONFIG = load_config(packaged("config.yaml"))


@pytest.fixture(scope="module")
def stock():
    dataset, study = simulate(CONFIG.simulation, CONFIG.seed), CONFIG.bootstrap.coverage
    tables = {name: dataset.table(name) for name in TABLES}
    recipe = Recipe.of(CONFIG, "mackerel")
    names = ("catch", "catch_at_age", "biology", "indices")
    data = StockData.select("mackerel", **{name: tables[name] for name in names})
    model = conventional_model(data, study.model, years=recipe.years, ages=recipe.ages)
    eaten = estimate_consumption(tables, recipe)
    return eaten, fit(with_predators(model, eaten.fleet, study.predation))


@pytest.fixture(scope="module")
def fitted(stock):
    return stock[1]


@pytest.fixture(scope="module")
def resampler(stock):
    return Resampler(*stock, None)


@pytest.fixture(scope="module")
def draws(resampler):
    keys = resampler.keys(Bootstrap(replicates=20, source_replicates=5))
    return resampler.run(keys + [("estimation", number) for number in range(20, 600)])


def ssb_errors(fitted):
    slopes = sensitivities(fitted).ssb
    return np.sqrt(np.einsum("yp,pq,yq->y", slopes, fitted.covariance, slopes))


def test_any_split_into_batches_or_cores_gives_the_same_bytes(stock, resampler, tmp_path):
    keys = [("all", number) for number in range(4)] + [("stomachs", 0), ("estimation", 3)]
    whole = Draws.joined([resampler.run(keys)])
    for at, part in enumerate((keys[::-2], keys[::2])):
        Resampler(*stock, None).run(part, workers=at + 1).save(tmp_path / f"{at}.npz")
    joined = Draws.joined([Draws.load(tmp_path / f"{at}.npz") for at in range(2)])
    assert joined.values.tobytes() == whole.values.tobytes()
    assert len(np.unique(whole.values[:, -1])) == 6


def test_with_exact_consumption_the_interval_is_that_of_the_standard_error(draws, fitted):
    ssb = intervals(draws, fitted, None, 0.9).query("quantity == 'ssb_t'")
    half_width = 1.645 * ssb_errors(with_exact_consumption(fitted)) / fitted.state.ssb
    assert np.log(ssb["exact_upper"] / ssb["estimate"]).values == pytest.approx(half_width, rel=0.2)
    assert np.log(ssb["estimate"] / ssb["exact_lower"]).values == pytest.approx(half_width, rel=0.2)


def test_the_variance_taken_out_is_what_refitting_to_other_totals_puts_back(fitted):
    fishery, predators = fitted.model.fleets
    sd, slopes = np.sqrt(np.log1p(predators.cv**2)), []
    for year in range(len(sd)):
        nudged = predators.observed * np.exp(0.01 * (np.arange(len(sd)) == year))
        model = replace(fitted.model, fleets=(fishery, replace(predators, observed=nudged)))
        slopes.append((refit(fitted, model).state.ssb - fitted.state.ssb) / 0.01)
    taken_out = ssb_errors(fitted) ** 2 - ssb_errors(with_exact_consumption(fitted)) ** 2
    assert taken_out == pytest.approx(sd**2 @ np.square(slopes), rel=0.08)


def test_only_the_sources_of_consumption_move_it_and_the_shares_sum_to_one(draws, fitted):
    shares = variance_shares(draws, fitted, None).set_index(["quantity", "source"])["share"]
    assert shares.groupby("quantity").sum().values == pytest.approx(1)
    assert shares["mean_consumption_t", "estimation"] == 0
    assert shares["mean_consumption_t", "evacuation"] > shares["mean_consumption_t", "temperature"]


def test_projections_start_from_the_stocks_behind_the_intervals(draws, fitted, tmp_path):
    write_csv(parameter_table(draws, fitted), tmp_path / "parameters.csv")
    stocks = [state.ssb for state in load_states(tmp_path / "parameters.csv", fitted)]
    ssb = intervals(draws, fitted, None, 0.9).query("quantity == 'ssb_t'")
    assert np.quantile(stocks, 0.05, axis=0) == pytest.approx(ssb["lower"].values, rel=1e-5)


def test_failed_replicates_are_counted_and_too_many_stop_the_run(draws, fitted):
    def failing(count):
        lost = (draws.source == "all") & (draws.number < count)
        return replace(draws, failure=np.where(lost, "stuck", ""))

    summary = outcome(failing(3))
    assert summary["failures"] == {"stuck": 3} and "3 of 20" in summary["warnings"][0]
    assert set(intervals(failing(3), fitted, None, 0.9)["replicates"]) == {17}
    with pytest.raises(ConvergenceError, match="Only 10 of 20"):
        intervals(failing(10), fitted, None, 0.9)


def test_a_search_that_loosens_tight_totals_ends_at_the_models_own_minimum(stock):
    eaten, mackerel = stock[0], CONFIG.stocks["mackerel"]
    dataset, names = simulate(CONFIG.simulation, CONFIG.seed), ("catch", "catch_at_age", "biology")
    data = StockData.select("mackerel", **{n: dataset.table(n) for n in (*names, "indices")})
    model = conventional_model(data, mackerel.model, years=mackerel.years, ages=mackerel.ages)
    tight = fit(with_predators(model, eaten.fleet, mackerel.predation))
    assert [fleet.emphasis for fleet in tight.model.fleets] == [1000, 1000]
    warm = WarmStart(tight)
    for number in range(3):
        drawn = with_consumption(tight.model, eaten.replicate(number))
        direct, found = refit(tight, drawn), warm.refit(drawn)
        assert found.converged and found.objective == pytest.approx(direct.objective, abs=1e-7)
        assert found.state.ssb == pytest.approx(direct.state.ssb, rel=1e-4)
