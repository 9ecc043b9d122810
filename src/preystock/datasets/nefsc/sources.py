"""The pinned source files, and fetching them from GitHub or a mirror folder."""

import csv
import hashlib
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

from preystock.datasets.downloading import download
from preystock.errors import InputError
from preystock.files import PathLike, atomic_path

GITHUB = "https://raw.githubusercontent.com"
ASSESSMENT_COPIES = {
    "assessments/mackerel_2023.dat": "RUN9.DAT",
    "assessments/herring_2024.dat": "Run2_87.DAT",
}
_MAX_BYTES = 50_000_000
_USE_A_MIRROR = "or copy the files to a folder and set `mirror` to it (see data/raw/README.md)"


@dataclass(frozen=True)
class Pin:
    """One file, as it was at one commit of a GitHub repository."""

    repository: str
    commit: str
    path: str
    sha256: str

    @property
    def name(self) -> str:
        return self.path.rpartition("/")[2]

    def matches(self, content: bytes) -> bool:
        return hashlib.sha256(content).hexdigest() == self.sha256


def pins() -> tuple[Pin, ...]:
    """Every source file of the dataset."""
    with Path(__file__).with_name("pins.tsv").open(encoding="utf-8") as file:
        return tuple(Pin(**row) for row in csv.DictReader(file, delimiter="\t"))


def fetch(
    wanted: Iterable[Pin], folder: PathLike, mirror: PathLike | None = None, server: str = GITHUB
) -> None:
    """Put each file in `folder` once its checksum is right, unless it is there already.

    A `mirror` replaces `server`.
    """
    if mirror is not None and not Path(mirror).expanduser().is_dir():
        raise InputError(f"{mirror}: the mirror folder does not exist. Correct `mirror`.")
    for pin in wanted:
        target = Path(folder) / pin.name
        if target.is_file() and pin.matches(target.read_bytes()):
            continue
        if mirror is None:
            origin = f"{server}/{pin.repository}/{pin.commit}/{quote(pin.path)}"
            content = download(origin, _MAX_BYTES, _USE_A_MIRROR)
        else:
            origin = str(Path(mirror).expanduser() / pin.repository / pin.path)
            content = _copy(origin, pin)
        if not pin.matches(content):
            raise InputError(
                f"{origin}: its SHA-256 checksum is not the pinned {pin.sha256}, so it is damaged "
                f"or is another version. Fetch it again from {pin.repository} at {pin.commit}."
            )
        with atomic_path(target) as scratch:
            scratch.write_bytes(content)


def _copy(path: str, pin: Pin) -> bytes:
    try:
        with Path(path).open("rb") as file:
            return file.read(_MAX_BYTES)
    except OSError as error:
        raise InputError(
            f"{path}: cannot be read from the mirror: {error.strerror}. Copy it there from "
            f"{pin.repository} at {pin.commit}, or leave out `mirror` to download it."
        ) from None


@dataclass(frozen=True)
class Sources:
    """A folder of fetched files. `sources[name]` is a file's path, checked again before use."""

    folder: Path

    def __getitem__(self, name: str) -> Path:
        path = self.folder / name
        pin = next(pin for pin in pins() if pin.name == name)
        if not path.is_file() or not pin.matches(path.read_bytes()):
            raise InputError(
                f"{path}: is missing or has changed since it was fetched. "
                f"Delete {self.folder} and run again."
            )
        return path
