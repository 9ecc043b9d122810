import numpy as np
import pytest

from preystock.config.survey import Survey
from preystock.errors import InputError
from preystock.survey import swept_area

SURVEY = Survey(tow_area_km2=0.0384)


def door(factors, first_years, last_years):
    steps = {"conversion": "door", "species": "cod", "first_year": first_years}
    return steps | {"last_year": last_years, "number_factor": factors, "weight_factor": factors}


def test_overlapping_rows_of_a_step_convert_once(toy):
    plain = swept_area(toy(), SURVEY)["biomass_t"][0]
    tables = toy(conversions=door([3.0, 3.0], [1990, 2000], [2000, 2009]))
    assert swept_area(tables, SURVEY)["biomass_t"][0] == pytest.approx(3 * plain)


def test_overlapping_rows_with_two_factors_are_refused(toy):
    tables = toy(conversions=door([3.0, 2.0], [np.nan, 2000], [np.nan, 2009]))
    with pytest.raises(InputError, match="step door for cod match the same tows, in 2000"):
        swept_area(tables, SURVEY)


def test_false_zeros_are_flagged_and_can_be_filled(toy):
    tables = toy(survey_catch={"number": [6.0, 0, 6, 6], "weight_kg": [3.0, 3, 0, 3]})
    kept = swept_area(tables, SURVEY).iloc[0]
    assert (kept["false_zeros"], kept["flags"]) == (2, "false zeros")
    filled = swept_area(tables, SURVEY.model_copy(update={"false_zeros": "blank"})).iloc[0]
    assert (filled["number_per_tow"], filled["kg_per_tow"]) == pytest.approx((6, 3))


def test_a_tiny_catch_may_weigh_nothing(toy):
    tables = toy(survey_catch={"number": [100.0, 100, 2, 0], "weight_kg": [1.0, 1, 0, 0]})
    assert swept_area(tables, SURVEY)["false_zeros"][0] == 0
