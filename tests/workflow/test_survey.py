"""Agreement with the output of NOAA's survdat package for the New York Bight."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from preystock.config.survey import Survey
from preystock.files import read_csv
from preystock.survey import swept_area
from preystock.tables import read_table
from preystock.tables.nefsc import species_names
from preystock.tables.r_data import read_r_frame

AS_SURVDAT = Survey(
    tow_area_km2=0.0384,
    single_tow_strata="no_variance",
    missing_catch="zero",
    round_numbers=True,
)


@pytest.fixture(scope="module")
def folder(shared):
    return shared / "data/NOAA-EDAB/data-requests/NYBight-XYang"


@pytest.fixture(scope="module")
def computed(folder, nefsc_results):
    areas = read_r_frame(folder / "NYBstrata_areas.rds")
    strata = pd.DataFrame(
        {"stratum": areas.STRATUM.astype(int).astype(str), "area_km2": areas.Area, "region": "NYB"}
    )
    raw = nefsc_results.parents[1] / "data/raw/nefsc"
    names = ("tows", "survey_catch", "conversions")
    tables = {name: read_table(raw / f"{name}.csv", name) for name in names}
    others = tuple(set(tables["tows"].stratum) - set(strata.stratum))
    settings = AS_SURVDAT.model_copy(update={"leave_out_strata": others})
    return swept_area(tables | {"strata": strata}, settings)


@pytest.mark.parametrize(("season", "file"), [("spring", "NYBspring"), ("autumn", "NYBfall")])
def test_means_variances_and_totals_before_the_bigelow(folder, computed, season, file):
    expected = read_r_frame(folder / f"{file}.rds").query("YEAR <= 2008")
    expected = expected.assign(
        species=species_names(expected.SVSPP.astype(int)), year=expected.YEAR.astype(int)
    )
    both = expected.merge(computed[computed.season == season], on=["species", "year"])
    assert len(both) > 1500
    assert_allclose(both.kg_per_tow, both["strat.biomass"], rtol=1e-8)
    assert_allclose(both.kg_per_tow_se**2, both["biomass.var"], rtol=1e-8)
    assert_allclose(both.biomass_t * 1e3, both["tot.biomass"], rtol=1e-8)
    # survdat holds 0.7 as 0.7000000000000001, and so rounds a few exact halves up, not to even.
    assert_allclose(both.number_per_tow, both["strat.abund"], rtol=0.025)
    same = both[np.isclose(both.number_per_tow, both["strat.abund"], rtol=1e-8, atol=0)]
    assert len(same) > 0.99 * len(both)
    assert_allclose(same.number_per_tow_se**2, same["abund.var"], rtol=1e-8)
    assert_allclose(same.abundance_millions * 1e6, same["tot.abundance"], rtol=1e-8, atol=0.51)


def test_mean_abundance_of_the_two_main_predators(nefsc_results):
    rows = read_csv(nefsc_results / "survey/swept_area.csv").query("1977 <= year <= 2004")
    means = rows.groupby(["species", "season"]).abundance_millions.mean()
    assert_allclose(means["spiny_dogfish"][["spring", "autumn"]], [297.8, 159.6], rtol=0.005)
    assert_allclose(means["silver_hake"][["spring", "autumn"]], [204.0, 354.3], rtol=0.005)
