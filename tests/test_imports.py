"""Imports run one way, and the science knows nothing of files, Snakemake or plots."""

import ast
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1] / "src" / "preystock"
# A package may import from its own layer and from those listed before it.
LAYERS = [
    "errors moved files seeds spans words resources shapes config",
    "tables",
    "dynamics estimation",
    "survey consumption catch_at_age vpa msvpa delay_difference",
    "reference_points assessment diagnostics bootstrap advice production compensation "
    "pelagic_biomass strategies",
    "answer",
    "datasets checks importing",
    "reports workflow project",
    "papers api cli",
]
LAYER = {name: level for level, names in enumerate(LAYERS) for name in names.split()}
SCIENCE = [name for name, level in LAYER.items() if 2 <= level <= 5]


def imports(package):
    for path in (PACKAGE / package).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                yield from ((path.name, f"{node.module}.{alias.name}") for alias in node.names)
            elif isinstance(node, ast.Import):
                yield from ((path.name, alias.name) for alias in node.names)


def test_every_package_has_a_layer():
    packages = {path.parent.name for path in PACKAGE.glob("*/__init__.py")}
    assert packages - {"formats"} <= set(LAYER)


def test_no_package_imports_from_a_higher_layer():
    upward = [
        (package, file, module)
        for package, level in LAYER.items()
        for file, module in imports(package)
        if module.startswith("preystock.") and LAYER.get(module.split(".")[1], 0) > level
    ]
    assert upward == []


@pytest.mark.parametrize("banned", ["matplotlib", "snakemake", "preystock.formats", "IPython"])
def test_the_science_stays_pure(banned):
    found = [(p, file) for p in SCIENCE for file, module in imports(p) if module.startswith(banned)]
    assert found == []
