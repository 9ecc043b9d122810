"""The section on MCMC."""

import pandas as pd

from preystock.reports.diagnostics.section import Section, Tables, failures, panels, succeeded
from preystock.reports.exhibits import Plot, Table
from preystock.reports.style import BLACK, BLUE, legend_above
from preystock.words import number

_HEADERS = {
    "q05": "5%",
    "q95": "95%",
    "r_hat": "R-hat",
    "ess_bulk": "Bulk ESS",
    "ess_tail": "Tail ESS",
}


def mcmc_section(tables: Tables) -> Section:
    """The posterior, and whether the chains can be trusted."""
    summary, chains = tables["mcmc"], tables["mcmc_chains"]
    ssb = summary[summary.quantity == "ssb_t"]
    last, sampled = ssb.iloc[-1], succeeded(chains)
    problems = tuple(tables["mcmc_warnings"].warning)
    found = (
        f"The posterior median of SSB in {last.year:.0f} is {number(last['median'])} t (90% "
        f"interval {number(last.q05)} to {number(last.q95)}), from {number(last.ess_bulk, 2)} "
        "effective samples."
    )
    if problems:
        found = f"The draws fail their checks, so no interval is given for SSB in {last.year:.0f}."
        summary, ssb = (table.drop(columns=["q05", "q95"]) for table in (summary, ssb))
    verdict = (
        f"{found} Over all quantities the largest R-hat is {summary.r_hat.max():.3f}; "
        f"{sampled.divergences.sum():,.0f} of {sampled.draws.sum():,.0f} draws diverged."
    )
    slowest = Table(
        name="mcmc",
        caption="The ten quantities with the fewest effective samples.",
        data=summary.nsmallest(10, "ess_bulk"),
        headers=_HEADERS,
        digits=4,
    )
    by_chain = Table(
        name="mcmc_chains", caption="The chains.", data=sampled.drop(columns="failure")
    )
    return Section(
        "MCMC",
        verdict,
        not problems,
        "NUTS samples the objective as a posterior, with flat priors within the bounds. The check "
        "fails on a failed chain, any divergence, an R-hat above 1.01, or fewer than 100 effective "
        "samples a chain, and if the data set no limit on unfished size.",
        (_plot(ssb, tables["mcmc_draws"], verdict), slowest, by_chain),
        (*problems, *failures(chains, "Chain {chain}")),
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
