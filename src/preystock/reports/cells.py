"""A papermill engine that runs cells in this process, without a kernel or its sockets."""

import base64
import io
import os
import shutil
import sys
import tempfile
from collections.abc import Mapping
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any

import nbformat
import papermill
from IPython.core.displayhook import DisplayHook
from IPython.core.displaypub import DisplayPublisher
from IPython.core.interactiveshell import InteractiveShell
from nbformat.v4 import new_output
from papermill.engines import Engine, papermill_engines
from traitlets.config import Config

from preystock.errors import InputError, PreystockError
from preystock.files import read_text

_ENGINE = "preystock"
_INLINE = "module://matplotlib_inline.backend_inline"


def run_cells(source: Path, parameters: Mapping[str, Any], keep_failed_at: Path) -> Any:
    """Like `execute_notebook`, for a process that may be changed by what the cells do."""
    try:
        notebook = nbformat.reads(read_text(source), as_version=4)
    except (ValueError, AttributeError, nbformat.ValidationError) as error:
        raise InputError(f"{source}: is not a Jupyter notebook: {error}") from None
    keep_failed_at.unlink(missing_ok=True)
    papermill_engines.register(_ENGINE, _InProcess)
    with tempfile.TemporaryDirectory() as folder:
        executed = Path(folder) / "executed.ipynb"
        try:
            return papermill.execute_notebook(
                notebook,
                executed,
                dict(parameters),
                engine_name=_ENGINE,
                kernel_name="python3",
                language="python",
                progress_bar=False,
                request_save_on_cell_execute=False,
                autosave_cell_every=0,
                ipython_dir=folder,
            )
        except papermill.PapermillExecutionError as error:
            shutil.copyfile(executed, keep_failed_at)
            raise PreystockError(
                f"{source}: a cell failed with {error.ename}: {error.evalue}\n"
                f"The failed notebook is kept at {keep_failed_at}."
            ) from None


class _InProcess(Engine):  # type: ignore[misc]
    @classmethod
    def execute_managed_notebook(cls, nb_man: Any, kernel_name: str, **options: Any) -> None:
        shell = _start_shell(options["ipython_dir"])
        for index, cell in enumerate(nb_man.nb.cells):
            if cell.cell_type != "code":
                continue
            nb_man.cell_start(cell, index)
            cell.execution_count = shell.execution_count
            if error := _run_cell(shell, cell):
                nb_man.cell_exception(cell, index, exception=error)
            nb_man.cell_complete(cell, index)
            if error:
                return


def _run_cell(shell: Any, cell: Any) -> BaseException | None:
    shell.outputs = cell.outputs
    with redirect_stdout(_Stream(shell, "stdout")), redirect_stderr(_Stream(shell, "stderr")):
        result = shell.run_cell(cell.source, store_history=True)
    return result.error_before_exec or result.error_in_exec


def _start_shell(folder: str) -> Any:
    # A kernel finds modules in the working directory, and shows pyplot's figures in the cell.
    sys.path.insert(0, "")
    os.environ["MPLBACKEND"] = _INLINE
    if "matplotlib" in sys.modules:
        sys.modules["matplotlib"].rcParams["backend"] = _INLINE
    return _Shell.instance(
        config=Config(HistoryManager={"enabled": False}),
        ipython_dir=folder,
        displayhook_class=_LastValue,
        display_pub_class=_Publisher,
    )


class _Shell(InteractiveShell):  # type: ignore[misc]
    outputs: list[Any]

    def enable_gui(self, gui: str | None = None) -> None:
        """There is no window; `%matplotlib inline` asks all the same."""

    def init_virtualenv(self) -> None:
        """Another environment that the shell has activated must not add its packages."""

    def _showtraceback(self, kind: type, error: BaseException, lines: list[str]) -> None:
        self.outputs.append(
            new_output("error", ename=kind.__name__, evalue=str(error), traceback=lines)
        )

    def show(self, kind: str, data: Mapping[str, Any], metadata: Any, **fields: Any) -> None:
        """Add an output to the running cell."""
        encoded = {
            media: base64.b64encode(value).decode() if isinstance(value, bytes) else value
            for media, value in data.items()
        }
        self.outputs.append(new_output(kind, data=encoded, metadata=metadata or {}, **fields))


class _Publisher(DisplayPublisher):  # type: ignore[misc]
    def publish(self, data: Any, metadata: Any = None, *others: Any, **options: Any) -> None:
        self.shell.show("display_data", data, metadata)

    def clear_output(self, wait: bool = False) -> None:
        self.shell.outputs.clear()


class _LastValue(DisplayHook):  # type: ignore[misc]
    def write_output_prompt(self) -> None:
        """A notebook has no prompt."""

    def write_format_data(self, data: Any, metadata: Any = None) -> None:
        self.shell.show("execute_result", data, metadata, execution_count=self.prompt_count)

    def finish_displayhook(self) -> None:
        self._is_active = False


class _Stream(io.TextIOBase):
    def __init__(self, shell: Any, name: str) -> None:
        self._shell, self._name = shell, name

    def write(self, text: str) -> int:
        outputs = self._shell.outputs
        if outputs and outputs[-1].get("name") == self._name:
            outputs[-1].text += text
        elif text:
            outputs.append(new_output("stream", name=self._name, text=text))
        return len(text)
