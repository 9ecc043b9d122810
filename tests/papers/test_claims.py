import pandas as pd
import pytest

from preystock.papers.marks import Mark, beside, marked
from preystock.reports.claims import Claim, tabulate_claims
from preystock.reports.exhibits import Plot, Table
from preystock.reports.fragments import grid_html
from preystock.reports.style import legend_above, new_figure


@pytest.mark.parametrize(
    ("holds", "more", "simulated", "expected"),
    [
        (True, {"others": (True,)}, False, "supported"),
        (False, {"others": (False,)}, False, "not supported"),
        (True, {"others": (False,)}, False, "not determinable"),
        (True, {"doubt": "The intervals overlap."}, False, "not determinable"),
        (True, {}, True, "not determinable"),
        (False, {"on_data": False}, True, "not supported"),
    ],
)
def test_a_claim_is_settled_only_where_every_run_on_real_data_agrees(
    holds, more, simulated, expected
):
    assert Claim("c", holds, "e", "fig01", **more).verdict(simulated) == expected


def test_a_verdict_links_to_its_evidence_and_names_stay_text():
    table = tabulate_claims([Claim("<b>cod</b>", True, "e", 'a"b')], "", simulated=False, rules=())
    page = grid_html(table)
    assert '<a href="#a&quot;b">supported</a>' in page and "<b>cod" not in page
    assert "1 supported" in table.caption and ">yes<" not in page


def test_a_published_point_above_the_data_is_brought_into_view_and_described():
    figure, axes = new_figure()
    axes.plot([1990, 2000], [1, 2], label="Ours")
    axes.set_ylim(0, 2)
    legend_above(figure)
    plot = Plot(name="fig01", caption="SSB.", alt="Rises.", figure=figure, data=pd.DataFrame())
    shown = marked(plot, [Mark(1995, 5.0), Mark(1996, float("nan"))])
    assert axes.get_ylim()[1] > 5 and shown.alt.endswith("5.00 at 1995.")
    assert [text.get_text() for text in figure.legends[0].get_texts()] == ["Ours", "Published"]


def test_a_published_column_stands_beside_ours():
    table = Table(name="table1", caption="", data=pd.DataFrame({"a": [1.0], "b": [2.0]}))
    assert beside(table, {"a": [3]}).data.iloc[0].to_dict() == {"a": 1, "published_a": 3, "b": 2}
    assert list(table.data) == ["a", "b"]
