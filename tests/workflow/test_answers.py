"""What the index and each assessment report open with, against the tables behind them."""

import pytest
from lxml import html

import preystock
from preystock.files import read_csv
from preystock.words import in_words, number


@pytest.fixture(params=["simulated", "nefsc"])
def results(request):
    return request.getfixturevalue(f"{request.param}_results")


def stocks(results):
    return [path.parents[1].name for path in results.glob("*/advice/status.csv")]


def test_the_index_opens_with_each_stocks_answer_and_picture(results):
    index = html.parse(results / "reports" / "index.html")
    opening = index.xpath("//h2")[: len(stocks(results))]
    for stock in stocks(results):
        (heading,) = (h for h in opening if h.xpath(f"a[@href='assessment_{stock}.html']"))
        notice, answers, picture = heading.xpath("following-sibling::*")[:3]
        assert answers.xpath("dt/text()") == ["Status", "Advice", "Predators", "Trust"]
        assert "times its limit" in picture.find("img").get("alt")
        status = read_csv(results / stock / "advice" / "status.csv")
        (row,) = (
            r for r in status.itertuples() if f"by the {in_words(r.model)} model" in notice.text
        )
        assert row.model == "conventional"
        assert f"was {number(row.ssb_t)} t" in answers.findtext("dd")


def test_the_kobe_plots_draws_give_the_chances_in_the_status(results):
    for stock in stocks(results):
        draws = read_csv(results / "figures" / f"assessment_{stock}" / "kobe.csv").dropna()
        status = read_csv(results / stock / "advice" / "status.csv").set_index("model")
        below = (draws["ssb_ratio"] < 1).groupby(draws["model"]).mean()
        assert below.to_dict() == pytest.approx(status["p_below_limit"].to_dict(), abs=0.005)


def test_the_comparison_uses_peels_without_the_later_stomachs(results):
    for stock in stocks(results):
        scores = read_csv(results / stock / "model_comparison.csv").set_index("model")
        rho = read_csv(results / stock / "consumption_retrospective_rho.csv")
        anew = rho.set_index(["consumption", "quantity"])["rho"]["reestimated", "ssb_t"]
        assert scores["mohns_rho_ssb"]["predation"] == pytest.approx(anew, abs=1e-3)
        passed = scores["objections"].isna()
        assert scores["preferred"].sum() == passed.any() and passed[scores["preferred"]].all()


def test_ssb_above_total_biomass_is_explained_just_where_it_occurs(results):
    for stock in stocks(results):
        tables = [read_csv(path) for path in (results / stock).glob("*/trajectory.csv")]
        occurs = any((table["ssb_t"] > table["biomass_t"]).any() for table in tables)
        text = (results / "reports" / f"assessment_{stock}.html").read_text(encoding="utf-8")
        assert ("SSB exceeds total biomass" in text) == occurs


@pytest.mark.parametrize("stock", ["mackerel_2023", "herring_2024"])
def test_a_real_fit_keeps_its_limit_and_is_judged_by_runs_that_change_it(nefsc_results, stock):
    status = read_csv(nefsc_results / stock / "advice" / "status.csv").set_index("model")
    opened = preystock.load_fit(nefsc_results / stock / "conventional").project(1, draws=10)
    assert opened["status"]["limit_ssb_t"][0] == pytest.approx(status["limit_ssb_t"].iloc[0])
    trust = read_csv(nefsc_results / stock / "advice" / "trust.csv").set_index("check")
    assert trust["result"]["Sensitivity runs"] in ("passes", "FAILS")
