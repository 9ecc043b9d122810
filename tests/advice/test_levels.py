import numpy as np
import pytest
from pydantic import ValidationError

from preystock.advice import advise, predator_levels
from preystock.catch_at_age import draw_states
from preystock.config.advice import Advice, StockAdvice
from preystock.reference_points import recent_conditions, spr_point


@pytest.fixture(scope="module")
def states(predation):
    return draw_states(predation, np.random.default_rng(1), 40)


def test_each_level_has_the_reference_point_of_its_own_m2(predation, states):
    policy = StockAdvice(predator_levels={"none": 0, "tripled": 3})
    table = predator_levels(predation, states, policy=policy).set_index("level")
    assert list(table.index) == ["recent", "long-term", "none", "tripled"]
    recent = recent_conditions(predation.model, predation.state)
    for level, multiple in {"recent": 1, "none": 0, "tripled": 3}.items():
        point, row = spr_point(recent.with_m2(multiple * recent.m2), 0.4), table.loc[level]
        assert row[["threshold_f", "limit_ssb_t", "yield_t"]].tolist() == pytest.approx(
            [point.f, point.ssb_t / 2, point.yield_t]
        )
        assert row.fishery_share == pytest.approx(point.yield_t / point.removals_t)
        assert row.yield_t_lower < row.yield_t < row.yield_t_upper
    # The last two years have no consumption.
    assert table["m2"]["long-term"] == pytest.approx(predation.state.m2_at_age[:-2].mean(0).max())


def test_a_level_cannot_take_the_name_of_a_computed_one():
    with pytest.raises(ValidationError, match="recent is always computed"):
        StockAdvice(predator_levels={"recent": 2})


def test_implementation_error_moves_what_is_taken_but_not_the_advice(predation):
    def outlook(cv):
        policy = StockAdvice(implementation_cv=cv, catches_t=[500], interim_catches_t=[400])
        settings = Advice(years=1, draws=2000, predators={"steady": 0})
        rng = np.random.default_rng(2)
        return advise(predation, [predation.state], rng, settings=settings, policy=policy)

    exact, rough = outlook(0), outlook(0.2)
    columns = ["catch_t", "catch_lower_t", "catch_upper_t"]
    assert rough.decisions[columns].to_numpy() == pytest.approx(exact.decisions[columns].to_numpy())
    taken = rough.projections.set_index(["option", "quantity"]).sort_index()
    interim, first = taken.loc["Catch of 500 t", "catch_t"][["lower", "upper"]].to_numpy()
    sd = np.sqrt(np.log(1.04))
    assert interim == pytest.approx([400, 400])
    assert first == pytest.approx(500 * np.exp(np.array([-1.645, 1.645]) * sd - sd**2 / 2), 0.03)
