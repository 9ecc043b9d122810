"""Notice that a file was changed while a job could read it, even if it was then changed back."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from preystock.project.provenance import checksum, files_under
from preystock.workflow.fingerprints import Contents


class _Status(NamedTuple):
    written: tuple[int, ...]
    links: int
    # The system alone sets this time, so it shows an edit whose date was put back.
    touched: tuple[int, ...]


Sight = dict[str, _Status | None]


class Watch:
    """The content of each file when the run was planned, or when one of its jobs made it."""

    def __init__(self) -> None:
        self._contents = Contents()
        self._first_seen: Sight = {}

    def checksums(self, paths: Iterable[str]) -> dict[str, str]:
        """The checksums of those that exist, which later changes do not alter."""
        paths = list(paths)
        self._first_seen |= {p: s for p in paths if p not in self._first_seen and (s := _status(p))}
        return self._contents.of(paths)

    def forget(self, paths: Iterable[str]) -> None:
        """These are meant to have changed, along with whatever is in them."""
        paths = [*paths, *(f.as_posix() for path in paths for f in files_under(Path(path)))]
        self._contents.forget(paths)
        for path in paths:
            self._first_seen.pop(path, None)

    def look(self, paths: Iterable[str]) -> Sight:
        """How these files stand as a job starts; None for those that are no longer as planned."""
        sight: Sight = {}
        for path, planned in self.checksums(paths).items():
            status = _status(path)
            same = status == self._first_seen.get(path) or (status and checksum(path) == planned)
            sight[path] = status if same else None
        return sight


def changed_since(sight: Sight) -> list[str]:
    """The files that a job may not have read as they were planned."""
    return [path for path, then in sight.items() if not _unchanged(then, _status(path))]


def _unchanged(then: _Status | None, now: _Status | None) -> bool:
    if not (then and now and then.written == now.written):
        return False
    # A new hard link to a file counts as touching it.
    return then.touched == now.touched or then.links != now.links


def _status(path: str) -> _Status | None:
    if not Path(path).is_file():
        return None
    file, link = Path(path).stat(), Path(path).lstat()
    written = (file.st_ino, file.st_size, file.st_mtime_ns)
    return _Status(written, file.st_nlink, (file.st_ctime_ns, link.st_ctime_ns))
