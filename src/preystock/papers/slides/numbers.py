"""Our value for every number that the talk states."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from preystock.config.models import CONVENTIONAL, PREDATION
from preystock.papers.slides.age_yields import msy_points
from preystock.papers.slides.losses import eaten
from preystock.papers.slides.results import MODELS, TALK_RECENT_PREDATORS_KT, BiomassResults
from preystock.reports.ledger import Computed
from preystock.reports.stock import StockResults

Numbers = Iterator[tuple[str, Computed]]

_MACKEREL = "It rests on the stock's size and its stock–recruit curve, which the data fix loosely."
_SPLIT = (
    "The talk does not say how it splits the total. Its demand is near the late 1980s' "
    "consumption, and far above what the recent M2 takes in equilibrium, which is ours."
)
_HERRING = "The talk's indices were not published, and its predators include mammals and birds."
_MULTIPLE = "Computed at the same multiple of recent predator biomass as the talk's."
_ASSUMED = "An assumption of the talk, which the default scenarios take as a share of 1,200 kt."
_TABLE_ROWS_KT = range(600, 2001, 200)


def computed_numbers(
    mackerel: StockResults,
    herring: BiomassResults,
    published: pd.DataFrame,
    item: str | None = None,
) -> dict[tuple[str, str], Computed]:
    """Return the ledger's values, or those of one item, keyed by (item, quantity)."""
    printed = pd.to_numeric(published.set_index("quantity")["published"], errors="coerce")
    items = {
        "Table 1": quoted_losses(published),
        "Table 2": _mackerel_points(mackerel),
        "Table 3": _mackerel_split(mackerel),
        "Predator groups": _predator_species(herring),
        "Table 4": _herring_points(herring, printed),
        "Table 6": _trade_off(herring, printed),
        "At BMSY": _text(herring, printed),
    }
    wanted = {name: numbers for name, numbers in items.items() if item in (None, name)}
    return {(item, name): value for item, numbers in wanted.items() for name, value in numbers}


def quoted_losses(published: pd.DataFrame) -> Numbers:
    """Table 1, which nothing computes."""
    for name in published.loc[published["item"] == "Table 1", "quantity"]:
        yield name, Computed(None, "quoted", "From Bax (1991).")


def mackerel_numbers(stock: StockResults) -> dict[tuple[str, str], Computed]:
    """Tables 2 and 3, from any run's fits."""
    items = {"Table 2": _mackerel_points(stock), "Table 3": _mackerel_split(stock)}
    return {(item, name): value for item, numbers in items.items() for name, value in numbers}


def _predator_species(results: BiomassResults) -> Numbers:
    note = "Ours are the sampled fish and any groups in the table of other predators."
    count = (eaten(results.stock).sum() > 0).sum()
    yield "herring predator species", Computed(count, note=note, kind="dimension")


def _mackerel_points(stock: StockResults) -> Numbers:
    points = msy_points(stock)
    for model, point in points.iterrows():
        for name, column in (("MSY", "removals_t"), ("BMSY", "ssb_t"), ("FMSY", "fmsy")):
            note = point["undefined"] or _MACKEREL
            yield f"mackerel {name}: {model}", Computed(point[column], note=note)
    ratio = points["ssb_t"][PREDATION] / points["ssb_t"][CONVENTIONAL]
    yield "mackerel BMSY: predation over conventional", Computed(ratio, note=_MACKEREL)


def _mackerel_split(stock: StockResults) -> Numbers:
    point = msy_points(stock).loc[PREDATION]
    parts = {
        "total yield": "removals_t",
        "fishery yield": "yield_t",
        "predator demand": "consumption_t",
    }
    for name, column in parts.items():
        note = _MACKEREL if column == "removals_t" else _SPLIT
        yield f"mackerel {name}", Computed(point[column], note=point["undefined"] or note)


def herring_trial(results: BiomassResults, model: str) -> tuple[str, pd.Series]:
    """The refit that goes towards the talk's model, in words, and its reference points.

    The talk does not give its conventional M, but its mackerel's is 0.2. It has more predators.
    """
    variant = change = "consumption doubled"
    if model == CONVENTIONAL:
        rate = results.fits[model]["natural_mortality"] / 2
        variant, change = f"natural mortality {rate:g}", f"M halved to {rate:g}"
    rows = results.production("sensitivity").set_index(["model", "variant"])
    return change, rows.reindex([(model, variant)]).iloc[0]


def _herring_points(results: BiomassResults, printed: pd.Series) -> Numbers:
    for model in MODELS:
        point = results.points.loc[model]
        note = f"{_HERRING} {point['note']}".strip()
        change, refitted = herring_trial(results, model)
        for name, column in (("MSY", "msy_t"), ("BMSY", "bmsy_t"), ("FMSY", "fmsy")):
            trials = {change: refitted.get(column)}
            yield f"herring {name}: {model}", Computed(point[column], note=note, trials=trials)
        ratio = printed[f"herring MSY: {model}"] / printed[f"herring BMSY: {model}"]
        check = Computed(ratio, "paper", "In the Fox model, FMSY is MSY over BMSY.")
        yield f"printed MSY over printed BMSY: {model}", check


def _split(results: BiomassResults, talk_predators_kt: float) -> tuple[float, float]:
    """Tonnes for predators and fishery, whichever rows the configured trade-off has."""
    point = results.points.loc[PREDATION]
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
