import pickle
import weakref

import numpy as np
import pytest

from preystock.config.root import Config
from preystock.config.strategies import Evaluation
from preystock.reports.strategies.answer import sign, verdict, with_error
from preystock.reports.strategies.results import Estimate
from preystock.strategies import Performance
from preystock.strategies.loop import Record

SETTINGS = Evaluation(years=2, strategies={"a": {}, "b": {}})


def records(count, **series):
    values = np.ones((count, 1, 2, 2, len(Record._fields)))
    for name, given in series.items():
        values[..., Record._fields.index(name)] = given
    return values


def test_means_and_errors_are_those_of_the_replicates():
    catch = np.array([[[10, 30], [12, 32]], [[40, 40], [44, 44]], [[0, 0], [0, 0]]])[:, None]
    performance = Performance(SETTINGS, range(2000, 2002))
    performance.add(records(3, catch_t=catch, ssb_t=catch, limit_ssb_t=20, ssb_error=[0.2, np.nan]))
    table = performance.table
    assert list(table) == ["operating_model", "strategy", "metric", "value", "mc_se", "replicates"]
    own = table[table.strategy == "a"].set_index("metric")
    assert own.loc["yield_t"].tolist()[2:] == pytest.approx([20, 20 / 3**0.5, 3])
    wanted = {"yield_variability": 1 / 3, "risk_below_limit": 0.5, "assessment_bias": 0.2}
    assert own.value[list(wanted)].to_dict() == pytest.approx(wanted)
    paired = performance.differences.query("strategy == 'b' and metric == 'yield_t'").iloc[0]
    assert (paired.value, paired.mc_se) == pytest.approx((2, 2 / 3**0.5))
    assert performance.trajectories.iloc[0].tolist()[2:] == ["ssb_t", 2000, 0, 10, 40]


def test_memory_does_not_grow_with_replicates():
    performance, rng = Performance(SETTINGS, range(2)), np.random.default_rng(1)
    held = []
    for _ in range(2):
        batch = records(150, ssb_t=rng.uniform(100, 105, (150, 1, 2, 2)))
        performance.add(batch)
        # Not the process's memory, which also counts the interpreter's caches.
        held.append(len(pickle.dumps(performance)))
        still_alive = weakref.ref(batch)
        del batch
        assert still_alive() is None
    assert held[1] - held[0] < 150  # less than a byte for each replicate


def test_the_answer_claims_only_what_the_error_allows():
    assert [sign(Estimate(3, 1), count) for count in (3, 100)] == [0, 1]
    assert with_error(Estimate(-1234.5, 178)).split() == ["−1,230", "±", "180"]
    leads = {
        "Yes.": [(1, 0), (0, -1)],
        "No.": [(-1, 0), (0, 0)],
        "Only in some": [(1, -1), (-1, 1)],
        "Not without": [(1, 1)],
        "Not that these": [(0, 0)],
    }
    for lead, signs in leads.items():
        assert verdict(signs).startswith(lead)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"strategies": {"a": {"rule": {"kind": "constant_f"}}}}, "needs `f`"),
        ({"strategies": {"a": {"rule": {"f": 0.2}}}}, "does not use `f`"),
        ({"strategies": {"a": {"rule": {"kind": "hockey_stick", "closure": 3}}}}, "below trigger"),
        ({"strategies": {"a": {"assessment": "predation"}}}, "which cod does not have"),
        ({"operating_models": {"a": {"predators": "rising"}}}, "needs a model with predators"),
        ({"operating_models": {"a": {"predators": [1, 2]}}}, "each of the 20 years"),
        ({"replicates": 100_000, "years": 100, "batch_size": 1000}, "10,000,000 refits"),
        ({"replicates": 10_000, "batch_size": 1}, "10,000 batches"),
    ],
)
def test_the_impossible_and_the_absurd_are_refused(changes, message):
    stocks = {"cod": {"species": "cod", "years": [1990, 2020], "ages": [1, 8]}}
    with pytest.raises(ValueError, match=message):
        Config(stocks=stocks, strategies={"cod": {"strategies": {"a": {}}} | changes})
