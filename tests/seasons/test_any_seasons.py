import numpy as np
import pytest

from preystock.checks import check_dataset
from preystock.config.load import load_config
from preystock.config.msvpa import Iteration
from preystock.config.root import Config
from preystock.config.seasons import in_calendar_order
from preystock.consumption import Recipe, estimate_consumption, summaries
from preystock.datasets.simulated import simulate
from preystock.errors import InputError
from preystock.msvpa import msvpa, outputs
from preystock.msvpa.inputs import estimate_inputs
from preystock.resources import packaged
from preystock.survey import bottom_temperature, swept_area, swept_area_by_region
from preystock.tables import TABLES, read_table

DAYS = {"cold": 120, "bloom": 60, "warm": 140, "storms": 45}


def shipped(days):
    survey = {
        "first_year": dict.fromkeys(days, 1963),
        "temperature_c": {name: 5 + 2 * (at % 4) for at, name in enumerate(days)},
        "conversions": {"net": {"season": None}},
    }
    seasons = {name: {"days": length} for name, length in days.items()}
    return load_config(packaged("config.yaml"), seasons=seasons, simulation={"survey": survey})


@pytest.fixture(scope="module")
def four():
    config = shipped(DAYS)
    dataset = simulate(config.simulation, seed=4)
    return config, dataset, {name: dataset.table(name) for name in TABLES}


def test_each_of_four_unequal_seasons_recovers_its_true_consumption(four):
    config, dataset, tables = four
    eaten = summaries.by_predator(estimate_consumption(tables, Recipe.of(config, "herring")))
    eaten = eaten[eaten["source"] == "stomachs"]
    truth = dataset.truth("consumption").query("stock == 'herring'")
    both = eaten.merge(truth, on=["predator", "year", "season"], suffixes=("", "_true"))
    totals = both.groupby("season", sort=False)[["consumption_t", "consumption_t_true"]].sum()
    assert list(totals.index) == list(DAYS)
    assert totals["consumption_t_true"].max() > 2 * totals["consumption_t_true"].min()
    np.testing.assert_allclose(totals["consumption_t"], totals["consumption_t_true"], rtol=0.2)


def test_the_msvpa_has_the_configured_seasons(four):
    config, _, tables = four
    tables = tables | {
        "swept_area": swept_area(tables, config.survey),
        "swept_area_by_region": swept_area_by_region(tables, config.survey),
        "temperature": bottom_temperature(tables, config.survey),
    }
    inputs = estimate_inputs(tables, config.msvpa)
    assert inputs.community.season_days == tuple(DAYS.values())
    assert inputs.community.temperature.mean(axis=0) == pytest.approx([5, 7, 9, 11], abs=0.5)
    assert "storms_stomach" in inputs.classes
    eaten = outputs.predation(msvpa(inputs.community, Iteration(tolerance=0.01)), list(DAYS))
    assert set(eaten["season"]) == set(DAYS)


def test_a_season_without_aged_fish_borrows_the_nearest_key(four):
    config, _, tables = four
    fewer = tables | {"age_length": tables["age_length"].query("season != 'storms'")}
    *_, warm, storms = estimate_consumption(fewer, Recipe.of(config, "herring")).samples.ages
    np.testing.assert_array_equal(storms.aged, warm.aged)
    assert "those of warm are used" in storms.notes[0]


@pytest.mark.parametrize("days", [{"year": 365}, {str(n): 365 / 12 for n in range(1, 13)}])
def test_one_season_and_twelve_both_work(days):
    config = shipped(days)
    dataset = simulate(config.simulation, seed=5)
    recipe = Recipe.of(config, "herring").with_diet(other_predators=False)
    names = "strata tows survey_catch stomachs prey_lengths age_length length_weight conversions"
    estimate = estimate_consumption({name: dataset.table(name) for name in names.split()}, recipe)
    eaten = summaries.by_predator(estimate).query("source == 'stomachs'")
    truth = dataset.truth("consumption").query("stock == 'herring'")
    sums = eaten.merge(truth, on=["predator", "year", "season"]).sum(numeric_only=True)
    assert recipe.seasons == tuple(days)
    assert sums["consumption_t_x"] == pytest.approx(sums["consumption_t_y"], rel=0.2)


def test_timing_is_the_middle_unless_given_and_survives_a_round_trip():
    seasons = {1: {"days": 73}, "Q2": {"days": 292, "month": 10}}
    config = Config.model_validate({"seasons": seasons, "consumption": {"predators": ["cod"]}})
    assert config.consumption.season_times == pytest.approx({"1": 0.1, "q2": 0.75})
    assert Config.model_validate(config.model_dump(mode="json")) == config


def test_spring_precedes_autumn_however_they_are_listed():
    consumption = {"predators": ["cod"], "season_days": {"autumn": 100, "spring": 50}}
    times = Config.model_validate({"consumption": consumption}).consumption.season_times
    assert list(times.items()) == [("spring", 0.25), ("autumn", 0.75)]
    assert in_calendar_order(["m10", "autumn", "m2", "spring"]) == ["spring", "autumn", "m2", "m10"]


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ("seasons: {a: {days: 200}, b: {days: 200}}", "400 days, which is more than a year"),
        ("seasons: {a/b: {days: 200}}", "letters, digits"),
        ("seasons: {" + ", ".join(f"m{n}: {{days: 9}}" for n in range(13)) + "}", "at most 12"),
        (
            "seasons: {a: {days: 9}}\nconsumption: {predators: [cod], season_days: {b: 9}}",
            "b is not under `seasons`",
        ),
    ],
)
def test_impossible_seasons_are_refused(tmp_path, settings, cause):
    (tmp_path / "config.yaml").write_text(settings)
    with pytest.raises(InputError, match=cause):
        load_config(tmp_path / "config.yaml")


def test_the_check_rejects_a_season_that_the_config_lacks(tmp_path):
    (tmp_path / "strata.csv").write_text("stratum,area_km2\n1,100\n")
    (tmp_path / "tows.csv").write_text("tow,year,season,stratum\n1,1991,Q1,1\n2,1991,q3,1\n")
    (tmp_path / "survey_catch.csv").write_text(
        "tow,species,number,weight_kg\n1,cod,1,1\n2,cod,1,1\n"
    )
    assert read_table(tmp_path / "tows.csv", "tows")["season"].tolist() == ["q1", "q3"]

    def problems(*names):
        seasons = {name: {"days": 90} for name in names}
        config = Config.model_validate({"survey": {"tow_area_km2": 1}, "seasons": seasons})
        return [str(problem) for problem in check_dataset(tmp_path, config)]

    assert problems("q1", "q3") == []
    (problem,) = problems("q1", "q2")
    assert "row 3, column season: found 'q3', but it must be q1 or q2" in problem
