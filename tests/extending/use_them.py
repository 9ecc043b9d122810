"""Use the new shape and rule from a config. It runs against the copy that has them."""

import inspect
import runpy
from pathlib import Path

import numpy as np
import pytest

from preystock.advice import advise
from preystock.assessment import fit_conventional
from preystock.catch_at_age import fit, load_fit, save_fit, with_state_space
from preystock.config.root import Config
from preystock.formats.asap3 import read_dat, write_dat
from preystock.strategies import Experiment, evaluate

rules = {name: {"kind": "spawners_left", "leave": n} for name, n in (("open", 0), ("shut", 99))}
stock = {
    "species": "sprat",
    "years": [1990, 2014],
    "ages": [1, 6],
    "model": {"fishery": {"selectivity": {"shape": "bell"}}, "indices": {"good": {}}},
    "state_space": {"numbers": {"random": "rec"}, "selectivity": [{"shape": "bell"}, {}]},
    "advice": {"rules": rules},
}
study = {"years": 2, "replicates": 1, "strategies": {n: {"rule": r} for n, r in rules.items()}}
config = Config(stocks={"sprat": stock}, strategies={"sprat": study})
sprat = config.stocks["sprat"]
data = inspect.unwrap(runpy.run_path(Path(__file__).parents[1] / "assessment/conftest.py")["data"])

conventional = fit_conventional(data(), sprat.model, years=sprat.years, ages=sprat.ages)
random = fit(with_state_space(conventional.model, sprat.state_space), errors=False)
for fitted in (conventional, random):
    save_fit(fitted, "fit.json")
    curve = load_fit("fit.json").state.fleet_selectivity[0, 0]
    # A bell's logarithm is a parabola.
    assert fitted.converged and curve.max() == 1 and np.ptp(np.diff(np.log(curve), 2)) < 1e-9

assert any("ASAP3 has no bell" in loss for loss in write_dat(conventional, "model.dat"))
exported = fit(read_dat("model.dat"), errors=False)
assert exported.state.ssb == pytest.approx(conventional.state.ssb, rel=0.01)

rng = np.random.default_rng(0)
table = advise(conventional, [conventional.state], rng, policy=sprat.advice).decisions
catch = table.set_index("option")["catch_t"]
assert (catch["open"], catch["shut"]) == (catch["F at 100% of threshold"], 0)

years = evaluate(Experiment({"conventional": conventional}, config.strategies["sprat"])).examples
assert (years["advice_t"] > 0).tolist() == (years["strategy"] == "open").tolist()
