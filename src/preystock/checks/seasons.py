"""Checks of the tables' seasons against the config's."""

from collections.abc import Iterator, Sequence

from preystock.checks.tables import Tables, found
from preystock.tables.problems import Problem, suggestion


def season_problems(tables: Tables, seasons: Sequence[str]) -> Iterator[Problem]:
    """Rows of a season that the config does not name, which every method would pass over."""
    for table in (name for name, frame in tables.frames.items() if "season" in frame):
        rows = tables.outside(table, "season", seasons)
        hint = "".join(suggestion(name, seasons) for name in rows["season"].unique()[:1])
        message = (
            f"found {found(rows, 'season')}, but it must be {' or '.join(seasons)}.{hint} "
            "Correct it, or name the seasons under `seasons` in the config."
        )
        yield from tables.at(table, rows, "season", message)
