"""Put an import's files in their folder: all of them, or none."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from preystock.errors import InputError
from preystock.files import write_csv, write_text
from preystock.importing.summary import Imported
from preystock.tables.folder import find_table
from preystock.tables.problems import listed
from preystock.tables.read import write_table


def write_import(imported: Imported, kind: str, folder: Path, *, overwrite: bool) -> list[str]:
    """Write the tables, other files and summary, and return their names."""
    summary = f"import_{kind.replace('-', '_')}.csv"
    names = [*(f"{name}.csv" for name in imported.tables), *imported.files, summary]
    _require_room(imported, names, folder, overwrite)
    with _staging(folder) as staging:
        for name, frame in imported.tables.items():
            try:
                write_table(frame, staging / "new" / f"{name}.csv", name)
            except InputError as error:
                faults = str(error).replace(f"{staging / 'new'}/", "")
                raise InputError(
                    f"The files give a table that is not valid, so nothing was written:\n{faults}"
                ) from None
        for name, text in imported.files.items():
            write_text(text, staging / "new" / name)
        write_csv(imported.summary.table(), staging / "new" / summary)
        _move_in(names, staging, folder)
    return names


def _require_room(imported: Imported, names: list[str], folder: Path, overwrite: bool) -> None:
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: is a file, but --out needs a folder.")
    for name in imported.tables:
        if (other := find_table(folder, name)).name != f"{name}.csv":
            raise InputError(
                f"{other}: is already the {name} table. Move it away, or choose another folder."
            )
    present = [name for name in names if (folder / name).exists() or (folder / name).is_symlink()]
    if folders := [name for name in present if (folder / name).is_dir()]:
        raise InputError(f"{folder / folders[0]}: is a folder, where a file must go. Move it away.")
    if present and not overwrite:
        raise InputError(
            f"{folder}: already has {listed(present)}, so nothing was written. "
            "Choose another folder, or add --overwrite."
        )


@contextmanager
def _staging(folder: Path) -> Iterator[Path]:
    """A scratch folder on the same disk. A failure also removes the folders made for it."""
    made = [path for path in (folder, *folder.parents) if not path.exists()]
    folder.mkdir(parents=True, exist_ok=True)
    try:
        with TemporaryDirectory(prefix=".partial-", dir=folder) as staging:
            yield Path(staging)
    except BaseException:
        with suppress(OSError):
            for path in made:
                path.rmdir()
        raise


def _move_in(names: list[str], staging: Path, folder: Path) -> None:
    moves: list[tuple[Path, Path]] = []
    try:
        for number, name in enumerate(names):
            target = folder / name
            target.parent.mkdir(parents=True, exist_ok=True)
            steps = [(target, staging / f"old-{number}")] if target.exists() else []
            for source, destination in [*steps, (staging / "new" / name, target)]:
                source.replace(destination)
                moves.append((source, destination))
    except BaseException:
        for source, destination in reversed(moves):
            destination.replace(source)
        raise
