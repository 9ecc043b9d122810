import pandas as pd
import pytest

from preystock.errors import InputError
from preystock.reports.index import exhibit_verdicts, index_page
from preystock.reports.ledger import Computed, build_ledger, verdict

PUBLISHED = pd.DataFrame(
    {"item": "Table 1", "quantity": ["a", "b"], "published": ["0.62", "89e3"], "unit": ["", "t"]}
)
COMPUTED = {("Table 1", "a"): Computed(0.62, "paper"), ("Table 1", "b"): Computed(75e3)}


@pytest.mark.parametrize(
    ("published", "computed", "expected"),
    [
        ("0.62", 0.6249, "matches"),
        ("0.62", 0.626, "close"),
        ("0.620", 0.6249, "close"),
        ("89e3", 89_400, "matches"),
        ("100", 125, "close"),
        ("100", 126, "differs"),
        ("-0.5", 0.5, "differs"),
        ("<0.1", 0.03, "matches"),
        ("<0.1", 0.2, "differs"),
        (">5", 4, "close"),
        ("2 to 3", 2.5, "matches"),
        ("2 to 3", 1.1, "differs"),
        ("1", None, "not comparable"),
        ("1", float("inf"), "not comparable"),
    ],
)
def test_the_verdict_follows_the_printed_precision(published, computed, expected):
    assert verdict(published, computed) == expected


def test_a_neighbouring_year_is_not_close():
    assert verdict("1986", 1987, "year") == "differs"


def test_simulated_data_are_never_compared_but_a_papers_own_inputs_are():
    real = build_ledger("p", PUBLISHED, COMPUTED, "public data")
    simulated = build_ledger("p", PUBLISHED, COMPUTED, "simulated")
    assert list(real["verdict"]) == ["matches", "close"]
    assert list(simulated["verdict"]) == ["matches", "not comparable"]


def test_a_printed_number_without_a_computed_one_is_an_error():
    with pytest.raises(InputError, match="'Table 1', 'b'"):
        build_ledger("p", PUBLISHED, {("Table 1", "a"): Computed(1)}, "own data")


def test_the_index_gives_each_exhibit_its_worst_verdict_and_keeps_names_as_text():
    shown = [("table1", "Table 1"), ("fig01", "Figure 1"), ("extra", "")]
    paper = {
        "name": "p",
        "title": "<b>x</b>",
        "basis": "own data",
        "exhibits": [
            {"name": name, "label": label, "caption": "<i>", "basis": "own data"}
            for name, label in shown
        ],
        "ledger": build_ledger("p", PUBLISHED, COMPUTED, "own data").to_dict("records"),
    }
    assert list(exhibit_verdicts([paper])["verdict"]) == ["close", "not comparable"]
    page = index_page("=1+1", [paper], [])
    assert "<b>x" not in page and "<i>" not in page and "&lt;b&gt;x" in page


def row(printed, ours, basis="public data"):
    published = pd.DataFrame(
        {"item": ["Table 1"], "quantity": "a", "published": printed, "unit": ""}
    )
    return build_ledger("p", published, {("Table 1", "a"): ours}, basis).iloc[0]


@pytest.mark.parametrize("kind", ["dimension", "input", "identity"])
def test_only_results_are_compared(kind):
    found = row("43", Computed(43, kind=kind))
    assert (found.verdict, found.kind, found.computed) == ("not comparable", kind, 43)


def test_one_printed_digit_is_said_and_earns_no_match_from_afar():
    far, near = row("2", Computed(1.57)), row("2", Computed(1.95))
    assert (far.verdict, near.verdict) == ("close", "matches")
    assert "one digit" in far.note and "one digit" in near.note
    assert row("2.0", Computed(1.97)).note == row("2", Computed(2)).note == ""
    assert "only a bound" in row("<0.1", Computed(0.01)).note


def test_a_cause_is_shown_only_by_a_trial_that_removes_the_difference():
    cured = row("100", Computed(300, note="Scale.", trials={"less M": 290, "more M": 110}))
    assert (cured.cause, cured.note) == ("shown", "Shown: with more M it is 110.")
    tried = row("100", Computed(300, note="Scale.", trials={"less M": 290, "no M": None}))
    assert (tried.cause, tried.note) == (
        "suspected",
        "Suspected: Scale. Not enough: with less M it is 290.",
    )
    assert row("100", Computed(300)).cause == ""


def test_another_run_repeats_the_printed_number_under_its_own_basis():
    again = Computed(90e3, "conditioned", run="conditioned", of="b", caveat="SSB is given.")
    computed = {("Table 1", "b (conditioned)"): again, **COMPUTED}
    ledger = build_ledger("p", PUBLISHED, computed, "public data")
    assert list(ledger.quantity) == ["a", "b", "b (conditioned)"]
    last = ledger.iloc[-1]
    assert (last.published, last.basis, last.note) == ("89e3", "conditioned", "SSB is given.")
    assert build_ledger("p", PUBLISHED, computed, "simulated").verdict.iloc[-1] == "not comparable"


def test_a_papers_arithmetic_gives_no_verdict_on_an_item_drawn_from_data():
    def judged(basis):
        ledger = build_ledger("p", PUBLISHED, COMPUTED, "simulated").to_dict("records")
        exhibit = {"name": "table1", "label": "Table 1", "caption": "", "basis": basis}
        return exhibit_verdicts([{"name": "p", "exhibits": [exhibit], "ledger": ledger}]).verdict[0]

    assert (judged("simulated"), judged("paper")) == ("not comparable", "matches")
