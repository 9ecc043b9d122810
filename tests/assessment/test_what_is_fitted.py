"""Gaps are not zeros, and a setting does what it says and no more."""

from dataclasses import replace

import numpy as np
import pytest
from pydantic import ValidationError

from preystock.assessment import conventional_model, fit_conventional
from preystock.assessment.sensitivity import sensitivity_table
from preystock.assessment.variants import sensitivity_cautions
from preystock.catch_at_age import fit, load_fit, save_fit
from preystock.config.catch_at_age import CatchAtAge
from preystock.config.stocks import Stock
from preystock.errors import InputError
from preystock.formats.asap3 import read_dat, read_fields, write_dat
from preystock.formats.asap3.stock import file_model

YEARS = (1990, 2014)


def build(data, ages=(1, 6), **settings):
    said = []
    model = conventional_model(
        data, CatchAtAge(**settings), years=YEARS, ages=ages, warn=said.append
    )
    return model, " ".join(said)


def stock(sensitivity, **more):
    return Stock(species="sprat", years=YEARS, ages=(1, 6), sensitivity=sensitivity, **more)


def aged_from(data, first):
    tables = ("catch_at_age", "biology", "indices")
    return replace(data, **{t: getattr(data, t).eval(f"age = age + {first - 1}") for t in tables})


@pytest.mark.parametrize(
    ("base", "change", "fitted"),
    [
        (None, {"poor": None}, ["good"]),
        (None, {"good": {"cv": 0.1}}, ["good", "poor"]),
        ({"poor": None}, {"good": {"cv": 0.1}}, ["good"]),
        ({"poor": None}, {}, ["good"]),
        ({"good": {}}, {"good": {"cv": 0.1}}, ["good"]),
    ],
)
def test_a_variant_starts_from_the_indices_of_its_base(data, base, change, fitted):
    variant = stock({"x": {"model": {"indices": change}}}, model={"indices": base}).variant("x")
    model, _ = build(data, **variant.model.model_dump())
    assert [index.name for index in model.indices] == fitted


def test_a_variant_that_fits_no_index_or_changes_nothing_is_warned_of(data):
    entries = {
        "none": {"model": {"indices": {"good": None, "poor": None}}},
        "same": {"model": {"indices": {"good": {"cv": 0.3}}}},
        "uneaten": {"predation": {"residual_mortality": 0.2}},
        "real": {"model": {"indices": {"good": {"estimate_cv": True}}}},
    }
    said = sensitivity_cautions("sprat", stock(entries), build(data)[0], data)
    assert [caution.split(": ")[1][:10] for caution in said] == ["No index i", *["It changes"] * 2]
    assert "'real'" not in " ".join(said)


def test_the_tonnes_of_ages_below_the_first_leave_the_catch(data):
    model, said = build(data, ages=(3, 6))
    fleet = model.fleets[0]
    assert fleet.observed == pytest.approx((fleet.composition * model.catch_weight).sum(axis=1))
    assert (fleet.observed < 0.99 * data.catch["catch_t"]).all() and "below age 3" in said
    unaged = replace(data, catch_at_age=data.catch_at_age.query("year != 2000"))
    assert build(unaged, ages=(3, 6))[0].fleets[0].observed == pytest.approx(
        fleet.observed, rel=0.3
    )


def test_an_index_that_lacks_an_age_loses_that_year_and_not_those_fish(data):
    gappy = replace(data, indices=data.indices.query("age > 1 or year < 2013"))
    model, said = build(gappy)
    assert np.isnan(model.indices[0].observed).tolist() == [False] * 23 + [True] * 2
    assert "no value at age 1 in 2013–2014" in said
    single_ages = build(gappy, indices={"good": {"ages_as": "separate"}})[0].indices
    assert [np.isnan(index.observed).sum() for index in single_ages] == [2, 0, 0, 0, 0, 0]


def test_an_age_that_an_index_never_has_leaves_its_prediction_or_is_refused(data):
    gappy = replace(data, indices=data.indices.query("age != 3"))
    assert build(gappy)[0].indices[0].selectivity.parameters[2].guess == 0
    with pytest.raises(InputError, match="no value at age 3 in 1990–2014"):
        build(gappy, indices={"good": {"selectivity": {"shape": "flat"}}})


def test_each_separate_age_has_its_own_cv(data):
    by_age = replace(data, indices=data.indices.eval("cv = age / 10"))
    indices = build(by_age, indices={"good": {"ages_as": "separate"}})[0].indices
    assert [index.cv[0] for index in indices] == pytest.approx([0.1, 0.2, 0.3, 0.4, 0.5, 0.6])


@pytest.mark.parametrize(
    ("first", "setting", "lag"), [(3, None, 3), (0, "first_age", 0), (0, None, 1)]
)
def test_recruits_come_from_the_spawners_of_their_birth_year(data, tmp_path, first, setting, lag):
    data = aged_from(data, first)
    data = replace(data, biology=data.biology.eval(f"maturity = 1.0 * (age > {first})"))
    settings = CatchAtAge(recruitment={"lag": setting})
    save_fit(fit_conventional(data, settings, years=YEARS, ages=(first, first + 5)), tmp_path / "f")
    fitted = load_fit(tmp_path / "f")
    parents = fitted.state.ssb[5 - lag : 25 - lag]
    expected = fitted.state.expected_recruits[5:25]
    assert expected == pytest.approx(fitted.state.stock_recruit.recruits(parents), rel=1e-12)
    assert any("year before's" in warning for warning in fitted.warnings) == (lag != first)


@pytest.fixture
def dat(data, tmp_path):
    write_dat(build(aged_from(data, 0), ages=(0, 5))[0], tmp_path / "model.dat")
    return tmp_path / "model.dat"


def test_a_file_takes_its_true_ages_and_an_exported_one_knows_them(dat):
    def ages(*span):
        return file_model(dat, "sprat", CatchAtAge(), years=YEARS, ages=span)[0].ages

    assert ages(0, 5) == range(6)
    with pytest.raises(InputError, match=r"its ages are \[0, 5\]"):
        ages(1, 6)
    dat.write_text(dat.read_text().replace("counts ages from", ""))
    assert ages(2, 7) == range(2, 8)
    with pytest.raises(InputError, match=r"it has 6 ages.*such as \[0, 5\]"):
        ages(0, 7)


def test_a_sensitivity_of_a_file_is_applied_or_refused(dat):
    fits = {"conventional": fit(read_dat(dat))}
    own = stock({"M": {"model": {"natural_mortality": 0.5}}}, asap_file=dat.name)
    default, changed = sensitivity_table(own, fits, None, {})["mean_ssb_t"]
    assert changed > 1.2 * default
    with pytest.raises(
        ValidationError, match=r"changes model\.fishery, which the `asap_file` sets"
    ):
        stock({"CV": {"model": {"fishery": {"cv": 0.2}}}}, asap_file=dat.name)


@pytest.mark.parametrize(
    ("field", "cells", "value", "note"),
    [
        ("index_months", 1, 0.25, "looks like a fraction of the year"),
        ("maturity", np.s_[:, -1], 100, "looks like a percentage"),
        ("maturity", 3, 0, "every age is 0"),
        ("natural_mortality", np.s_[:], 30, "not a rate per year"),
        ("weights", np.s_[0, 4, 2], 0, "weigh 0 here"),
        ("weights", np.s_[0, 4], 300, "looks like a unit mistake"),
        ("landings", np.s_[0, 2, -1], 0, "the total is 0 beside numbers"),
        ("discards", np.s_[0, 2, -1], 50, "kill no fish"),
        ("cv_landings", np.s_[:], 10, "this CV looks like a percentage"),
        ("index_data", np.s_[0, 3, 2], 0, "is read as 100"),
        ("index_use_flags", 0, 2, "only 1 means yes"),
        ("index_use_flags", np.s_[:], 0, "no index is fitted"),
    ],
)
def test_a_slip_in_a_file_is_kept_and_named(dat, field, cells, value, note):
    written = read_fields(dat)
    assert not written.notes
    written[field][cells] = value
    write_dat(written, dat)
    slipped = read_fields(dat)
    assert [note in said for said in slipped.notes] == [True]
    np.testing.assert_array_equal(slipped[field], written[field])
