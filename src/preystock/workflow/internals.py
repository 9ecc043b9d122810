"""All that reaches into Snakemake beyond its public interfaces.

Snakemake lets no plugin add a reason to rerun, fail a finished job, or start a script. So a few of
its methods are wrapped here, once they are seen to be as expected. Otherwise a run goes on without.
"""

import hashlib
import inspect
import math
import subprocess
import sys
from collections.abc import AsyncIterator, Callable, Iterable, Iterator
from contextlib import suppress
from functools import cache, cached_property, partial, reduce, wraps
from importlib import import_module
from pathlib import Path
from typing import Any

from snakemake.exceptions import WorkflowError

from preystock.errors import PreystockError
from preystock.resources import packaged
from preystock.workflow.forks import ForkServer

_WRAPPED_COROUTINES = (
    *("dag:DAG.init", "dag:DAG.update_needrun", "dag:DAG.postprocess"),
    *("jobs:Job.postprocess", "jobs:Job.remove_existing_output", "jobs:Job.cleanup"),
)
_ALSO_NEEDED = (
    *("dag:DAG.register_running", "dag:DAG.reason", "dag:DAG.needrun", "dag:DAG.finished"),
    *("dag:DAG.toposorted", "persistence:PersistenceBase._params"),
    *("jobs:Job.output_mintime", "jobs:Job.outputs_older_than_script_or_notebook"),
    *("jobs:Job._path_to_source_file", "jobs:Reason.forced", "jobs:Reason.updated_input"),
    *("jobs:Reason.input_changed", "jobs:Reason.code_changed"),
)
_SCRIPT_FIELDS = {"conda_env", "container_img", "env_modules", "bench_record", "threads", "log"}
_CHANGING = ("ancient", "update", "before_update")


class Task:
    """One of Snakemake's jobs, in plain values."""

    def __init__(self, job: Any) -> None:
        self._job = job
        self.rule: str = job.name
        self.wildcards: dict[str, str] = dict(job.wildcards_dict)
        self.inputs, self.outputs, self.logs = (
            [str(path) for path in paths] for paths in (job.input, job.output, job.log)
        )
        self.snakefile = Path(job.rule.snakefile)
        self.is_packaged = _is_packaged(job.rule.snakefile)

    @property
    def id(self) -> int:
        return self._job.jobid

    @property
    def does_work(self) -> bool:
        return not self._job.is_norun

    @property
    def is_due(self) -> bool:
        return self._job.dag.needrun(self._job) and not self._job.dag.finished(self._job)

    @property
    def was_run_here(self) -> bool:
        return self._job.dag.workflow.persistence.has_metadata(self._job)

    @property
    def reads_snakefile_again(self) -> bool:
        job = self._job
        return job.is_run or job.is_shadow or not job.is_local

    @property
    def ancient(self) -> list[str]:
        """The inputs whose changes are no reason to rerun."""
        flagged = (f for f in self._job.input if any(f.flags.get(flag) for flag in _CHANGING))
        return [str(path) for path in flagged]

    def outputs_with(self, flag: str) -> list[str]:
        return [str(path) for path in self._job.output if path.flags.get(flag)]

    @property
    def command(self) -> str:
        return self._job.rule.shellcmd or self._job.rule.run_func_src or ""

    @cached_property
    def script(self) -> Path | None:
        if not (name := self._job.rule.script or self._job.rule.notebook):
            return None
        return Path(self._job._path_to_source_file(name).get_path_or_uri(secret_free=True))

    @property
    def params_checksum(self) -> str:
        params = self._job.dag.workflow.persistence._params(self._job)
        return hashlib.sha256(repr(params).encode()).hexdigest()

    def rerun(self, *, code: bool = False, inputs: Iterable[str] | None = None) -> None:
        """Give Snakemake a reason to run it: its code, its inputs, or else none in particular."""
        reason = self._job.dag.reason(self._job)
        if code:
            reason.code_changed = True
        elif inputs is None:
            reason.forced = True
        else:
            reason.updated_input.update(path for path in self._job.input if path in inputs)
            reason.input_changed = True

    def ignore_dates(self) -> None:
        _state(self._job.dag.workflow).undated.add(self._job)


class Observer:
    """Takes part in a run. A `PreystockError` from `finished` fails the job; others end the run."""

    def graph_built(self, tasks: list[Task] | None) -> None:
        """The jobs are known; None if Snakemake could not find them."""

    def planning(self, tasks: list[Task]) -> None:
        """Snakemake is about to decide which of these to run."""

    def planned(self, tasks: list[Task]) -> None:
        """It has decided. These are all the jobs, each after those that it needs."""

    def starting(self, tasks: list[Task]) -> None:
        """These are about to be run or submitted."""

    def finished(self, task: Task) -> None:
        """Its outputs are in place."""

    def failed(self, task: Task) -> None:
        """It has failed, or another of its group has."""

    def keeps_outputs(self, task: Task) -> bool:
        """Whether Snakemake must not remove its outputs, before it starts or if it fails."""
        return False


class StoppedError(WorkflowError):  # type: ignore[misc]
    """Its cause has been shown, so it gives Snakemake no traceback to print."""

    __traceback__ = property(lambda self: None, lambda self, value: None)


class _State:
    def __init__(self) -> None:
        self.observers: list[Observer] = []
        self.undated: set[Any] = set()
        self.inclusions = 0


def _state(workflow: Any) -> _State:
    return vars(workflow).setdefault("_preystock", _State())


@cache
def _is_packaged(path: str) -> bool:
    return Path(path).resolve().is_relative_to(packaged("workflow"))


def count_inclusion(workflow: Any) -> int:
    """A number for this use of the packaged rules, of which modules may make several."""
    _state(workflow).inclusions += 1
    return _state(workflow).inclusions


def own_snakefiles(workflow: Any) -> list[Path]:
    """The project's Snakefile, and the files that it includes."""
    included = (file.get_path_or_uri(secret_free=True) for file in workflow.included)
    return [Path(path) for path in included if not _is_packaged(path)]


def graph(workflow: Any) -> list[Task]:
    """Every job of the run, due or not."""
    return [Task(job) for job in workflow.dag.jobs]


def upstream(tasks: list[Task], of: Iterable[Task]) -> Iterator[Task]:
    """The tasks `of`, and all those that they need."""
    makers = {path: task for task in tasks for path in task.outputs}
    waiting = list(of)
    seen = set(waiting)
    while waiting:
        yield (task := waiting.pop())
        needed = {makers[path] for path in task.inputs if path in makers} - seen
        seen |= needed
        waiting += needed


def observe(workflow: Any, observers: Iterable[Observer]) -> bool:
    """Let these take part in the run. If that is not possible, say so and return False."""
    if lacking := _wrap_once():
        if workflow.is_main_process:
            print(
                f"warning: preystock does not know this Snakemake's {lacking[0]}. So jobs start "
                "slowly and are rerun by Snakemake's rules alone, and nothing notices an edit "
                "during the run. Install the version of Snakemake that preystock was tested with.",
                file=sys.stderr,
            )
        return False
    _state(workflow).observers += observers
    return True


def _find(name: str) -> Any:
    with suppress(ImportError, AttributeError):
        module, _, path = name.partition(":")
        return reduce(inspect.getattr_static, path.split("."), import_module(f"snakemake.{module}"))


def _lacking() -> list[str]:
    names = [name for name in _WRAPPED_COROUTINES if not inspect.iscoroutinefunction(_find(name))]
    names += [name for name in (*_ALSO_NEEDED, "script:PythonScript") if _find(name) is None]
    for name, parameters in (
        ("jobs:Job.postprocess", {"error"}),
        ("script:PythonScript.__init__", _SCRIPT_FIELDS),
        ("script:PythonScript.execute_script", {"fname", "edit"}),
    ):
        if not (_find(name) and parameters <= set(inspect.signature(_find(name)).parameters)):
            names.append(name)
    return [name.partition(":")[2] for name in names]


@cache
def _wrap_once() -> list[str]:
    if lacking := _lacking():
        return lacking
    dag, job = _find("dag:DAG"), _find("jobs:Job")
    _wrap(dag, "init", _build_graph)
    _wrap(dag, "update_needrun", _decide)
    _wrap(dag, "postprocess", _announce)
    _wrap(dag, "register_running", _start)
    _wrap(job, "postprocess", _finish)
    _wrap(job, "remove_existing_output", _remove_outputs)
    _wrap(job, "cleanup", _remove_outputs)
    _wrap(job, "outputs_older_than_script_or_notebook", _older_than_script)
    job.output_mintime = property(partial(_oldest_output, job.output_mintime.fget))
    # Only Linux forks safely.
    if sys.platform == "linux":
        _wrap(_find("script:PythonScript"), "execute_script", partial(_fork, ForkServer()))
    return []


def _wrap(owner: Any, name: str, wrapper: Callable[..., Any]) -> None:
    usual = getattr(owner, name)
    setattr(owner, name, wraps(usual)(lambda *args, **named: wrapper(usual, *args, **named)))


def _tell(workflow: Any, event: Callable[[Observer], None]) -> None:
    try:
        for observer in _state(workflow).observers:
            event(observer)
    except PreystockError as error:
        print(f"error: {error}", file=sys.stderr, flush=True)
        raise StoppedError("See the error above.") from None


async def _build_graph(usual: Any, dag: Any, *args: Any, **named: Any) -> None:
    tasks = None
    try:
        await usual(dag, *args, **named)
        tasks = graph(dag.workflow)
    finally:
        if dag.workflow.is_main_process:
            _tell(dag.workflow, lambda observer: observer.graph_built(tasks))


async def _decide(usual: Any, dag: Any, *args: Any, **named: Any) -> None:
    if dag.workflow.is_main_process:
        tasks = [Task(job) for job in dag.jobs if not dag.finished(job)]
        _tell(dag.workflow, lambda observer: observer.planning(tasks))
    await usual(dag, *args, **named)


async def _announce(usual: Any, dag: Any, *args: Any, **named: Any) -> None:
    await usual(dag, *args, **named)
    if dag.workflow.is_main_process:
        tasks = [Task(job) for level in dag.toposorted() for job in level]
        _tell(dag.workflow, lambda observer: observer.planned(tasks))


def _start(usual: Any, dag: Any, jobs: Any) -> None:
    if jobs and dag.workflow.is_main_process and not dag.workflow.dryrun:
        tasks = [Task(job) for unit in jobs for job in (unit if unit.is_group() else [unit])]
        _tell(dag.workflow, lambda observer: observer.starting(tasks))
    usual(dag, jobs)


async def _finish(usual: Any, job: Any, *args: Any, error: bool = False, **named: Any) -> None:
    await usual(job, *args, error=error, **named)
    if error:
        _tell(job.dag.workflow, lambda observer: observer.failed(Task(job)))
    elif job.dag.workflow.is_main_process:
        _tell(job.dag.workflow, lambda observer: observer.finished(Task(job)))


async def _remove_outputs(usual: Any, job: Any, *args: Any, **named: Any) -> None:
    if not any(each.keeps_outputs(Task(job)) for each in _state(job.dag.workflow).observers):
        await usual(job, *args, **named)


async def _oldest_output(usual: Any, job: Any) -> float | None:
    return math.inf if job in _state(job.dag.workflow).undated else await usual(job)


async def _older_than_script(usual: Any, job: Any) -> AsyncIterator[Any]:
    if job not in _state(job.dag.workflow).undated:
        async for file in usual(job):
            yield file


def _fork(server: ForkServer, usual: Any, script: Any, fname: str, edit: bool = False) -> None:
    special = (script.conda_env, script.container_img, script.env_modules, script.bench_record)
    ours = script.is_local and _is_packaged(str(script.local_path))
    if not ours or script.threads != 1 or any(special):
        usual(script, fname, edit)
    elif status := server.run(fname, script.resources.get("tmpdir")):
        if status < 0 and script.log:
            with Path(script.log[0]).open("a", encoding="utf-8") as log:
                print(f"error: killed by signal {-status}; was memory short?", file=log)
        raise subprocess.CalledProcessError(status, script.local_path)
