"""The section on MCMC."""

import pandas as pd

from preystock.reports.diagnostics.section import Section, Tables, judged, panels, succeeded
from preystock.reports.exhibits import Plot, Table
from preystock.reports.style import BLACK, BLUE, legend_above

_HEADERS = {
    "q05": "5%",
    "q95": "95%",
    "r_hat": "R-hat",
    "ess_bulk": "Bulk ESS",
    "ess_tail": "Tail ESS",
}


def mcmc_section(tables: Tables) -> Section:
    """The posterior, and whether the chains can be trusted."""
    section, summary = judged("mcmc", tables), tables["mcmc"]
    if not section.passed:
        summary = summary.drop(columns=["q05", "q95"])
    slowest = Table(
        name="mcmc",
        caption="The ten quantities with the fewest effective samples.",
        data=summary.nsmallest(10, "ess_bulk"),
        headers=_HEADERS,
        digits=4,
    )
    chains = succeeded(tables["mcmc_chains"]).drop(columns="failure")
    plot = _plot(summary[summary.quantity == "ssb_t"], tables["mcmc_draws"], section.verdict)
    return section.showing(
        plot, slowest, Table(name="mcmc_chains", caption="The chains.", data=chains)
    )


def _plot(ssb: pd.DataFrame, draws: pd.DataFrame, alt: str) -> Plot:
    figure, (left, right) = panels(2, height=2.4)
    if passed := "q05" in ssb:
        left.fill_between(
            ssb.year, ssb.q05, ssb.q95, color=BLUE, alpha=0.25, linewidth=0, label="90% interval"
        )
    median = "Posterior median" if passed else "Median of the draws"
    left.plot(ssb.year, ssb["median"], color=BLUE, label=median)
    left.plot(ssb.year, ssb.estimate, ":", color=BLACK, label="Best fit")
    left.set(title="SSB (t)", ylim=(0, None))
    for _, chain in draws.groupby("chain"):
        right.plot(chain.draw, chain.ssb_t, linewidth=0.4, alpha=0.7)
    right.set(title="Last year's SSB (t), by chain", xlabel="Draw", ylim=(0, None))
    legend_above(figure)
    return Plot(name="posterior", caption="The posterior of SSB.", data=ssb, figure=figure, alt=alt)
