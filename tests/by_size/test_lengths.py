"""Predators at length: estimated where they were not measured, and refused where they are wrong."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from preystock.consumption import estimate_consumption, summaries
from preystock.consumption.by_size import SizeConsumption
from preystock.consumption.by_size.checking import check_inputs
from preystock.consumption.by_size.summaries import numbers_by_cm
from preystock.errors import InputError
from preystock.tables import find_table, read_table


def number_and_kg(eaten, year=4):
    numbers = numbers_by_cm(eaten)[0, year, 0]
    return numbers.sum(), numbers @ (1e-5 * np.arange(len(numbers)) ** 3)


@pytest.mark.parametrize("lighter", [1, 0.6])
def test_an_unmeasured_catch_keeps_its_number_and_weight(sea, recipe, lighter):
    lengths, catch = sea["survey_lengths"], sea["survey_catch"]
    sea["survey_lengths"] = lengths[~lengths["tow"].str.startswith("2001")]
    catch.loc[catch["tow"].str.startswith("2001"), "weight_kg"] *= lighter
    eaten = SizeConsumption.of(sea, recipe)
    assert number_and_kg(eaten) == approx((1e7, 2.88e6 * lighter), rel=0.04)
    assert numbers_by_cm(eaten)[0, 4, 0, 40:].sum() == approx(1e6)


def test_a_conversion_that_changes_mean_weight_changes_the_shares_and_not_the_lengths(
    sea, recipe, as_table
):
    step = {"conversion": "net", "species": "hake", "number_factor": 0.25, "weight_factor": 0.5}
    sea["conversions"] = as_table("conversions", [step])
    eaten = SizeConsumption.of(sea, recipe)
    assert number_and_kg(eaten) == approx((2.5e6, 1.44e6), rel=1e-4)
    assert np.flatnonzero(numbers_by_cm(eaten)[0, 4, 0]).tolist() == [20, 60]


@pytest.mark.parametrize(
    ("table", "column", "factor", "said"),
    [
        ("survey_lengths", "length_cm", 10, "length_cm: .* 1e\\+03 times .* not mm"),
        ("survey_lengths", "length_cm", 1 / 2.54, "length_cm: .* inches"),
        ("survey_lengths", "number", 2, "tow 1998 spring a add up to 200 fish, but .* has 100; 47"),
        ("stomachs", "predator_length_cm", 10, "stomachs, column predator_length_cm"),
        ("stomachs", "predator_length_cm", 0.1, "stomachs, column predator_length_cm"),
        ("stomachs", "predator_length_cm", np.nan, "blank for every hake"),
        ("prey_lengths", "prey_length_cm", 10, "longer than their predators"),
        ("prey_lengths", "predator_length_cm", 10, "prey_lengths, column predator_length_cm"),
    ],
)
def test_wrong_units_and_totals_are_named(sea, recipe, table, column, factor, said):
    sea[table][column] *= factor
    with pytest.raises(InputError, match=said):
        estimate_consumption(sea, recipe)
    with pytest.raises(InputError, match=said):
        list(check_inputs(sea, recipe))


@pytest.mark.parametrize(
    ("column", "value", "said"),
    [
        ("length_cm", 600.0, "600 cm long in tow 1998 spring a"),
        ("tow", "nowhere", "lengths in tow nowhere, but no row in survey_catch"),
    ],
)
def test_a_single_wrong_row_is_named(sea, recipe, column, value, said):
    sea["survey_lengths"].loc[1, column] = value
    with pytest.raises(InputError, match=said):
        estimate_consumption(sea, recipe)


def test_missing_lengths_are_an_error(sea, recipe):
    with pytest.raises(InputError, match="hake has stomachs but no lengths"):
        estimate_consumption(
            sea | {"survey_lengths": sea["survey_lengths"].assign(species="cod")}, recipe
        )
    del sea["survey_lengths"]
    with pytest.raises(InputError, match="survey_lengths: the table is missing"):
        estimate_consumption(sea, recipe)


def test_a_subsample_is_raised_to_its_catch_with_a_warning(sea, recipe):
    whole = SizeConsumption.of(sea, recipe).tonnes
    sea["survey_lengths"]["number"] /= 10
    estimate = estimate_consumption(sea, recipe)
    np.testing.assert_allclose(estimate.samples.eaten.tonnes, whole)
    assert any("add up to 10 fish" in said for said in summaries.warnings(estimate, sea))


@pytest.mark.parametrize(("converted", "numbers"), [("no", [3, 1]), ("yes", [6, 2])])
def test_survdat_gives_its_length_rows(tmp_path, converted, numbers):
    tow = {"CRUISE6": 199002, "STRATUM": 1010, "STATION": 1, "YEAR": 1990, "SEASON": "SPRING"}
    catch = {"SVVESSEL": "AL", "SVSPP": 15, "ABUNDANCE": sum(numbers), "BIOMASS": 6.0}
    export = pd.DataFrame(tow | catch | {"LENGTH": [60, 80], "NUMLEN": [3, 1]})
    export.assign(converted=converted).to_csv(tmp_path / "survdat.csv", index=False)
    rows = read_table(find_table(tmp_path, "survey_lengths"), "survey_lengths")
    assert rows[["tow", "species"]].to_numpy().tolist() == [["199002_1010_1", "spiny_dogfish"]] * 2
    assert rows["length_cm"].tolist() == [60, 80] and rows["number"].tolist() == numbers

    export.drop(columns=["LENGTH", "NUMLEN"]).to_csv(tmp_path / "survdat.csv", index=False)
    assert read_table(tmp_path / "survdat.csv", "survey_lengths").empty
