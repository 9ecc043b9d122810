"""The same comparison with random effects, and with predation as a process fed by size."""

import pandas as pd

from preystock.config.models import STATE_SPACE_MODELS
from preystock.papers.marks import marked
from preystock.papers.moustahfid2009.claims import COLLAPSE_YEARS
from preystock.papers.moustahfid2009.items import published_marks
from preystock.papers.moustahfid2009.study import Study
from preystock.reports import stock as plots
from preystock.reports.exhibits import Plot
from preystock.words import number, percent


def finding(study: Study) -> str:
    """Test the paper's headline on the two state-space fits."""
    fits = study.state_space
    if fits is None:
        return ""
    if not set(STATE_SPACE_MODELS) <= set(fits.fits):
        return "A state-space fit did not converge, so the two cannot be compared."
    without, shared = (fits.trajectory(model) for model in STATE_SPACE_MODELS)
    ratio: pd.Series = shared["ssb_t"] / without["ssb_t"]
    before, after = shared["ssb_t"].reindex(COLLAPSE_YEARS)
    last = shared.iloc[-1]
    return (
        f"With predators, SSB is {number(ratio.median())} times as large at the median, and from "
        f"{number(ratio.min(), 2)} to {number(ratio.max(), 2)} times over the years. It changes by "
        f"{percent(after / before - 1, signed=True)} from {COLLAPSE_YEARS[0]} to "
        f"{COLLAPSE_YEARS[1]}, and its last value has a CV of "
        f"{percent(last.ssb_se_t / last.ssb_t)}. "
        f"M2 peaks at {number(shared['m2'].max(), 2)} in {shared['m2'].idxmax()}."
    )


def ssb_plot(study: Study) -> Plot | None:
    """SSB of the four best-practice fits."""
    if study.state_space is None:
        return None
    plot = plots.series_plot(study.state_space, "ssb_t", "state_space")
    marks = published_marks(study.printed, "" if study.report.simulated else "fig09")
    return marked(plot, (mark._replace(panel=0) for mark in marks))
