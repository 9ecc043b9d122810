"""The kind of data behind a file, for callers that must start without pandas."""

from pathlib import Path


def data_around(file: Path) -> str | None:
    """Return the basis of the data behind a file in a project's results, if it lies in any."""
    for folder in file.resolve().parents:
        if folder.parent.name == "results":
            from preystock.tables.folder import read_dataset_info

            raw = folder.parents[1] / "data" / "raw" / folder.name
            return read_dataset_info(raw).basis if raw.is_dir() else None
    return None
