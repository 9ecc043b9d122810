"""The answer on real assessments' files."""

import shutil

import pytest
import yaml
from lxml import html

import preystock
from preystock.answer.trust import CAUTION
from preystock.files import read_csv
from preystock.project.create import create_project


@pytest.fixture
def run_file(shared, tmp_path):
    """`run_file(case, stock, **sections)`: the console's warnings, and the report's summary."""

    def run(case, stock, **sections):
        create_project(tmp_path)
        (raw := tmp_path / "data/raw/own").mkdir()
        shutil.copy(shared / "cases/asap_cases" / case / "input.dat", raw)
        stocks = {"fish": {"species": "fish", "asap_file": "input.dat", **stock}}
        config = {"dataset": "own", "stocks": stocks, "advice": {"draws": 20, "years": 1}}
        (tmp_path / "config.yaml").write_text(yaml.safe_dump(config | sections))
        done = preystock.open_project(tmp_path).run(
            "results/own/reports/assessment_fish.html", "results/own/fish/advice/trust.csv"
        )
        page = html.parse(done.results / "reports/assessment_fish.html")
        summary = "//figure[@id='answer']/preceding::p[@class='warning'] | //figure[@id='answer']"
        return done, " ".join(part.text_content() for part in page.xpath(summary))

    return run


def test_mackerels_failed_checks_reach_the_summary_and_the_console(run_file):
    counts = {"jitter_runs": 1, "profile_points": 3, "self_test_runs": 0}
    done, summary = run_file(
        "mackerel_2023",
        {"years": [1968, 2022], "ages": [1, 10]},
        diagnostics={"stocks": ["fish"], "peels": 1, "hindcast_years": 3, **counts},
    )
    trust = read_csv(done.results / "fish/advice/trust.csv").set_index("check")
    failed = trust[trust["result"] == "FAILS"]
    assert {"Residuals", "Francis weights", "Leaving out each index", "Hindcast skill"} <= set(
        failed.index
    )
    assert all(finding in summary for finding in failed["finding"])
    assert "Not run: Simulation self-test and Sensitivity runs." in summary
    assert done.warnings[0].startswith(f"fish: {CAUTION}.")


def test_butterfish_leads_with_its_own_model_and_the_dropped_prior_comes_first(run_file):
    options = {"numbers": {"random": "rec"}, "composition": "logistic_normal"}
    stock = {"years": [1989, 2016], "ages": [0, 4], "state_space": options}
    done, summary = run_file("butterfish", stock, diagnostics={"peels": 1})
    assert "by the conventional model" in summary and "was 63,800 t" in summary
    assert "the prior or fixed value of q" in summary
    assert any("the prior or fixed value of q" in warning for warning in done.warnings[:3])
