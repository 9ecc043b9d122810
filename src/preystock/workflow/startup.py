"""What the Snakefile does before any job, to make up for gaps in Snakemake."""

import os
import shlex
import shutil
import socket
import sys
from pathlib import Path

_STATE = Path(".snakemake")
# The path itself, which `quote_interpreter` hides.
INTERPRETER = sys.executable
# Names a private folder that lasts as long as one run.
SCRATCH_VARIABLE = "PREYSTOCK_SCRATCH"


def quote_interpreter() -> None:
    """Snakemake puts `sys.executable` into shell commands as it is, spaces and all."""
    if sys.platform != "win32":
        sys.executable = shlex.quote(INTERPRETER)
    elif set(INTERPRETER) & set(" &()^;,='"):
        # Both cmd.exe and bash take double quotes, which no Windows path can hold.
        sys.executable = f'"{INTERPRETER}"'


def clear_killed_run(*folders: str) -> None:
    """Remove the locks and scratch files that a killed run left, if no run is alive.

    Every run holds a shared lock on one file, which the system drops however the run ends.
    """
    if sys.platform == "win32":
        return
    import fcntl

    try:
        _STATE.mkdir(exist_ok=True)
        # It is never closed: the lock must last as long as the process.
        alive = os.open(_STATE / "preystock-alive", os.O_RDWR | os.O_CREAT, 0o666)
        try:
            fcntl.flock(alive, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            pass
        else:
            _clear(alive, folders)
        fcntl.flock(alive, fcntl.LOCK_SH)
    except OSError:
        # Without file locks nothing can be known, and Snakemake's own advice to unlock stands.
        return


def _clear(alive: int, folders: tuple[str, ...]) -> None:
    host = socket.gethostname().encode()
    if any(_STATE.glob("locks/*")):
        # A cluster's file system may not share locks between its machines.
        if os.pread(alive, 1024, 0) != host:
            return
        shutil.rmtree(_STATE / "locks")
        for folder in folders:
            for scratch in list(Path(folder).rglob(".partial-*")):
                if scratch.is_dir():
                    shutil.rmtree(scratch)
                scratch.unlink(missing_ok=True)
    os.ftruncate(alive, 0)
    os.pwrite(alive, host, 0)
