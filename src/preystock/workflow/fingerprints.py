"""Checksums of a run's files, and of the code that a job can reach."""

import hashlib
import json
import re
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

from preystock.project.provenance import checksum, files_under, versions
from preystock.resources import packaged

_LIBRARY = Path(__file__).resolve().parents[1]
_MENTION = re.compile(r"\bpreystock\.(workflow\.\w+|\w+)")
_FROM_THE_TOP = re.compile(r"from preystock(\.workflow)? import (\([^)]*|.*)")
_IMPORT = re.compile(r"(?:from|import) +(\w+)")


class Contents:
    """The files as one run sees them: each is read once, until a job is to remake it."""

    def __init__(self) -> None:
        self._known: dict[str, str] = {}

    def __call__(self, path: str) -> str | None:
        """The SHA-256 of a file, or of a folder's names and files; None if it is missing."""
        if path not in self._known and (found := _content(Path(path))):
            self._known[path] = found
        return self._known.get(path)

    def of(self, paths: Iterable[str]) -> dict[str, str]:
        """The checksums of those that exist."""
        return {path: found for path in paths if (found := self(path))}

    def forget(self, paths: Iterable[str]) -> None:
        """Read these again when next asked."""
        for path in paths:
            self._known.pop(path, None)


def _content(path: Path) -> str | None:
    if path.is_dir():
        return _digest({f.relative_to(path).as_posix(): checksum(f) for f in files_under(path)})
    return checksum(path) if path.is_file() else None


def _digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()


@cache
def code_checksum(script: Path | None, parts: frozenset[str]) -> str:
    """One checksum of a script, these parts of the library, and the installed versions."""
    library = {part: _part_checksum(part) for part in parts}
    return _digest([script and _content(script), library, _versions() if parts else None])


def is_packaged(path: Path) -> bool:
    """Whether a file is one of the packaged rules, scripts or notebooks."""
    folders = ("workflow", "notebooks")
    return any(path.resolve().is_relative_to(packaged(folder)) for folder in folders)


@cache
def reach(source: Path) -> frozenset[str]:
    """The library's packages that a script or notebook names, and those that they name in turn.

    A project's own code may use any name of any release, so it reaches them all.
    """
    text = source.read_text(encoding="utf-8", errors="replace")
    if not is_packaged(source):
        return all_parts() if "preystock" in text else frozenset()
    found, new = set[str](), _named(text)
    while new:
        found |= new
        new = {name for part in new for name in _named_by(part)} - found
    return frozenset(found | {"__init__"})


def own_modules(source: Path, found: set[Path] | None = None) -> set[Path]:
    """The project's Python files that its own script or notebook imports, however indirectly."""
    found = set() if found is None else found
    names = set(_IMPORT.findall(source.read_text(encoding="utf-8", errors="replace")))
    for place in (folder / name for folder in {Path(), source.parent} for name in names):
        for file in (place.with_suffix(".py"), *place.glob("**/*.py")):
            if file.is_file() and file not in found:
                found.add(file)
                own_modules(file, found)
    return found


@cache
def all_parts() -> frozenset[str]:
    """Each package and top-level module. The helpers of jobs have little in common, so are many."""
    helpers = {f"workflow.{path.stem}" for path in (_LIBRARY / "workflow").glob("*.py")}
    names = {path.stem for path in _LIBRARY.iterdir() if path.is_dir() or path.suffix == ".py"}
    return frozenset((names - {"workflow", "bundle", "__pycache__"}) | helpers)


def _named(text: str) -> set[str]:
    imported = {
        ("workflow." if helper else "") + name
        for helper, names in _FROM_THE_TOP.findall(text)
        for name in re.findall(r"(?:^|[,(])\s*(\w+)", names)
    } - {"__version__"}
    # Any other name at the top is loaded lazily, from who knows where.
    known = imported | set(_MENTION.findall(text)) if imported <= all_parts() else all_parts()
    return set(known & all_parts())


@cache
def _named_by(part: str) -> set[str]:
    return _named("\n".join(f.read_text("utf-8") for f in _files(part) if f.suffix == ".py"))


def _files(part: str) -> Iterator[Path]:
    place = _LIBRARY.joinpath(*part.split("."))
    files = files_under(place if place.is_dir() else place.with_suffix(".py"))
    return (file for file in files if file.suffix != ".pyc" and not file.name.endswith("~"))


@cache
def _part_checksum(part: str) -> str:
    return _digest({file.relative_to(_LIBRARY).as_posix(): checksum(file) for file in _files(part)})


_versions = cache(versions)
