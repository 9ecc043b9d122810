import pytest

from preystock.config.diagnostics import TABLES
from preystock.files import read_csv

MODELS = {"conventional", "predation"}


@pytest.fixture(params=["simulated_results", "nefsc_results"])
def results(request):
    return request.getfixturevalue(request.param)


def test_both_mackerel_models_get_every_diagnostic_but_mcmc(results):
    folder = results / "mackerel" / "diagnostics"
    for name in TABLES.keys() - {"mcmc"}:
        for table in TABLES[name]:
            assert set(read_csv(folder / f"{table}.csv").model) == MODELS, table
    findings = read_csv(results / "tables" / "diagnostics_mackerel" / "findings.csv")
    assert findings.groupby("model").check.nunique().to_dict() == dict.fromkeys(MODELS, 9)
    assert "not judged" not in set(findings.result)


def test_no_start_finds_a_better_mackerel_fit(results):
    outcomes = read_csv(results / "mackerel" / "diagnostics" / "jitter.csv").outcome
    assert "lower" not in set(outcomes)
    assert (outcomes == "same").mean() >= 0.5


def test_every_fit_has_a_retrospective_whose_base_is_that_fit(results):
    trajectories = list(results.glob("*/conventional/trajectory.csv"))
    assert len(trajectories) >= 2
    for path in trajectories:
        peels = read_csv(path.parents[1] / "diagnostics" / "retrospective.csv")
        base = peels[(peels.model == "conventional") & (peels.peel == 0)]
        assert base.ssb_t.to_numpy() == pytest.approx(read_csv(path).ssb_t.to_numpy())
        assert peels.peel.max() >= 2
