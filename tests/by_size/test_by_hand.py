"""Consumption by size, where the answer is known."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from preystock.config.consumption import Consumption, Evacuation
from preystock.consumption import estimate_consumption, sensitivity, summaries
from preystock.consumption.by_size import SizeConsumption, predator_data
from preystock.consumption.by_size.results import result_tables

DAILY = 24 * 0.004 * np.exp(1.15)
YEARLY_T = 10 * DAILY * 365


def test_large_fish_count_as_they_are_in_the_sea_and_not_as_they_were_opened(sea, recipe):
    tables = result_tables(estimate_consumption(sea, recipe))
    methods = tables["consumption_methods"].query("year == 2001").groupby("method")["consumption_t"]
    assert methods.sum().to_dict() == approx(
        {"by_size": YEARLY_T, "pooled": 5 * YEARLY_T}, rel=0.03
    )

    classes = tables["consumption_by_size"].query("year == 2001 and season == 'spring'")
    assert classes[["length_from_cm", "length_to_cm"]].to_numpy().tolist() == [[20, 25], [60, 65]]
    assert classes["abundance_millions"].tolist() == approx([9, 1])
    assert classes["consumption_t"].sum() == approx(methods.sum()["by_size"] / 2, rel=1e-3)
    # 29 t in the stomachs of 2,880 t of hake.
    ration = tables["predator_rations"].iloc[0]
    assert ration["yearly_ration"] == approx(DAILY * 365 * 29 / 2880, rel=0.01)
    assert ration["against_published"] == "below"


def test_consumption_keeps_its_columns_and_they_multiply_out(sea, recipe):
    rows = summaries.by_predator(estimate_consumption(sea, recipe))
    pooled = summaries.by_predator(estimate_consumption(sea, recipe.with_diet(method="pooled")))
    assert list(rows) == list(pooled)
    product = rows["abundance_millions"] * rows["daily_ration_g"] * rows["diet_share"] * 182.5
    assert product.tolist() == approx(rows["consumption_t"].tolist())
    assert rows["stomach_weight_g"].tolist() == approx([2.9] * len(rows), rel=0.01)


def test_catchability_and_the_power_of_stomach_weight_apply(sea, recipe):
    changed = recipe.with_consumption(catchability={"hake": 0.5}, evacuation=Evacuation(gamma=0.5))
    tonnes = SizeConsumption.of(sea, changed).tonnes
    assert tonnes[0, 4].sum() == approx(2 * YEARLY_T / np.sqrt(20), rel=0.03)


def test_surveyed_years_without_stomachs_are_predicted_with_wider_errors(sea, recipe):
    sea["stomachs"] = sea["stomachs"].query("year != 2002")
    estimate = estimate_consumption(sea, recipe)
    assert estimate.fleet.source == (
        *("hindcast", "predicted", "predicted", "stomachs"),
        *("stomachs", "predicted", "stomachs", "missing"),
    )
    data = predator_data(estimate)
    variance = dict(zip(data.years, data.log_variance[0], strict=True))
    assert variance[1998] > variance[1999] > variance[2000] and variance[2002] > variance[2001]
    assert data.sampled[0].tolist() == [year in (2000, 2001, 2003) for year in data.years]
    assert np.isnan(data.consumption_t[0, [0, -1]]).all()
    assert data.sample_ratio[data.sampled] == approx(1, abs=0.03)
    without = estimate_consumption(sea, recipe.with_diet(hindcast="none")).fleet
    assert without.source[:3] == ("missing",) * 3


def test_a_peel_sees_no_later_stomachs_lengths_or_ages(sea, recipe):
    before = estimate_consumption(sea, recipe.ending(2002)).fleet_with(0.1)
    for table, column in (("stomachs", "prey_weight_g"), ("prey_lengths", "prey_length_cm")):
        sea[table].loc[sea[table]["year"] == 2003, column] *= 2
    sea["age_length"].loc[sea["age_length"]["year"] == 2003, "age"] += 1
    sea["survey_lengths"].loc[sea["survey_lengths"]["tow"].str.startswith("2003"), "number"] *= 9
    after = estimate_consumption(sea, recipe.ending(2002)).fleet_with(0.1)
    np.testing.assert_array_equal(after.tonnes_at_age, before.tonnes_at_age)


def test_prey_ages_follow_each_years_own_key(sea, recipe):
    key = sea["age_length"]
    key.loc[(key["year"] == 2002) & (key["age"] == 1), "age"] = 2
    estimate = estimate_consumption(sea, recipe)
    tonnes = estimate.fleet_with(0.1).tonnes_at_age
    shares = tonnes / tonnes.sum(axis=1, keepdims=True)
    assert shares[4] == approx([1 / 9, 8 / 9, 0, 0], abs=0.01)
    assert shares[5] == approx([1 / 9, 0, 8 / 9, 0], abs=0.03)
    # The eight prey of 20 cm in each year are counted once; those of age 0 are kept apart.
    assert predator_data(estimate).prey_at_age[0, 3:7].sum(axis=1) == approx([8] * 4)


def test_prey_shorter_than_the_key_are_younger_than_its_youngest(sea, recipe):
    sea["age_length"] = sea["age_length"].query("age == 1")
    tonnes = estimate_consumption(sea, recipe).fleet_with(0.1).tonnes_at_age[4]
    assert tonnes / tonnes.sum() == approx([1 / 9, 8 / 9, 0, 0])


def test_each_predator_has_its_own_prey_sizes(sea, recipe):
    for table, column in (
        *(("survey_catch", "species"), ("survey_lengths", "species")),
        *(("length_weight", "species"), ("stomachs", "predator"), ("prey_lengths", "predator")),
    ):
        cod = sea[table][sea[table][column] == "hake"].assign(**{column: "cod"})
        if table == "stomachs":
            cod["stomach"] += " of cod"
        sea[table] = pd.concat([sea[table], cod], ignore_index=True)
    sea["prey_lengths"] = sea["prey_lengths"].query("(predator == 'cod') == (prey_length_cm > 15)")
    estimate = estimate_consumption(sea, recipe.with_consumption(predators=("hake", "cod")))
    data = predator_data(estimate)
    young = data.young_t[:, 4] / (data.young_t + data.consumption_t)[:, 4]
    assert young == approx([1, 0], abs=0.03)


@pytest.mark.parametrize("count", [1, 4, 12])
def test_one_year_of_any_seasons_needs_no_prey_ages(make_sea, recipe, count):
    days = {f"part_{number}": 365 / count for number in range(count)}
    sea = make_sea([2000], days)
    del sea["age_length"], sea["prey_lengths"]
    settings = Consumption(predators=["hake"], season_days=days)
    one_year = replace(
        recipe.with_diet(years=(2000, 2000)), years=(2000, 2000), consumption=settings
    )
    tonnes = SizeConsumption.of(sea, one_year).tonnes
    assert tonnes.shape == (1, 1, count)
    assert tonnes.sum() == approx(YEARLY_T, rel=0.15)


def test_the_variants_are_those_of_the_method(sea, recipe):
    sea["stomachs"] = sea["stomachs"].query("predator_length_cm == 60")
    found = sensitivity.summary(sensitivity.variants(sea, estimate_consumption(sea, recipe)))
    ratio = found.set_index("variant")["ratio_to_base"]
    # Nine fish of a third of the length weigh a third of the one.
    assert ratio["small_predators"] == approx(3 / 4, rel=0.01)
    assert ratio["pooled"] == approx(7.5, rel=0.03)
    assert ratio["fast_evacuation"] == approx(2)
    assert not ratio.index.str.contains("blocks|weighting|scaling").any()


def test_stomachs_without_a_place_draw_no_map(sea, recipe, as_table):
    strata = [{"stratum": name, "area_km2": 250.0} for name in "abcd"]
    sea["strata"], sea["tows"]["stratum"] = as_table("strata", strata), sea["tows"]["tow"].str[-1]
    stomachs = sea["stomachs"]
    stomachs["stratum"] = stomachs["tow"].str[-1]
    stomachs.loc[stomachs["stratum"] > "a", "tow"] += " of another survey"
    placed = estimate_consumption(sea, recipe)
    assert placed.samples.eaten.diet.rows["k"].nunique() == 4

    stomachs["stratum"] = None
    estimate = estimate_consumption(sea, recipe)
    assert estimate.samples.eaten.tonnes[0, 4].sum() == approx(YEARLY_T, rel=0.03)
    assert any("75% of the stomachs" in said for said in summaries.warnings(estimate, sea))


def test_stomachs_without_a_catch_leave_consumption_unknown(sea, recipe):
    for table in ("survey_catch", "survey_lengths"):
        sea[table] = sea[table][~sea[table]["tow"].str.startswith("2001 spring")]
    estimate = estimate_consumption(sea, recipe)
    row = summaries.by_predator(estimate).query("year == 2001 and season == 'spring'").iloc[0]
    assert np.isnan(row["consumption_t"]) and row["source"] == "no catch"
    assert estimate.fleet.source[4] == "missing"
