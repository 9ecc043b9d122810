"""One offline HTML file from an executed notebook, or from any body."""

import re
import textwrap
from collections.abc import Iterator
from html import escape
from pathlib import Path
from typing import Any

import mistune

from preystock import __version__
from preystock.resources import packaged

_markdown = mistune.create_markdown(escape=True, plugins=["table"])


def html_document(title: str, body: str) -> str:
    """Wrap a body in a page that loads nothing and runs no script."""
    style = Path(__file__).with_name("page.css").read_text(encoding="utf-8")
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        '<meta http-equiv="Content-Security-Policy" '
        "content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">"
        f'<link rel="icon" href="data:,"><title>{escape(title)}</title><style>{style}</style>'
        f"</head><body><main>\n{body}\n</main>"
        f"<footer>Made with preystock {__version__}.</footer></body></html>\n"
    )


def notebook_body(notebook: Any) -> str:
    """The prose and outputs of a notebook, without its code."""
    return "\n".join(html for cell in notebook.cells for html in _cell_html(cell))


def _cell_html(cell: Any) -> Iterator[str]:
    if cell.cell_type == "markdown":
        yield str(_markdown(cell.source))
    for output in cell.get("outputs", []):
        data = output.get("data", {})
        if "text/html" in data:
            yield data["text/html"]
        elif "text/markdown" in data:
            yield str(_markdown(data["text/markdown"]))
        elif "image/png" in data:
            alt = escape(data.get("text/plain", "Figure"))
            yield f'<img src="data:image/png;base64,{data["image/png"]}" alt="{alt}">'
        elif "text/plain" in data or output.get("name") == "stdout":
            yield f"<pre>{escape(data.get('text/plain') or output.text)}</pre>"


def with_navigation(body: str, report_rule: str) -> str:
    """Add a list of sections before the first, and the rules that exhibits link to at the end."""
    return with_contents(body + _rules_appendix(body, report_rule))


def with_contents(body: str) -> str:
    """Add a list of sections before the first."""
    links: list[str] = []

    def anchor(match: re.Match[str]) -> str:
        links.append(f'<a href="#section-{len(links) + 1}">{re.sub("<.*?>", "", match[1])}</a>')
        return f'<h2 id="section-{len(links)}">{match[1]}</h2>'

    before, first, after = re.sub(r"<h2>(.*?)</h2>", anchor, body).partition("<h2 ")
    return f'{before}<nav aria-label="Sections">{" · ".join(links)}</nav>{first}{after}'


def _rules_appendix(body: str, report_rule: str) -> str:
    files = [*packaged("workflow", "rules").glob("*.smk"), *Path().glob("Snakefile")]
    workflow = "\n".join(path.read_text(encoding="utf-8") for path in files)
    parts = ["<h2>Rules behind this report</h2>"]
    for anchor in dict.fromkeys([*re.findall(r'href="#rule-(\w+)"', body), "report"]):
        name = report_rule if anchor == "report" else anchor
        # A family of rules is written once, under a name that is computed.
        starts = (f"rule {name}:", f'rule:\n *""".*\n *name:\n *f"{name.partition("_")[0]}_.*')
        rules = (re.search(rf"(?m)^( *){one}\n(?:\1 +.*\n|\n)+", workflow) for one in starts)
        found = next(filter(None, rules), None)
        source = textwrap.dedent(found[0]).strip() if found else f"{name}: not a packaged rule"
        if any(f">{escape(source)}<" in part for part in parts):
            source = f"{name}: as above"
        parts.append(f'<pre id="rule-{anchor}" tabindex="0">{escape(source)}</pre>')
    return "".join(parts)
