"""A whole stock from its files."""

from pathlib import Path

from preystock.files import PathLike
from preystock.formats.lowestoft.doubts import doubts
from preystock.formats.lowestoft.roles import find_roles, require_roles
from preystock.formats.lowestoft.text import read_data, read_tuning
from preystock.vpa.stock import BIOLOGY, Stock

_REQUIRED = ("catch", "m")


def read_stock(path: PathLike) -> tuple[Stock, list[str]]:
    """Read an index file or a folder; return the stock over its catch's years, and warnings."""
    place = Path(path)
    warnings: list[str] = []
    roles = find_roles(place, warnings.append)
    if "catch" not in roles and (place / "catch_n.csv").is_file():
        from preystock.formats.lowestoft.csv_folder import read_csv_folder

        return read_csv_folder(place)
    require_roles(place, _REQUIRED, roles)
    catch = read_data(roles["catch"])
    years, ages = catch.table.years, catch.table.ages
    warnings += catch.warnings
    if catch.layout != 1:
        warnings.append(f"{roles['catch']}: its layout gives no catch by both year and age.")
    biology = {}
    for role in (role for role in BIOLOGY if role in roles):
        if role in _REQUIRED or roles[role].exists():
            data = read_data(roles[role])
            biology[role] = data.aligned(years, ages)
            warnings += data.warnings
        else:
            warnings.append(f"{roles[role]}: the index file names it, but there is no such file.")
    fleets, notes = read_tuning(roles["tuning"]) if "tuning" in roles else ({}, [])
    stock = Stock(years, ages, catch.table.values, fleets=fleets, **biology)
    return stock, [*warnings, *notes, *doubts(stock, roles, place)]
