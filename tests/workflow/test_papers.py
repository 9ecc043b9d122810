"""The papers' ledgers, claims and runs in a finished workflow."""

import pandas as pd
import pytest
from lxml import html

from preystock.files import read_csv, read_json
from preystock.papers.catalogue import ITEMS
from preystock.reports.verdicts import exhibit_verdicts, whole_ledger


def reports(results):
    return [read_json(results / "reports" / f"{paper}.json") for paper in ITEMS]


@pytest.fixture(scope="module")
def ledger(nefsc_results):
    return whole_ledger(reports(nefsc_results))


def test_no_dimension_or_input_is_compared(ledger):
    compared = ledger[ledger.verdict != "not comparable"]
    assert set(compared.kind) == {"result"}
    given = r"observations|: weight|landings|stomachs|predator species|^years$|^mature at|^shape of"
    assert list(compared.quantity[compared.quantity.str.contains(given)]) == []
    assert not ledger.duplicated(["paper", "item", "quantity"]).any()


def test_every_difference_has_a_cause_that_is_shown_or_suspected(ledger):
    differs = ledger[ledger.verdict == "differs"]
    assert set(differs.cause) == {"shown", "suspected"}
    assert (differs.note.str.split(r"\W", n=1).str[0].str.lower() == differs.cause).all()


def test_the_conditioned_run_declares_its_inputs_wherever_it_is_shown(ledger, nefsc_results):
    rows = ledger[ledger.run == "conditioned"]
    assert set(rows.basis) == {"conditioned"} and rows.note.str.contains("5,600,000 t").all()
    inputs = rows[rows.kind == "input"]
    assert list(inputs.computed) == pytest.approx([2_325_000, 5_600_000], rel=1e-3)
    shown = [x for x in reports(nefsc_results)[0]["exhibits"] if x["name"].endswith("conditioned")]
    assert len(shown) == 11 and all("5,600,000 t" in exhibit["caption"] for exhibit in shown)


def test_the_papers_weights_give_the_conventional_stock_but_not_the_ratio(nefsc_results):
    runs = nefsc_results / "mackerel" / "runs"
    points = read_csv(runs / "as_published/conventional/reference_points.csv").set_index("point")
    assert points.yield_t["msy"] == pytest.approx(103e3, rel=0.01)
    steps = read_csv(runs / "walk_steps.csv").query("run == 'as_published'")
    ssb = steps.pivot(index="year", columns="step", values="ssb_t")
    assert ssb.conventional[2004] == pytest.approx(2.20e6, rel=0.01)
    ratios = ssb.div(ssb.conventional, axis=0).median()
    assert list(ratios.index[ratios > 2]) == ["same_recruits"]


@pytest.mark.parametrize("paper", ITEMS)
def test_a_report_opens_with_its_claims_and_has_the_catalogues_items(nefsc_results, paper):
    contents = read_json(nefsc_results / "reports" / f"{paper}.json")
    page = html.parse(nefsc_results / "reports" / f"{paper}.html")
    assert page.xpath("//figure/@id")[0] == "claims" and 5 <= len(contents["claims"]) <= 10
    assert {claim["link"] for claim in contents["claims"]} <= set(page.xpath("//figure/@id"))
    assert {x["name"] for x in contents["exhibits"] if x["label"]} == set(ITEMS[paper])


def test_a_simulation_confirms_nothing_that_depends_on_data(simulated_results):
    papers = reports(simulated_results)
    items = exhibit_verdicts(papers)
    assert set(items.verdict[items.basis == "simulated"]) == {"not comparable"}
    claims = pd.DataFrame([claim for paper in papers for claim in paper["claims"]])
    # Only EMAX's consumption ratios follow from printed numbers alone.
    assert list(claims.link[claims.verdict != "not determinable"]) == ["table13_5"]
