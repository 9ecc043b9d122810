"""Signs that the data leave a stock's size open, which its standard errors do not show."""

import numpy as np

from preystock.answer.trust import WIDE_SSB_RATIO
from preystock.catch_at_age import cautions
from preystock.reports.stock.results import StockResults
from preystock.spans import spans
from preystock.words import in_words, percent, thousand_tonnes


def sensitivity_range(stock: StockResults) -> tuple[bool, str]:
    """Whether other choices move the last SSB severalfold, and a sentence that gives its range."""
    ssb = stock.table("sensitivity")["final_ssb_t"].dropna()
    return ssb.max() > WIDE_SSB_RATIO * ssb.min(), (
        "Across the fits of the sensitivity table, final spawning biomass runs from "
        f"{thousand_tonnes(ssb.min())} to {thousand_tonnes(ssb.max())}."
    )


def unseen_spawners(stock: StockResults, name: str) -> str:
    """A warning if a fit holds many of its spawners where the fishery hardly reaches them."""
    return cautions.unseen_spawners(stock.fits[name], name)


def ssb_above_biomass(stock: StockResults) -> str:
    """Explain any year in which a fit's SSB is more than its total biomass."""
    over = {name: fit.state.ssb > fit.state.biomass for name, fit in stock.fits.items()}
    name = max(over, key=lambda name: over[name].sum())
    if not over[name].any():
        return ""
    model = stock.fits[name].model
    where = (
        f"SSB exceeds total biomass in {spans(np.array(model.years)[over[name]])} "
        f"({in_words(name)} model)."
    )
    if model.maturity_is_fecundity:
        return f"{where} It is in the unit of the input's fecundity, and is not a weight."
    numbers = stock.fits[name].state.numbers[over[name]]
    spawning, january = (
        (numbers * weight[over[name]]).sum()
        for weight in (model.spawning_weight, model.stock_weight)
    )
    return (
        f"{where} The two use different weights at age: total biomass those of 1 January, and SSB "
        f"those at spawning, which are {percent(spawning / january - 1)} higher in these years. "
        "That outweighs the fish that are immature or die before they spawn."
    )
