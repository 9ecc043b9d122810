"""The talk's qualitative claims, tested against the fits."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from preystock.papers.slides.age_yields import msy_points
from preystock.papers.slides.losses import age_shares, removals
from preystock.papers.slides.results import BiomassResults
from preystock.reports.exhibits import Table
from preystock.reports.stock import StockResults
from preystock.reports.words import number, percent


def claims_table(mackerel: StockResults, herring: BiomassResults) -> Table:
    """List each claim with its evidence."""
    return Table(
        name="claims",
        caption="The talk's claims, and whether the fits to this dataset support them. “Often” is "
        "taken as a third of the years, and a high overlap as half.",
        data=pd.DataFrame(_claims(mackerel, herring), columns=["claim", "supported", "evidence"]),
        rules=(*mackerel.rules, "production"),
    )


def _claims(mackerel: StockResults, herring: BiomassResults) -> Iterator[tuple[str, bool, str]]:
    for stock in (mackerel, herring.stock):
        years = removals(stock)
        larger = years["eaten"] >= years["caught"]
        yield (
            f"Predators often take as much {stock.label} as the fishery, or more.",
            larger.mean() >= 1 / 3,
            f"They do in {larger.sum()} of {len(larger)} years.",
        )
    overlap = age_shares(herring.stock).min(axis=1).sum()
    yield (
        "Predators and the herring fishery overlap highly.",
        overlap >= 0.5,
        f"Their age compositions overlap by {percent(overlap)}.",
    )
    alone, shared = (fit.state.steepness for fit in mackerel.fits.values())
    yield (
        "With predators, mackerel's recruitment compensates more.",
        shared > alone + 0.02,
        f"Steepness is {shared:.2f} with them and {alone:.2f} without, under the same prior.",
    )
    targets = {"mackerel": msy_points(mackerel)["ssb_t"], "herring": herring.points["bmsy_t"]}
    for name, bmsy in targets.items():
        ratio = bmsy["predation"] / bmsy["conventional"]
        evidence = f"BMSY is {number(ratio)} times as large with predators, by the point estimates."
        yield (
            f"Constant natural mortality sets {name}'s biomass target too low.",
            ratio > 1,
            "One of the models has no BMSY." if np.isnan(ratio) else evidence,
        )
