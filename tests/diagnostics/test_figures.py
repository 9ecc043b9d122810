from dataclasses import replace

import numpy as np
import pandas as pd

from preystock.diagnostics import residuals
from preystock.reports.diagnostics.data_fit import residuals_section
from preystock.reports.diagnostics.estimates import fit_section


def test_totals_show_whole_intervals_and_whole_titles(fitted):
    found = residuals(fitted)
    totals = pd.DataFrame(found.totals).assign(sigma=1.5)
    names = list(totals["series"].unique()[:3])
    totals = totals[totals["series"].isin(names)].replace({names[2]: "spiny_dogfish_and_all_hakes"})
    tables = {
        "residuals": totals,
        "composition_residuals": pd.DataFrame(found.compositions),
        "runs_tests": pd.DataFrame(found.tests),
    }
    figure = residuals_section(tables).exhibits[0].figure
    figure.draw_without_rendering()
    for panel, (_, rows) in zip(figure.axes, totals.groupby("series", sort=False), strict=True):
        low, high = panel.get_ylim()
        reach = np.exp(1.96 * 1.5)
        assert low < rows["observed"].min() / reach and rows["observed"].max() * reach < high
        assert panel.get_tightbbox().x1 <= figure.bbox.x1


def test_estimates_show_an_interval_many_times_their_size(fitted):
    errors = replace(fitted.standard_errors, ssb=4 * fitted.state.ssb)
    plot = fit_section(replace(fitted, standard_errors=errors)).exhibits[0]
    low, high = plot.figure.axes[0].get_ylim()
    assert low < plot.data["ssb_t_lower"].min() and plot.data["ssb_t_upper"].max() < high
