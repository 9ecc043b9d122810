"""An ASAP3 file has one state-space model, whichever way it is reached."""

import json
from dataclasses import replace

import numpy as np
import pytest

from preystock.catch_at_age import (
    Parameter,
    Prior,
    dropped_by_convention,
    fit,
    load_fit,
    peel,
    refit,
    save_fit,
    with_state_space,
)
from preystock.catch_at_age.state_space.conventions import convention_notes
from preystock.config.state_space import StateSpaceOptions
from preystock.formats.asap3 import read_dat, read_fields
from preystock.formats.asap3.to_model import to_model
from preystock.formats.asap3.wham import state_space_model

QUICK = {"numbers": {"random": "rec"}, "composition": "multinomial"}
OPTIONS = StateSpaceOptions(**QUICK)


@pytest.fixture(scope="module")
def dat(dat_path):
    """A file with each thing that ASAP3 and WHAM read differently, and a prior on q."""
    given = read_fields(dat_path)
    values = {name: np.array(v) if np.ndim(v) else v for name, v in given.values.items()}
    values["landings"][0, 2, :-1] = -999
    values["block_tables"][0, 1, 1] = 0
    values["index_data"][1, :2, 0] = 1981, 1980
    values["index_composition_flags"][0] = 1
    values["index_data"][0, 3, 1:] = -999, 0.3, *[1] * 7, 20
    values["index_data"][0, 4, 3:] = *[1] * 7, 20
    values["lambda_q"][2] = 1
    return replace(given, values=values)


@pytest.fixture(scope="module")
def by_wham(dat):
    return fit(with_state_space(to_model(dat), OPTIONS), errors=False)


def as_released(fitted, path, **changes):
    """Save and load a fit without the keys that 59a1c9c did not write."""
    save_fit(fitted, path)
    new = {"from_file", "notes", "readings", "phase_zero"}
    record = json.loads(
        path.read_text(), object_hook=lambda one: {k: one[k] for k in one if k not in new}
    )
    path.write_text(json.dumps(record | changes))
    return load_fit(path)


def test_the_model_is_read_as_wham_reads_the_file(dat, by_wham):
    conventional, model = to_model(dat), by_wham.model
    assert conventional.fleets[0].composition[2].all() and not model.fleets[0].composition[2].any()
    assert [m.blocks[0].parameters[1].phase for m in (conventional, model)] == [1, -1]
    assert model.indices[1].observed == pytest.approx(dat["index_data"][1, :, 1])
    assert model.indices[1].observed[0] == conventional.indices[1].observed[1]
    assert [m.indices[0].sample_size[3] for m in (conventional, model)] == [0, 20]
    assert model.state_space.as_wham and not by_wham.state.m2.any()


def test_a_saved_conventional_fit_gives_the_same_answer(dat, by_wham, tmp_path):
    save_fit(fit(to_model(dat), errors=False), tmp_path / "fit.json")
    again = fit(with_state_space(load_fit(tmp_path / "fit.json").model, OPTIONS), errors=False)
    assert (again.objective, again.warnings) == (by_wham.objective, by_wham.warnings)


def test_the_users_changes_stand(dat):
    model = peel(to_model(dat), 1)
    first, second, third = model.indices
    indices = replace(first, sample_size=0.0), replace(second, observed=2 * second.observed), third
    changed = with_state_space(replace(model, indices=indices, natural_mortality=0.3), OPTIONS)
    assert changed.state_space.as_wham and (changed.natural_mortality == 0.3).all()
    assert not changed.indices[0].sample_size.any()
    assert changed.indices[1].observed == pytest.approx(2 * second.observed)
    assert not changed.fleets[0].composition[2].any()


def test_the_notes_reach_every_fit_once(dat, by_wham):
    notes = state_space_model(dat, OPTIONS)[1]
    assert any("value of q for age 3" in note for note in notes)
    assert any("years written in the rows of age 2" in note for note in notes)
    twice = refit(by_wham, with_state_space(by_wham.model, OPTIONS))
    for fitted in (by_wham, twice, replace(by_wham, warnings=(*by_wham.warnings, *notes))):
        assert [fitted.warnings.count(note) for note in notes] == [1] * len(notes)
        assert dropped_by_convention(fitted) == notes


def test_what_moves_no_estimate_is_not_called_dropped(dat, by_wham):
    model = with_state_space(replace(to_model(dat), report_weighting="numbers"), OPTIONS)
    assert any("weighting" in note for note in convention_notes(model))
    assert dropped_by_convention(replace(by_wham, model=model)) == dropped_by_convention(by_wham)


def test_an_earlier_releases_fits_are_understood(dat_path, by_wham, fitted, tmp_path):
    path = tmp_path / "fit.json"
    assert as_released(fit(read_dat(dat_path), errors=False), path).model.from_file
    assert not as_released(fitted, path).model.from_file
    assert dropped_by_convention(as_released(by_wham, path)) == dropped_by_convention(by_wham)
    (unknown,) = dropped_by_convention(as_released(by_wham, path, warnings=[]))
    assert "no record" in unknown


def test_a_model_from_tables_says_that_wham_does_not_apply(model):
    dumped = StateSpaceOptions.model_validate(OPTIONS.model_dump())
    assert convention_notes(with_state_space(model, dumped)) == []
    asked = with_state_space(model, StateSpaceOptions(**QUICK, conventions="wham"))
    assert not asked.state_space.as_wham and not asked.fleets[1].directed
    assert "applies only to the model of an ASAP3 file" in convention_notes(asked)[0]


def test_priors_that_no_state_space_model_uses_are_named(model, stock):
    recruitment = replace(model.recruitment, scaler=Parameter(1e5, 1, Prior(0.2)))
    given = replace(stock.with_fleet(model, 0, first_f=Parameter(0.3, -1)), recruitment=recruitment)
    notes = convention_notes(
        with_state_space(given, StateSpaceOptions(recruitment="beverton_holt"))
    )
    wanted = "steepness", "unfished stock", "first year's F for fishery"
    assert all(words in note for words, note in zip(wanted, notes, strict=True))


def test_only_a_likelihood_has_an_aic(fitted, by_wham):
    assert np.isnan(fitted.aic) and dropped_by_convention(fitted) == []
    assert by_wham.aic == 2 * by_wham.objective + 2 * by_wham.parameters.estimated.sum()
