"""Ready-made consumption, alone and beside the stomachs."""

import numpy as np
import pandas as pd
import pytest

from preystock.assessment.predator_groups import pool
from preystock.consumption.series import ConsumptionSeries
from preystock.errors import InputError
from preystock.tables import TABLES

YEARS, AGES = range(2000, 2004), range(1, 4)
BIOMASS, WEIGHT = np.tile([1.0, 1.0, 2.0], (4, 1)), np.full((4, 3), 0.5)


def table(*rows):
    names = ["predator", "year", "consumption_t", "cv", "prey_age", "prey_weight_kg"]
    frame = pd.DataFrame([dict(zip(names, row, strict=False)) for row in rows]).assign(
        stock="sprat"
    )
    return frame.reindex(columns=TABLES["other_predators"].names)


def series(*rows):
    return ConsumptionSeries.alone(table(*rows), "sprat", YEARS, AGES)


def test_predators_are_summed_and_a_year_that_none_has_is_missing():
    found = series(
        *(("seals", 2000, 30, 0.2), ("seals", 2002, 50, 0.2)),
        *(("birds", year, 40, 0.2) for year in (2000, 2001, 2002)),
    )
    fleet = found.fleet(BIOMASS, WEIGHT)
    assert fleet.total_t == pytest.approx([70, 80, 90, np.nan], nan_ok=True)
    assert fleet.cv[0] == pytest.approx(10 / 70)
    assert fleet.numbers_thousands[1] == pytest.approx([40, 40, 80])
    assert fleet.source == ("series", "series", "series", "missing")
    assert fleet.note[1] == "interpolated for seals"
    assert "seals has no consumption for 2001" in found.gaps()[0]
    # The state-space model predicts the gap instead.
    assert found.predator_data().sampled[1].tolist() == [True, False, True, False]


def test_a_zero_is_kept_and_not_interpolated():
    found = series(("seals", 2000, 0), ("seals", 2001, 9, 0.2), ("birds", 2000, 4, 0.2))
    assert found.fleet(BIOMASS, WEIGHT).total_t[0] == pytest.approx(4)
    assert pool(found.predator_data(), ("birds", "seals")).consumption_t[0] == pytest.approx(4)


def test_prey_ages_are_counted_in_their_own_year_and_young_prey_kept_apart():
    found = series(
        ("seals", 2000, 10, 0.2, 0, 0.01),
        ("seals", 2000, 20, 0.2, 1, 0.1),
        ("seals", 2000, 10, 0.2, 5, 0.2),
        ("seals", 2001, 80, 0.2),
    )
    fleet, data = found.fleet(BIOMASS, WEIGHT), found.predator_data(samples=5)
    assert fleet.total_t[:2] == pytest.approx([30, 60])
    assert fleet.source[:2] == ("series with ages", "series")
    assert data.consumption_t[0, :2] == pytest.approx([30, 60])
    assert data.young_t[0, :2] == pytest.approx([10, 20])
    assert data.prey_at_age[0, :2].tolist() == [[4, 0, 1], [0, 0, 0]]
    assert data.prey_weight_kg == pytest.approx([0.1, np.nan, 0.2], nan_ok=True)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([("seals", 2000, 10)], "seals in 2000 needs a cv"),
        ([("seals", 1990, 10, 0.2)], "no consumption of sprat"),
        ([("seals", 2000, 10, 0.2, 1)], "no prey_weight_kg"),
        ([("seals", 2000, 10, 0.2, 1, 0.1), ("seals", 2000, 9, 0.2)], "with and without"),
    ],
)
def test_a_series_that_cannot_be_fitted_is_refused(rows, message):
    with pytest.raises(InputError, match=message):
        series(*rows)
