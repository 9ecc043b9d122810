"""Our value for every number that the talk states."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from preystock.papers.slides.age_yields import msy_points
from preystock.papers.slides.losses import eaten
from preystock.papers.slides.results import MODELS, TALK_RECENT_PREDATORS_KT, BiomassResults
from preystock.reports.ledger import Computed
from preystock.reports.stock import StockResults

Numbers = Iterator[tuple[str, Computed]]

_MACKEREL = "It rests on the stock's size and its stock–recruit curve, which the data fix loosely."
_HERRING = "The talk's indices were not published, and its predators include mammals and birds."
_MULTIPLE = "Computed at the same multiple of recent predator biomass as the talk's."
_ASSUMED = "An assumption of the talk, which the default scenarios take as a share of 1,200 kt."
_TABLE_ROWS_KT = range(600, 2001, 200)


def computed_numbers(
    mackerel: StockResults, herring: BiomassResults, published: pd.DataFrame
) -> dict[tuple[str, str], Computed]:
    """Return the ledger's values, keyed by (item, quantity)."""
    printed = pd.to_numeric(published.set_index("quantity")["published"], errors="coerce")
    quoted = published.loc[published["item"] == "Table 1", "quantity"]
    species = Computed(
        (eaten(herring.stock).sum() > 0).sum(),
        note="Ours are the sampled fish and any groups in the table of other predators.",
        comparable=False,
    )
    items = {
        "Table 1": ((name, Computed(None, "quoted", "From Bax (1991).")) for name in quoted),
        "Table 2": _mackerel_points(mackerel),
        "Table 3": _mackerel_split(mackerel),
        "Predator groups": iter([("herring predator species", species)]),
        "Table 4": _herring_points(herring, printed),
        "Table 6": _trade_off(herring, printed),
        "At BMSY": _text(herring, printed),
    }
    return {(item, name): value for item, numbers in items.items() for name, value in numbers}


def _mackerel_points(stock: StockResults) -> Numbers:
    points = msy_points(stock)
    for model, point in points.iterrows():
        for name, column in (("MSY", "removals_t"), ("BMSY", "ssb_t"), ("FMSY", "fmsy")):
            note = point["undefined"] or _MACKEREL
            yield f"mackerel {name}: {model}", Computed(point[column], note=note)
    ratio = points["ssb_t"]["predation"] / points["ssb_t"]["conventional"]
    yield "mackerel BMSY: predation over conventional", Computed(ratio, note=_MACKEREL)


def _mackerel_split(stock: StockResults) -> Numbers:
    point = msy_points(stock).loc["predation"]
    parts = {
        "total yield": "removals_t",
        "fishery yield": "yield_t",
        "predator demand": "consumption_t",
    }
    for name, column in parts.items():
        yield f"mackerel {name}", Computed(point[column], note=point["undefined"] or _MACKEREL)


def _herring_points(results: BiomassResults, printed: pd.Series) -> Numbers:
    for model in MODELS:
        point = results.points.loc[model]
        note = f"{_HERRING} {point['note']}".strip()
        for name, column in (("MSY", "msy_t"), ("BMSY", "bmsy_t"), ("FMSY", "fmsy")):
            yield f"herring {name}: {model}", Computed(point[column], note=note)
        ratio = printed[f"herring MSY: {model}"] / printed[f"herring BMSY: {model}"]
        check = Computed(ratio, "paper", "In the Fox model, FMSY is MSY over BMSY.")
        yield f"printed MSY over printed BMSY: {model}", check


def _split(results: BiomassResults, talk_predators_kt: float) -> tuple[float, float]:
    """Tonnes for predators and fishery, whichever rows the configured trade-off has."""
    point = results.points.loc["predation"]
    demand = results.eaten_share(talk_predators_kt / TALK_RECENT_PREDATORS_KT) * point["bmsy_t"]
    predators = np.minimum(demand, point["msy_t"])
    return predators, point["msy_t"] - predators


def _trade_off(results: BiomassResults, printed: pd.Series) -> Numbers:
    sums = []
    for kt in _TABLE_ROWS_KT:
        names = [f"{taker} production at {kt} kt" for taker in ("predators'", "fishery")]
        for name, tonnes in zip(names, _split(results, kt), strict=True):
            yield name, Computed(tonnes / 1e3, note=f"{_MULTIPLE} {_HERRING}")
        sums.append(printed[names].sum())
    total, msy = np.median(sums), printed["herring MSY: predation"] / 1e3
    note = f"The talk's rows sum to {total:.0f} kt, against its MSY of {msy:.0f} kt."
    yield "MSY against the sum of a printed row", Computed(total, "paper", note)


def _text(results: BiomassResults, printed: pd.Series) -> Numbers:
    recent = results.demand["recent_predator_biomass_t"]
    swept = "Ours is the swept-area biomass of the sampled fish alone."
    yield "recent predator biomass", Computed(recent, note=swept)
    for kt in (1200, 1400):
        ours = Computed(_split(results, kt)[1], note=f"{_MULTIPLE} {_HERRING}")
        yield f"fishery production in the text at {kt} kt", ours
        name = f"text against printed table at {kt} kt"
        table = printed[f"fishery production at {kt} kt"]
        note = f"The talk's text gives {printed[name]:.0f} kt, and its table {table:.0f} kt."
        yield name, Computed(table, "paper", note)
    for name in (
        "marine mammal increase",
        "demersal fish increase",
        "predator biomass within decades",
    ):
        yield name, Computed(None, "quoted", _ASSUMED)
