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
# Every job loads these. They name other modules only for `import preystock` and for old paths.
_ALWAYS = ("__init__", "moved", "resources")
# Parsing every module would take longer than all the rest of planning.
_FROM = re.compile(r"from preystock\.?([\w.]*) import (\([^)]*|.*)")
_PATHS = [re.compile(rf"{lead}preystock\.([\w.]*)(\{{)?") for lead in ("import ", '"', "'")]
_WHOLE_PACKAGE = re.compile(r"import preystock(?: as \w+)? *(?:#.*)?$", re.MULTILINE)
_ONLY_FOR_TYPES = re.compile(r"\nif TYPE_CHECKING:(?:\n .*|\n(?=\n))*")
_OWN_PACKAGE = re.compile(r"import_module\(.*__(?:name|package)__")
_READS_PACKAGED = re.compile(r'packaged\(((?:"[^"]+"(?:, )?)+)\)\.(?:r?glob|open|read_)')
_LOOKS_BESIDE_ITSELF = ("__file__", "importlib.resources", "importlib import resources")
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
    """The library's modules that a script or notebook can load, even if only inside a function.

    A project's own code may use any name of any release, so it reaches them all.
    """
    text = source.read_text(encoding="utf-8", errors="replace")
    if not is_packaged(source):
        return all_parts() if "preystock" in text else frozenset()
    if source.suffix == ".ipynb":
        cells = json.loads(text)["cells"]
        text = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    found, new = set(_ALWAYS), _named(text)
    while new := new - found:
        found |= new
        new = {name for part in new for name in _named_by(part)}
    return frozenset(found)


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
    """Every module, by its path within the library. A package stands for its `__init__.py`."""
    return frozenset(_modules())


@cache
def _modules() -> dict[str, Path]:
    found = {path.relative_to(_LIBRARY).with_suffix(""): path for path in _LIBRARY.rglob("*.py")}
    return {
        ".".join(name.parts).removesuffix(".__init__"): path
        for name, path in found.items()
        if name.parts[0] != "bundle" and not name.name.startswith(".")
    }


def _named(text: str) -> set[str]:
    """The modules that some code imports or names in a string, with the packages around them."""
    text, paths = _ONLY_FOR_TYPES.sub("", text), set[str]()
    if _WHOLE_PACKAGE.search(text):
        return set(all_parts())
    for package, listed in _FROM.findall(text):
        names = set(re.findall(r"(?:^|[,(])\s*(\w+)", re.sub("#.*", "", listed)))
        if not package and names - all_parts() - {"__version__"}:
            # Any other name at the top is loaded lazily, from who knows where.
            return set(all_parts())
        paths |= {package, *(f"{package}.{name}".lstrip(".") for name in names)}
    for pattern in _PATHS:
        for path, is_completed_later in pattern.findall(text):
            paths |= _starting_with(path) if is_completed_later else {path}
    around = {path.rsplit(".", cut)[0] for path in paths for cut in range(path.count(".") + 1)}
    return around & all_parts()


def _starting_with(prefix: str) -> set[str]:
    return {part for part in all_parts() if part.startswith(prefix)}


@cache
def _named_by(part: str) -> set[str]:
    named = _named(_text(part))
    if "__path__" in _text(part) or _OWN_PACKAGE.search(_text(part)):
        package = ".".join(_modules()[part].relative_to(_LIBRARY).parent.parts)
        named |= _starting_with(package)
    return named


@cache
def _text(part: str) -> str:
    return _modules()[part].read_text(encoding="utf-8")


def _files(part: str) -> Iterator[Path]:
    """A module and the packaged data that it reads: by its path, or all that lies beside it."""
    yield (module := _modules()[part])
    places = [packaged(*json.loads(f"[{path}]")) for path in _READS_PACKAGED.findall(_text(part))]
    if any(sign in _text(part) for sign in _LOOKS_BESIDE_ITSELF):
        others = sorted(module.parent.glob("[!._]*"))
        places += [p for p in others if p.suffix != ".py" and not any(p.rglob("*.py"))]
    yield from (f for place in places for f in files_under(place) if not f.name.endswith("~"))


@cache
def _part_checksum(part: str) -> str:
    return _digest([(file.name, checksum(file)) for file in _files(part)])


_versions = cache(versions)
