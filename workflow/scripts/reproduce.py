"""Make one figure or table of a paper, and set its published numbers beside ours."""

from pathlib import Path

from preystock.files import write_csv, write_json
from preystock.papers.on_demand import make_item
from preystock.reports.page import Report
from preystock.workflow.job import Job, run


def main(job: Job) -> None:
    folder = Path(job.output.folder)
    folder.mkdir(parents=True, exist_ok=True)
    report = Report(folder.parents[2].as_posix(), job.wildcards.paper, job.params.settings)
    exhibits, ledger = make_item(report, job.wildcards.item, folder)
    write_csv(ledger, folder / "ledger.csv")
    contents = {"format_version": 1, "exhibits": exhibits, "ledger": ledger.to_dict("records")}
    write_json(contents, folder / "item.json")


run(main, globals())
