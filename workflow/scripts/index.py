"""Write the index of reports and the ledger of all papers."""

from pathlib import Path

from preystock.files import read_json, write_csv, write_text
from preystock.reports.index import exhibit_verdicts, index_page, whole_ledger
from preystock.workflow.job import Job, run


def main(job: Job) -> None:
    papers = [read_json(path) for path in job.input.papers]
    others = [read_json(path) for path in job.input.others]
    write_csv(whole_ledger(papers), job.output.ledger)
    write_csv(exhibit_verdicts(papers), job.output.exhibits)
    page = Path(job.output.html)
    write_text(index_page(job.setting("dataset", str), papers, others, page.parent), page)


run(main, globals())
