"""A `Process` that is defined outside the package works with every verb, or says what it lacks."""

import json
import math
import sys
from dataclasses import dataclass, replace

import casadi as ca
import numpy as np
import pytest

from preystock.advice import advise
from preystock.catch_at_age import (
    draw_states,
    fit,
    load_fit,
    peel,
    refit,
    save_fit,
    with_state_space,
)
from preystock.catch_at_age.state_space.process import Part, Process, Yearly
from preystock.config.advice import Advice
from preystock.config.state_space import StateSpaceOptions
from preystock.config.strategies import Evaluation
from preystock.diagnostics import self_test
from preystock.errors import InputError
from preystock.estimation.densities import normal
from preystock.estimation.elements import Term
from preystock.strategies import Experiment, evaluate


@dataclass(frozen=True, eq=False)
class BareDisease(Process):
    """Kills all ages alike, in proportion to a yearly prevalence. It says only what it must."""

    prevalence: np.ndarray
    extra: object = None

    def declare(self, model, vector):
        at = vector.fixed("log_disease", math.log(0.1), -10, 1)
        data = {"prevalence": self.prevalence}
        return Yearly({"log_disease": at}, data, form=len(model.ages), private=at)

    @staticmethod
    def mortality(v, form):
        return ca.exp(v["log_disease"]) * v["prevalence"] * ca.SX.ones(form)

    def terms(self, stock, own):
        yield Part("disease_prior", "", Term(prior, {"value": own.private}))

    def peeled(self, keep):
        return replace(self, prevalence=self.prevalence[:keep])


class Disease(BareDisease):
    """It doubles in every projected year, and is assessed as staying at its last prevalence."""

    def projected(self, model, states, rng, years, recent_years):
        return 2.0 ** np.arange(1, years + 1)[:, None, None]

    def extended(self, years):
        return replace(self, prevalence=np.pad(self.prevalence, (0, years), mode="edge"))


def prior(v):
    return normal(v["value"] - math.log(0.1), math.log(0.1))


def having(model, process):
    return replace(model, state_space=replace(model.state_space, processes=(process,)))


def projected_m2(fitted):
    rng, settings = np.random.default_rng(0), Advice(years=2, draws=10, predators={"steady": 0})
    table = advise(fitted, [fitted.state], rng, settings=settings).projections
    return table.query("quantity == 'm2' and option == 'No fishing'")["median"].tolist()


def looped(fitted):
    strategies = {"own": {"assessment": "state_space"}}
    truths = {"own": {"model": "state_space"}}
    settings = Evaluation(
        years=2, replicates=1, data_lag=0, operating_models=truths, strategies=strategies
    )
    return evaluate(Experiment({"state_space": fitted}, settings)).examples


@pytest.fixture(scope="module")
def sick(stock):
    model = stock.simulate(years=12)[0]
    options = StateSpaceOptions(numbers={"random": "rec"}, composition="multinomial")
    fitted = fit(having(with_state_space(model, options), Disease(np.linspace(0.5, 1, 12))))
    assert fitted.converged
    return fitted


def as_process(fitted, kind, **more):
    prevalence = fitted.model.state_space.processes[0].prevalence
    return replace(fitted, model=having(fitted.model, kind(prevalence, **more)))


def test_its_own_mortality_is_projected_as_it_says(sick):
    own = math.exp(sick.value("log_disease")) * np.linspace(0.5, 1, 12)[-5:].mean()
    predators = sick.state.f_landed[1, -5:].mean(axis=0).max()
    assert projected_m2(sick) == pytest.approx([predators + 2 * own, predators + 4 * own])


def test_it_is_peeled_drawn_tested_and_refitted_in_a_closed_loop(sick):
    assert refit(sick, peel(sick.model, 2)).converged
    assert len(draw_states(sick, np.random.default_rng(0), 2)) == 2
    assert len(self_test(sick, 1).truths) == 1
    assert not looped(sick).failed.any()


def test_it_is_saved_and_loaded(sick, tmp_path):
    extra = {"ages": np.array([1, 2]), ("a", 1): (True, math.inf)}
    save_fit(as_process(sick, Disease, extra=extra), tmp_path / "fit.json")
    loaded = load_fit(tmp_path / "fit.json")
    (process,) = loaded.model.state_space.processes
    assert type(process) is Disease and repr(process.extra) == repr(extra)
    assert projected_m2(loaded) == pytest.approx(projected_m2(sick))


def test_what_it_has_not_said_is_named(sick, tmp_path):
    bare = as_process(sick, BareDisease)
    with pytest.raises(InputError, match=r"BareDisease does not say how it is projected.*`proj"):
        projected_m2(bare)
    with pytest.raises(InputError, match=r"how it is extended.*`extended\(years\)`"):
        bare.model.state_space.extended(1)
    with pytest.raises(InputError, match=r"how it is saved.*cannot hold a function"):
        save_fit(as_process(sick, BareDisease, extra=prior), tmp_path / "fit.json")
    assert not list(tmp_path.iterdir())


def test_a_file_cannot_choose_what_is_imported(sick, tmp_path, monkeypatch):
    (tmp_path / "elsewhere.py").write_text("class Unknown: ...")
    monkeypatch.syspath_prepend(tmp_path)
    save_fit(sick, path := tmp_path / "fit.json")
    record = json.loads(path.read_text())
    record["model"]["state_space"]["processes"][0]["type"] = "elsewhere.Unknown"
    path.write_text(json.dumps(record))
    with pytest.raises(InputError, match=r"elsewhere\.Unknown, which is not defined here"):
        load_fit(path)
    assert "elsewhere" not in sys.modules
