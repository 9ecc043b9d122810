"""What `preystock run` needs to know, and Snakemake does not tell a logger."""

from pathlib import Path
from typing import Any

from preystock.files import write_text
from preystock.workflow.events import send
from preystock.workflow.internals import Observer, Task
from preystock.workflow.stamps import stamp_path


class Announcer(Observer):
    """Announces the whole graph, and which job of a failed group was the one that failed."""

    def __init__(self, workflow: Any, results: str) -> None:
        self._workflow, self._results = workflow, results

    def planned(self, tasks: list[Task]) -> None:
        send("plan", jobs=[self._describe(task) for task in tasks])

    def starting(self, tasks: list[Task]) -> None:
        for task in tasks:
            if task.outputs:
                _failure_mark(task).unlink(missing_ok=True)

    def failed(self, task: Task) -> None:
        if not task.outputs:
            return
        if not self._workflow.is_main_process:
            # Only the Snakemake that runs a group's jobs one by one sees them fail one by one.
            if self._workflow.local_exec:
                write_text("", _failure_mark(task))
        elif _failure_mark(task).exists():
            _failure_mark(task).unlink()
            send("culprit", id=task.id)

    def _describe(self, task: Task) -> dict[str, Any]:
        pages = [path for path in task.outputs if path.startswith(f"{self._results}/reports/")]
        stage = task.snakefile.stem.replace("_", " ") if task.is_packaged else "own rules"
        return {
            "id": task.id,
            "stage": "reports" if pages else stage,
            "logs": task.logs,
            "pages": [path for path in pages if path.endswith(".html")],
            "works": task.does_work,
            "due": task.is_due and task.does_work,
        }


def _failure_mark(task: Task) -> Path:
    return Path(".snakemake", "preystock-failed", stamp_path(task).name)
