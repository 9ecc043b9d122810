"""Limits at several levels of predation, and the yield that fishery and predators share."""

import pandas as pd

from preystock.advice.decision import LEVEL
from preystock.reports.assessment.case import Case
from preystock.reports.assessment.wording import between, chance
from preystock.reports.exhibits import Table
from preystock.words import label, number, percent

_WITH_INTERVALS = {
    "threshold_f": ("Threshold F", 2),
    "limit_ssb_t": ("SSB limit (t)", 3),
    "yield_t": ("Yield (t)", 3),
    "consumption_t": ("Eaten (t)", 3),
}


def show_levels(case: Case) -> None:
    """Show them for the fullest model with predators."""
    if case.pair is None:
        return
    model = case.pair[1]
    rows = case.levels.query("model == @model")
    case.report.heading("Levels of predation, and the shared yield", 3)
    case.report.show(
        Table(
            name="predator_levels",
            caption=f"{label(model)} model{case.mark(model)}: the equilibrium at each level's own "
            f"threshold, with {percent(LEVEL)} intervals. Only M2 differs; recruitment stays at "
            "its mean.",
            data=pd.DataFrame({label(row.level): _cells(row) for _, row in rows.iterrows()})
            .rename_axis("predation")
            .reset_index(),
            rules=("advice",),
        )
    )
    case.report.text(
        *(
            f"{label(row.level)}: {row.undefined}"
            for row in rows.dropna(subset="undefined").itertuples()
        )
    )


def _cells(row: pd.Series) -> dict[str, str]:
    cells = {"M2": number(row.m2, 2)}
    for column, (title, digits) in _WITH_INTERVALS.items():
        ends = between(row[f"{column}_lower"], row[f"{column}_upper"], digits)
        cells[title] = f"{number(row[column], digits)} ({ends})" if row[column] > 0 else "–"
    return cells | {
        "The fishery's share": percent(row.fishery_share),
        "Eaten without fishing (t)": number(row.unfished_consumption_t),
        "Chance that SSB is below the limit": chance(row.p_below_limit),
    }
