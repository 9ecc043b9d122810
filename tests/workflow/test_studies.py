"""The reports on Overholtz et al. (1991) and EMAX chapter 13."""

import pandas as pd
import pytest

from preystock.files import read_csv, read_json
from preystock.papers.emax2006.arithmetic import AREAS_KM2

EXHIBITS = {
    "overholtz1991": [*(f"fig{n:02}" for n in range(1, 12)), *(f"table{n}" for n in range(1, 5))],
    "emax2006": ["fig13_1", *(f"table13_{n}" for n in range(1, 6))],
}


def contents(results, paper):
    return read_json(results / "reports" / f"{paper}.json")


@pytest.mark.parametrize("paper", EXHIBITS)
@pytest.mark.parametrize("dataset", ["simulated_results", "nefsc_results"])
def test_every_exhibit_is_shown_and_every_miss_has_a_note(request, dataset, paper):
    report = contents(request.getfixturevalue(dataset), paper)
    assert set(EXHIBITS[paper]) <= {exhibit["name"] for exhibit in report["exhibits"]}
    ledger = pd.DataFrame(report["ledger"])
    assert (ledger.note != "")[ledger.verdict != "matches"].all()


def test_the_assessment_recovers_simulated_mackerel_biomass(simulated_results):
    row = read_csv(simulated_results / "tables/emax2006/truth.csv").set_index("component")
    assert row.median_t["Mackerel"] == pytest.approx(row.true_t["Mackerel"], rel=0.25)


def test_density_dependence_lowers_real_catch_and_raises_risk(nefsc_results):
    rows = read_csv(nefsc_results / "figures/overholtz1991/fig11.csv").set_index(["model", "f"])
    standard, dependent = rows.loc["standard"], rows.loc["density_dependent"]
    assert (dependent.catch_t < standard.catch_t).all()
    assert (dependent.risk >= standard.risk).all()


def test_the_real_survey_gives_the_chapters_squid_and_other_pelagics(nefsc_results):
    ledger = pd.DataFrame(contents(nefsc_results, "emax2006")["ledger"])
    rows = ledger[ledger.quantity.str.match("biomass, (squid|other)") & (ledger.basis != "paper")]
    assert rows.computed.tolist() == pytest.approx(rows.published.astype(float).tolist(), rel=0.12)
    assert len(rows) == 8


def test_the_areas_behind_the_chapters_totals_are_the_surveys(nefsc_results):
    rows = read_csv(nefsc_results / "pelagic_biomass/biomass.csv").drop_duplicates("region")
    areas = rows.set_index("region").area_km2
    assert areas[list(AREAS_KM2)].to_dict() == pytest.approx(AREAS_KM2, abs=1)
