import fcntl
import socket
import sys

import pytest
from pydantic import TypeAdapter

from preystock.config.base import FolderName
from preystock.workflow import startup
from preystock.workflow.forks import ForkServer
from preystock.workflow.startup import clear_killed_run


@pytest.fixture
def lock(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = tmp_path / ".snakemake" / "locks" / "0.output.lock"
    path.parent.mkdir(parents=True)
    path.touch()
    return path


@pytest.mark.parametrize(("host", "kept"), [(socket.gethostname(), False), ("elsewhere", True)])
def test_only_this_machines_dead_run_is_unlocked(lock, host, kept):
    (lock.parents[1] / "preystock-alive").write_text(host)
    clear_killed_run("results")
    assert lock.exists() == kept


def test_a_live_run_keeps_its_lock(lock):
    path = lock.parents[1] / "preystock-alive"
    path.write_text(socket.gethostname())
    with path.open() as alive:
        fcntl.flock(alive, fcntl.LOCK_SH)
        clear_killed_run("results")
    assert lock.exists()


def test_on_windows_the_interpreter_is_quoted_and_impossible_folders_are_refused(monkeypatch):
    name = TypeAdapter(FolderName)
    assert name.validate_python("4T: cod?") == "4T: cod?"
    monkeypatch.setattr(sys, "executable", sys.executable)
    monkeypatch.setattr(startup, "INTERPRETER", r"C:\Program Files\python.exe")
    monkeypatch.setattr(sys, "platform", "win32")
    startup.quote_interpreter()
    assert sys.executable == r'"C:\Program Files\python.exe"'
    assert name.validate_python("conger") == "conger"
    for bad in ("4T:cod", "a*", "a?", 'a"', "a|b", "cod.", "nul", "Con.1"):
        with pytest.raises(ValueError, match="on Windows"):
            name.validate_python(bad)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks its jobs")
def test_forked_scripts_are_apart_and_report_how_they_ended(tmp_path):
    server, script = ForkServer(), tmp_path / "script.py"
    for code, status in [
        ("import json; json.mark = 1; raise SystemExit(3)", 3),
        ("import json; assert not hasattr(json, 'mark')", 0),
        ("import os; os.kill(os.getpid(), 9)", -9),
        ("import absent_module", 1),
    ]:
        script.write_text(code)
        assert server.run(str(script)) == status
