import docx
import lxml.html
import numpy as np
import pytest
import yaml

from preystock.cli.main import main
from preystock.config.models import MODELS
from preystock.files import read_csv, read_json

SECTIONS = ["Summary", "Status", "Data", "Fits and reference points", "Uncertainty", "Diagnostics"]


def page(results, stock):
    return lxml.html.parse(str(results / "reports" / f"assessment_{stock}.html")).getroot()


def exhibits(results, stock):
    contents = read_json(results / "reports" / f"assessment_{stock}.json")
    return {exhibit["name"] for exhibit in contents["exhibits"]}


def status(results, stock):
    return read_csv(results / stock / "advice" / "status.csv").set_index("model")


def test_the_word_file_has_the_pages_sections_tables_and_alt_text(simulated_results):
    html = page(simulated_results, "herring")
    word = docx.Document(simulated_results / "reports" / "assessment_herring.docx")
    headings = [p.text for p in word.paragraphs if p.style.name == "Heading 1"]
    assert headings[:9] == [*SECTIONS, "Methods compared", "Projections", "Caveats"]
    assert len(word.tables) == len(html.xpath("//table"))
    (checks,) = (table for table in word.tables if table.cell(0, 0).text == "Check")
    widths = [column.width.inches for column in checks.columns]
    assert sum(widths) == pytest.approx(6.5, abs=0.01) and widths[-1] > 2 * widths[-2]
    described = [shape._inline.docPr.get("descr") for shape in word.inline_shapes]
    assert described == html.xpath("//img/@alt")
    assert all(any(map(str.isdigit, text)) for text in described)


def test_the_advice_with_and_without_predators_starts_a_page(simulated_results):
    word = docx.Document(simulated_results / "reports" / "assessment_herring.docx")
    starts = [p.text for p in word.paragraphs if p.paragraph_format.page_break_before]
    assert starts == ["Advice with and without predators"]


def test_every_method_that_ran_is_compared(simulated_results):
    for stock, expected in {"mackerel": set(), "herring": {"Delay-difference"}}.items():
        methods = read_csv(simulated_results / "figures" / f"assessment_{stock}" / "methods.csv")
        assert set(methods["method"]) == {"Catch-at-age", "VPA", *expected}


def test_predation_advice_starts_from_the_bootstrap(simulated_results):
    table = status(simulated_results, "mackerel")
    assert table["uncertainty"].tolist() == ["curvature", "bootstrap"]
    assert not table["exploratory"].any()
    shown = exhibits(simulated_results, "mackerel")
    assert {"intervals", "variance_shares", "consumption_retrospective", "top_tows"} <= shown


def test_the_conventional_mackerel_fit_is_the_official_one(nefsc_results):
    assert status(nefsc_results, "mackerel_2023")["ssb_t"]["conventional"] == pytest.approx(
        19_017, abs=1
    )


def test_advice_on_a_stock_of_unknown_size_opens_with_a_warning(simulated_results, nefsc_results):
    def opening(results):
        summary = page(results, "mackerel").xpath("//ul")[0].xpath("preceding::p[@class='warning']")
        return " ".join(warning.text for warning in summary)

    assert "size depends on choices" in opening(nefsc_results)
    assert "should not set a quota" in opening(nefsc_results)
    assert "size depends" not in opening(simulated_results)


@pytest.mark.parametrize(
    ("stock", "model", "name"),
    [
        ("mackerel_2023", "predation", "predation"),
        ("herring_2024", "state_space_predation", "state-space predation"),
    ],
)
def test_only_the_doubtful_models_advice_is_marked_exploratory(nefsc_results, stock, model, name):
    decisions = read_csv(nefsc_results / stock / "advice" / "decision_table.csv")
    assert (decisions["exploratory"] == (decisions["model"] == model)).all()
    headings = page(nefsc_results, stock).xpath("//h3/text()")
    assert f"Decision table: {name} model (exploratory)" in headings


def test_mackerels_fleet_needs_more_prey_than_the_sea_held(nefsc_results):
    supply = read_csv(nefsc_results / "mackerel_2023/advice/supply.csv")
    assert supply.set_index("year")["exceeds"][2021]
    log = nefsc_results.parents[1] / "logs/nefsc/mackerel_2023/advice.log"
    assert "could supply" in log.read_text()


def test_herrings_process_is_supplied_but_conflicts_with_the_prior_on_its_scale(nefsc_results):
    supply = read_csv(nefsc_results / "herring_2024/advice/state_space_supply.csv")
    assert not supply["exceeds"].any()
    assert "outside the prior's 95% range" in page(nefsc_results, "herring_2024").text_content()


@pytest.mark.parametrize("stock", ["mackerel_2023", "herring_2024"])
def test_all_four_models_are_compared_and_give_advice(nefsc_results, stock):
    scores = read_csv(nefsc_results / stock / "model_comparison.csv")
    assert list(scores.columns[:4]) == ["model", "converged", "mohns_rho_ssb", "mase"]
    assert tuple(scores["model"]) == tuple(status(nefsc_results, stock).index) == MODELS
    assert scores["converged"].all() and scores["forecasts"].nunique() == 1
    assert scores["delta_aic"].isna().all()
    verdict = scores["verdict"].iloc[1]
    assert verdict.capitalize() in page(nefsc_results, stock).text_content()
    draws = read_csv(nefsc_results / stock / "advice" / "draws.csv").dropna(subset="scale")
    scale = read_csv(nefsc_results / stock / "state_space_predation" / "scale.csv")
    assert scale["used"].tolist() == [True, False]
    assert np.log(draws["scale"]).std() == pytest.approx(scale["log_sd"][0], rel=0.2)


def test_a_stock_needs_no_diet_bootstrap_diagnostics_or_threshold(tmp_path, snakemake):
    assert not main(["init", str(tmp_path)])
    config = yaml.safe_load((tmp_path / "config.yaml").read_text())
    # Fish that all spawn before they are caught keep more than 0.1% of their output at any F.
    changes = {"label": "<b>x</b> $a$", "diet": None, "advice": {"threshold_spr": 0.001}}
    stock = config["stocks"]["sprat"] | changes | {"models": ["state_space"]}
    config = {"dataset": "example", "stocks": {"sprat": stock}, "advice": {"draws": 20}}
    (tmp_path / "config.yaml").write_text(yaml.safe_dump(config))
    run = snakemake(tmp_path, "results/example/reports/assessment_sprat.docx", "--no-hooks")
    assert run.returncode == 0, run.stderr
    results = tmp_path / "results" / "example"
    html = page(results, "sprat")
    assert html.xpath("//h1")[0].text.startswith("<b>x</b> $a$")
    assert "its threshold is undefined" in html.text_content()
    assert "No diagnostics were run" in html.text_content()
    shown = {
        "answer",
        "kobe",
        "model_comparison",
        "decisions_conventional",
        "decisions_state_space",
    }
    assert shown <= exhibits(results, "sprat")
    assert not any("nan" in text.split() for text in html.xpath("//p/text() | //li/text()"))
