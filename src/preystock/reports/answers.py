"""Each stock's answer for the index, taken from its assessment report so that the two agree."""

from collections.abc import Iterator, Mapping, Sequence
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import quote

import lxml.html

from preystock.files import read_text

_ALERTS = "//figure[@id='answer']/preceding::p[@class='warning'][preceding::h2]"


def answer_sections(reports: Sequence[Mapping[str, Any]], folder: Path) -> Iterator[str]:
    """Yield the HTML of each of these reports that has an answer."""
    captions = {
        report["name"]: exhibit["caption"]
        for report in reports
        for exhibit in report["exhibits"]
        if exhibit["name"] == "answer"
    }
    for report in reports:
        if report["name"] in captions:
            page = lxml.html.fromstring(read_text(folder / f"{report['name']}.html"))
            yield _section(report, captions[report["name"]], page)


def _section(report: Mapping[str, Any], caption: str, page: Any) -> str:
    link = f"{quote(report['name'])}.html"
    answers = "".join(
        f"<dt>{escape(question.text_content())}</dt><dd>{escape(answer.text_content())}</dd>"
        for question, answer in page.xpath("//figure[@id='answer']//tbody/tr")
    )
    alerts = "".join(
        f'<span class="warning">{escape(alert.text_content())}</span>'
        for alert in page.xpath(_ALERTS)
    )
    picture = "".join(
        lxml.html.tostring(part, encoding="unicode")
        for part in page.xpath("//figure[@id='kobe']/*[self::img or self::figcaption]")
    )
    return (
        f'<h2><a href="{link}">{escape(report["title"])}</a></h2>'
        f'<p class="notice">{escape(caption)}{alerts}</p>'
        f"<dl>{answers}</dl><figure>{picture}</figure>"
    )
