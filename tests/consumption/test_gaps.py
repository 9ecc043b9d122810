import pytest
from pydantic import ValidationError

from preystock.config.consumption import Consumption
from preystock.consumption import estimate_consumption, summaries


def test_a_predator_with_stomachs_was_caught(sea, recipe):
    whole = estimate_consumption(sea, recipe).fleet.by_year().set_index("year")
    catch = sea["survey_catch"]
    sea["survey_catch"] = catch[~catch["tow"].str.startswith("2002 autumn")]
    estimate = estimate_consumption(sea, recipe)

    years = estimate.fleet.by_year().set_index("year")
    assert years.at[2002, "source"] == "missing"
    assert years.at[2003, "consumption_t"] == whole.at[2003, "consumption_t"]
    rows = summaries.by_predator(estimate).set_index(["year", "season"])
    assert rows.at[(2002, "autumn"), "source"] == "no catch"
    warning = next(summaries.warnings(estimate, sea))
    assert "hake has stomachs but no catch in survey_catch in autumn 2002" in warning


def test_seasons_fill_a_year(sea, recipe):
    half = estimate_consumption(sea, recipe.with_consumption(season_days={"autumn": 180}))
    assert "nothing is eaten in the other 185" in next(summaries.warnings(half, sea))
    with pytest.raises(ValidationError, match="add up to 500 days"):
        Consumption(predators=["hake"], season_days={"spring": 250, "autumn": 250})
