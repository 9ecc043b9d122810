"""Values that cannot be what their column or key means, and rows that match too much or little."""

import numpy as np
import pandas as pd
import pytest

from preystock.checks.settings import setting_problems
from preystock.errors import InputError
from preystock.tables import read_table
from preystock.tables.read import inspect_table

# A table, its rows to change, what their columns are multiplied by, and a part of the message.
SLIPS = [
    ("survey_catch", "tow == '7'", {"weight_kg": 1000}, "kg is usual"),
    ("survey_catch", "", {"weight_kg": 0.001}, "its typical fish weighs"),
    ("survey_catch", "tow == '7'", {"weight_kg": 0}, "it is 0 beside fish"),
    ("survey_catch", "tow == '7'", {"number": 0}, "it is 0 beside a weight"),
    ("strata", "", {"area_km2": 1e-4}, "would sweep over 2%"),
    ("tows", "year == 2015", {"bottom_temp_c": 0}, "it is exactly 0"),
    ("tows", "year == 2015", {"bottom_temp_c": np.nan}, "has a bottom temperature"),
    ("conversions", "", {"number_factor": 100}, "not a percentage"),
    ("conversions", "", {"first_year": 0.9, "last_year": 0.9}, "nothing is converted"),
    ("stomachs", "", {"prey_weight_g": 0.001}, "under a five-thousandth"),
    ("stomachs", "year == 2015", {"prey_weight_g": 0.001}, "far from those of other surveys"),
    ("stomachs", "year == 2015", {"predator_length_cm": 10}, "does not fit the predator's length"),
    ("prey_lengths", "year == 2015", {"prey_length_cm": 10}, "twice as long as its predator"),
    ("age_length", "", {"length_cm": 10}, "far outside the"),
    ("other_predators", "", {"residence_days": 1 / 365}, "not a share of the year"),
    ("biology", "", {"stock_weight_kg": 1000}, "far from the other weights"),
    ("biology", "year == 2015", {"spawning_weight_kg": 0}, "these fish add no weight"),
    ("biology", "year == 2015", {"maturity": 0}, "0 at every age"),
    ("biology", "", {"length_cm": 10}, "does not fit the weights"),
    ("catch", "year == 2015", {"catch_t": 0}, "0 beside fish in catch_at_age"),
    ("catch", "", {"catch_t": 2.2}, "times this catch"),
    ("indices", "year == 2015", {"value": 1000}, "as if in another unit"),
    ("indices", "year == 2015", {"value": 0}, "taken as no survey"),
    ("indices", "year == 2015", {"month": 0.2}, "a model takes one timing"),
]


def said(problems, part):
    return any(part in line for line in problems)


@pytest.mark.parametrize(("table", "where", "factors", "part"), SLIPS)
def test_a_slip_is_named(sea, table, where, factors, part):
    assert said(sea.problems(table, sea.edited(table, where, **factors)), part)


def test_rows_that_count_twice_are_named(sea):
    def with_more(table, rows):
        return sea.problems(table, pd.concat([sea.tables[table], rows], ignore_index=True))

    tables = sea.tables
    assert said(with_more("stomachs", tables["stomachs"].query("year == 2015")), "is there twice")
    again = tables["conversions"].assign(first_year=2013, last_year=2016)
    assert said(with_more("conversions", again), "match the same tows, in 2013")
    females = tables["survey_catch"][:1].assign(sex="2")
    assert said(with_more("survey_catch", females), "equals the sum of the sexes")
    total = tables["catch"].groupby(["stock", "year"], as_index=False)["catch_t"].sum()
    assert said(with_more("catch", total.assign(fleet="total")), "sum of the other fleets")


def test_rows_that_nothing_takes_are_named(sea):
    def renamed(table, **columns):
        return sea.problems(table, sea.tables[table].assign(**columns))

    assert said(renamed("conversions", species="whitting"), "Did you mean 'whiting'")
    assert said(renamed("other_predators", stock="sprats"), "these rows are not used")
    only_one = {"stocks": {"sprat": {"model": {"indices": {"acoustic": {}}}}}}
    assert said(
        sea.problems("indices", sea.tables["indices"], only_one), "eggs of sprat is not fit"
    )
    fed = sea.tables["stomachs"].query("prey != 'EMPTY'")
    assert said(sea.problems("stomachs", fed), "If the empty ones were left out")


def test_a_plus_group_below_older_ages_and_a_column_of_discards_are_named(tmp_path):
    (path := tmp_path / "table.csv").write_text(
        "stock,year,age,catch_thousands,discards\na,2001,2+,9,1\na,2001,3,4,1\n"
    )
    with pytest.raises(InputError, match="row 2, column age: a plus group has older ages"):
        read_table(path, "catch_at_age")
    assert said(map(str, inspect_table(path, "catch_at_age")[1]), "column discards is not read")


def test_columns_that_the_model_does_not_use_are_named(sea):
    catch = sea.tables["catch"]
    assert said(sea.problems("catch", catch.assign(cv=0.3)), "To use this column")
    assert said(sea.problems("catch", catch.assign(discard_mortality=0.3)), "it has no effect")


def test_true_is_not_taken_for_one(sea):
    with pytest.raises(ValueError, match="not true or yes"):
        sea.config(sprat(model={"fishery": {"cv": True}}))


def sprat(**keys):
    return {"stocks": {"sprat": keys}}


@pytest.mark.parametrize(
    ("settings", "start"),
    [
        ({"survey": {"tow_area_km2": 60_000}}, "survey.tow_area_km2: 60000 looks like a unit"),
        ({"consumption": {"evacuation": {"alpha": 0.096}}}, "consumption.evacuation.alpha: 0.096"),
        (
            {"consumption": {"catchability": {"whiting": 40}}},
            "consumption.catchability.whiting: 40",
        ),
        (sprat(model={"fishery": {"cv": 5}}), "stocks.sprat.model.fishery.cv: 5 looks"),
        (sprat(model={"natural_mortality": [70, 1, 1, 1, 1]}), "stocks.sprat.model.natural_m"),
        (sprat(asap_file="a.dat"), "stocks.sprat.model.natural_mortality: it has no effect"),
        (sprat(diet=None, predation={"gap_sd": 2}), "stocks.sprat.predation.gap_sd: it has no"),
        (sprat(advice={"limit_share": 0.4}), "stocks.sprat.advice.limit_share: it has no effect"),
        ({"diagnostics": {"jitter_runs": 50}}, "diagnostics.jitter_runs: it has no effect"),
        (
            sprat(sensitivity={"Dome": {"model": {"fishery": {"selectivity": {"dome_cv": 1}}}}}),
            "stocks.sprat.sensitivity 'Dome': model.fishery.selectivity.dome_cv: it has no effect",
        ),
    ],
)
def test_a_doubtful_setting_gives_one_warning(sea, settings, start):
    (problem,) = setting_problems(sea.config(settings))
    assert problem.warning and problem.message.startswith(start)
