"""Rerun a job when the content of its inputs, code or results changes, whatever their dates.

Snakemake compares contents only where an input is newer than an output, and knows nothing of the
library. So each finished job leaves a stamp of what it was computed from, and planning reads it.
"""

import hashlib
import math
import os
from collections.abc import AsyncIterator
from pathlib import Path
from typing import Any

from preystock.errors import InputError
from preystock.files import read_json, write_json
from preystock.project.provenance import files_under
from preystock.workflow import fingerprints

_FOLDER = Path(".snakemake", "preystock")
_DOWNLOADS = "data/downloads/"
Stamp = dict[str, Any]


def stamp_path(job: Any) -> Path:
    """Where a job's stamp is kept."""
    return _FOLDER / hashlib.sha256(os.fsencode(min(job.output))).hexdigest()[:32]


class Stamps:
    """The stamps of the dataset whose tables are in `raw` and whose results are in `results`."""

    def __init__(self, workflow: Any, raw: str, results: str) -> None:
        self._workflow, self._raw, self._results = workflow, raw, results
        self._contents = fingerprints.Contents()
        self._current: set[Any] = set()
        self.tables_edited = False
        """Whether generated tables are to be used, but are not known to be as they were made."""

    def install(self) -> None:
        """Take part in Snakemake's planning, which has no interface for this."""
        from snakemake.dag import DAG
        from snakemake.jobs import Job

        plan, postprocess = DAG.update_needrun, Job.postprocess
        oldest, older = Job.output_mintime.fget, Job.outputs_older_than_script_or_notebook

        async def update_needrun(dag: Any, **options: Any) -> None:
            jobs = [job for job in dag.jobs if job.output and not dag.finished(job)]
            edited = [job for job in jobs if self._review(job, dag.reason(job))]
            await plan(dag, **options)
            self.tables_edited = any(not dag.needrun(job) for job in edited)

        async def finish(job: Any, *arguments: Any, error: bool = False, **options: Any) -> None:
            await postprocess(job, *arguments, error=error, **options)
            if job.output and not error and not self._workflow.touch:
                self._leave_stamp(job)

        async def output_mintime(job: Any) -> float | None:
            return math.inf if job in self._current else await oldest(job)

        async def older_than_script(job: Any) -> AsyncIterator[Any]:
            if job not in self._current:
                async for file in older(job):
                    yield file

        DAG.update_needrun, Job.postprocess = update_needrun, finish
        Job.output_mintime = property(output_mintime)
        Job.outputs_older_than_script_or_notebook = older_than_script

    def _review(self, job: Any, reason: Any) -> bool:
        """Give a stale job its reason to run; say whether its output is tables that were edited."""
        triggers = {trigger.name for trigger in self._workflow.rerun_triggers}
        # Looking now, before any job, means that a file changed during the run is caught later.
        now, before = self._describe(job), _read(stamp_path(job))
        makes_tables = all(path.startswith(f"{self._raw}/") for path in job.output)
        if not before:
            # Tables that were brought here are data. Results and downloads are made again.
            made_here = makes_tables and self._workflow.persistence.has_metadata(job)
            unknown = any(self._is_result(f) or f.startswith(_DOWNLOADS) for f in now["outputs"])
            if "CODE" in triggers and (made_here or unknown):
                reason.code_changed = True
            return makes_tables
        altered = _differing(before["outputs"], now["outputs"])
        if "INPUT" in triggers:
            self._current.add(job)
            changed = _differing(before["inputs"], now["inputs"])
            reason.updated_input.update(path for path in job.input if path in changed)
            reason.input_changed |= bool(changed) or before["undeclared"] != now["undeclared"]
            reason.forced |= any(map(self._is_result, altered))
        if "CODE" in triggers:
            reason.code_changed |= before["code"] != now["code"]
        if "PARAMS" in triggers and before["params"] != now["params"] and not now["outputs"]:
            # Snakemake forgets the settings of temporary files.
            reason.forced = True
        return makes_tables and bool(altered)

    def _is_result(self, path: str) -> bool:
        return path.startswith(f"{self._results}/")

    def _leave_stamp(self, job: Any) -> None:
        made = [*job.output, *(f.as_posix() for out in job.output for f in files_under(Path(out)))]
        self._contents.forget(made)
        write_json(self._describe(job), stamp_path(job))

    def _describe(self, job: Any) -> Stamp:
        script = _script(job)
        notebooks = [Path(path) for path in job.input if path.endswith(".ipynb")]
        sources = [path for path in (script, *notebooks) if path and path.is_file()]
        parts = frozenset().union(*map(fingerprints.reach, sources))
        if "preystock" in (job.rule.shellcmd or job.rule.run_func_src or ""):
            parts = fingerprints.all_parts()
        undeclared = sorted({path.as_posix() for path in self._undeclared(job, sources, parts)})
        # Downloads are fixed by their pinned checksums, whatever code fetches them.
        downloads = all(path.startswith(_DOWNLOADS) for path in job.output)
        params = repr(self._workflow.persistence._params(job))
        return {
            "rule": job.name,
            "wildcards": dict(job.wildcards_dict),
            "code": None if downloads else fingerprints.code_checksum(script, parts),
            "params": hashlib.sha256(params.encode()).hexdigest(),
            "inputs": self._contents.of([*map(str, job.input), *undeclared]),
            "undeclared": undeclared,
            "outputs": self._contents.of(map(str, job.output)),
        }

    def _undeclared(self, job: Any, sources: list[Path], parts: frozenset[str]) -> list[Path]:
        """The files that a job reads without its rule naming them."""
        own = [Path(os.path.relpath(f)) for f in sources if not fingerprints.is_packaged(f)]
        files = [module for source in own for module in fingerprints.own_modules(source)]
        if job.name == "provenance":
            included = (file.get_path_or_uri(secret_free=True) for file in self._workflow.included)
            files += [Path(os.path.relpath(f)) for f in included if not _is_packaged(f)]
            return [*files, *files_under(Path(self._raw))]
        if any(map(self._is_result, job.output)) and "reports" in parts:
            for name in ("dataset.json", "truth"):
                files += files_under(Path(self._raw, name))
        return files


def _is_packaged(path: str) -> bool:
    return fingerprints.is_packaged(Path(path))


def _script(job: Any) -> Path | None:
    if not (name := job.rule.script or job.rule.notebook):
        return None
    return Path(job._path_to_source_file(name).get_path_or_uri(secret_free=True))


def _differing(before: dict[str, str], now: dict[str, str]) -> set[str]:
    """A missing file is left to Snakemake: it may be a temporary one."""
    return {path for path in before.keys() & now.keys() if before[path] != now[path]}


def _read(path: Path) -> Stamp | None:
    try:
        return read_json(path)
    except InputError:
        return None
