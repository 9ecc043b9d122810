"""Files, folders and archives as a list of plain files, with a limit on what is unpacked."""

import gzip
import lzma
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import IO

from preystock.errors import InputError

MAX_UNPACKED_BYTES = 1_000_000_000
# Survey files shrink 10 to 40 times; a run of one byte shrinks 1,000 times.
MAX_PACKING_RATIO = 200
MAX_MEMBERS = 1000
_ALWAYS_ALLOWED_BYTES = 10_000_000
_WORKBOOKS = (".xlsx", ".xlsm")
_DAMAGE = (
    zipfile.BadZipFile,
    gzip.BadGzipFile,
    lzma.LZMAError,
    zlib.error,
    EOFError,
    NotImplementedError,
    UnicodeError,
)


@dataclass(frozen=True)
class Source:
    """A plain file, and its `name` for messages."""

    path: Path
    name: str


@contextmanager
def opened(paths: Sequence[Path]) -> Iterator[list[Source]]:
    """Each file given, each file of a folder, and each member of a zip or gzip archive."""
    with TemporaryDirectory(prefix="preystock-") as scratch:
        unpacker = _Unpacker(Path(scratch))
        files = {file.resolve(): file for path in paths for file in _files(path)}
        yield [one for file in files.values() for one in unpacker.sources(Source(file, str(file)))]


def _files(path: Path) -> list[Path]:
    if path.is_dir():
        if files := [file for file in sorted(path.iterdir()) if _wanted(file) and file.is_file()]:
            return files
        raise InputError(f"{path}: this folder holds no files.")
    if not path.is_file():
        raise InputError(f"{path}: there is no such file.")
    return [path]


def _wanted(path: Path | PurePosixPath) -> bool:
    return not path.name.startswith((".", "~$")) and "__MACOSX" not in path.parts


@dataclass
class _Unpacker:
    scratch: Path
    room: int = MAX_UNPACKED_BYTES
    numbers: Iterator[int] = field(default_factory=count)

    def sources(self, source: Source, depth: int = 0) -> list[Source]:
        with source.path.open("rb") as file:
            start = file.read(4)
        is_zip = start in (b"PK\3\4", b"PK\5\6") and source.path.suffix.lower() not in _WORKBOOKS
        if not is_zip and not start.startswith(b"\x1f\x8b"):
            return [source]
        if depth > 1:
            raise InputError(f"{source.name}: archives are nested too deeply. Unpack it first.")
        try:
            members = self._zip(source) if is_zip else [self._gzip(source)]
        except _DAMAGE as error:
            raise InputError(
                f"{source.name}: the archive is damaged or cut short ({error}). Download it again."
            ) from None
        return [one for member in members for one in self.sources(member, depth + 1)]

    def _zip(self, source: Source) -> list[Source]:
        with zipfile.ZipFile(source.path) as archive:
            members = [
                member
                for member in archive.infolist()
                if not member.filename.endswith("/") and _wanted(PurePosixPath(member.filename))
            ]
            if not 0 < len(members) <= MAX_MEMBERS:
                raise InputError(
                    f"{source.name}: it holds {len(members):,} files, but must hold from 1 to "
                    f"{MAX_MEMBERS:,}."
                )
            if any(member.flag_bits & 1 for member in members):
                raise InputError(f"{source.name}: it needs a password. Unpack it first.")
            self._require_room(source, sum(member.file_size for member in members))
            found = []
            for member in members:
                with archive.open(member) as packed:
                    path = self._copy(packed, PurePosixPath(member.filename).suffix, source)
                found.append(Source(path, f"{source.name}:{member.filename}"))
        return found

    def _gzip(self, source: Source) -> Source:
        with gzip.open(source.path) as packed:
            return Source(self._copy(packed, "", source), source.name)

    def _copy(self, packed: IO[bytes] | gzip.GzipFile, suffix: str, archive: Source) -> Path:
        """Members get names of our own, so that none can reach outside the scratch folder."""
        kind = suffix.lower() if suffix.lower() in _WORKBOOKS else ""
        path, size = self.scratch / f"{next(self.numbers)}{kind}", 0
        with path.open("wb") as file:
            while chunk := packed.read(2**20):
                size += len(chunk)
                self._require_room(archive, size)
                file.write(chunk)
        self.room -= size
        return path

    def _require_room(self, archive: Source, size: int) -> None:
        packed = archive.path.stat().st_size
        if size > min(self.room, max(MAX_PACKING_RATIO * packed, _ALWAYS_ALLOWED_BYTES)):
            raise InputError(
                f"{archive.name}: it is too large, as it unpacks to {size:,} bytes or more. The "
                f"limit is {MAX_UNPACKED_BYTES:,} bytes in all, and {MAX_PACKING_RATIO} times an "
                "archive's own size. Download fewer years, or unpack it yourself."
            )
