"""An index file, which gives a stock's files their roles by their order."""

from pathlib import Path

from preystock.errors import InputError
from preystock.formats.lowestoft.lines import Lines, is_number
from preystock.formats.lowestoft.names import MEANINGS, TYPE_CODES, role_by_name
from preystock.formats.lowestoft.text import type_code
from preystock.formats.lowestoft.tuning import is_tuning

# The first lines of an index file; None marks a file that is not needed.
_SLOTS = (None, "catch", "catch_weight", "stock_weight", "m", "maturity", "f_before", "m_before")
_TUNING_SLOT = 10
_FEWEST_NAMES = 5
# Files are often copied from one another within these groups, type code and all.
_ALIKE = ({"catch_weight", "stock_weight"}, {"f_before", "m_before"})

Entry = tuple[int, str]


def is_index(path: Path) -> bool:
    """Whether a file has a title, a line holding 1, and then names."""
    try:
        _entries(path)
    except InputError:
        return False
    return True


def _entries(path: Path) -> list[Entry]:
    lines = Lines(path)
    first = lines.text("the line that holds 1").split()
    names = [(at - lines.number - 1, line.strip().strip("\"'")) for at, line in lines.left]
    numeric = [all(map(is_number, lines.words(name))) for _, name in names[:_FEWEST_NAMES]]
    if first != ["1"] or len(names) < _FEWEST_NAMES or sum(numeric) > 1:
        raise lines.error(
            "this is not an index file, which has a title, a line holding 1 and then a file name "
            "a line. Give the index file or the stock's folder."
        )
    return names


def roles_from_index(path: Path) -> dict[str, Path]:
    """The files that an index names. They may not exist, but none is plainly in another's place."""
    entries = _entries(path)
    in_order = dict(enumerate(name for _, name in entries))
    roles = _roles(path, in_order)
    if fault := _misplaced(path, roles):
        # A blank line may be meant as an empty place.
        roles = _roles(path, dict(entries))
        if "catch" not in roles or "m" not in roles or _misplaced(path, roles):
            raise InputError(fault)
    return roles


def _roles(index: Path, names: dict[int, str]) -> dict[str, Path]:
    files = {at: _resolve(index.parent, name) for at, name in names.items() if name.strip("*")}
    roles = {role: files[at] for at, role in enumerate(_SLOTS) if role and at in files}
    later = [file for at, file in files.items() if at >= len(_SLOTS) - 2 and is_tuning(file)]
    if later:
        return {role: file for role, file in roles.items() if file not in later} | {
            "tuning": later[-1]
        }
    # A file there that is neither tuning nor other data is a faulty tuning file, to be reported.
    if _TUNING_SLOT in files and type_code(files[_TUNING_SLOT]) is None:
        roles["tuning"] = files[_TUNING_SLOT]
    return roles


def _misplaced(index: Path, roles: dict[str, Path]) -> str:
    """Type codes are often wrong, so one counts only where the file's name allows it."""
    for role, file in roles.items():
        if role == "tuning" or (not (code := type_code(file)) and not role_by_name(file)):
            continue
        by_name, by_code = role_by_name(file), TYPE_CODES.get(code or 0)
        if by_code in ("catch", "landings") and "catch" not in (role, by_name):
            # SAM writes these two codes into files of every kind.
            by_code = None
        other = by_name or by_code
        if role in (by_name, by_code) or other is None or roles.get(other) == file:
            continue
        if {role, other} in _ALIKE and by_name != by_code:
            continue
        sign = f"type code {code}" if other == by_code else "by its name"
        return (
            f"{index}: {file.name} ({sign}) holds {MEANINGS[other]}, but is in the place of "
            f"{MEANINGS[role]}. The order is landings, catch numbers, catch weights, stock "
            "weights, M, maturity, F and M before spawning. Add the missing line, with * if there "
            "is no file."
        )
    return ""


def _resolve(folder: Path, name: str) -> Path:
    """Index files written elsewhere use backslashes, any letter case, and folders that are gone."""
    given = Path(name.replace("\\", "/"))
    found = [_in_any_case(folder, parts) for parts in (given.parts, given.parts[-1:])]
    return next((path for path in found if _exists(path)), found[0])


def _in_any_case(path: Path, parts: tuple[str, ...]) -> Path:
    for part in parts:
        if _exists(path) and path.is_dir() and not _exists(path / part):
            alike = [entry.name for entry in path.iterdir() if entry.name.lower() == part.lower()]
            part = alike[0] if len(alike) == 1 else part
        path /= part
    return path


def _exists(path: Path) -> bool:
    try:
        return path.exists()
    except OSError:
        return False
