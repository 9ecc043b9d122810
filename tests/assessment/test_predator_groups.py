"""Pooling predators into groups, and the file that carries their data."""

from dataclasses import replace

import numpy as np
import pytest

from preystock.assessment.predator_groups import choose_groups, lasting_errors, pool, unusable
from preystock.config.state_space_predation import StateSpacePredation
from preystock.consumption.predator_data import PredatorData
from preystock.errors import InputError

NAN = np.nan


@pytest.fixture
def sea():
    """Cod eat 30 t, hake 10 t and rays 1 t; no hake was opened, or counted, in the last year."""
    eaten = np.array([[30.0, 30, 30], [10, 10, NAN], [1, 1, 1]])
    prey = np.zeros((3, 3, 2))
    prey[0, 0], prey[1, 0] = [30, 10], [0, 1]
    return PredatorData(
        years=range(2000, 2003),
        ages=range(1, 3),
        predators=("cod", "hake", "ray"),
        consumption_t=eaten,
        young_t=0 * eaten,
        log_covariance=np.kron(np.eye(3), np.full((3, 3), 0.25)),
        sampled=np.isfinite(eaten),
        sample_ratio=[[2, 0, 1], [0, 0, NAN], [1, 1, 1]],
        sample_information=[[3, 3, 3], [1, 1, NAN], [1, 1, 1]],
        abundance=eaten * [[1], [500], [7]],
        abundance_sd=0 * eaten,
        prey_at_age=prey,
        prey_samples=[[4, 0, 0], [5, 0, 0], [0, 0, 0]],
        prey_weight_kg=[0.1, NAN],
        unusable={"shark": "it has no stomachs"},
    )


def test_the_largest_eaters_stand_alone(sea):
    groups = choose_groups(sea, StateSpacePredation(leading_predators=1))
    assert groups == {"cod": ("cod",), "other_fish": ("hake", "ray")}


def test_a_predator_that_lacks_a_year_is_not_taken_to_eat_nothing(sea):
    group = pool(sea, ("cod", "hake"))
    assert group.consumption_t == pytest.approx([40, 40, 40])
    assert group.log_abundance == pytest.approx([0, 0, 0])
    assert group.abundance_sd[2] > 0


def test_own_samples_are_pooled_by_their_information_and_prey_by_their_tows(sea):
    group = pool(sea, ("cod", "hake"))
    assert group.ratio == pytest.approx([1.5, 0, 1])
    assert group.variance == pytest.approx([1 / 4, 1 / 4, 1 / 3])
    assert group.prey[0] == pytest.approx([3, 2])


def test_the_lasting_error_is_what_the_yearly_samples_do_not_explain(sea):
    root = lasting_errors(sea, [pool(sea, ("cod",)), pool(sea, ("ray",))])
    assert root @ root.T == pytest.approx(np.diag([0.25 - 1 / 9, 0]))


def test_predators_without_usable_data_are_named(sea):
    sea = replace(sea, sampled=sea.sampled & [[True], [True], [False]])
    assert [*unusable(sea)] == ["shark", "ray"]
    settings = StateSpacePredation(groups={"large": ("shark", "cod"), "flat": ("ray",)})
    assert choose_groups(sea, settings) == {"large": ("cod",), "hake": ("hake",)}
    with pytest.raises(InputError, match=r"No predator has data.*shark: it has no stomachs"):
        choose_groups(replace(sea, sampled=sea.sampled & False), settings)


def test_groups_that_cannot_be_formed_are_refused(sea):
    with pytest.raises(InputError, match=r"groups\.big: codd is not a predator"):
        choose_groups(sea, StateSpacePredation(groups={"big": ("codd",)}))
    with pytest.raises(InputError, match="total"):
        choose_groups(sea, StateSpacePredation(groups={"all": ("cod",)}))
    with pytest.raises(ValueError, match="cod is listed twice"):
        StateSpacePredation(groups={"one": ("cod",), "two": ("cod",)})
    sea = replace(sea, abundance=sea.abundance * [[1], [1], [NAN]])
    with pytest.raises(InputError, match="mixes surveyed predators with ready-made series"):
        choose_groups(sea, StateSpacePredation(groups={"mixed": ("cod", "ray")}))


def test_the_data_survive_their_file_and_a_damaged_one_is_named(sea, tmp_path):
    sea.save(path := tmp_path / "predator_data.json")
    for name, value in vars(PredatorData.load(path)).items():
        np.testing.assert_equal(value, getattr(sea, name))
    path.write_text(path.read_text().replace('"ray"', '"ray", "eel"'))
    with pytest.raises(InputError, match=r"predator_data\.json: is damaged"):
        PredatorData.load(path)
