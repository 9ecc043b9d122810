"""Which file of a stock holds what: from its index file, or else from the files themselves."""

from collections.abc import Callable, Container, Iterable
from pathlib import Path

from preystock.errors import InputError
from preystock.formats.lowestoft.index_file import is_index, roles_from_index
from preystock.formats.lowestoft.names import (
    DISCARD_ENDINGS,
    ENDINGS,
    MEANINGS,
    TYPE_CODES,
    has_word,
)
from preystock.formats.lowestoft.text import type_code
from preystock.formats.lowestoft.tuning import is_tuning

_NOT_DATA = (
    *(".bak", ".cfg", ".csv", ".json", ".md", ".pdf", ".png"),
    *(".r", ".rdata", ".rds", ".xlsx", ".zip"),
)


def find_roles(
    path: Path, warn: Callable[[str], None] = lambda note: None, files: list[Path] | None = None
) -> dict[str, Path]:
    """The stock's files, given its index file or its folder. Those named may not exist.

    `files` narrows those of the folder that are considered.
    """
    folder = path if path.is_dir() else path.parent
    if files is None:
        files = data_files(folder) if folder.is_dir() else []
    indexes = [file for file in files if is_index(file)] if path.is_dir() else [path]
    if len(indexes) > 1:
        names = ", ".join(file.name for file in indexes)
        raise InputError(f"{path}: holds several index files ({names}). Give the path of one.")
    if indexes:
        roles = roles_from_index(indexes[0])
        if "tuning" not in roles and (found := _tuning(folder, files, roles)):
            warn(f"{indexes[0]}: it names no tuning file, so {found.name} is read as that.")
            roles["tuning"] = found
        return roles
    roles = {}
    for role in ENDINGS:
        if found := by_name(folder, files, role, roles):
            roles[role] = found
    for role in (role for role in ENDINGS if role not in roles):
        if found := _by_content(files, role, roles):
            warn(f"{found}: by its header, it is read as {MEANINGS[role]}.")
            roles[role] = found
    return roles


def require_roles(place: Path, needed: Iterable[str], found: Container[str]) -> None:
    """Refuse a stock that lacks one of the `needed` files."""
    for role in (role for role in needed if role not in found):
        raise InputError(
            f"{place}: there is no file of {MEANINGS[role]}. Name it in an index file, or end its "
            f"name with `{ENDINGS[role][0]}`, as in {ENDINGS[role][0]}.dat."
        )


def data_files(folder: Path) -> list[Path]:
    """The files of a folder that may be Lowestoft's."""
    return [
        file
        for file in sorted(folder.iterdir())
        if file.is_file() and file.name[0] not in ".~" and file.suffix.lower() not in _NOT_DATA
    ]


def by_name(folder: Path, files: list[Path], role: str, known: dict[str, Path]) -> Path | None:
    """The file whose name ends as the role's do, or failing that, holds one of its words."""
    prefixes = {file: _prefix(file, role) for file in files if _prefix(file, role) is not None}
    stock = _prefix(known["catch"], "catch") if "catch" in known else None
    found = [file for file in prefixes if prefixes[file] == stock] or list(prefixes)
    if not found:
        kind = is_tuning if role == "tuning" else lambda file: type_code(file) is not None
        found = [f for f in files if f not in known.values() and has_word(f, role) and kind(f)]
    if len(found) > 1:
        raise InputError(
            f"{folder}: {' and '.join(file.name for file in found)} both look like the "
            f"`{(ENDINGS | DISCARD_ENDINGS)[role][0]}` file. Keep one stock in a folder, or write "
            "an index file."
        )
    return found[0] if found else None


def _prefix(file: Path, role: str) -> str | None:
    stem, endings = file.stem.lower(), (ENDINGS | DISCARD_ENDINGS)[role]
    return next((stem.removesuffix(ending) for ending in endings if stem.endswith(ending)), None)


def _tuning(folder: Path, files: list[Path], roles: dict[str, Path]) -> Path | None:
    others = [file for file in files if file not in roles.values() and is_tuning(file)]
    return by_name(folder, others, "tuning", roles) or _by_content(others, "tuning", roles)


def _by_content(files: list[Path], role: str, known: dict[str, Path]) -> Path | None:
    """The only file left whose header claims the role, and whose name claims no other."""
    unnamed = [
        file
        for file in files
        if file not in known.values()
        and not any(
            has_word(file, other) or _prefix(file, other) is not None
            for other in ENDINGS | DISCARD_ENDINGS
        )
    ]
    if role == "tuning":
        found = [file for file in unnamed if is_tuning(file)]
    else:
        found = [file for file in unnamed if TYPE_CODES.get(type_code(file) or 0) == role]
    return found[0] if len(found) == 1 else None
