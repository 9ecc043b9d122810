"""Start each packaged script as a fork of one process that has imported its libraries.

Importing pandas, SciPy, CasADi and Matplotlib takes longer than most jobs do. A fork shares them,
and is still a process of its own. The server runs no job itself, so none can change another.
"""

import ast
import atexit
import contextlib
import gc
import json
import os
import runpy
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import traceback
from importlib import import_module
from pathlib import Path
from typing import Any, NoReturn

from preystock.workflow.startup import INTERPRETER, SCRATCH_VARIABLE

_ONE_THREAD = dict.fromkeys(
    (f"{library}_NUM_THREADS" for library in ("OMP", "OPENBLAS", "MKL", "NUMEXPR")), "1"
)
# What the jobs that have loaded a package go on to import, inside functions and notebooks.
_IMPORTED_LATE = {
    "preystock.catch_at_age": ("scipy.interpolate",),
    "preystock.consumption": ("scipy.sparse", "scipy.special", "preystock.tables.read"),
    "preystock.reports.cells": ("preystock.reports.page", "preystock.reports.stock"),
}
# By default glibc and Arrow hand each large array back, and pay for every page again.
_KEEP_MEMORY = {"MALLOC_MMAP_THRESHOLD_": str(2**25), "MALLOC_TRIM_THRESHOLD_": str(2**27)}
_KEEP_MEMORY |= {"ARROW_DEFAULT_MEMORY_POOL": "system"}


class ForkServer:
    """The caller's end of the server, which starts with the first script."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._requests: socket.socket | None = None

    def run(self, script: str, tmpdir: str | None = None) -> int:
        """Run a Python file, and return its exit status; minus a signal's number if killed."""
        variables = os.environ | _ONE_THREAD | ({"TMPDIR": tmpdir} if tmpdir else {})
        request = {"script": script, "folder": str(Path.cwd()), "variables": variables}
        ours, theirs = socket.socketpair()
        with ours, ours.makefile("rb") as answer:
            with self._lock, theirs:
                self._requests = self._requests or self._start()
                socket.send_fds(self._requests, [b"."], [theirs.fileno()])
            ours.sendall(json.dumps(request).encode() + b"\n")
            return int(answer.readline() or 1)

    def _start(self) -> socket.socket:
        ours, theirs = socket.socketpair()
        with theirs:
            process = subprocess.Popen(
                [INTERPRETER, "-P", "-m", __name__, str(theirs.fileno())],
                pass_fds=[theirs.fileno()],
                env=_KEEP_MEMORY | os.environ | _ONE_THREAD,
                stdin=subprocess.DEVNULL,
            )
        atexit.register(process.wait)
        atexit.register(ours.close)
        return ours


def _serve(requests: socket.socket) -> None:
    # Ctrl-C is for the jobs; the server ends when Snakemake does.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.disable()
    while descriptors := socket.recv_fds(requests, 1, 1)[1]:
        with socket.socket(fileno=descriptors[0]) as caller, caller.makefile("rb") as lines:
            request = json.loads(lines.readline())
            _import_libraries(Path(request["folder"], request["script"]))
            if not os.fork():
                requests.close()
                _supervise(request, caller)
        with contextlib.suppress(ChildProcessError):
            while os.waitpid(-1, os.WNOHANG)[0]:
                pass
    with contextlib.suppress(ChildProcessError):
        while True:
            os.wait()


def _import_libraries(script: Path) -> None:
    # Any failure recurs in the job, which reports it.
    with contextlib.suppress(Exception):
        for node in ast.parse(script.read_bytes()).body:
            if isinstance(node, ast.Import):
                for alias in node.names:
                    import_module(alias.name)
            elif isinstance(node, ast.ImportFrom) and node.module:
                __import__(node.module, fromlist=[alias.name for alias in node.names])
        for sign, modules in _IMPORTED_LATE.items():
            for module in modules if sign in sys.modules else ():
                import_module(module)
    gc.freeze()


def _supervise(request: dict[str, Any], caller: socket.socket) -> NoReturn:
    """Wait for the job, since one that is killed cannot say so itself."""
    try:
        if not (job := os.fork()):
            caller.close()
            os._exit(_execute(request))

        def end_with_caller() -> None:
            with contextlib.suppress(OSError):
                caller.recv(1)
                os.kill(job, signal.SIGKILL)

        threading.Thread(target=end_with_caller, daemon=True).start()
        status = os.waitstatus_to_exitcode(os.waitpid(job, 0)[1])
        caller.sendall(b"%d\n" % status)
    finally:
        os._exit(0)


def _execute(request: dict[str, Any]) -> int:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    gc.set_threshold(50_000)
    gc.enable()
    try:
        os.chdir(request["folder"])
        os.environ.update(request["variables"])
        tempfile.tempdir = None
        sys.argv = [request["script"]]
        runpy.run_path(request["script"], run_name="__main__")
    except SystemExit as stop:
        if isinstance(stop.code, int | None):
            return stop.code or 0
        print(stop.code, file=sys.stderr)
        return 1
    except BaseException:
        traceback.print_exc()
        return 1
    finally:
        sys.stdout.flush()
        sys.stderr.flush()
    return 0


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="preystock-") as os.environ[SCRATCH_VARIABLE]:
        _serve(socket.socket(fileno=int(sys.argv[1])))
    os._exit(0)
