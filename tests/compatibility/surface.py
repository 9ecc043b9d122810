"""List what a release offers its users, a line each.

In the release's checkout, `python surface.py FOLDER RESULTS...` adds to the lists in FOLDER.
"""

import argparse
import ast
import contextlib
import csv
import inspect
import json
import re
import subprocess
import sys
import tempfile
from dataclasses import fields, is_dataclass
from importlib import import_module
from pathlib import Path
from typing import Literal, get_args, get_origin

from pydantic import BaseModel

import preystock
from preystock.cli.main import COMMANDS, _import_command
from preystock.config.root import Config
from preystock.tables import TABLES

ROOT = Path(preystock.__file__).parents[2]
MANUAL = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
# The manual offers these in words, not by their paths.
DESCRIBED = (
    "api.findings.Findings",
    "errors.ConvergenceError",
    "formats.community.read_community",
    "formats.community.write_community",
)


def names():
    """`module name` for each offered name, with a callable's arguments and a class's members."""
    mentioned = [*(f"preystock.{name}" for name in DESCRIBED), *_in_manual(), *_in_notebooks()]
    for module, name in sorted({*_exported(), *_settings(), *map(_split, mentioned)}):
        yield from _described(f"{module} {name}", getattr(import_module(module), name))


def _exported():
    for path in (ROOT / "src").rglob("*.py"):
        if re.search(r"^__all__ = ", path.read_text(encoding="utf-8"), re.MULTILINE):
            parts = path.relative_to(ROOT / "src").with_suffix("").parts
            module = ".".join(parts).removesuffix(".__init__")
            yield from ((module, name) for name in import_module(module).__all__)


def _settings(kind=Config):
    if isinstance(kind, type) and issubclass(kind, BaseModel):
        if not kind.__name__.startswith("_"):
            yield kind.__module__, kind.__name__
        parts = [field.annotation for field in kind.model_fields.values()]
    else:
        parts = get_args(kind)
    for part in parts:
        yield from _settings(part)


def _in_manual():
    for page in MANUAL:
        text = page.read_text(encoding="utf-8")
        yield from re.findall(r"`(preystock(?:\.\w+)+)", text)
        yield from _used("\n".join(re.findall(r"```python\n(.*?)```", text, re.DOTALL)))


def _in_notebooks():
    for path in sorted((ROOT / "notebooks").glob("*.ipynb")):
        cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
        yield from _used("\n".join("".join(c["source"]) for c in cells if c["cell_type"] == "code"))


def _used(code):
    """The dotted paths of what some code imports from the package, and of their attributes."""
    nodes = list(ast.walk(ast.parse(code)))
    imported = {
        alias.asname or alias.name: f"{node.module}.{alias.name}"
        for node in nodes
        if isinstance(node, ast.ImportFrom) and node.module.startswith("preystock")
        for alias in node.names
    }
    yield from imported.values()
    for node in nodes:
        if isinstance(node, ast.Attribute) and getattr(node.value, "id", None) in imported:
            yield f"{imported[node.value.id]}.{node.attr}"


def _split(path):
    """A dotted path as its module and the name in it; a module itself has only `__name__`."""
    module, *rest = path.split(".")
    while rest and inspect.ismodule(getattr(__import__(module, fromlist=rest[:1]), rest[0])):
        module += f".{rest.pop(0)}"
    return module, rest[0] if rest else "__name__"


def _described(label, value):
    own = getattr(value, "__module__", "").startswith("preystock")
    if not (own and (inspect.isfunction(value) or inspect.isclass(value))):
        yield label
        return
    yield " ".join([label, *arguments(value)])
    if inspect.isclass(value):
        data = {field.name for field in fields(value)} if is_dataclass(value) else set()
        bases = [base for base in value.__mro__[::-1] if base.__module__.startswith("preystock")]
        for member, held in {k: v for base in bases for k, v in vars(base).items()}.items():
            if member.startswith(("_", "model_")) or member in data:
                continue
            if inspect.isfunction(held) or isinstance(held, classmethod | staticmethod):
                yield from _described(f"{label}.{member}", getattr(value, member))
            elif isinstance(held, property) or type(held).__name__ == "cached_property":
                yield f"{label}.{member}"


def arguments(function):
    """`name` is required, `name=` is optional, and `:name` is given only by keyword."""
    if inspect.isclass(function) and issubclass(function, BaseModel):
        keys = function.model_fields.items()
        return [f":{name}{'' if field.is_required() else '='}" for name, field in keys]
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:
        return []
    marks = {"KEYWORD_ONLY": ":", "VAR_POSITIONAL": "*", "VAR_KEYWORD": "**"}
    return [
        marks.get(p.kind.name, "") + p.name + ("" if p.default is p.empty else "=")
        for p in parameters
    ]


def flags():
    """`command --flag`, and `command choice` for a word that a command takes."""
    for command in COMMANDS:
        parser = argparse.ArgumentParser(add_help=False)
        _import_command(command).add_arguments(parser)
        yield from _flags(command, parser)


def _flags(command, parser):
    yield command
    for action in parser._actions:
        if not isinstance(action, argparse._HelpAction):
            yield from (f"{command} {flag}" for flag in action.option_strings)
        for choice in action.choices or ():
            if isinstance(action, argparse._SubParsersAction):
                # A kind of import adds its own flags as it parses.
                action.choices[choice].parse_known_args(["file", "--out", "folder"])
                yield from _flags(f"{command} {choice}", action.choices[choice])
            else:
                yield " ".join([command, *action.option_strings[:1], choice])


def snakefile_names():
    """`rule name` and `global NAME`, for all that a project's own Snakefile can refer to."""
    # Some rules exist only with a setting that the shipped config lacks.
    for path in sorted((ROOT / "workflow").rglob("*.smk")):
        found = re.findall(r"^ *rule (\w+):", path.read_text(encoding="utf-8"), re.MULTILINE)
        yield from (f"rule {name}" for name in found)
    listing = """
for name in [*(f"rule {r.name}" for r in workflow.rules), *(f"global {g}" for g in globals())]:
    print(name)
"""
    with tempfile.TemporaryDirectory() as folder:
        text = (ROOT / "Snakefile").read_text(encoding="utf-8") + listing
        Path(folder, "Snakefile").write_text(text, encoding="utf-8")
        command = [sys.executable, "-m", "snakemake", "--list-rules", "--config", "dataset=nefsc"]
        lines = subprocess.check_output(command, cwd=folder, text=True).splitlines()
    yield from sorted(line for line in lines if re.fullmatch(r"(rule|global) \w+", line))


def snakefile():
    """The rules, and the globals that the Snakefile or the manual's examples of rules mention."""
    texts = [page.read_text(encoding="utf-8") for page in MANUAL]
    examples = re.findall(r">> Snakefile(.*?)```", "\n".join(texts), re.DOTALL)
    text = "\n".join([(ROOT / "Snakefile").read_text(encoding="utf-8"), *examples])
    mentioned = {f"global {name}" for name in re.findall(r"\b[A-Z_]+\b", text)}
    return [line for line in snakefile_names() if line.startswith("rule ") or line in mentioned]


def config_keys(kind=Config, path=""):
    """Each key's path, and `path=choice` for each of its fixed choices."""
    if isinstance(kind, type) and issubclass(kind, BaseModel):
        for name, field in kind.model_fields.items():
            yield (key := f"{path}.{name}".lstrip("."))
            yield from config_keys(field.annotation, key)
    elif get_origin(kind) is Literal:
        yield from (f"{path}={choice}" for choice in get_args(kind))
    else:
        parts = get_args(kind)
        for part in parts[1:] if get_origin(kind) is dict else parts:
            yield from config_keys(part, path)


def input_columns():
    """`table column`."""
    return (f"{name} {column}" for name, table in TABLES.items() for column in table.names)


def result_files(results):
    """Each file of a run by its path, with a table's columns or a record's keys."""
    files = {}
    for path in sorted(results.rglob("[!.]*.*")):
        name, columns = path.relative_to(results.parent).as_posix(), []
        if path.suffix == ".csv":
            with path.open(encoding="utf-8-sig", newline="") as file:
                columns = next(csv.reader(file), [])
        elif path.suffix == ".json":
            columns = list(json.loads(path.read_text(encoding="utf-8")))
        # A figure's PNG stands for its PDF and data too.
        if "/figures/" not in name or path.suffix == ".png":
            files[name] = columns
    return files


if __name__ == "__main__":
    folder, *runs = map(Path, sys.argv[1:])
    listers = (names, flags, snakefile, config_keys, input_columns)
    lists = {lister.__name__: list(lister()) for lister in listers}
    lists["result_files"] = [
        "\t".join([name, *columns]) for run in runs for name, columns in result_files(run).items()
    ]
    for title, lines in lists.items():
        path, earlier = folder / f"{title}.txt", []
        with contextlib.suppress(FileNotFoundError):
            earlier = path.read_text(encoding="utf-8").splitlines()
        text = "".join(f"{line}\n" for line in dict.fromkeys([*earlier, *lines]))
        path.write_text(text, encoding="utf-8")
