import runpy
from dataclasses import replace
from pathlib import Path

import pytest

from preystock.catch_at_age import fit
from preystock.config.strategies import Evaluation
from preystock.strategies import Experiment

simulate = runpy.run_path(Path(__file__).parents[1] / "catch_at_age" / "conftest.py")["simulate"]


@pytest.fixture(scope="session")
def fits():
    """Fits with and without predators to one simulated stock."""
    model = simulate()[0]
    fishery = tuple(fleet for fleet in model.fleets if fleet.directed)
    blind = replace(model, fleets=fishery, natural_mortality=model.natural_mortality + 0.1)
    return {"predation": fit(model), "conventional": fit(blind)}


@pytest.fixture
def experiment(fits):
    def build(strategies, truth=None, rules=None, **settings):
        settings = {
            "years": 4,
            "replicates": 1,
            "operating_models": {"truth": truth or {}},
        } | settings
        return Experiment(fits, Evaluation(strategies=strategies, **settings), rules=rules or {})

    return build
