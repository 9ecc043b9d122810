"""A run's progress: one line that is rewritten in a terminal, and a line for each stage."""

import shutil
import sys
import threading
import time
from collections.abc import Mapping

_BAR = 20
_MOST_STAGE_LINES = 22


def clock(seconds: float) -> str:
    """Minutes and seconds, with hours if there are any."""
    minutes, rest = divmod(round(seconds), 60)
    return (
        f"{minutes // 60}:{minutes % 60:02}:{rest:02}" if minutes >= 60 else f"{minutes}:{rest:02}"
    )


class Progress:
    """Follows the jobs of one run on standard output. `lines` counts those that stay there."""

    def __init__(self, quiet: bool = False) -> None:
        self.done = self.total = self.lines = 0
        self._quiet, self._live = quiet, not quiet and sys.stdout.isatty()
        self._began = time.monotonic()
        self._left: dict[int, str] = {}
        self._running: dict[int, str] = {}
        self._lock, self._closed = threading.RLock(), threading.Event()
        if self._live:
            threading.Thread(target=self._tick, daemon=True).start()

    @property
    def elapsed(self) -> str:
        return clock(time.monotonic() - self._began)

    def plan(self, stages: Mapping[int, str]) -> None:
        """Take the stage of each job that is still to do, by its id."""
        # A job that has just finished may not have been heard of yet.
        self._left = {**stages, **self._running}
        self.total = self.done + len(self._left)

    def started(self, job: int, stage: str) -> None:
        with self._lock:
            self._running[job] = stage
            if not self.lines:
                self.say(f"Running {self.total} job{'s' * (self.total != 1)}.")

    def ended(self, job: int, succeeded: bool) -> None:
        with self._lock:
            self._running.pop(job, None)
            if not succeeded:
                return
            self.done += 1
            stage = self._left.pop(job, None)
            last = stage and stage not in self._left.values()
            if last and not (self._live or self.lines > _MOST_STAGE_LINES):
                self.say(f"{self.elapsed:>7}  {self.done:>3}/{self.total}  {stage}: done")

    def say(self, line: str, *, problem: bool = False) -> None:
        """Print a line that stays."""
        with self._lock:
            self.lines += 1
            self._rewrite("")
            if not self._quiet:
                stream = sys.stderr if problem else sys.stdout
                encoding = stream.encoding or "utf-8"
                print(line.encode(encoding, "replace").decode(encoding), file=stream, flush=True)

    def close(self) -> None:
        """Take the live line away."""
        with self._lock:
            self._closed.set()
            self._rewrite("")

    def _tick(self) -> None:
        while not self._closed.wait(0.25):
            with self._lock:
                if self._running and not self._closed.is_set():
                    bar = ("#" * (_BAR * self.done // max(self.total, 1))).ljust(_BAR, "-")
                    stages = ", ".join(dict.fromkeys(self._running.values()))
                    self._rewrite(f"[{bar}] {self.done}/{self.total}  {self.elapsed}  {stages}")

    def _rewrite(self, line: str) -> None:
        if self._live:
            width = shutil.get_terminal_size().columns - 1
            print(f"\r{line[:width]:<{width}}\r", end="", flush=True)
