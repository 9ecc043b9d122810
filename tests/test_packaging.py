import re
import tomllib
from pathlib import Path

import yaml
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name

from preystock.config.diagnostics import DIAGNOSTICS
from preystock.config.models import MODELS

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
LOCK = ROOT / "envs" / "requirements.lock"


def test_the_lock_holds_exact_pins_and_no_addresses():
    for line in LOCK.read_text().splitlines():
        assert re.fullmatch(r"[\w.-]+==[\w.!+]+( ; [^/]+)?", line), line


def test_the_lock_satisfies_every_declared_dependency():
    pins = [Requirement(line) for line in LOCK.read_text().splitlines()]
    for text in PROJECT["dependencies"] + PROJECT["optional-dependencies"]["dev"]:
        wanted = Requirement(text)
        versions = [
            next(iter(pin.specifier)).version
            for pin in pins
            if canonicalize_name(pin.name) == canonicalize_name(wanted.name)
        ]
        assert versions, f"{text} is not locked; run `make lock`"
        assert all(version in wanted.specifier for version in versions), text


def test_the_conda_environment_installs_the_lock_and_nothing_beside_it():
    environment = yaml.safe_load((ROOT / "envs" / "environment.yaml").read_text())
    python, pip, from_pip = environment["dependencies"]
    assert python.removeprefix("python=") in SpecifierSet(PROJECT["requires-python"])
    assert pip == "pip"
    assert from_pip == {"pip": [f"--requirement {LOCK.name}", "--editable .."]}


def test_the_slurm_profile_sizes_and_groups_the_rules_that_exist():
    text = "".join(path.read_text() for path in (ROOT / "workflow" / "rules").glob("*.smk"))
    rules = set(
        re.findall(r"^ *(?:use rule \w+ as|rule) (\w+)(?: with)?:$", text, flags=re.MULTILINE)
    )
    rules |= {*(f"fit_{name}" for name in MODELS), *(f"diagnose_{name}" for name in DIAGNOSTICS)}
    profile = yaml.safe_load((ROOT / "workflow/profiles/slurm/profile.yaml").read_text())
    local = {"fetch_nefsc", "provenance"}
    opt_in = {"mcmc", "diagnose_mcmc", "mcmc_report", "coverage", "coverage_batch"}
    # Neither shipped dataset runs these, so they keep their rules' own sizes.
    unmeasured = {"consumption_series", "food", "food_report", "reproduce"}
    assert set(profile["set-resources"]) == rules - local - opt_in - unmeasured
    assert set(profile["set-resources"]) - set(profile["groups"]) == {
        "bootstrap_batch",
        "strategies_batch",
    }
