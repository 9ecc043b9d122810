import numpy as np
import pytest
from pytest import approx

from preystock.consumption import estimate_consumption


def ratios(sea, recipe, sources, count=300):
    """Replicates over the estimate, by replicate and year."""
    estimate = estimate_consumption(sea, recipe)
    drawn = [estimate.replicate(number, sources).total_t for number in range(count)]
    return np.array(drawn) / estimate.fleet.total_t


@pytest.mark.parametrize(
    ("source", "cv"),
    [
        # Each survey's 10 and 30 fish give a CV of 0.5, and the seasons are independent.
        ("abundance", 0.5 / np.sqrt(2)),
        ("evacuation", np.hypot(0.2, 0.01 * 10)),
        ("temperature", 0),
    ],
)
def test_a_source_has_its_known_error(sea, recipe, source, cv):
    assert ratios(sea, recipe, [source])[:, 4].std() == approx(cv, rel=0.12, abs=1e-12)


def test_a_tow_is_drawn_with_its_stomachs(sea, recipe):
    """Tow a has half the mean catch and 1.5 times the mean prey; tow b has no prey."""
    yearly = recipe.with_diet(block_years=1).with_consumption(season_days={"spring": 365})
    drawn = ratios(sea, yearly, ["abundance", "stomachs"], 30)[:, 4]
    assert set(drawn.round(6)) == {0.01, 0.75}


def test_a_calibration_moves_only_the_years_that_it_converts(sea, recipe, as_table):
    step = {"conversion": ["vessel"], "species": "hake", "first_year": 2002}
    step |= {"number_factor": 2.0, "weight_factor": 2.0, "number_cv": 0.3, "weight_cv": 0.3}
    sea["conversions"] = as_table("conversions", step)
    drawn = ratios(sea, recipe, ["calibration"])
    assert drawn[:, 3:7].std(axis=0) == approx([0, 0, 0.3, 0.3], abs=0.04)
    assert drawn[:, 5] == approx(drawn[:, 6])


def test_other_predators_carry_their_cv(sea, recipe, as_table):
    rows = {"stock": ["sprat"], "predator": "seals", "year": 2000, "consumption_t": 1e9, "cv": 0.3}
    sea["other_predators"] = as_table("other_predators", rows)
    assert ratios(sea, recipe, ["other_predators"])[:, 4].std() == approx(0.3, rel=0.12)


def test_hindcast_error_is_the_regression_s_and_stays_in_its_years(sea, recipe):
    catch = sea["survey_catch"]
    catch.loc[catch.tow.str[:4].isin(["2000", "2001"]), "number"] *= 1.5
    cv = np.std([1, 1, 1.5, 1.5], ddof=1) / 1.25 * np.sqrt(1 + 1 / 4)
    spread = ratios(sea, recipe, ["hindcast"]).std(axis=0)
    assert spread[:7] == approx([cv] * 3 + [0] * 4, abs=0.04)


def test_a_replicate_depends_only_on_its_number(sea, recipe):
    one, other = (estimate_consumption(sea, recipe) for _ in range(2))
    later = [one.replicate(number).total_t[:-1] for number in range(4)]
    assert other.replicate(3).total_t[:-1].tolist() == later[3].tolist() != later[2].tolist()


def test_a_replicate_is_the_same_whether_or_not_it_was_drawn_for_the_cvs(sea, recipe):
    few, many = (
        estimate_consumption(sea, recipe.with_consumption(cv_replicates=n)) for n in (20, 30)
    )
    for sources in (few.sources, ["abundance"]):
        one, other = (estimate.replicate(25, sources).tonnes_at_age for estimate in (few, many))
        assert np.array_equal(one, other, equal_nan=True)
