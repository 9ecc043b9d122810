"""Imports run one way, and the science knows nothing of files, Snakemake or plots."""

import ast
from functools import cache
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1] / "src" / "preystock"
# A package may import from its own layer and from those listed before it.
LAYERS = [
    "__version__ errors moved files seeds spans words resources shapes config",
    "tables",
    "dynamics estimation",
    "survey consumption catch_at_age vpa msvpa delay_difference",
    "reference_points assessment diagnostics bootstrap advice production compensation "
    "pelagic_biomass strategies",
    "answer",
    "formats",
    "datasets checks importing",
    "reports workflow project",
    "papers api cli __init__ __main__",
]
LAYER = {name: level for level, names in enumerate(LAYERS) for name in names.split()}
SCIENCE = [name for name, level in LAYER.items() if LAYER["tables"] < level < LAYER["formats"]]
PARTS = {
    path.relative_to(PACKAGE).parts[0].removesuffix(".py") for path in PACKAGE.rglob("*.py")
} - {"bundle"}


@cache
def imports(part):
    """Every import of a package or top-level module, in functions and for types too."""
    found = []
    for path in [*(PACKAGE / part).rglob("*.py"), *PACKAGE.glob(f"{part}.py")]:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                assert not node.level, f"{path}: a relative import"
                found += [(path.name, f"{node.module}.{alias.name}") for alias in node.names]
            elif isinstance(node, ast.Import):
                found += [(path.name, alias.name) for alias in node.names]
    return found


def test_every_package_and_module_has_a_layer():
    assert sorted(PARTS - set(LAYER)) == []


def test_nothing_imports_from_a_higher_layer():
    # Any other name of `preystock` itself is the API's.
    upward = [
        (part, file, module)
        for part in PARTS
        for file, module in imports(part)
        if module.partition(".")[0] == "preystock"
        and LAYER.get([*module.split("."), "api"][1], LAYER["api"]) > LAYER[part]
    ]
    assert upward == []


@pytest.mark.parametrize("banned", ["matplotlib", "snakemake", "IPython"])
def test_the_science_stays_pure(banned):
    found = [(p, file) for p in SCIENCE for file, module in imports(p) if module.startswith(banned)]
    assert found == []
