"""What the Snakefile read when the run was planned, for the Snakemakes that read it again.

A cluster's job, or a `run:` rule, parses the Snakefile afresh, perhaps hours later. It must see the
settings and the choice of files that the run records, and not the project as it is by then.
"""

import atexit
import os
import pickle
import uuid
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from preystock.files import atomic_path

T = TypeVar("T")


class Plan:
    """The first Snakemake writes it; `variable` leads the others to it."""

    def __init__(self, variable: str, is_first: bool) -> None:
        self.variable, self._is_first = variable, is_first
        if is_first:
            os.environ[variable] = uuid.uuid4().hex
        name = os.environ.setdefault(variable, "none")
        self._path = Path(".snakemake", "preystock-plans", name).absolute()
        self._known: dict[object, Any] = {}
        if is_first:
            atexit.register(self._path.unlink, missing_ok=True)
        elif self._path.exists():
            self._known = pickle.loads(self._path.read_bytes())

    def fixed(self, key: object, find: Callable[[], T]) -> T:
        """What `find` returned when the run first asked for this key."""
        if key not in self._known:
            self._known[key] = find()
            if self._is_first:
                with atomic_path(self._path) as scratch:
                    scratch.write_bytes(pickle.dumps(self._known))
        return self._known[key]
