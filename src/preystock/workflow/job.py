"""Run one script of the workflow: settings in, a log out, and errors as one message."""

import contextlib
import os
import pickle
import sys
import time
import traceback
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from preystock.config.selection import restore
from preystock.errors import PreystockError
from preystock.files import atomic_path
from preystock.workflow.startup import SCRATCH_VARIABLE

if TYPE_CHECKING:
    import pandas as pd

T = TypeVar("T")


@dataclass(frozen=True)
class Job:
    """A rule's named files, parameters and wildcards."""

    input: Any
    output: Any
    params: Any
    wildcards: Any
    rule: str
    threads: int
    log_path: Path

    def setting(self, key: str, kind: type[T]) -> T:
        """Return a setting by the key that the rule gave to `settings(...)`, as `kind`."""
        return restore(self.params.settings, key, kind)

    def table(self, name: str) -> "pd.DataFrame":
        """Read a raw table that the rule names; an optional one that is absent has no rows."""
        from preystock.tables.read import empty_table

        path = self.input[name]
        return _read_once(path, name) if path else empty_table(name)

    def log(self, message: str) -> None:
        """Add a line to the job's log."""
        with self.log_path.open("a", encoding="utf-8") as log:
            print(message, file=log)

    def warn(self, message: str) -> None:
        """Add a line to the log and show it on the terminal."""
        self.log(f"warning: {message}")
        print(f"warning: {message}", file=sys.stderr)


def _read_once(path: str, name: str) -> "pd.DataFrame":
    """Parse and validate a table once for all the jobs that share a scratch folder."""
    from preystock.tables.read import read_table

    if not (scratch := os.environ.get(SCRATCH_VARIABLE)) or not Path(path).is_file():
        return read_table(path, name)
    # Any edit, even one that is undone, gives the table another name here.
    status = Path(path).stat()
    kept = Path(scratch, f"{name}-{status.st_ino}-{status.st_size}-{status.st_ctime_ns}")
    if kept.exists():
        return pickle.loads(kept.read_bytes())
    table = read_table(path, name)
    with contextlib.suppress(OSError), atomic_path(kept) as partial:
        partial.write_bytes(pickle.dumps(table))
    return table


def run(main: Callable[[Job], None], script_globals: Mapping[str, Any]) -> None:
    """Call a script's `main`; every script ends with `run(main, globals())`."""
    rule = script_globals["snakemake"]
    job = Job(
        rule.input,
        rule.output,
        rule.params,
        rule.wildcards,
        rule.rule,
        rule.threads,
        Path(rule.log[0]),
    )
    job.log_path.write_text("", encoding="utf-8")
    started = time.monotonic()
    try:
        main(job)
    except PreystockError as error:
        job.log(f"error: {error}")
        raise SystemExit(f"error: {error}") from None
    except Exception as error:
        job.log(f"{traceback.format_exc()}error: {type(error).__name__}: {error}")
        raise
    job.log(f"{rule.rule}: {time.monotonic() - started:.1f} s elapsed{_usage()}")


def _usage() -> str:
    if sys.platform == "win32":
        return ""
    import resource

    usages = [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]
    cpu = sum(usage.ru_utime + usage.ru_stime for usage in usages)
    peak = max(usage.ru_maxrss for usage in usages) / (2**20 if sys.platform == "darwin" else 2**10)
    return f", {cpu:.1f} s CPU, {peak:.0f} MB peak memory"
