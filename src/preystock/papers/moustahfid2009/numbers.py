"""Our value for each number that the paper states."""

import math
from collections.abc import Iterator
from typing import Any

import pandas as pd

from preystock.config.models import CONVENTIONAL, PREDATION
from preystock.dynamics import BevertonHolt
from preystock.papers.moustahfid2009.inputs import eaten_by_predator
from preystock.papers.moustahfid2009.objective import objective_numbers
from preystock.reports.ledger import Computed
from preystock.reports.stock import StockResults

Numbers = Iterator[tuple[str, Computed]]

_SCALER = "log_sr_scaler"
_SCALE = "The public data determine the stock's scale only weakly; see the sensitivity table."
_RATES = "M2 is consumption over young biomass, so it moves with the weakly determined scale."
_CURVE = "The data leave the stock–recruit curve open: it follows the scale and the prior."
_HINDCAST = "These years are hindcast from predator biomass, by a regression that is not printed."
_BLOCKS = "One year's consumption rests on a few tows, and on time blocks that are not printed."
_RANKS = "Year classes rest on the index at age, which the public data have only from 1978."


def computed_numbers(
    stock: StockResults, published: pd.DataFrame
) -> dict[tuple[str, str], Computed]:
    """Return the ledger's values for the rows of `published`, by item and quantity."""
    # A generator does nothing until it is read, so the fits of other items need not exist.
    parts = {
        ("Methods", "Introduction", "Figure 3"): _consumption(stock),
        ("Figure 5",): _mortality(stock),
        ("Figure 8", "Figure 9", "Figure 10"): _abundance(stock),
        ("Methods", "Abstract", "Figure 11", "Table 2"): _yields(stock),
        ("Figure 11",): _printed_steepness(published),
        ("Table 1",): objective_numbers(stock, published),
    }
    items = dict(zip(published["quantity"], published["item"], strict=True))
    return {
        (items[quantity], quantity): value
        for names, numbers in parts.items()
        if published["item"].isin(names).any()
        for quantity, value in numbers
        if quantity in items
    }


def year_class_ranks(stock: StockResults) -> dict[int, float]:
    """Return the ranks by size, in the predation model, of the paper's three large year classes."""
    first_age = stock.fits[PREDATION].model.ages[0]
    ranks = stock.trajectory(PREDATION)["recruits"].rank(ascending=False)
    return {year: ranks.get(year + first_age, math.nan) for year in (1967, 1982, 1999)}


def _consumption(stock: StockResults) -> Numbers:
    eaten = stock.table("predator_fleet").set_index("year")["all_ages_t"]
    catch = stock.trajectory(CONVENTIONAL)["catch_t"]
    fits = stock.table("hindcast_fits").set_index("form")["r_squared"]
    known = eaten_by_predator(stock).notna().sum()
    note = "Those with public stomachs in these years."
    yield "predator species", Computed(known, note=note, kind="dimension")
    unstated = "The paper does not say which regression it used."
    origin = {"an uncentred R² through the origin": fits.get("origin")}
    yield "hindcast r² through the origin", Computed(fits.get("origin"), note=unstated)
    intercept = Computed(fits.get("intercept"), note=unstated, trials=origin)
    yield "hindcast r² with an intercept", intercept
    yield "mean landings 1970–1976", Computed(catch.loc[1970:1976].mean(), kind="input")
    yield "largest consumption 1970–1974", Computed(eaten.loc[1970:1974].max(), note=_HINDCAST)
    note = "All ages. The paper says only 'the late 1980s', and does not list its prey names."
    yield "mean consumption 1985–1989", Computed(eaten.loc[1985:1989].mean(), note=note)


def _mortality(stock: StockResults) -> Numbers:
    rates = stock.trajectory(PREDATION)
    m2, both = rates["m2"], rates["m2"] + rates["f"]
    seventies = both.reindex(range(1970, 1978)).dropna()
    values = {
        "largest M2 1962–1969": m2.loc[1962:1969].max(),
        "M2 in 1971": m2.get(1971),
        "mean F + M2 1962–1964": both.loc[1962:1964].mean(),
        "largest F + M2 1970–1977": seventies.max(),
        "year of largest F + M2 1970–1977": seventies.idxmax() if len(seventies) else None,
    }
    for name, series in (("M2", m2), ("F + M2", both)):
        values |= {
            f"lowest {name}": series.min(),
            f"year of lowest {name}": series.idxmin(),
            f"largest {name}": series.max(),
            f"year of largest {name}": series.idxmax(),
            f"{name} in 1981": series.get(1981),
            f"{name} in 1991": series.get(1991),
            f"mean {name} 2000–2004": series.loc[2000:2004].mean(),
        }
    for quantity, value in values.items():
        is_year = quantity.startswith("year")
        if "1962" in quantity or (is_year and (value or 0) < 1968):
            note = f"{_HINDCAST} The catch has no ages before 1968."
        elif "197" in quantity:
            note = f"{_HINDCAST} {_RATES}"
        else:
            note = _BLOCKS if is_year or "lowest" in quantity else _RATES
        yield quantity, Computed(value, note=note)


def _abundance(stock: StockResults) -> Numbers:
    conventional, predation = (stock.trajectory(model) for model in stock.fits)
    series = (("biomass", "biomass_t", (1972, 1999, 2004)), ("SSB", "ssb_t", (1972, 1976, 2004)))
    for name, column, years in series:
        for year in years:
            yield f"{name} in {year}", Computed(predation[column].get(year), note=_SCALE)
        ratio = (predation[column] / conventional[column]).median()
        yield f"median {name} ratio, predation to conventional", Computed(ratio, note=_SCALE)
    note = "Not printed in the paper: this is the 2005 assessment's, which its model mimics."
    final = Computed(conventional["ssb_t"].get(2004), note=note, comparable=False)
    yield "conventional SSB in 2004", final
    billions = predation["recruits"] / 1e6
    recruits = {
        "smallest recruitment, predation": billions.min(),
        "largest recruitment, predation": billions.max(),
        "mean recruitment, predation": billions.mean(),
        "mean recruitment, conventional": conventional["recruits"].mean() / 1e6,
    }
    for quantity, value in recruits.items():
        yield quantity, Computed(value, note=_SCALE)
    for year, rank in year_class_ranks(stock).items():
        yield f"rank of the {year} year class", Computed(rank, note=_RANKS)


def total_msy_numbers(total: Any) -> dict[str, float]:
    """Table 2's values for the predation model, from a reference point or its row of a table."""
    return {
        "total MSY": total.removals_t,
        "SSB at total MSY": total.ssb_t,
        "F + M2 at total MSY": total.f + total.m2,
    }


def _yields(stock: StockResults) -> Numbers:
    fit = stock.fits[PREDATION]
    state = fit.state
    msy = stock.points(CONVENTIONAL).loc["msy"]
    total = stock.points(PREDATION).loc["total_msy"]
    values = {
        "alpha": state.stock_recruit.alpha / 1e3,
        "beta": state.stock_recruit.beta / 1e3,
        "unfished SSB": state.ssb0 / 1e3,
        "steepness": state.steepness,
        "MSY": msy.yield_t,
        "SSBMSY": msy.ssb_t,
        "FMSY": msy.f,
        **total_msy_numbers(total),
        "SSB at total MSY over conventional SSBMSY": total.ssb_t / msy.ssb_t,
    }
    for quantity, value in values.items():
        if quantity in ("alpha", "beta", "unfished SSB") and _SCALER in fit.undetermined:
            yield quantity, Computed(None, note="The fitted curve is a straight line.")
            continue
        undefined = total.undefined if "total" in quantity else msy.undefined
        yield quantity, Computed(value, note=_CURVE if math.isfinite(value) else undefined)
    note = "The text's value is a misprint, or another point: the paper's Table 2 gives 0.16."
    yield "FMSY, as given in the text", Computed(msy.f, note=note)


def _printed_steepness(published: pd.DataFrame) -> Numbers:
    printed = published.set_index("quantity")["published"]
    curve = BevertonHolt(float(printed["alpha"]), float(printed["beta"]))
    unfished = float(printed["unfished SSB"])
    steepness = curve.recruits(unfished / 5) / curve.recruits(unfished)
    yield "steepness from the printed beta and unfished SSB", Computed(steepness, "paper")
