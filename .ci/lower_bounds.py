"""Run the example project with each direct dependency at its declared lower bound.

Run it with the checkout's own Python, which has uv. The package is installed as a user gets it.
"""

import json
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from packaging.version import Version

ROOT = Path(__file__).resolve().parents[1]
UV = [sys.executable, "-m", "uv", "--quiet"]
# The example does not use every module, and so not every dependency.
IMPORT_ALL = """
import importlib, pkgutil, preystock
for module in pkgutil.walk_packages(preystock.__path__, "preystock."):
    if not module.name.endswith("__main__"):
        importlib.import_module(module.name)
"""


def lower_bounds():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    for requirement in map(Requirement, project["dependencies"]):
        bounds = [one.version for one in requirement.specifier if one.operator == ">="]
        if not bounds:
            raise SystemExit(f"pyproject.toml: {requirement} has no lower bound.")
        yield canonicalize_name(requirement.name), Version(bounds[0])


def require_the_bounds(python):
    """uv takes a later version without a word, if another package rules the bound out."""
    listed = subprocess.check_output([*UV[:-1], "pip", "list", "--python", python, "--format=json"])
    found = {canonicalize_name(one["name"]): Version(one["version"]) for one in json.loads(listed)}
    wrong = [
        f"{name} {found[name]}, not {low}" for name, low in lower_bounds() if found[name] != low
    ]
    if wrong:
        raise SystemExit(f"Raise these bounds, which cannot be installed: {'; '.join(wrong)}.")


def main():
    with tempfile.TemporaryDirectory() as folder:
        python = Path(folder, "venv", "bin", "python")
        subprocess.run([*UV, "venv", "--python", sys.executable, python.parents[1]], check=True)
        install = ["pip", "install", "--python", python, "--resolution", "lowest-direct", ROOT]
        subprocess.run([*UV, *install], check=True)
        require_the_bounds(python)
        subprocess.run([python, "-c", IMPORT_ALL], cwd=folder, check=True)
        for command in (["init", "example"], ["run", "example", *sys.argv[1:]]):
            subprocess.run([python, "-m", "preystock", *command], cwd=folder, check=True)


if __name__ == "__main__":
    main()
