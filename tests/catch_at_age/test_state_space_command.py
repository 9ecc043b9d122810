"""`preystock fit --state-space`: its files, its refusals, and WHAM's results."""

import json
import runpy
from dataclasses import replace
from pathlib import Path

import pytest

from preystock.catch_at_age import fit, load_fit
from preystock.cli.main import main
from preystock.config.state_space import StateSpaceOptions
from preystock.formats.asap3 import read_fields
from preystock.formats.asap3.wham import state_space_model

BRANCHES = runpy.run_path(Path(__file__).parents[2] / "benchmarks" / "wham_branches.py")["BRANCHES"]
# WHAM 2.1's marginal objective and last SSB, as benchmarks/wham.py ran it.
WHAM = {
    "no_random_effects": (532.3140, 2234.6),
    "file_selectivity": (-1658.0564, 2469.8),
    "beverton_holt": (-1679.0183, 2543.1),
    "estimated_m": (-1211.4157, 238686.7),
    "random_m": (-1179.1881, 145275.3),
    "covariate": (3317.5126, 3054.7),
    "varying_by_age": (-1287.5324, 135262.3),
    "index_options": (-1748.2534, 2468.6),
    "two_fleets": (1565.4688, 15979.5),
}
SERIES = {"years": [1980, 1981], "observed": [1, 2], "sd": 1}


def run(dat, folder, options, *more):
    text = options if isinstance(options, str) else json.dumps(options)
    (folder / "options.json").write_text(text)
    flags = ["--state-space", str(folder / "options.json"), "--out", str(folder / "out"), *more]
    return main(["fit", str(dat), *flags])


def record(folder):
    return json.loads((folder / "out" / "fit.json").read_text())


def test_what_wham_ignores_is_named_and_can_be_used(dat_path, tmp_path, capsys):
    options = {"numbers": {"random": "rec"}, "composition": "multinomial"}
    run(dat_path, tmp_path, options)
    warnings = capsys.readouterr().err
    assert "ignores the age range of age 1, age 2, age 3" in warnings
    assert "marks as not directed predators" in warnings
    assert not load_fit(tmp_path / "out" / "saved_fit.json").state.m2.any()

    assert run(dat_path, tmp_path, options | {"conventions": "preystock"}, "--retro", "1") == 0
    assert "WHAM" not in capsys.readouterr().err
    found, saved = record(tmp_path), load_fit(tmp_path / "out" / "saved_fit.json")
    assert saved.state.m2.all()
    assert found["standard_errors"]["ssb"] == pytest.approx(saved.standard_errors.ssb)
    assert sum(found["components"].values()) == pytest.approx(found["objective"])
    assert found["aic"] == pytest.approx(2 * found["objective"] + 2 * found["n_fixed"])
    assert len(json.loads((tmp_path / "out" / "retrospective.json").read_text())["peels"]) == 2


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"numbers": {"randm": "rec"}}, "numbers.randm: unknown key. Did you mean random?"),
        ({"m": {}}, "m: unknown key. Did you mean M?"),
        ({"composition": "normal"}, "composition: Input should be"),
        ({"numbers": {"random": "rec", "correlation": "2dar1"}}, "numbers: `correlation` 2dar1"),
        ({"numbers": {"random": "none"}, "recruitment": "beverton_holt"}, "`recruitment`"),
        ({"selectivity": [{}]}, "selectivity: has 1 blocks, but the model needs 5"),
        ({"selectivity": [{"start": [1, 1]}] * 5}, "selectivity.0.start: has 2 values"),
        ({"selectivity": [{"start": [2] * 7}] * 5}, "selectivity.0.start: has 2, but"),
        ({"selectivity": [{"fixed": [8]}] * 5}, "selectivity.0.fixed: has 8"),
        ({"selectivity": [{}] * 4 + [{"random": "iid"}]}, "selectivity.4.random"),
        ({"composition_of": {"trawl": "multinomial"}}, "composition_of.trawl: is none of"),
        ({"covariate": SERIES}, "covariate.years: run from 1980 to 1981"),
        ({"covariate": SERIES | {"sd": [1]}}, "covariate: `sd` has 1 values"),
        ('{"M": {}, "M": {}}', "M: is given twice"),
        ('{\n"M": }', "line 2: not valid JSON"),
        ("[]", "must hold one JSON object"),
    ],
)
def test_bad_options_are_refused_by_key(dat_path, tmp_path, capsys, options, message):
    assert run(dat_path, tmp_path, options) == 1
    error = capsys.readouterr().err
    assert message in error
    assert "options.json" in error
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    "name",
    [
        "cod_state_space",
        "cod_bias_corrected",
        "mackerel_state_space",
        "haddock_varying_selectivity",
    ],
)
def test_the_reference_cases_match_wham(shared, tmp_path, name):
    case = shared / "cases" / "wham_cases" / name
    expected, options = json.loads((case / "expected.json").read_text()), case / "options.json"
    assert run(shared / "cases" / expected["input"], tmp_path, options.read_text()) == 0
    found = record(tmp_path)
    assert found["objective"] == pytest.approx(expected["marginal_nll"], abs=1e-3)
    assert found["ssb"][-1] == pytest.approx(expected["last_ssb"], abs=1)
    assert (found["n_fixed"], found["n_random"]) == (expected["n_fixed"], expected["n_random"])
    if name == "cod_state_space":
        errors = found["standard_errors"]
        ours = errors["ssb"][-1], found["F40"], errors["F40"], found["SSB40"], errors["SSB40"]
        assert ours == pytest.approx((598.252, 0.177100, 0.00393876, 42429.0, 2985.93), rel=1e-3)


def test_a_stock_that_grows_without_limit_is_explained(shared, tmp_path):
    options = {"numbers": {"correlation": "2dar1", "first_year": "free"}}
    run(shared / "cases" / "asap_cases" / "plaice" / "input.dat", tmp_path, options)
    assert "do not determine the stock's size" in record(tmp_path)["warnings"][-1]


@pytest.mark.parametrize("name", WHAM)
def test_the_other_branches_match_wham(shared, name):
    case, changes, options = BRANCHES[name]
    dat = read_fields(shared / "cases" / "asap_cases" / case / "input.dat")
    dat = replace(dat, values={**dat.values, **{field: dat[field].copy() for field in changes}})
    for field, (where, value) in changes.items():
        dat[field][where] = value
    found = fit(state_space_model(dat, StateSpaceOptions(**options))[0], errors=False)
    assert found.objective == pytest.approx(WHAM[name][0], abs=1e-3)
    assert found.state.ssb[-1] == pytest.approx(WHAM[name][1], rel=1e-3)
