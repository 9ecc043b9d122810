"""Rerun a job when the content of its inputs, code or results changes, whatever their dates.

Snakemake compares contents only where an input is newer than an output, and knows nothing of the
library. So each finished job leaves a stamp of what it was computed from, and planning reads it.
A project's own rules take part only if they lead to a file in the results folder.
"""

import hashlib
import os
from pathlib import Path
from typing import Any

from preystock.errors import InputError
from preystock.files import read_json, write_json
from preystock.project.provenance import FILE_NAME, RUN_AGAIN, files_under
from preystock.tables.folder import INFO_FILE, read_dataset_info, table_files
from preystock.workflow import fingerprints
from preystock.workflow.internals import Observer, Task, graph, own_snakefiles, upstream
from preystock.workflow.watch import Sight, Watch, changed_since

_FOLDER = Path(".snakemake", "preystock")
_DOWNLOADS = "data/downloads/"
Stamp = dict[str, Any]


def stamp_path(task: Task) -> Path:
    """Where a job's stamp is kept."""
    return _FOLDER / hashlib.sha256(os.fsencode(min(task.outputs))).hexdigest()[:32]


class Stamps(Observer):
    """The stamps of the dataset whose tables are in `raw` and whose results are in `results`."""

    def __init__(self, workflow: Any, raw: str, results: str) -> None:
        self._workflow, self._raw, self._results = workflow, raw, results
        self._record = f"{results}/{FILE_NAME}"
        self._watch = Watch()
        self._planned: dict[Path, Stamp] = {}
        self._running: dict[Path, Sight] = {}
        self._written: set[str] = set()
        self._basis: str | None = None

    def planning(self, tasks: list[Task]) -> None:
        self._written |= {path for task in tasks for path in (*task.outputs, *task.logs)}
        ours = [t for t in tasks if t.is_packaged or any(map(self._is_result, t.outputs))]
        followed = set(upstream(tasks, ours))
        for task in tasks:
            if task.outputs and (task in followed or stamp_path(task).exists()):
                # Looking now, before any job, fixes the content that the jobs must find.
                now = self._planned[stamp_path(task)] = self._describe(task)
                self._watch.checksums(self._also_read(task))
                if not task.outputs_with("protected"):
                    self._review(task, now, _read(stamp_path(task)))

    def _review(self, task: Task, now: Stamp, before: Stamp | None) -> None:
        triggers = {trigger.name for trigger in self._workflow.rerun_triggers}
        if not before:
            # Tables that were brought here are data. Results and downloads are made again.
            lasting = {*task.outputs} - {*task.outputs_with("temp")}
            unknown = any(map(self._is_result, lasting)) or (_is_download(task) and now["outputs"])
            if "CODE" in triggers and (unknown or (self.keeps_outputs(task) and task.was_run_here)):
                task.rerun(code=True)
            return
        if before.get("failed"):
            task.rerun()
        before = before.get("touched", before)
        if "INPUT" in triggers:
            task.ignore_dates()
            changed = _differing(before["inputs"], now["inputs"]) - set(now["ancient"])
            if changed or any(before.get(key) != now[key] for key in ("undeclared", "basis")):
                task.rerun(inputs=changed)
            if any(map(self._is_result, _differing(before["outputs"], now["outputs"]))):
                task.rerun()
        if "CODE" in triggers and before["code"] != now["code"]:
            task.rerun(code=True)
        # Snakemake forgets the settings of temporary files, and `--touch` replaces the others'.
        if "PARAMS" in triggers and task.is_packaged and before["params"] != now["params"]:
            task.rerun()

    def starting(self, tasks: list[Task]) -> None:
        # In a group, some inputs are yet to be made.
        coming = {path for task in tasks for path in task.outputs}
        for task in filter(self._is_followed, tasks):
            read = {*task.inputs, *self._undeclared(task), *self._also_read(task)}
            read -= {*task.ancient, *coming}
            folders = {path for path in read if Path(path).is_dir()}
            self._watch.forget(folders)
            inside = {f.as_posix() for path in folders for f in files_under(Path(path))}
            sight = self._watch.look((read - folders) | (inside - self._written))
            planned = self._planned[stamp_path(task)]
            new = set(self._undeclared(task)) - set(planned["undeclared"])
            added = [path for path in new if not self._is_written(path)]
            self._running[stamp_path(task)] = sight | dict.fromkeys(added)

    def finished(self, task: Task) -> None:
        self._watch.forget(task.outputs)
        if any(path.startswith(f"{self._raw}/") for path in task.outputs):
            self._basis = None
        if not self._is_followed(task):
            return
        stamp, sight = self._describe(task), self._running.pop(stamp_path(task))
        if self._workflow.touch:
            if task.is_packaged:
                return
            # Planning takes the user's word for it. The record keeps what the job did read.
            last_run = _read(stamp_path(task)) or stamp | {"inputs": {}, "code": None}
            stamp = last_run | {"touched": stamp, "failed": False}
        elif changed := [f for f in changed_since(sight) if not _is_linked(f, task.outputs)]:
            raise InputError(
                f"{min(changed)}: was changed during the run, so the result of the rule "
                f"{task.rule} is not kept. Run again."
            )
        elif self._record in task.outputs:
            self._require_current_settings()
        write_json(stamp, stamp_path(task))

    def failed(self, task: Task) -> None:
        # Snakemake would not make its outputs again while later results exist without them.
        if self._is_followed(task) and (last_run := _read(stamp_path(task))):
            write_json(last_run | {"failed": True}, stamp_path(task))

    def keeps_outputs(self, task: Task) -> bool:
        """A job that generates tables replaces them itself, if they are still as it wrote them."""
        return task.is_packaged and f"{self._raw}/{INFO_FILE}" in task.outputs

    def _require_current_settings(self) -> None:
        for task in graph(self._workflow):
            recorded = task.is_packaged and any(map(self._is_result, task.outputs))
            before = recorded and self._record not in task.outputs and _read(stamp_path(task))
            if before and before["params"] != task.params_checksum:
                raise InputError(f"{task.outputs[0]}: was made with other settings. {RUN_AGAIN}")

    def _is_followed(self, task: Task) -> bool:
        return bool(task.outputs) and stamp_path(task) in self._planned

    def _is_written(self, path: str) -> bool:
        return any(f.as_posix() in self._written for f in (Path(path), *Path(path).parents))

    def _is_result(self, path: str) -> bool:
        return path.startswith(f"{self._results}/")

    def _describe(self, task: Task) -> Stamp:
        undeclared = self._undeclared(task)
        return {
            "rule": task.rule,
            "wildcards": task.wildcards,
            # Downloads are fixed by their pinned checksums, whatever code fetches them.
            "code": None
            if _is_download(task)
            else fingerprints.code_checksum(task.script, _library_parts(task)),
            "params": task.params_checksum if task.is_packaged else None,
            "basis": self._current_basis() if self._reads_basis(task) else None,
            "inputs": self._watch.checksums([*task.inputs, *undeclared]),
            "ancient": task.ancient,
            "undeclared": undeclared,
            "outputs": self._watch.checksums(task.outputs),
        }

    def _current_basis(self) -> str:
        self._basis = self._basis or read_dataset_info(self._raw).basis
        return self._basis

    def _reads_basis(self, task: Task) -> bool:
        if not task.is_packaged:
            return any(map(self._is_result, task.outputs)) and bool(_library_parts(task))
        shown = (f"{self._results}/reports/", f"{self._results}/reproduce/")
        declared = f"{self._raw}/{INFO_FILE}" in task.inputs
        return declared or any(path.startswith(shown) for path in task.outputs)

    def _undeclared(self, task: Task) -> list[str]:
        """The files that a job's result rests on, without its rule naming them."""
        own = [_relative(f) for f in _sources(task) if not fingerprints.is_packaged(f)]
        files = [*own, *(module for source in own for module in fingerprints.own_modules(source))]
        if self._record in task.outputs:
            files += [*self._snakefiles(), *files_under(Path(self._raw))]
        elif self._reads_basis(task):
            files += [f for n in (INFO_FILE, "truth") for f in files_under(Path(self._raw, n))]
        return sorted({path.as_posix() for path in files} - set(task.inputs))

    def _also_read(self, task: Task) -> list[str]:
        """Files that must hold still during a job, though their edits need not rerun it."""
        files = []
        if task.reads_snakefile_again:
            files += self._snakefiles()
            # The plan fixes the settings of the packaged rules.
            files += [] if task.is_packaged else map(_relative, self._workflow.configfiles)
        if self._reads_basis(task):
            files += [Path(self._raw, name) for name in table_files(Path(self._raw))]
        return [path.as_posix() for path in files]

    def _snakefiles(self) -> list[Path]:
        return [_relative(path) for path in own_snakefiles(self._workflow)]


def _is_download(task: Task) -> bool:
    return task.is_packaged and all(path.startswith(_DOWNLOADS) for path in task.outputs)


def _is_linked(path: str, outputs: list[str]) -> bool:
    """Snakemake touches each output, and with it an input that the output is a link to."""
    return Path(path).exists() and any(Path(f).exists() and Path(f).samefile(path) for f in outputs)


def _sources(task: Task) -> list[Path]:
    notebooks = [Path(path) for path in task.inputs if path.endswith(".ipynb")]
    return [path for path in (task.script, *notebooks) if path and path.is_file()]


def _library_parts(task: Task) -> frozenset[str]:
    if "preystock" in task.command and not task.script:
        return fingerprints.all_parts()
    return frozenset().union(*map(fingerprints.reach, _sources(task)))


def _relative(path: Path) -> Path:
    return Path(os.path.relpath(path))


def _differing(before: dict[str, str], now: dict[str, str]) -> set[str]:
    """A missing file is left to Snakemake: it may be a temporary one."""
    return {path for path in before.keys() & now.keys() if before[path] != now[path]}


def _read(path: Path) -> Stamp | None:
    try:
        return read_json(path)
    except InputError:
        return None
