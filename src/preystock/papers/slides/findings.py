"""The findings in words, and their limits."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from preystock.config.models import PREDATION
from preystock.papers.slides.age_yields import msy_points
from preystock.papers.slides.fox_yields import interval
from preystock.papers.slides.losses import removals
from preystock.papers.slides.results import MODELS, BiomassResults
from preystock.reports.stock import StockResults
from preystock.reports.stock.scale import sensitivity_range
from preystock.words import listed, number, percent, thousand_tonnes

# Two estimates of one quantity that differ by more than this factor are worth a warning.
_AGREEMENT = 1.5


def findings(mackerel: StockResults, herring: BiomassResults) -> Iterator[str]:
    """Yield the main results."""
    for stock in (mackerel, herring.stock):
        years = removals(stock)
        yield (
            f"In {years.index[0]}–{years.index[-1]} predators ate "
            f"{thousand_tonnes(years['eaten'].mean())} of {stock.label} a year, and the fishery "
            f"took {thousand_tonnes(years['caught'].mean())}."
        )
    total = msy_points(mackerel).loc[PREDATION]
    yield (
        f"Mackerel has no total MSY. {total.undefined}"
        if total.undefined
        else f"Mackerel's total MSY is {thousand_tonnes(total.removals_t)}, of which "
        f"{thousand_tonnes(total.yield_t)} is left for the fishery."
    )
    alone, shared = (_msy(herring.points.loc[model]) for model in MODELS)
    yield f"The MSY of {herring.label} is {alone} without predators, and {shared} with them."
    yield from _splits(herring)
    if herring.truth is not None:
        fitted = herring.fitted(PREDATION).set_index("year")
        biomass, m2 = ((fitted[c] / herring.truth[c]).median() - 1 for c in ("biomass_t", "m2"))
        yield (
            "Against the truth, the median error of herring's delay-difference model with "
            f"predators is {percent(biomass, signed=True)} in biomass and "
            f"{percent(m2, signed=True)} in M2."
        )


def _msy(point: pd.Series) -> str:
    if np.isnan(point.msy_t):
        return f"undefined ({point.outcome})"
    limits = interval(point.msy_lower_t, point.msy_upper_t, 1e3)
    return f"{thousand_tonnes(point.msy_t)} (95% interval: {limits})"


def _splits(results: BiomassResults) -> Iterator[str]:
    splits = results.production("partitions").dropna(subset="fishery_t")
    if splits.empty:
        return
    left = listed(f"{_left(row)} by the {row['method']} method" for _, row in splits.iterrows())
    demand = results.eaten_share(1) * results.points.at[PREDATION, "bmsy_t"]
    yield f"Of that total, the herring fishery is left {left}."
    yield (
        "Each tenth added to recent predator biomass takes a further "
        f"{thousand_tonnes(demand / 10)}. At {number(splits['total_t'].iloc[0] / demand, 2)} times "
        "the recent biomass, predators would take all of MSY."
    )
    for scenario, rows in results.production("scenarios").groupby("scenario", sort=False):
        end = rows.iloc[-1]
        change = percent(end.predator_multiple - 1, signed=True)
        yield (
            f"Under {scenario}, predators change by {change} in {end.years_ahead} years, and "
            f"leave the fishery {_left(end)}."
        )


def _left(split: pd.Series) -> str:
    if split.outcome != "surplus":
        return f"nothing ({split.outcome})"
    limits = interval(split.fishery_lower_t, split.fishery_upper_t, 1e3)
    return f"{thousand_tonnes(split.fishery_t)} ({limits})"


def limits(mackerel: StockResults, herring: BiomassResults) -> Iterator[str]:
    """Yield what the data do not determine, and what the fits warn of."""
    for model in MODELS:
        if note := herring.points.at[model, "note"]:
            yield f"Herring's {model} curve: {note}"
    yield from _scale(herring)
    yield from _proportionality(herring)
    is_wide, _ = sensitivity_range(mackerel)
    if is_wide:
        yield (
            "The data do not determine the size of the mackerel stock, nor its yields; see the "
            "sensitivity table in the report on Moustahfid et al. (2009)."
        )
    rows = herring.stock.table("consumption")
    if not rows["source"].str.startswith("other_predators").any():
        yield (
            "The predators are fish only. The talk's herring are also eaten by marine mammals, "
            "large pelagic fish and seabirds, for which this dataset has no data. Its small "
            "residual mortality assumes that they are counted, so what is left for the fishery "
            "here includes what they eat."
        )
    for stock in (mackerel, herring.stock):
        for model, fit in stock.fits.items():
            yield from (f"{stock.label}, {model} catch-at-age fit: {w}" for w in fit.warnings)


def _scale(results: BiomassResults) -> Iterator[str]:
    fit = results.stock.fits[PREDATION]
    recruited = np.asarray(fit.model.ages) >= results.recruit_age
    at_age = (fit.state.numbers * fit.model.stock_weight)[-1, recruited].sum()
    last = results.fitted(PREDATION).iloc[-1]
    if not 1 / _AGREEMENT < last.biomass_t / at_age < _AGREEMENT:
        yield (
            f"The two models with predators disagree on the biomass of {results.label} in "
            f"{last.year:.0f}: {thousand_tonnes(last.biomass_t)} by delay-difference (CV "
            f"{percent(last.biomass_se_t / last.biomass_t)}) and {thousand_tonnes(at_age)} by "
            "catch-at-age. Yields scale with it."
        )


def _proportionality(results: BiomassResults) -> Iterator[str]:
    fleet = results.stock.table("predator_fleet").query("source == 'stomachs'")
    years = results.fitted(PREDATION).merge(fleet[["year", "predator_biomass_t"]], on="year")
    ratio = years["consumption_t"] / (years["biomass_t"] * years["predator_biomass_t"])
    scarce = years["biomass_t"] < years["biomass_t"].median()
    contrast = ratio[scarce].mean() / ratio[~scarce].mean()
    if not 1 / _AGREEMENT < contrast < _AGREEMENT:
        yield (
            "Consumption has not kept in proportion to herring biomass, as the analytical method "
            "and the trade-off assume: in the scarcer half of the years, a tonne of predators "
            f"took {number(contrast, 2)} times the share of the stock that it took in the rest."
        )


def production_note(results: BiomassResults) -> str:
    """Say how far surplus production, valued at the year's end, overstates tonnes removed."""
    rows = results.fitted(PREDATION)
    cost = rows["surplus_production_t"] - rows["biomass_t"].diff().shift(-1)
    removed = (rows["catch_t"] + rows["consumption_t"])[cost.notna()]
    return (
        "Surplus production is valued at the end of the year, after the fish removed would have "
        f"grown. Here each tonne caught or eaten uses {cost.sum() / removed.sum():.2f} t "
        "of it. The tables follow the talk and make no allowance for that."
    )
