"""List what users may rely on, a line each.

With a release installed, `python surface.py FOLDER RESULTS...` writes its lists into FOLDER.
"""

import argparse
import ast
import csv
import inspect
import json
import pkgutil
import sys
from dataclasses import fields, is_dataclass
from importlib import import_module
from pathlib import Path
from typing import Literal, get_args, get_origin

from pydantic import BaseModel

import preystock
from preystock.cli.main import COMMANDS, _import_command
from preystock.config.root import Config
from preystock.tables import TABLES


def names():
    """`module name` for each name that a module defines or exports, with a callable's arguments."""
    found = pkgutil.walk_packages(preystock.__path__, "preystock.")
    for name in ["preystock", *(m.name for m in found if not m.name.endswith("__main__"))]:
        module = import_module(name)
        own = [one for one in _defined(module) if not one.startswith("_")]
        for attribute in own:
            yield from _described(f"{name} {attribute}", getattr(module, attribute))
        exported = getattr(module, "__all__", ())
        yield from (f"{name} {attribute}" for attribute in exported if attribute not in own)


def _defined(module):
    for node in ast.parse(Path(module.__file__).read_text(encoding="utf-8")).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Assign | ast.AnnAssign) and "TypeVar(" not in ast.unparse(node):
            for target in getattr(node, "targets", None) or [node.target]:
                yield from (n.id for n in ast.walk(target) if isinstance(n, ast.Name))


def _described(label, value):
    own = getattr(value, "__module__", "").startswith("preystock")
    if not (own and (inspect.isfunction(value) or inspect.isclass(value))):
        yield label
        return
    yield " ".join([label, *arguments(value)])
    if inspect.isclass(value):
        data = {field.name for field in fields(value)} if is_dataclass(value) else set()
        for member, held in vars(value).items():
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
    """`command --flag`."""
    for command in COMMANDS:
        parser = argparse.ArgumentParser(add_help=False)
        _import_command(command).add_arguments(parser)
        yield command
        for action in parser._actions:
            yield from (f"{command} {flag}" for flag in action.option_strings)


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
    lists = {lister.__name__: lister() for lister in (names, flags, config_keys, input_columns)}
    lists["result_files"] = [
        "\t".join([name, *columns]) for run in runs for name, columns in result_files(run).items()
    ]
    for title, lines in lists.items():
        text = "".join(f"{line}\n" for line in dict.fromkeys(lines))
        (folder / f"{title}.txt").write_text(text, encoding="utf-8")
