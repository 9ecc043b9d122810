"""Execute a notebook in a process of its own, in this environment."""

import pickle
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from preystock.errors import PreystockError


def execute_notebook(source: Path, parameters: Mapping[str, Any], keep_failed_at: Path) -> Any:
    """Return the executed notebook. If a cell fails, keep the notebook to read, and raise."""
    with tempfile.TemporaryDirectory() as folder:
        exchange = Path(folder, "exchange.pickle")
        exchange.write_bytes(pickle.dumps((source, dict(parameters), keep_failed_at)))
        command = [sys.executable, "-P", "-m", __name__, str(exchange)]
        if status := subprocess.run(command, stdin=subprocess.DEVNULL).returncode:
            raise PreystockError(f"{source}: its process ended early, with status {status}.")
        outcome = pickle.loads(exchange.read_bytes())
    if isinstance(outcome, PreystockError):
        raise outcome
    return outcome


def _answer(exchange: Path) -> None:
    from preystock.reports.cells import run_cells

    try:
        outcome = run_cells(*pickle.loads(exchange.read_bytes()))
    except PreystockError as error:
        outcome = error
    exchange.write_bytes(pickle.dumps(outcome))


if __name__ == "__main__":
    _answer(Path(sys.argv[1]))
