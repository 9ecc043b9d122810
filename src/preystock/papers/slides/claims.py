"""The talk's qualitative claims, tested against the fits."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from preystock.config.models import CONVENTIONAL, PREDATION
from preystock.papers.slides.age_yields import msy_points
from preystock.papers.slides.losses import age_shares, removals
from preystock.papers.slides.results import MODELS, BiomassResults
from preystock.papers.stock_runs import open_steepness
from preystock.reports.claims import Claim, tabulate_claims
from preystock.reports.exhibits import Table
from preystock.reports.stock import StockResults
from preystock.words import number, percent, thousand_tonnes


def claims_table(
    mackerel: StockResults, herring: BiomassResults, as_published: StockResults | None = None
) -> Table:
    """List each claim with its evidence. `as_published` is mackerel with the 2009 weights."""
    claims = [*_removals(mackerel, herring), *_mackerel(mackerel, as_published), *_herring(herring)]
    return tabulate_claims(
        claims,
        "“Often” is taken as a third of the years, and a high overlap as half.",
        simulated=mackerel.truth is not None,
        rules=(*mackerel.rules, "production"),
    )


def _removals(mackerel: StockResults, herring: BiomassResults) -> Iterator[Claim]:
    for stock, link in ((mackerel, "fig01"), (herring.stock, "fig09")):
        years = removals(stock)
        larger = years["eaten"] >= years["caught"]
        yield Claim(
            f"Predators often take as much {stock.label} as the fishery, or more.",
            larger.mean() >= 1 / 3,
            f"They do in {larger.sum()} of {len(larger)} years.",
            link,
        )
    overlap = age_shares(herring.stock).min(axis=1).sum()
    yield Claim(
        "Predators and the herring fishery overlap highly.",
        overlap >= 0.5,
        f"Their age compositions overlap by {percent(overlap)}.",
        "herring_ages",
    )


def _mackerel(stock: StockResults, as_published: StockResults | None) -> Iterator[Claim]:
    alone, shared = (stock.fits[model].state.steepness for model in MODELS)
    yield Claim(
        "With predators, mackerel's recruitment compensates more.",
        shared > alone + 0.02,
        f"Steepness is {shared:.2f} with them and {alone:.2f} without, under the same prior.",
        "fig08",
        doubt=open_steepness(stock),
    )
    ratios = [_ratio(msy_points(run)["ssb_t"]) for run in filter(None, (stock, as_published))]
    other = f", and {number(ratios[-1])} with the 2009 paper's weights" * (len(ratios) > 1)
    yield Claim(
        "Constant natural mortality sets mackerel's biomass target too low.",
        ratios[0] > 1,
        f"BMSY with predators over that without is {number(ratios[0])}{other}.".replace(
            "–", "undefined"
        ),
        "table2",
        doubt="A fit has no BMSY." * bool(np.isnan(ratios).any()),
        others=tuple(ratio > 1 for ratio in ratios[1:]),
    )


def _herring(results: BiomassResults) -> Iterator[Claim]:
    points = results.points
    for claim, column, name in (
        ("Constant natural mortality sets herring's biomass target too low.", "bmsy", "BMSY"),
        ("With predators, herring's total MSY is larger.", "msy", "MSY"),
    ):
        ratio = _ratio(points[f"{column}_t"])
        lower, upper = (points[f"{column}_{end}_t"] for end in ("lower", "upper"))
        apart = any(lower[one] > upper[other] for one, other in (MODELS, MODELS[::-1]))
        evidence = f"{name} with predators over that without is {number(ratio)}."
        yield Claim(
            claim, ratio > 1, evidence, "table4", "The 95% intervals overlap." * (not apart)
        )
    rows = results.production("trade_off").sort_values("predator_multiple")
    first, last = rows.iloc[0], rows.iloc[-1]
    yield Claim(
        "If predators grow, less herring is left for the fishery.",
        last.fishery_t < first.fishery_t,
        f"From {first.predator_multiple:.2f} to {last.predator_multiple:.2f} times recent "
        f"predators, it goes from {thousand_tonnes(first.fishery_t)} to "
        f"{thousand_tonnes(last.fishery_t)}. The method assumes the direction.",
        "fig12",
        doubt="There is no MSY to split." * bool(rows["fishery_t"].isna().any()),
    )


def _ratio(by_model: pd.Series) -> float:
    return by_model[PREDATION] / by_model[CONVENTIONAL]
