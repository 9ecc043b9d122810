"""Write a finished figure as PNG and PDF, without the work that Matplotlib repeats.

Matplotlib measures every tick label a dozen times for one file, and cuts each font down anew for
each PDF. Remembering both takes its private methods, so other versions of it go without.
"""

import io
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext
from functools import cache
from importlib import import_module
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import matplotlib as mpl
from matplotlib.axis import Axis, XAxis, YAxis

# Loaded here, once, for all the jobs that are forked from one process.
from matplotlib.backends import backend_pdf  # noqa: F401
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import get_font
from matplotlib.text import Text

from preystock.files import atomic_path

DPI = 170
_TESTED_VERSION = (3, 11)
_USUAL_CHARACTERS = "".join(map(chr, range(32, 127))) + "−–×·°’≤≥ρσﬀﬁﬂﬃ"
_text_layouts: dict[tuple[Any, ...], Any] = {}


def write_figure(figure: Figure, image: Path, pdf: Path) -> None:
    """Lay the figure out once, and write both files."""
    screen_dpi = figure.dpi
    with _shortcuts():
        FigureCanvasAgg(figure)
        figure.set_dpi(DPI)
        if engine := figure.get_layout_engine():
            engine.execute(figure)
        figure.set_layout_engine(None)
        with atomic_path(image) as scratch:
            figure.savefig(scratch, dpi=DPI, pil_kwargs={"compress_level": 3})
        figure.set_dpi(screen_dpi)
        with atomic_path(pdf) as scratch:
            figure.savefig(scratch, metadata={"CreationDate": None})


@contextmanager
def _shortcuts() -> Iterator[None]:
    with ExitStack() as undo:
        for owner, name, change in _changes():
            usual = getattr(owner, name)
            undo.callback(setattr, owner, name, usual)
            setattr(owner, name, change(usual))
        yield


def _changes() -> list[tuple[Any, str, Callable[[Any], Any]]]:
    """What to wrap: nothing, unless this is the tested version and has every private part."""
    if mpl.__version_info__[:2] != _TESTED_VERSION:
        return []
    try:
        fonts = import_module("matplotlib.backends._backend_pdf_ps")
    except ImportError:
        return []
    changes: list[tuple[Any, str, Callable[[Any], Any]]] = [
        (Axis, "_update_ticks", _once_in_each_place),
        (Axis, "_get_ticklabel_bboxes", _once_in_each_place),
        (XAxis, "_update_label_position", _once_in_each_place),
        (YAxis, "_update_label_position", _once_in_each_place),
        (Text, "_get_layout", _once_for_each_text),
        (fonts, "font_as_file", lambda usual: io.BytesIO),
        (fonts, "get_glyphs_subset", _shared_subsets),
    ]
    present = [hasattr(owner, name) for owner, name, _ in changes]
    present += [hasattr(Text(), name) for name in ("_linespacing", "_multialignment")]
    return changes if all(present) else []


def _once_in_each_place(method: Any) -> Any:
    """While a figure is saved, an axis changes only if its panel moves."""
    last: dict[Axis, tuple[Any, Any]] = {}

    def remembered(axis: Any, *arguments: Any, **options: Any) -> Any:
        place = (axis.axes.bbox.get_points().tobytes(), *axis.get_view_interval())
        if axis not in last or last[axis][0] != place:
            last[axis] = place, method(axis, *arguments, **options)
        return last[axis][1]

    return remembered


def _once_for_each_text(method: Any) -> Any:
    def remembered(text: Any, renderer: Any) -> Any:
        if text.get_wrap() or text.get_usetex() or text.get_transform_rotates_text():
            return method(text, renderer)
        key = (
            *(type(renderer), text.get_figure(root=True).dpi, hash(text.get_fontproperties())),
            *(text.get_text(), text.get_parse_math(), text.get_rotation(), text._linespacing),
            *(text.get_ha(), text.get_va(), text._multialignment, text.get_rotation_mode()),
        )
        if key not in _text_layouts:
            _text_layouts[key] = method(text, renderer)
        box, *others = _text_layouts[key]
        return box.frozen(), *others

    return remembered


def _shared_subsets(usual: Any) -> Any:
    """Embed the usual characters in every file, so that most files can share one subset."""

    def subset(font: Any, glyphs: Iterable[int]) -> Any:
        return nullcontext(_subset(usual, font, _usual_glyphs(font).union(glyphs)))

    return subset


@cache
def _usual_glyphs(font: Any) -> frozenset[int]:
    return frozenset(map(get_font(font).get_char_index, map(ord, _USUAL_CHARACTERS)))


@cache
def _subset(make: Any, font: Any, glyphs: frozenset[int]) -> Any:
    content = io.BytesIO()
    with make(font, glyphs) as made:
        made.font.save(content, reorderTables=False)
    return SimpleNamespace(font=content.getvalue(), glyph_index_map=made.glyph_index_map)
