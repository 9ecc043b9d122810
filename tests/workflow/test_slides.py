import re
import shutil
from dataclasses import replace

import pandas as pd
import pytest

from preystock.config.production import Production
from preystock.files import read_csv, read_json, write_csv
from preystock.papers import slides
from preystock.production.analysis import analyse
from preystock.production.curves import Assessment
from preystock.reports.page import Report
from preystock.reports.stock import StockResults


@pytest.fixture(params=["simulated_results", "nefsc_results"])
def results(request):
    return request.getfixturevalue(request.param)


def test_every_figure_and_table_of_the_talk_is_there(results):
    labels = {one["label"] for one in read_json(results / "reports/slides.json")["exhibits"]}
    assert labels - {""} == {f"Figure {n}" for n in range(1, 13)} | {
        f"Table {n}" for n in range(1, 7)
    }


@pytest.mark.parametrize("model", ["conventional", "predation"])
def test_herrings_fits_converge_without_warnings(results, model):
    for folder in ("herring", "herring/delay_difference"):
        fit = read_json(results / folder / model / "fit.json")
        assert fit["converged"] and not fit["warnings"]


def test_the_delay_difference_model_eats_only_ages_2_and_older(results):
    eaten = read_csv(results / "herring/consumption_at_age.csv").query("age >= 2")
    fitted = read_csv(results / "herring/delay_difference/predation/trajectory.csv")
    expected = eaten.groupby("year")["consumption_t"].sum().to_numpy()
    assert fitted["fitted_consumption_t"].to_numpy() == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("table", ["partitions", "trade_off", "scenarios"])
def test_every_split_sums_to_the_fitted_msy(results, table):
    folder = results / "herring/production"
    msy = read_csv(folder / "reference_points.csv").set_index("curve").at["predation", "msy_t"]
    rows = read_csv(folder / f"{table}.csv")
    assert list(rows["predators_t"] + rows["fishery_t"]) == pytest.approx([msy] * len(rows))
    assert (rows["fishery_t"] >= 0).all()


def test_the_ledger_shows_where_the_talk_disagrees_with_itself(results):
    ledger = pd.DataFrame(read_json(results / "reports/slides.json")["ledger"])
    own = ledger.query("basis == 'paper' and unit == 'kt'")
    assert dict(zip(own["published"], own["computed"], strict=True)) == {
        "528": 539,
        "232": 251,
        "179": 204,
    }
    recent = read_csv(results / "tables/slides/table6.csv").query("multiple_of_recent == 1")
    ours = ledger.set_index("quantity").at["fishery production at 1200 kt", "computed"]
    assert ours == pytest.approx(recent["fishery_kt"].item())


def test_only_the_real_run_says_that_its_predators_are_fish_only(results):
    page = (results / "reports/slides.html").read_text(encoding="utf-8")
    assert ("The predators are fish only" in page) == (results.name == "nefsc")


@pytest.mark.parametrize("trouble", ["no maximum", "demand exceeds MSY"])
def test_the_report_says_so_when_there_is_no_yield(
    simulated_results, tmp_path, monkeypatch, trouble
):
    monkeypatch.chdir(simulated_results.parents[1])
    report = Report("results/simulated", "slides", {"delay_difference.herring": {}})
    mackerel, herring = (StockResults.read(report, name) for name in ("mackerel", "herring"))
    herring = replace(herring, folder=shutil.copytree(herring.folder, tmp_path / "herring"))
    biomass = slides.BiomassResults.read(report, herring)
    changes = {
        "no maximum": {"surplus_production_t": lambda rows: 1e-7 * rows.biomass_t**2},
        "demand exceeds MSY": {"consumption_t": lambda rows: 9 * rows.consumption_t, "m2": 2.0},
    }
    fits = {m: Assessment(biomass.fitted(m).assign(**changes[trouble])) for m in biomass.fits}
    settings = Production(predator_growth={"up": 0.01})
    for name, table in analyse(fits, herring.table("predator_fleet"), settings).items():
        write_csv(table, herring.folder / "production" / f"{name}.csv")

    words = " ".join([*slides.findings(mackerel, biomass), *slides.limits(mackerel, biomass)])
    assert trouble in words
    assert set(slides.partition_table(biomass, "table5").data["outcome"]) == {trouble}
    plots = slides.production_plot(biomass, "fig11"), slides.trade_off_plot(biomass, "fig12")
    assert not re.search(
        r"\b(nan|inf)\b|[–−]\S* thousand", " ".join([words, *(p.alt for p in plots)])
    )
    numbers = slides.computed_numbers(mackerel, biomass, report.published())
    assert not numbers["Table 6", "fishery production at 1200 kt"].value > 0
