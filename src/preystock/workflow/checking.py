"""Check the tables once, before any job reads them and so before any earlier result is removed."""

import sys
from pathlib import Path
from typing import Any

from preystock.checks import Problem
from preystock.config.root import Config
from preystock.datasets.generated import kept_tables
from preystock.errors import InputError
from preystock.files import write_text
from preystock.workflow.internals import Observer, Task


class TableCheck(Observer):
    """`needed` are the files without which no job can be planned."""

    def __init__(self, workflow: Any, config: Config, needed: list[str], generated: bool) -> None:
        self._workflow, self._config = workflow, config
        self._needed, self._generated = needed, generated
        self._raw = Path("data/raw", config.dataset)
        self._wanted = self._done = False
        self._coming: set[str] = set()

    def graph_built(self, tasks: list[Task] | None) -> None:
        results = f"results/{self._config.dataset}/"
        paths = (path for task in tasks or () for path in (*task.inputs, *task.outputs))
        if (tasks is None or any(path.startswith(results) for path in paths)) and self._missing():
            self.check()

    def planned(self, tasks: list[Task]) -> None:
        due = [task for task in tasks if task.is_due]
        self._wanted = any(task.is_packaged for task in due)
        made = (path for task in due if not task.is_packaged for path in task.outputs)
        self._coming = {path for path in made if Path(path).is_relative_to(self._raw)}

    def starting(self, tasks: list[Task]) -> None:
        if self._wanted and not (self._coming or self._workflow.execution_settings.no_hooks):
            self.check()

    def finished(self, task: Task) -> None:
        self._coming -= set(task.outputs)

    def check(self) -> None:
        """Show the problems, unless that has been done."""
        if not self._done:
            self._done = True
            self.show(self._problems())

    def show(self, problems: list[Problem]) -> None:
        """Log the problems, print the warnings and raise the errors."""
        lines = "".join(f"{problem.line}\n" for problem in problems)
        write_text(lines, Path("logs", self._config.dataset, "check.log"))
        for problem in problems:
            if problem.warning:
                print(problem.line, file=sys.stderr, flush=True)
        if errors := [problem.line for problem in problems if not problem.warning]:
            raise InputError("\n".join(errors).removeprefix("error: "))

    def _missing(self) -> bool:
        absent = [] if self._generated else [f for f in self._needed if not Path(f).exists()]
        return any(not any(rule.is_producer(f) for rule in self._workflow.rules) for f in absent)

    def _problems(self) -> list[Problem]:
        if self._generated:
            from preystock.checks.settings import setting_problems

            return list(setting_problems(self._config))
        from preystock.checks import check_dataset

        return [*kept_tables(self._raw), *check_dataset(self._raw, self._config)]
