"""Execute any report's notebook, and write it as a notebook, a page and perhaps a Word file."""

from pathlib import Path

import matplotlib as mpl
import nbformat

from preystock.files import read_json, write_text
from preystock.reports.cells import run_cells
from preystock.reports.document import html_document, notebook_body, with_navigation
from preystock.workflow.job import Job, run


def main(job: Job) -> None:
    # A user's matplotlibrc would change the figures, or break them by asking for LaTeX.
    mpl.rcdefaults()
    page = Path(job.output.html)
    for folder in (job.output.figures, job.output.tables):
        Path(folder).mkdir(parents=True, exist_ok=True)
    parameters = {
        "results": page.parents[1].as_posix(),
        "name": page.stem,
        "settings": job.params.get("settings", {}),
        **dict(job.wildcards.items()),
    }
    failed = job.log_path.with_suffix(".failed.ipynb")
    notebook = run_cells(Path(job.input.notebook), parameters, failed)
    title, body = read_json(job.output.contents)["title"], notebook_body(notebook)
    write_text(nbformat.writes(notebook), job.output.notebook)
    if word := job.output.get("word"):
        from preystock.reports.docx_export import write_word

        write_word(title, body, Path(word))
    write_text(html_document(title, with_navigation(body, job.rule)), page)


run(main, globals())
