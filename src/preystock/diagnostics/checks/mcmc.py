"""Can the draws from the posterior be trusted?"""

from preystock.diagnostics.checks.base import Check, Finding, Frames, failures, succeeded
from preystock.diagnostics.posterior import mcmc
from preystock.diagnostics.tables import mcmc_tables
from preystock.words import number


def _judge(tables: Frames) -> Finding:
    summary, chains = tables["mcmc"], tables["mcmc_chains"]
    last, sampled = summary[summary.quantity == "ssb_t"].iloc[-1], succeeded(chains)
    problems = tuple(tables["mcmc_warnings"].warning)
    found = (
        f"The posterior median of SSB in {last.year:.0f} is {number(last['median'])} t (90% "
        f"interval {number(last.q05)} to {number(last.q95)}), from {number(last.ess_bulk, 2)} "
        "effective samples."
    )
    if problems:
        found = f"The draws fail their checks, so no interval is given for SSB in {last.year:.0f}."
    return Finding(
        f"{found} Over all quantities the largest R-hat is {summary.r_hat.max():.3f}; "
        f"{sampled.divergences.sum():,.0f} of {sampled.draws.sum():,.0f} draws diverged.",
        not problems,
        (*problems, *failures(chains, "Chain {chain}")),
        "The draws of MCMC fail their checks.",
    )


CHECK = Check(
    title="MCMC",
    method="NUTS samples the objective as a posterior, with flat priors within the bounds. The "
    "check fails on a failed chain, any divergence, an R-hat above 1.01, or fewer than 100 "
    "effective samples a chain, and if the data set no limit on unfished size.",
    run=mcmc,
    tabulate=mcmc_tables,
    judge=_judge,
)
