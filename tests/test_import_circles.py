"""No module imports itself through others, even within a function or only for its types."""

import ast
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import preystock

SOURCE = Path(__file__).parents[1] / "src"


def imports_by_module(source):
    """`from package import name` counts as importing the module `name`, or else the package."""
    files = {
        ".".join(path.relative_to(source).with_suffix("").parts).removesuffix(".__init__"): path
        for path in source.rglob("*.py")
    }

    def imported(path):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                inner = (f"{node.module}.{alias.name}" for alias in node.names)
                yield from (name if name in files else node.module for name in inner)

    return {name: set(imported(path)) & files.keys() for name, path in files.items()}


def circle(imports):
    try:
        TopologicalSorter(imports).prepare()
    except CycleError as error:
        return error.args[1]
    return []


def test_the_package_has_no_circle():
    imports = imports_by_module(SOURCE)
    # Modules take the version from the top package, whose other names load only when used.
    imports["preystock"] -= {f"preystock.{home}" for home in preystock._HOMES.values()}
    assert circle(imports) == []


def test_a_hidden_circle_is_noticed(tmp_path):
    (tmp_path / "one.py").write_text("def late():\n    import two\n")
    (tmp_path / "two.py").write_text("if TYPE_CHECKING:\n    from one import late\n")
    assert set(circle(imports_by_module(tmp_path))) == {"one", "two"}
