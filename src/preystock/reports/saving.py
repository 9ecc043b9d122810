"""Save an exhibit's files and return its HTML."""

from pathlib import Path

from preystock.files import write_csv
from preystock.reports.drawing import write_figure
from preystock.reports.exhibits import Plot, Table
from preystock.reports.fragments import plot_html, table_html
from preystock.reports.style import GREY


def save_plot(plot: Plot, basis: str, folder: Path) -> str:
    """Write the PNG, the PDF and the data."""
    image, pdf, data = (folder / f"{plot.name}.{suffix}" for suffix in ("png", "pdf", "csv"))
    figure = plot.figure
    if basis == "simulated":
        # The label is in the picture itself, which may be copied without its caption.
        figure.get_layout_engine().set(rect=(0, 0, 1 - 0.16 / figure.get_figwidth(), 1))  # type: ignore[union-attr, call-arg]
        figure.text(
            0.998, 0.5, "SIMULATED DATA", rotation=90, ha="right", va="center", size=8, color=GREY
        )
    write_figure(figure, image, pdf)
    write_csv(plot.data, data)
    return plot_html(plot, basis, image, data)


def save_table(table: Table, basis: str, folder: Path) -> str:
    """Write the data."""
    data = folder / f"{table.name}.csv"
    write_csv(table.data, data)
    return table_html(table, basis, data)
