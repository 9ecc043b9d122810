import sys
from importlib import reload

import matplotlib as mpl
import numpy as np
import pytest
from matplotlib.image import imread

from preystock.reports import drawing
from preystock.reports.style import legend_above, new_figure


def figure():
    made, (left, right) = new_figure(1, 2, sharex=True)
    left.plot([1990, 2020], [1e8, 3e9], label="Größe, $\\rho$")
    left.twinx().semilogy([1990, 2020], [0.1, 40])
    left.set(title="Two\nlines", ylabel="Recruits", xlabel="Year")
    made.colorbar(right.scatter([2000, 2010], [1, 2], c=[-1, 1]), label="Residual")
    legend_above(made)
    return made


def test_the_shortcuts_change_no_pixel_and_every_pdf_is_the_same(tmp_path):
    assert mpl.__version_info__[:2] == drawing._TESTED_VERSION
    assert drawing._changes()
    figure().savefig(tmp_path / "plain.png", dpi=drawing.DPI)
    for name in "ab":
        drawing.write_figure(figure(), tmp_path / f"{name}.png", tmp_path / f"{name}.pdf")
        assert np.array_equal(imread(tmp_path / f"{name}.png"), imread(tmp_path / "plain.png"))
    assert (tmp_path / "a.pdf").read_bytes() == (tmp_path / "b.pdf").read_bytes()
    assert b"/FontFile2" in (tmp_path / "a.pdf").read_bytes()


@pytest.mark.parametrize("absent", ["module", "method"])
def test_figures_are_written_without_matplotlibs_private_parts(absent, tmp_path, monkeypatch):
    if absent == "module":
        monkeypatch.setitem(sys.modules, "matplotlib.backends._backend_pdf_ps", None)
        monkeypatch.delattr(mpl.backends, "_backend_pdf_ps")
    else:
        monkeypatch.setattr(drawing, "Axis", object)
    module = reload(drawing) if absent == "module" else drawing
    assert module._changes() == []
    module.write_figure(figure(), tmp_path / "a.png", tmp_path / "a.pdf")
    assert imread(tmp_path / "a.png").any() and (tmp_path / "a.pdf").stat().st_size > 1000
