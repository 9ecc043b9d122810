import json
import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import nbformat
import psutil
import pytest

from preystock.errors import PreystockError
from preystock.reports.execute import execute_notebook

NOTEBOOKS = sorted((Path(__file__).parents[2] / "notebooks").glob("*.ipynb"))


def write_notebook(path, source):
    cells = [
        nbformat.v4.new_code_cell("name = ''", metadata={"tags": ["parameters"]}),
        nbformat.v4.new_code_cell(source),
    ]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), path)
    return path


def test_a_failing_cell_stops_the_run_and_is_kept_until_a_run_succeeds(tmp_path):
    failed = tmp_path / "failed.ipynb"
    source = write_notebook(tmp_path / "report.ipynb", "1 / 0")
    with pytest.raises(PreystockError, match=r"ZeroDivisionError[\s\S]*failed\.ipynb"):
        execute_notebook(source, {}, failed)
    assert "ZeroDivisionError" in failed.read_text()
    execute_notebook(write_notebook(source, "1 / 1"), {}, failed)
    assert not failed.exists()


def test_notebooks_started_together_use_this_environment_and_leave_no_kernel(tmp_path, monkeypatch):
    foreign = tmp_path / "kernels" / "python3"
    foreign.mkdir(parents=True)
    (foreign / "kernel.json").write_text(json.dumps({"argv": ["false"], "language": "python"}))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path))
    source = write_notebook(
        tmp_path / "report.ipynb",
        "import json, os, sys; print(json.dumps([name, sys.executable, os.getpid()]))",
    )
    names = ["=1+1", 'a"; raise SystemExit #', "a b; c\\"]
    with ProcessPoolExecutor(len(names), get_context("spawn")) as pool:
        runs = [pool.submit(execute_notebook, source, {"name": n}, tmp_path / "f") for n in names]
        printed = [json.loads(run.result().cells[-1].outputs[0].text) for run in runs]
        assert not any(psutil.pid_exists(process) for *_, process in printed)
    assert [row[:2] for row in printed] == [[name, sys.executable] for name in names]


def test_a_users_notebook_shows_what_a_kernel_would_under_a_long_tmpdir(tmp_path, monkeypatch):
    (long := tmp_path / ("t" * 120)).mkdir()
    monkeypatch.setenv("TMPDIR", str(long))
    code = "%matplotlib inline\nimport matplotlib.pyplot as plt\nprint(name)\nplt.plot([1]); 6 * 7"
    source = write_notebook(tmp_path / "report.ipynb", code)
    notebook = execute_notebook(source, {"name": [float("inf"), None]}, tmp_path / "f")
    printed, value, figure = notebook.cells[-1].outputs
    assert (printed.text, value.data["text/plain"]) == ("[inf, None]\n", "42")
    assert figure.data["image/png"].startswith("iVBOR")
    nbformat.validate(notebook)


def test_packaged_notebooks_take_parameters_and_hold_no_outputs():
    for path in NOTEBOOKS:
        cells = nbformat.read(path, as_version=4).cells
        assert sum("parameters" in cell.metadata.get("tags", []) for cell in cells) == 1, path
        assert not any(cell.get("outputs") for cell in cells), path
