"""Signs that the data leave a stock's size open, which its standard errors do not show."""

import numpy as np

from preystock.catch_at_age import Fit
from preystock.dynamics import spawning_output
from preystock.reports.stock.results import StockResults
from preystock.spans import spans
from preystock.words import in_words, percent, thousand_tonnes

_WIDE_RATIO = 3
_POORLY_SELECTED = 0.5
_LARGE_SHARE = 0.25
_LARGE_GAIN = 0.05


def sensitivity_range(stock: StockResults, *, predators: bool = True) -> tuple[bool, str]:
    """Whether other choices move the last SSB severalfold, and a sentence that gives its range."""
    table = stock.table("sensitivity")
    ssb = table["final_ssb_t"][predators | (table["model"] == "conventional")].dropna()
    return ssb.max() > _WIDE_RATIO * ssb.min(), (
        "Across the fits of the sensitivity table, final spawning biomass runs from "
        f"{thousand_tonnes(ssb.min())} to {thousand_tonnes(ssb.max())}."
    )


def unseen_spawners(stock: StockResults, name: str) -> str:
    """A warning if a fit holds many of its spawners where the fishery hardly reaches them."""
    model, state = stock.fits[name].model, stock.fits[name].state
    at_age = stock.table(name, "at_age")
    f = at_age.loc[at_age["year"] == model.years[-1], "f"]
    spawners = spawning_output(state.numbers, state.z, model.fecundity, model.spawning_time)
    share = spawners[:, -1].sum() / spawners.sum()
    if f.iloc[-1] >= _POORLY_SELECTED * f.max() or share < _LARGE_SHARE:
        return ""
    return (
        f"In the {in_words(name)} fit, {percent(share)} of spawning biomass is in the plus group, "
        "which the "
        f"fishery selects at {f.iloc[-1] / f.max():.2f} of its peak. Catches cannot tell old fish "
        "that escape the gear from old fish that have died. Unless a survey does, that biomass "
        "may not exist, and the level should not set a quota."
    )


def survival_gain(fit: Fit) -> str:
    """A warning if errors in survival, whose median is nothing, add much to the projected stock."""
    settings, names = fit.model.state_space, fit.parameters.names
    if not settings or settings.bias_correct_process or "log_sigma_N" not in names:
        return ""
    rhos = np.tanh([fit.value(name) / 2 for name in names if name.startswith("t_rho_N")])
    gain = np.expm1(np.exp(2 * fit.value("log_sigma_N")) / np.prod(1 - rhos**2) / 2)
    return (
        f"Errors in survival are so large that they add {percent(gain)} a year to the mean "
        "projected numbers, which the limits leave out; the outlook may be too bright."
    ) * bool(gain > _LARGE_GAIN)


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
