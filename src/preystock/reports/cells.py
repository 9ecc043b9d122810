"""Run a notebook's cells in this process, with IPython but without a kernel or its sockets."""

import base64
import io
import os
import sys
import tempfile
from collections.abc import Mapping
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any

import nbformat
from IPython.core.displayhook import DisplayHook
from IPython.core.displaypub import DisplayPublisher
from IPython.core.interactiveshell import InteractiveShell
from nbformat.v4 import new_code_cell, new_output
from traitlets.config import Config

from preystock.errors import InputError, PreystockError
from preystock.files import read_text, write_text

_INLINE = "module://matplotlib_inline.backend_inline"


def run_cells(source: Path, parameters: Mapping[str, Any], keep_failed_at: Path) -> Any:
    """Like `execute_notebook`, for a process that may be changed by what the cells do."""
    try:
        notebook = nbformat.reads(read_text(source), as_version=4)
    except (ValueError, AttributeError, nbformat.ValidationError) as error:
        raise InputError(f"{source}: is not a Jupyter notebook: {error}") from None
    keep_failed_at.unlink(missing_ok=True)
    _inject(notebook, parameters)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    for cell in cells:
        cell.outputs, cell.execution_count = [], None
    with tempfile.TemporaryDirectory() as folder:
        shell = _start_shell(folder)
        for count, cell in enumerate(cells, 1):
            cell.execution_count = count
            error = _run_cell(shell, cell)
            if error and "raises-exception" not in cell.metadata.get("tags", ()):
                write_text(nbformat.writes(notebook), keep_failed_at)
                raise PreystockError(
                    f"{source}: a cell failed with {type(error).__name__}: {error}\n"
                    f"The failed notebook is kept at {keep_failed_at}."
                )
    return notebook


def _inject(notebook: Any, parameters: Mapping[str, Any]) -> None:
    """Set the parameters after the cell tagged `parameters`, as papermill does."""
    cells = [c for c in notebook.cells if "injected-parameters" not in c.metadata.get("tags", ())]
    tagged = [i for i, cell in enumerate(cells, 1) if "parameters" in cell.metadata.get("tags", ())]
    lines = [f"{name} = {_literal(value)}" for name, value in parameters.items()]
    cell = new_code_cell("\n".join(lines), metadata={"tags": ["injected-parameters"]})
    cell.id = "injected-parameters"
    if notebook.nbformat_minor < 5:
        del cell["id"]
    cells.insert(tagged[0] if tagged else 0, cell)
    notebook.cells = cells


def _literal(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_literal(k)}: {_literal(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_literal, value)) + "]"
    if isinstance(value, float) and value - value != 0:
        return f'float("{value}")'
    return repr(value if isinstance(value, int | float | None) else str(value))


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
