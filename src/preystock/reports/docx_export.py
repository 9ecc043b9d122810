"""A Word file from a report's HTML body, with real headings, tables and alt text."""

import base64
import io
from itertools import zip_longest
from pathlib import Path
from typing import Any

import docx
import lxml.html
import numpy as np
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.shared import Inches, Pt, RGBColor

from preystock.files import atomic_path

_TEXT_WIDTH_INCHES = 6.5
# In characters: a cell's margins, and the longest line worth keeping unbroken.
_CELL_PADDING, _LONG_LINE = 3, 60
_CHARACTERS_A_LINE = 108


def write_word(title: str, body: str, path: Path) -> None:
    """Convert the body that `document.notebook_body` gives."""
    document = docx.Document()
    properties = document.core_properties
    properties.title, properties.author, properties.comments = title, "", ""
    for section in document.sections:
        section.left_margin = section.right_margin = Inches(1)
    document.styles["Normal"].font.name = "Arial"
    document.styles["Normal"].font.size = Pt(10)
    caption = document.styles["Caption"].font
    caption.bold, caption.color.rgb = False, RGBColor(0, 0, 0)
    _add_block(document, lxml.html.fragment_fromstring(body, create_parent="div"))
    with atomic_path(path) as scratch:
        document.save(str(scratch))


def _add_block(document: Any, element: Any) -> None:
    tag = element.tag
    if tag in ("h1", "h2", "h3", "h4"):
        heading = document.add_heading(element.text_content(), level=int(tag[1]) - 1)
        heading.paragraph_format.page_break_before = element.get("class") == "new-page" or None
    elif tag == "img":
        _add_picture(document, element)
    elif tag == "table":
        _add_table(document, element)
    elif tag in ("p", "li", "pre", "figcaption") and element.get("class") != "sources":
        style = {"li": "List Bullet", "figcaption": "Caption"}.get(tag)
        _add_runs(document.add_paragraph(style=style), element, element.get("class") == "warning")
    else:
        for child in element:
            _add_block(document, child)


def _add_runs(paragraph: Any, element: Any, bold: bool) -> None:
    def add(text: str | None, tag: str = "") -> None:
        if text:
            run = paragraph.add_run(text.replace("\n", " "))
            run.bold = bold or tag in ("b", "strong") or None
            run.italic = tag in ("i", "em") or None

    add(element.text)
    for child in element:
        add(child.text_content(), child.tag)
        add(child.tail)


def _add_picture(document: Any, element: Any) -> None:
    image = io.BytesIO(base64.b64decode(element.get("src").partition(",")[2]))
    picture = document.add_picture(image, width=Inches(_TEXT_WIDTH_INCHES))
    # python-docx has no public way to set alt text.
    picture._inline.docPr.set("descr", element.get("alt", ""))
    document.paragraphs[-1].paragraph_format.keep_with_next = True


def _add_table(document: Any, element: Any) -> None:
    rows = [list(row) for row in element.iter("tr")]
    widths = _column_widths([[cell.text_content() for cell in row] for row in rows])
    for caption in document.paragraphs[-1:]:
        caption.paragraph_format.keep_with_next = True
    table = document.add_table(rows=0, cols=len(widths), style="Light Shading")
    table.autofit = False
    for column, width in zip(table.columns, widths, strict=True):
        column.width = Inches(width)
    for sources in rows:
        row = table.add_row()
        row._tr.get_or_add_trPr().append(OxmlElement("w:cantSplit"))
        for cell, source in zip(row.cells, sources, strict=False):
            paragraph = cell.paragraphs[0]
            run = paragraph.add_run(source.text_content())
            run.font.size, run.bold = Pt(8), source.tag == "th"
            if source.get("class") == "number":
                paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    table.rows[0]._tr.get_or_add_trPr().append(OxmlElement("w:tblHeader"))
    document.add_paragraph()


def _column_widths(rows: list[list[str]]) -> list[float]:
    """Inches: each column holds its longest word, and those with longer text share the rest."""
    columns = list(zip_longest(*rows, fillvalue=""))
    words = [max(map(len, " ".join(column).split()), default=0) for column in columns]
    lines = [min(max(map(len, column[1:]), default=0), _LONG_LINE) for column in columns]
    least = np.minimum(words, _LONG_LINE / 3) + _CELL_PADDING
    wanted = np.maximum(np.add(lines, _CELL_PADDING) - least, 0) + 1
    widths = least + wanted / wanted.sum() * max(_CHARACTERS_A_LINE - least.sum(), 0)
    return (widths / widths.sum() * _TEXT_WIDTH_INCHES).tolist()
