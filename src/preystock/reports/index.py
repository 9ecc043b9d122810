"""The page that gives each stock's answer, and lists every report and the papers' exhibits."""

from collections.abc import Iterator, Sequence
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import quote

import pandas as pd

from preystock.reports.answers import answer_sections
from preystock.reports.document import html_document
from preystock.reports.exhibits import Table
from preystock.reports.fragments import grid_html
from preystock.reports.ledger import RULE
from preystock.reports.verdicts import (
    Contents,
    claim_tally,
    exhibit_verdicts,
    ledger_counts,
    whole_ledger,
)
from preystock.words import in_words

__all__ = ["Contents", "exhibit_verdicts", "index_page", "whole_ledger"]

_RUNS = {"as_published": "as published", "conditioned": "conditioned"}


def index_page(
    dataset: str, papers: Sequence[Contents], others: Sequence[Contents], folder: Path | None = None
) -> str:
    """Return the page. Given the reports' `folder`, it opens with each stock's answer."""
    title = f"Reports on the dataset {dataset}"
    parts = [f"<h1>{escape(title)}</h1>"]
    if any(report["basis"] == "simulated" for report in (*papers, *others)):
        parts.append(
            '<p class="warning">Simulated data. Unless its basis is a paper, nothing here says '
            "anything about a real stock.</p>"
        )
    if folder is not None:
        parts += answer_sections(others, folder)
    items = "".join(f"<li>{_link(report)}</li>" for report in (*others, *papers))
    parts.append(f"<h2>All reports</h2><ul>{items}</ul>")
    if papers:
        parts += _reproduction(papers)
    return html_document(title, "\n".join(parts))


def _reproduction(papers: Sequence[Contents]) -> Iterator[str]:
    yield (
        f'<h2>How far the papers are reproduced</h2><p>The <a href="../ledger.csv">ledger</a> sets '
        f"each number that the papers state beside ours. {escape(RULE)} A figure or table takes "
        "the worst verdict of its numbers.</p>"
    )
    exhibits, counts = exhibit_verdicts(papers), ledger_counts(papers)
    for paper in papers:
        yield f"<h3>{_link(paper)}</h3>"
        if claims := claim_tally(paper):
            link = f'<a href="{quote(paper["name"])}.html#claims">Its claims</a>'
            yield f"<p>{link}: {escape(claims)}.</p>"
        if len(own := counts[counts["paper"] == paper["name"]].drop(columns="paper")):
            runs = own["run"].map(lambda run: in_words(run or "default"))
            yield grid_html(Table(name="counts", caption="", data=own.assign(run=runs)))
        items = exhibits[exhibits["paper"] == paper["name"]]
        yield (
            f"<details><summary>Its {len(items)} figures and tables</summary>"
            f"{_exhibit_table(items)}</details>"
        )


def _link(report: Contents) -> str:
    return f'<a href="{quote(report["name"])}.html">{escape(report["title"])}</a>'


def _exhibit_table(exhibits: pd.DataFrame) -> str:
    order = exhibits["label"].map(lambda label: (label[0], len(label), label))
    rows = "".join(
        f'<tr><td class="item"><a href="{quote(row.paper)}.html#{quote(row.name)}">'
        f'{escape(row.label)}</a></td><td class="prose">{escape(_first_sentence(row.caption))}</td>'
        f'<td class="text">{escape(row.basis)}</td>'
        f'<td class="prose"><b>{row.verdict}</b><br>({row.numbers}){_other_runs(row)}</td></tr>'
        for row in exhibits.loc[order.sort_values().index].itertuples()
    )
    head = "".join(f'<th class="text">{n}</th>' for n in ("Item", "Shows", "Basis", "Verdict"))
    return (
        f'<div class="scroll" tabindex="0"><table><thead><tr>{head}</tr></thead>'
        f"<tbody>{rows}</tbody></table></div>"
    )


def _other_runs(row: Any) -> str:
    verdicts = {name: getattr(row, run) for run, name in _RUNS.items()}
    return "".join(f"<br>Run {name}: {verdict}" for name, verdict in verdicts.items() if verdict)


def _first_sentence(caption: str) -> str:
    return caption.split(". ")[0].rstrip(".") + "."
