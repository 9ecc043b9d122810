"""Run a project's workflow in a process of its own, and say how it went."""

import json
import os
import re
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import takewhile
from pathlib import Path
from typing import Any

from preystock.errors import InputError, PreystockError
from preystock.files import PathLike, write_text
from preystock.project.progress import Progress
from preystock.workflow.events import MARK, VARIABLE

_MOST_WARNINGS, _MOST_FAILURES, _CAUSE_LINES = 10, 3, 12
_NOTHING_TO_DO = "Nothing to be done"
_FROM_SLURM = re.compile(r"\b(slurmstepd|srun)\S*: |CANCELLED AT")
_ERROR_START = re.compile(r"error: |\w*(Error|Exception)\b|Traceback|usage: ")


@dataclass(frozen=True)
class Run:
    """A finished run: its results folder, its report if it has one, and all its warnings."""

    results: Path | None
    report: Path | None
    warnings: tuple[str, ...]
    jobs: int


@dataclass
class _Heard:
    """What Snakemake has said: its own lines, the project's folders, and its jobs by their ids."""

    lines: list[str] = field(default_factory=list)
    project: dict[str, str] = field(default_factory=dict)
    jobs: dict[int, dict[str, Any]] = field(default_factory=dict)
    failed: dict[int, dict[str, Any]] = field(default_factory=dict)
    groups: list[dict[str, Any]] = field(default_factory=list)
    culprits: set[int] = field(default_factory=set)

    @property
    def output_file(self) -> Path:
        return Path(self.project.get("logs", "logs"), "snakemake.log")


def run_project(
    folder: PathLike = ".", arguments: Sequence[str] = (), *, quiet: bool = False
) -> Run:
    """Bring a project's results up to date; `arguments` are Snakemake's targets and options.

    A failure raises `PreystockError` with its cause and log.
    """
    folder, progress = Path(folder), Progress(quiet)
    try:
        with _snakemake(folder, arguments, listen=True) as process:
            heard = _follow(process, progress)
    finally:
        progress.close()
    up_to_date = any(line.startswith(_NOTHING_TO_DO) for line in heard.lines)
    if progress.lines:
        write_text("\n".join(heard.lines) + "\n", folder / heard.output_file)
    if process.returncode:
        raise PreystockError(_failure(folder, heard, process.returncode, bool(progress.lines)))
    if not (heard.project and (progress.lines or up_to_date)):
        # Snakemake was asked for something other than a run, such as a list or a graph.
        for line in heard.lines:
            progress.say(line, problem=True)
        return Run(None, None, (), 0)
    return _conclude(folder, heard, progress)


def run_with_own_output(folder: PathLike, arguments: Sequence[str]) -> int:
    """Run with Snakemake's output in place of the progress display; return its exit status."""
    with _snakemake(Path(folder), arguments, listen=False) as process:
        return process.wait()


@contextmanager
def _snakemake(folder: Path, arguments: Sequence[str], listen: bool) -> Iterator[Any]:
    named = any(re.match("-s|--snakefile|--help|--version", word) for word in arguments)
    if not (folder / "Snakefile").exists() and not (named and folder.is_dir()):
        raise InputError(
            f"{folder.resolve()}: is not a project, as it has no Snakefile. "
            "Name a project's folder, or make one with `preystock init`."
        )
    variables = {VARIABLE: "1", "PYTHONIOENCODING": "utf-8"} if listen else {}
    with subprocess.Popen(
        [sys.executable, "-P", "-m", "preystock.workflow.launch", *arguments],
        cwd=folder,
        env=os.environ | variables,
        stdin=subprocess.PIPE,
        stderr=subprocess.PIPE if listen else None,
    ) as process:
        in_main = threading.current_thread() is threading.main_thread()
        usual = in_main and signal.signal(signal.SIGTERM, lambda *_: process.terminate())
        try:
            yield process
            process.wait()
        except KeyboardInterrupt:
            # A terminal has told Snakemake too, and it may have cluster jobs to cancel.
            if sys.platform != "win32" and not sys.stdout.isatty():
                process.send_signal(signal.SIGINT)
            for _ in process.stderr or ():
                pass
            process.wait()
            raise
        finally:
            if in_main:
                signal.signal(signal.SIGTERM, usual or signal.SIG_DFL)


def _follow(process: Any, progress: Progress) -> _Heard:
    heard = _Heard()
    for raw in process.stderr:
        text, marked, rest = raw.decode("utf-8", "replace").rstrip("\r\n").partition(MARK)
        if text or not marked:
            heard.lines.append(text)
        if marked:
            _note(json.loads(rest), heard, progress)
    return heard


def _note(event: dict[str, Any], heard: _Heard, progress: Progress) -> None:
    job = heard.jobs.get(event.get("id", -1), {"stage": "jobs", "works": True, "pages": []})
    match event["event"]:
        case "project":
            heard.project = event
        case "plan":
            heard.jobs |= {j["id"]: heard.jobs.get(j["id"], {}) | j for j in event["jobs"]}
            progress.plan({j["id"]: j["stage"] for j in event["jobs"] if j["due"]})
        case "total" if not heard.jobs:
            progress.total = event["jobs"]
        case "started" if job["works"]:
            heard.jobs[event["id"]] = job | event
            heard.failed.pop(event["id"], None)
            heard.culprits.discard(event["id"])
            progress.started(event["id"], job["stage"])
        case "finished" if job["works"]:
            progress.ended(event["id"], succeeded=True)
        case "failed":
            heard.failed[event["id"]] = job | event
            progress.ended(event["id"], succeeded=False)
        case "group failed":
            heard.groups.append(event)
        case "culprit":
            heard.culprits.add(event["id"])


def _conclude(folder: Path, heard: _Heard, progress: Progress) -> Run:
    plan, planned = heard.project, list(heard.jobs.values())
    # What bears on the advice comes first, then faults of the data, then the later stages.
    jobs = [{"stage": "check", "logs": [f"{plan['logs']}/check.log"]}, *planned[::-1]]
    jobs.sort(key=lambda job: job["stage"] != "advice")
    logs = [log for job in jobs for log in job["logs"]]
    lines = [*(line for log in logs for line in _lines(folder / log)), *heard.lines]
    warnings = list(dict.fromkeys(line for line in lines if line.startswith("warning: ")))
    listing = folder / plan["logs"] / "warnings.log"
    write_text("".join(f"{line}\n" for line in warnings), listing)
    for line in warnings[:_MOST_WARNINGS]:
        progress.say(line, problem=True)
    if warnings[_MOST_WARNINGS:]:
        progress.say(
            f"{len(warnings) - _MOST_WARNINGS} more warnings are in {listing}.", problem=True
        )
    done = f"Finished {progress.done} job{'s' * (progress.done != 1)} in {progress.elapsed}."
    progress.say(done if progress.done else f"{_NOTHING_TO_DO}: the results are up to date.")
    pages = [page for job in planned for page in job["pages"] if (folder / page).exists()]
    pages.sort(key=lambda page: not page.endswith("/index.html"))
    results, report = folder / plan["results"], folder / pages[0] if pages else None
    progress.say(f"Report: {report}" if report else f"Results: {results}")
    texts = tuple(line.removeprefix("warning: ") for line in warnings)
    return Run(results, report, texts, progress.done)


def _failure(folder: Path, heard: _Heard, status: int, started: bool) -> str:
    parts, failures = [], _failures(folder, heard)
    for cause, what, logs in failures[:_MOST_FAILURES]:
        parts += [f"{cause}\nThe {what} failed.".strip(), *(f"Log: {log}" for log in logs)]
    if len(failures) > _MOST_FAILURES:
        parts.append(f"{len(failures) - _MOST_FAILURES} more jobs failed.")
    if not parts:
        parts = (
            _last_words(heard.lines)
            if status > 0
            else [f"Snakemake was killed by signal {-status}."]
        )
    if started:
        parts.append(f"Snakemake's output: {folder / heard.output_file}")
    return "\n".join(parts).removeprefix("error: ")


def _failures(folder: Path, heard: _Heard) -> list[tuple[str, str, list[Path]]]:
    """Each cause, with what failed and its logs. Snakemake blames all the jobs of a group."""
    found, failed = [], dict(heard.failed)
    # A group that was tried several times is known by its last try.
    for group in reversed(heard.groups):
        members = {id: failed.pop(id) for id in group["members"] if id in failed}
        culprits = {id: job for id, job in members.items() if id in heard.culprits}
        shared = [folder / log for log in group["logs"] if (folder / log).exists()]
        found += [_job_failure(folder, job, heard, shared) for job in culprits.values()]
        if members and not culprits:
            said = [x for log in shared for x in _lines(log) if _FROM_SLURM.search(x)]
            cause = "\n".join(said) or "No job failed by itself; did time or memory run out?"
            found.append((cause, f"group `{group['name']}`", shared))
    return found + [_job_failure(folder, job, heard, []) for job in failed.values()]


def _job_failure(
    folder: Path, job: dict[str, Any], heard: _Heard, shared: list[Path]
) -> tuple[str, str, list[Path]]:
    logs = [folder / log for log in job["logs"]]
    # On a cluster, the job's own log is followed by the scheduler's.
    logged = next(filter(None, (_cause(_lines(log)) for log in logs)), None)
    said = [line for log in shared for line in _lines(log)] if shared else heard.lines
    cause = logged or job["said"] or _said_of(job["name"], said)
    return cause, f"job `{job['name']}`", logs + shared


def _last_words(lines: list[str]) -> list[str]:
    """Why Snakemake stopped, when no job failed by itself."""
    first = next((i for i, line in enumerate(lines) if _ERROR_START.match(line)), None)
    if first is None:
        return lines[-_CAUSE_LINES:]
    if not lines[first].startswith("error: "):
        return lines[first:]
    ours = takewhile(lambda line: not re.match(r"\w*(Error|Exception)\b", line), lines[first:])
    return [*ours, *(line for line in lines[:first] if line.startswith("warning: "))]


def _cause(log: list[str]) -> str:
    """A packaged job ends its log with an error; any other log's last lines are the best guess."""
    errors = [i for i, line in enumerate(log) if line.startswith("error: ")]
    lines = log[errors[-1] :] if errors else [x for x in log if not x.startswith("warning: ")]
    return "\n".join(lines[:_CAUSE_LINES] if errors else lines[-_CAUSE_LINES:]).strip()


def _said_of(name: str, lines: list[str]) -> str:
    """What came between the start of a job without a log and Snakemake's report of its failure."""
    rule = name.split(" ")[0]
    end = next((i for i, x in enumerate(lines) if f"Error in rule {rule}:" in x), len(lines))
    said = [x for x in lines[:end] if x.strip() and not x.startswith(("    ", "[", "warning: "))]
    start = max((i + 1 for i, x in enumerate(said) if x.endswith(f"rule {rule}:")), default=0)
    return "\n".join(said[start:][-_CAUSE_LINES:])


def _lines(path: Path) -> list[str]:
    return path.read_text("utf-8", "replace").splitlines() if path.is_file() else []
