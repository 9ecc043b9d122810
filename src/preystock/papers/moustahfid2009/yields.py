"""Table 2: maximum sustainable yield with and without predators."""

import pandas as pd

from preystock.reports.exhibits import Table
from preystock.reports.stock import StockResults


def msy_table(stock: StockResults) -> Table:
    """Show MSY, total MSY with its split, and the most that the fishery alone can take."""
    conventional, predation = (stock.points(model) for model in stock.fits)
    data = pd.DataFrame(
        {
            "Conventional, MSY": conventional.loc["msy"],
            "Predation, total MSY": predation.loc["total_msy"],
            "Predation, fishery's MSY": predation.loc["msy"],
        }
    ).T.infer_objects()
    columns = ["removals_t", "yield_t", "consumption_t", "ssb_t", "f", "m2"]
    columns += ["undefined"] * bool(data["undefined"].any())
    return Table(
        name="table2",
        caption="Maximum sustainable yield. Total MSY is the most that the fishery and the "
        "predators take together, with M2 held at its recent mean; the paper's F at total MSY is "
        "F + M2.",
        data=data[columns].rename_axis("model").reset_index(),
        headers={
            "removals_t": "Total (t)",
            "yield_t": "Fishery (t)",
            "consumption_t": "Predators (t)",
            "undefined": "Why undefined",
        },
        rules=stock.rules,
    )
