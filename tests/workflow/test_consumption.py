"""Consumption against NEFSC's weighted diets, worked figures for the real data, and the truth."""

import pandas as pd
from numpy.testing import assert_allclose
from pytest import approx

from preystock.config.consumption import Consumption, StockDiet
from preystock.config.survey import Survey
from preystock.consumption import Recipe
from preystock.consumption.stomachs import tow_samples
from preystock.files import read_csv
from preystock.tables import nefsc
from preystock.tables.r_data import read_r_frame


def test_the_default_recipe_on_the_public_data(nefsc_results):
    rows = read_csv(nefsc_results / "mackerel/consumption.csv").query("predator != 'winter_skate'")
    yearly = rows.groupby("year").consumption_t.sum()
    assert (yearly.loc[1985:1989].mean(), yearly.mean()) == approx((75e3, 39e3), rel=0.02)
    shares = rows.groupby("predator").consumption_t.sum() / yearly.sum()
    assert shares[["spiny_dogfish", "silver_hake"]].tolist() == approx([0.68, 0.22], abs=0.005)
    fits = read_csv(nefsc_results / "mackerel/hindcast_fits.csv").set_index("form")
    assert fits.r_squared.to_dict() == approx({"origin": 0.75, "intercept": 0.31}, abs=0.005)
    herring = read_csv(nefsc_results / "herring/consumption.csv").query("1990 <= year <= 1994")
    assert herring.consumption_t.sum() / 5 == approx(113e3, rel=0.02)


def test_years_with_a_broken_survey_are_missing(nefsc_results):
    fleet = read_csv(nefsc_results / "mackerel_2023/predator_fleet.csv")
    # 2022 has a survey but no stomachs, so the diet model predicts it.
    assert fleet.year[fleet.consumption_t.isna()].tolist() == [2017, 2020]


def test_simulated_consumption_is_near_the_truth(simulated_results):
    truth = read_csv(simulated_results.parents[1] / "data/raw/simulated/truth/consumption.csv")
    truth = truth.query("stock == 'mackerel' and 1977 <= year <= 2004")
    rows = read_csv(simulated_results / "mackerel/consumption.csv")
    assert rows.consumption_t.sum() == approx(truth.consumption_t.sum(), rel=0.25)
    assert set(rows.predator) >= {"marine_mammals", "large_pelagic_fish", "seabirds"}


def test_catch_weighted_diets_are_nefsc_s(shared, as_table):
    folder = shared / "data/NOAA-EDAB/ECSA/data"
    raw = read_r_frame(folder / "sumflodietraw.RData")
    raw = raw.astype(dict.fromkeys(["cruise6", "stratum", "station"], "str"))
    raw = raw.assign(
        pynam=raw.collsci, season=raw.season.map({"SPRING": "spring", "FALL": "autumn"})
    )
    tables = {
        "stomachs": nefsc.stomachs(raw),
        **{name: as_table(name, []) for name in ("survey_catch", "length_weight")},
    }
    expected = read_r_frame(folder / "df_diet.RData")
    expected["season"] = expected.season.map({"SPRING": "spring", "FALL": "autumn"})
    settings = Consumption(predators=["summer_flounder"], diet_weighting="catch")
    for prey in expected.groupby("prey").meansw.sum().nlargest(8).index:
        diet = StockDiet(prey=[prey], years=(1977, 2016))
        recipe = Recipe("prey", "prey", diet.years, (1, 2), diet, Survey(), settings)
        sums = tow_samples(tables, recipe).groupby(["year", "season"])[["prey_g", "weight"]].sum()
        own = expected[expected.prey == prey].dropna(subset="season")
        means = (sums.prey_g / sums.weight)[pd.MultiIndex.from_frame(own[["year", "season"]])]
        assert len(own) > 50
        assert_allclose(means, own.meansw, rtol=1e-6, atol=1e-9)
