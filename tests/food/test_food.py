import numpy as np
import pandas as pd
import pytest

from preystock.cli.main import main
from preystock.config.consumption import Consumption
from preystock.config.food import Food
from preystock.config.load import load_config
from preystock.config.survey import Survey
from preystock.consumption.food import FoodSettings, estimate_food
from preystock.datasets.simulated import simulate
from preystock.errors import InputError
from preystock.resources import packaged

COD = "atlantic_cod"


@pytest.fixture
def tables(as_table):
    """A million cod of 20 cm, of which one was opened, and 100,000 of 60 cm, of which four were."""
    survey = {"year": 1991, "season": "q1"}
    caught = {"tow": ["a", "b"], "species": COD}
    meals = pd.DataFrame(
        [
            ("1", "a", 20, "SHRIMP", 1, np.nan, 20),
            *((n, "a", 60, *meal, 2, 9) for n in "23" for meal in (("FISH", 12), ("CRAB", 4))),
            ("4", "a", 60, "EMPTY", 0, np.nan, 9),
            ("5", "b", 60, "EMPTY", 0, np.nan, 1),
        ],
        columns=[
            *("stomach", "tow", "predator_length_cm", "prey", "prey_weight_g"),
            *("pooled_stomachs", "number_at_length"),
        ],
    )
    rows = {
        "strata": {"stratum": ["1"], "area_km2": 10_000},
        "tows": {"tow": ["a", "b"], "stratum": "1", "swept_area_km2": 0.1, **survey},
        "survey_catch": caught | {"number": [21.0, 1], "weight_kg": [3.76, 2.16]},
        "survey_lengths": caught
        | {"tow": ["a", "a", "b"], "length_cm": [20, 60, 60], "number": [20.0, 1, 1]},
        "length_weight": {"species": [COD], "ln_a": np.log(1e-5), "b": 3},
        "stomachs": meals.assign(predator=COD, bottom_temp_c=5, **survey),
        "prey_groups": {"prey": ["FISH", "CRAB", "SHRIMP"], "group": ["fish", "crabs", "shrimps"]},
    }
    return {name: as_table(name, own) for name, own in rows.items()}


def estimate(tables, weighting="plain", **food):
    consumption = Consumption(
        predators=[COD], season_days={"q1": 100}, diet_weighting=weighting, cv_replicates=10
    )
    return estimate_food(tables, FoodSettings(Survey(), consumption, Food(**food)))


def eaten(found):
    return found.totals.set_index("prey")["consumption_t"].to_dict()


def test_each_length_class_eats_its_own_mean_meal(tables):
    turnovers = 100 * 24 * 0.004 * np.exp(0.115 * 5)
    grams = {"shrimp": 1, "fish": 0.1 * 6, "crab": 0.1 * 2, "all": 1.8}
    found = estimate(tables)
    assert eaten(found) == pytest.approx({prey: turnovers * g for prey, g in grams.items()})
    classes = found.classes[["length_from_cm", "abundance_millions", "biomass_t", "stomachs"]]
    np.testing.assert_allclose(classes, [[20, 1, 80, 1], [50, 0.1, 216, 4]])
    assert eaten(estimate(tables, "catch"))["fish"] == pytest.approx(turnovers * 0.1 * 12 * 0.6)


def test_the_cylinder_model_is_the_published_equation_for_a_pooled_sample(tables):
    opened, fed, mean_g, energy = 4, 2, 8, 0.75 * 4 + 0.25 * 5
    hourly = 0.00224 * np.exp(0.083 * 7) * 60**1.3 * energy**-0.85
    hourly *= 0.85 * (opened / fed) ** -0.5 * mean_g**0.5
    found = eaten(estimate(tables, evacuation="cylinder", temperature_c={"q1": 7}))
    assert found["fish"] == pytest.approx(0.1 * 2400 * hourly * 0.75)
    assert found["crab"] == pytest.approx(0.1 * 2400 * hourly * 0.25 * 0.3)


def test_what_is_missing_is_said(tables):
    stomachs = tables["stomachs"]
    found = estimate(tables | {"stomachs": stomachs[1:]}, prey={"krill": ["Euphausia"]})
    assert "no stomach holds EUPHAUSIA" in found.warnings[0]
    assert "only 73% of its biomass" in found.warnings[1]
    unsized = estimate({name: rows for name, rows in tables.items() if name != "survey_lengths"})
    assert unsized.classes["stomach_weight_g"].tolist() == [33 / 5]
    assert "fish of every size" in unsized.warnings[0]
    with pytest.raises(InputError, match=r"food\.temperature_c"):
        estimate(tables | {"stomachs": stomachs.assign(bottom_temp_c=np.nan)})


def test_a_simulated_predators_food_is_recovered():
    config = load_config(packaged("config.yaml"))
    dataset = simulate(config.simulation, seed=6)
    names = [
        "strata",
        "tows",
        "survey_catch",
        "survey_lengths",
        "length_weight",
        "stomachs",
        "conversions",
    ]
    hake = config.consumption.model_copy(
        update={"predators": ("silver_hake",), "cv_replicates": 10}
    )
    settings = FoodSettings(config.survey, hake, Food(length_edges_cm=[35]))
    found = estimate_food({name: dataset.table(name) for name in names}, settings).classes
    found = found.groupby(["predator", "year", "season"], as_index=False)["food_t"].sum()
    both = found.merge(dataset.truth("predators"), on=["predator", "year", "season"])
    assert both["food_t_x"].sum() == pytest.approx(both["food_t_y"].sum(), rel=0.15)


def test_the_north_sea_example_runs_by_the_commands_of_its_page(shared, tmp_path, monkeypatch):
    page = packaged("config.yaml").with_name("docs") / "north-sea.md"
    commands = page.read_text(encoding="utf-8").split("```")[1].splitlines()[1:]
    monkeypatch.chdir(tmp_path)
    for program, *arguments in (line.partition("#")[0].split() for line in commands):
        if program == "cd":
            monkeypatch.chdir(*arguments)
        else:
            mirror = ["--mirror", str(shared / "data")] if arguments[0] == "example" else []
            assert main([*arguments, *mirror]) == 0
    rows = pd.read_csv("results/north_sea/tables/food/comparison_table.csv", index_col="prey")
    assert rows.at["Herring", "outside_t"] == pytest.approx(50_300, abs=50)
    text = page.read_text(encoding="utf-8")
    for prey, tonnes in rows["consumption_t"].items():
        assert f"| {prey} | {tonnes / 1e3:.1f} |" in text
