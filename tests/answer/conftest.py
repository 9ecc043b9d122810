import runpy
from dataclasses import replace
from pathlib import Path

import pytest
import yaml

import preystock
from preystock.catch_at_age import fit
from preystock.project.create import create_project

simulate = runpy.run_path(Path(__file__).parents[1] / "catch_at_age" / "conftest.py")["simulate"]


@pytest.fixture(scope="session")
def fits():
    """A stock with a fishery, predators and seven indices, fitted without and with predators."""
    model = simulate()[0]
    without = replace(model, natural_mortality=0.25, fleets=model.fleets[:1])
    return {"conventional": fit(without), "predation": fit(model)}


@pytest.fixture(scope="session")
def example(tmp_path_factory):
    """`example(change)`: the project of `init`, after `change(config, its stock)`."""

    def made(change):
        folder = tmp_path_factory.mktemp("example")
        create_project(folder)
        config = yaml.safe_load((folder / "config.yaml").read_text())
        config["advice"] = {"years": 2, "draws": 40}
        change(config, config["stocks"]["sprat"])
        (folder / "config.yaml").write_text(yaml.safe_dump(config))
        return preystock.open_project(folder)

    return made
