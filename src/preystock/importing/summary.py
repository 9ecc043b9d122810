"""What an import made, and its account of what it kept, converted, filled and dropped."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, SupportsInt

import pandas as pd

ACTIONS = ("kept", "converted", "filled", "dropped", "warning")


class Entry(NamedTuple):
    """What was done to some `records`, and why or how."""

    action: str
    records: int | None
    what: str
    why: str


@dataclass
class Summary:
    """An import's account. An entry that concerns no records is left out."""

    entries: list[Entry] = field(default_factory=list)

    def kept(self, what: str, count: SupportsInt, why: str = "") -> None:
        self._add("kept", what, count, why)

    def converted(self, what: str, count: SupportsInt, why: str) -> None:
        self._add("converted", what, count, why)

    def filled(self, what: str, count: SupportsInt, why: str) -> None:
        self._add("filled", what, count, why)

    def dropped(self, what: str, count: SupportsInt, why: str) -> None:
        self._add("dropped", what, count, why)

    def warn(self, message: str) -> None:
        self.entries.append(Entry("warning", None, "", message))

    def table(self) -> pd.DataFrame:
        frame = pd.DataFrame(self._ordered(), columns=list(Entry._fields))
        return frame.astype({"records": "Int64"})

    def lines(self) -> Iterator[str]:
        """The account as a terminal shows it, without any control characters of the files."""
        for action, count, what, why in self._ordered():
            start = f"{action}:" if count is None else f"{action:<9} {count:>9,} {what}"
            line = f"{start}{': ' if what and why else ' '}{why}".rstrip()
            yield "".join(letter if letter.isprintable() else "?" for letter in line)

    def _add(self, action: str, what: str, count: SupportsInt, why: str) -> None:
        if int(count):
            self.entries.append(Entry(action, int(count), what, why))

    def _ordered(self) -> list[Entry]:
        return sorted(self.entries, key=lambda entry: ACTIONS.index(entry.action))


@dataclass(frozen=True)
class Imported:
    """Input tables by name, and the text of any other `files` by their path in the folder.

    `config` holds settings, all but `dataset`, that assess a stock which the tables hold in full.
    """

    tables: Mapping[str, pd.DataFrame]
    summary: Summary
    files: Mapping[str, str] = field(default_factory=dict)
    next_steps: str = ""
    config: Mapping[str, Any] | None = None
