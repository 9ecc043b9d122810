"""The files of one SAM or Lowestoft stock, read and put in the product's units."""

import re
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Self

import numpy as np

from preystock.dynamics import Array
from preystock.errors import InputError
from preystock.files import read_text
from preystock.formats.lowestoft.doubts import doubts
from preystock.formats.lowestoft.index_file import is_index
from preystock.formats.lowestoft.names import DISCARD_ENDINGS
from preystock.formats.lowestoft.roles import by_name, data_files, find_roles, require_roles
from preystock.formats.lowestoft.text import MAX_BYTES, DataFile, read_data
from preystock.formats.lowestoft.tuning import Surveys, read_surveys
from preystock.importing.archives import opened
from preystock.importing.stock_tables import plain_name
from preystock.importing.summary import Summary
from preystock.tables.problems import listed
from preystock.vpa.stock import BIOLOGY, Stock

_NEEDED = ("catch", "catch_weight", "stock_weight", "m", "maturity", "tuning")
_OF_A_FLEET = {"catch": "cn", "catch_weight": "cw"}
_OF_A_FLEET |= {role: endings[0] for role, endings in DISCARD_ENDINGS.items()}
_FLEET_CATCH = re.compile(r"cn_(?!all$|sum)(\w+)")


@dataclass(frozen=True)
class SamFiles:
    """`data` holds each file by role and fleet; the fleet of the whole stock's files is blank.

    `biomass_kinds` is SAM's `keyBiomassTreat`, by fleet and then survey, if its settings are there.
    """

    place: Path
    data: dict[tuple[str, str], DataFile]
    surveys: Surveys
    biomass_kinds: list[int] = field(default_factory=list)

    @classmethod
    def read(cls, paths: Sequence[Path], summary: Summary, kg: float, thousands: float) -> Self:
        with _unpacked(paths) as place:
            names = _names(place, summary)
            data = {key: read_data(path) for key, path in names.items() if key[0] != "tuning"}
            for (role, fleet), file in data.items():
                scale = thousands if role == "catch" else kg if role.endswith("weight") else 1.0
                table = replace(file.table, values=scale * np.asarray(file.table.values))
                data[role, fleet] = replace(file, table=table)
            surveys = read_surveys(names["tuning", ""], beyond_the_count=True)
            found = cls(paths[0], data, surveys, _biomass_kinds(names["tuning", ""].parent))
            said = [note for file in data.values() for note in file.warnings] + surveys.warnings
            for note in (*said, *found._doubts({role: path for (role, _), path in names.items()})):
                summary.warn(note)
        return found

    @property
    def fleets(self) -> list[str]:
        """The fleets with a catch of their own, or one blank name for the whole fishery."""
        return [fleet for role, fleet in self.data if role == "catch"]

    @property
    def titles(self) -> dict[str, str]:
        """The title of each role's file."""
        return {role: file.title for (role, _), file in self.data.items()}

    @property
    def years(self) -> range:
        """The years that every fleet's catch covers."""
        spans = [self.data["catch", fleet].table.years for fleet in self.fleets]
        return range(max(span.start for span in spans), min(span.stop for span in spans))

    @property
    def ages(self) -> range:
        """The ages that any fleet's catch covers."""
        spans = [self.data["catch", fleet].table.ages for fleet in self.fleets]
        return range(min(span.start for span in spans), max(span.stop for span in spans))

    def table(self, role: str, years: range, fleet: str = "") -> Array:
        """A fleet's own values, or else the stock's; NaN where missing or negative."""
        file = self.data.get((role, fleet)) or self.data.get((role, ""))
        if file is None:
            return np.full((len(years), len(self.ages)), np.nan)
        values = file.aligned(years, self.ages)
        return np.where(values >= 0, values, np.nan)

    def _doubts(self, paths: dict[str, Path]) -> Iterator[str]:
        if not self.years:
            raise InputError(f"{self.place}: the fleets' catch files have no year in common.")
        roles = [role for role in ("catch", *BIOLOGY) if role in paths]
        values = {role: self.table(role, self.years, self.fleets[0]) for role in roles}
        return doubts(Stock(self.years, self.ages, fleets={}, **values), paths, self.place)


@contextmanager
def _unpacked(paths: Sequence[Path]) -> Iterator[Path]:
    """A folder or an index file as it is; other files, and an archive's, in a scratch folder."""
    if len(paths) == 1 and (paths[0].is_dir() or is_index(paths[0])):
        yield paths[0]
        return
    with opened(paths) as sources, TemporaryDirectory(prefix="preystock-") as scratch:
        for source in sources:
            target = Path(scratch, re.split(r"[:/\\]", source.name)[-1].removesuffix(".gz"))
            if target.exists():
                raise InputError(f"{source.name}: a second file of this name. Give one stock.")
            shutil.copyfile(source.path, target)
        try:
            yield Path(scratch)
        except InputError as error:
            shown = paths[0] if len(paths) == 1 else paths[0].parent
            raise InputError(str(error).replace(scratch, str(shown))) from None


def _names(place: Path, summary: Summary) -> dict[tuple[str, str], Path]:
    folder = place if place.is_dir() else place.parent
    files = data_files(folder)
    of_fleets = _fleet_files(files)
    stock_wide = [file for file in files if file not in of_fleets.values()]
    roles = find_roles(place, summary.warn, stock_wide)
    for role in DISCARD_ENDINGS:
        if found := by_name(folder, stock_wide, role, roles):
            roles[role] = found
    roles = {role: path for role, path in roles.items() if role in _NEEDED or path.exists()}
    names = {(role, ""): path for role, path in roles.items()}
    if "catch" not in roles:
        names |= of_fleets
    require_roles(place, _NEEDED, {role for role, _ in names})
    unread = [f.name for f in files if f not in names.values() and not is_index(f)]
    summary.kept("files", len(set(names.values())), ", ".join(p.name for p in names.values()))
    summary.dropped("files", len(unread), f"the stock tables have no use for {listed(unread)}")
    if of_fleets and "catch" in roles:
        summary.warn(
            f"{roles['catch'].name} is taken as the whole catch. To fit the fleets of the cn_ "
            "files instead, move it out of the folder."
        )
    return names


def _fleet_files(files: list[Path]) -> dict[tuple[str, str], Path]:
    """SAM names a fleet's files `cn_A.dat`, `cw_A.dat` and so on."""
    stems = {file.stem.lower(): file for file in files}
    labels = [found[1] for stem in stems if (found := _FLEET_CATCH.fullmatch(stem))]
    if len(labels) < 2:
        return {}
    return {
        (role, plain_name(f"fleet {label}")): stems[f"{start}_{label}"]
        for label in labels
        for role, start in _OF_A_FLEET.items()
        if f"{start}_{label}" in stems
    }


def _biomass_kinds(folder: Path) -> list[int]:
    for path in sorted(folder.glob("*.cfg"))[:1]:
        text = re.sub("#.*", "", read_text(path, max_bytes=MAX_BYTES))
        if found := re.search(r"\$keyBiomassTreat\s([-0-9\s]+)", text):
            return [int(word) for word in re.findall(r"-?[0-9]{1,3}", found[1])]
    return []
