"""Equilibrium yields of the catch-at-age models."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from preystock.config.catch_at_age import ReferenceBasis
from preystock.config.models import CONVENTIONAL, PREDATION
from preystock.papers.slides.fox_yields import split_plot
from preystock.papers.slides.results import PREDATOR_LEVELS
from preystock.reference_points import Conditions, equilibrium, maximum_yield, recent_conditions
from preystock.reports.exhibits import Plot, Table
from preystock.reports.stock import StockResults
from preystock.reports.style import BLACK, VERMILION, legend_above, new_figure
from preystock.words import number

_RULES = ("fit_predation",)
_F = np.append(0, np.geomspace(0.005, 3, 120))


def msy_points(stock: StockResults) -> pd.DataFrame:
    """Return MSY without predators and total MSY with them; `fmsy` is F + M2, as in the talk."""
    points = pd.concat(
        [stock.points(CONVENTIONAL).loc[["msy"]], stock.points(PREDATION).loc[["total_msy"]]]
    ).set_axis([CONVENTIONAL, PREDATION])
    return points.assign(fmsy=points["f"] + points["m2"])


def msy_table(stock: StockResults, name: str) -> Table:
    """List both models' reference points."""
    points = msy_points(stock)
    data = pd.DataFrame(
        {
            "model": ["Fishery only", "Predation included"],
            "msy_t": points["removals_t"],
            "bmsy_t": points["ssb_t"],
            "fmsy": points["fmsy"],
        }
    )
    return Table(
        name=name,
        caption=f"Long-term yield of {stock.label} from the catch-at-age models. BMSY is spawning "
        "biomass. With predation, MSY includes consumption, and FMSY is F plus the recent M2.",
        data=_with_causes(data, points),
        rules=stock.rules,
    )


def total_yield_table(stock: StockResults, name: str) -> Table:
    """Split total MSY as the equilibrium does."""
    point = msy_points(stock).loc[[PREDATION]]
    names = {"removals_t": "total_t", "yield_t": "fishery_t", "consumption_t": "predators_t"}
    return Table(
        name=name,
        caption=f"Total MSY of {stock.label} from the catch-at-age model, as the fishery's yield "
        "and the predators' demand at the recent M2.",
        data=_with_causes(point[list(names)].rename(columns=names), point),
        rules=_RULES,
    )


def _with_causes(data: pd.DataFrame, points: pd.DataFrame) -> pd.DataFrame:
    return data.assign(why_undefined=points["undefined"]) if points["undefined"].any() else data


def _conditions(stock: StockResults, basis: ReferenceBasis) -> Conditions:
    fit = stock.fits[PREDATION]
    return recent_conditions(fit.model, fit.state, **basis.model_dump())


def equilibrium_production_plot(
    stock: StockResults, basis: ReferenceBasis, name: str
) -> Plot | None:
    """Plot total production and consumption at three levels of predators, if there is an MSY."""
    conditions = _conditions(stock, basis)
    if maximum_yield(conditions).undefined:
        return None
    figure, axes = new_figure(height=3.6)
    tables, sentences = [], []
    for multiple, dashes in zip(PREDATOR_LEVELS, ("-", "--", "-."), strict=True):
        settled = equilibrium(conditions.with_m2(multiple * conditions.m2), _F)
        total, ssb = settled.landings + settled.consumption, settled.ssb
        level = f"{multiple:.2f} × recent M2"
        axes.plot(ssb / 1e3, total / 1e3, color=BLACK, ls=dashes, label=f"Production, {level}")
        eaten = settled.consumption
        axes.plot(ssb / 1e3, eaten / 1e3, color=VERMILION, ls=dashes, label=f"Eaten, {level}")
        columns = {"f": _F, "ssb_t": ssb, "production_t": total, "consumption_t": eaten}
        tables.append(pd.DataFrame({"predator_multiple": multiple, **columns}))
        sentences.append(f"At {level}, production peaks at {number(total.max() / 1e3)} thousand t.")
    axes.set(xlabel="Spawning biomass (thousand t)", ylabel="Thousand t a year")
    axes.set(xlim=(0, None), ylim=(0, None))
    legend_above(figure, columns=3)
    return Plot(
        name=name,
        caption=f"Equilibrium production and consumption of {stock.label} in the catch-at-age "
        "model, at three levels of predation. The gap is the fishery's; the lines meet where it "
        "takes nothing.",
        figure=figure,
        alt=" ".join(sentences),
        data=pd.concat(tables),
        rules=_RULES,
    )


def equilibrium_trade_off_plot(
    stock: StockResults, basis: ReferenceBasis, multiples: Iterable[float], name: str
) -> Plot:
    """Plot the fishery's MSY, and what predators then eat, with M2 in proportion to predators."""
    conditions = _conditions(stock, basis)
    fleet = stock.table("predator_fleet").query("source == 'stomachs'")
    recent = fleet["predator_biomass_t"].tail(basis.recent_years).mean()
    points = {m: maximum_yield(conditions.with_m2(m * conditions.m2)) for m in multiples}
    rows = pd.DataFrame(
        {
            "predator_multiple": multiple,
            "predator_biomass_t": multiple * recent,
            "fishery_t": point.yield_t,
            "predators_t": point.consumption_t,
            "ssb_t": point.ssb_t,
            "undefined": point.undefined,
        }
        for multiple, point in points.items()
    )
    caption = (
        f"The fishery's largest equilibrium yield of {stock.label} in the catch-at-age model, and "
        "what predators then eat, with M2 in proportion to their biomass. The stock's size is not "
        "held fixed, so the two need not sum to a constant."
    )
    return split_plot(rows, name, caption, _RULES)
