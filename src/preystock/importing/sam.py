"""A SAM or Lowestoft folder as the stock tables, with a config for a state-space fit."""

import argparse
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from preystock.config.models import STATE_SPACE
from preystock.dynamics import Array
from preystock.errors import InputError
from preystock.importing.sam_catch import catch_tables
from preystock.importing.sam_files import SamFiles
from preystock.importing.sam_surveys import survey_tables
from preystock.importing.stock_tables import (
    add_stock_arguments,
    by_age,
    settings,
    stock_name,
)
from preystock.importing.summary import Imported, Summary
from preystock.spans import spans
from preystock.tables.removals import FISHERY

_TO_KG = {"kg": 1.0, "g": 1e-3}
_TO_THOUSANDS = {"thousands": 1.0, "fish": 1e-3, "millions": 1e3}
# Few assessed fish are heavier at every age than this, but most are in grams.
_HEAVIEST_KG = 15
_FILL_YEARS = 3


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_stock_arguments(parser)
    parser.add_argument("--weights", choices=_TO_KG, help="unit of the weights (default: kg)")
    parser.add_argument(
        "--numbers", choices=_TO_THOUSANDS, help="unit of the catch numbers (default: thousands)"
    )
    parser.add_argument(
        "--discards",
        action="store_true",
        help="split the catch into landings and discards by lf.dat (default: one total)",
    )


def read(
    paths: Sequence[Path],
    *,
    stock: str | None = None,
    weights: str | None = None,
    numbers: str | None = None,
    discards: bool = False,
) -> Imported:
    """Read one stock from its folder, its index file, a zip of them, or its files."""
    summary, name = Summary(), stock_name(stock, paths[0] if len(paths) == 1 else paths[0].parent)
    units = (_TO_KG[weights or "kg"], _TO_THOUSANDS[numbers or "thousands"])
    files = SamFiles.read(paths, summary, *units)
    _judge_units(files, weights, numbers, summary)
    caught = catch_tables(files, summary, discards=discards)
    years, ages = caught.years, files.ages
    biology, model = _biology(files, years, caught.weight_kg, summary)
    indices, model["indices"] = survey_tables(files, years, model["spawning_time"], summary)
    # SAM too gives the two oldest ages one F.
    curve = {"shape": "by_age", "flat_from": max(ages[-1] - 1, ages[0]), "dome_cv": 0.5}
    model |= {"fishery": {"selectivity": curve}, "recruitment": {"lag": "first_age"}}
    tables = {"catch": caught.totals, "catch_at_age": caught.at_age}
    tables |= {"biology": biology, "indices": indices}
    own: dict[str, Any] = {"models": [STATE_SPACE], "model": model}
    if "catch_category" in caught.totals:
        # The share released comes from these same ages, so their variance cannot be estimated.
        fleets = [fleet or FISHERY for fleet in files.fleets]
        own["state_space"] = {"composition_of": dict.fromkeys(fleets, "multinomial")}
    return Imported(
        {table: rows.assign(stock=name) for table, rows in tables.items()},
        summary,
        config=settings(name, years, ages, **own),
    )


def _judge_units(
    files: SamFiles, weights: str | None, numbers: str | None, summary: Summary
) -> None:
    """The format has no units but what a title may say."""
    stock_weight = files.table("stock_weight", files.years)
    if weights is None:
        titles = " ".join(files.titles.get(role, "") for role in ("catch_weight", "stock_weight"))
        says_grams = re.search(r"\b(g|gr|grams?|grammes?)\b", titles, re.IGNORECASE)
        if says_grams or np.nanmedian(stock_weight) > _HEAVIEST_KG:
            summary.warn(
                f"The weights, typically {np.nanmedian(stock_weight):.3g}, are taken as kg. If "
                "they are grams, import again with --weights g."
            )
    if numbers is None and re.search(r"million|10\^6", files.titles["catch"], re.IGNORECASE):
        summary.warn(
            "The catch numbers are taken as thousands, but their title speaks of millions. If they "
            "are, import again with --numbers millions."
        )
    for unit, plain, what in ((weights, "kg", "weights"), (numbers, "thousands", "catch numbers")):
        if unit not in (None, plain):
            summary.converted(what, stock_weight.size, f"from {unit} to {plain}")


def _biology(
    files: SamFiles, years: range, catch_weight: Array, summary: Summary
) -> tuple[pd.DataFrame, dict[str, Any]]:
    """The table, and the settings of the model that follow from it."""
    columns = {"stock_weight_kg": "stock_weight", "maturity": "maturity", "natural_mortality": "m"}
    values = {column: files.table(role, years) for column, role in columns.items()}
    rows = by_age(years, files.ages, catch_weight_kg=catch_weight, **values)
    whole = rows.dropna()
    if lacking := set(files.ages) - set(whole["age"]):
        raise InputError(
            f"{files.place}: no year has the weights, maturity and M of age {spans(lacking)}. "
            "Make those files cover the ages of the catch."
        )
    summary.kept("rows of biology", len(whole), "stock weights stand for those at spawning too")
    model: dict[str, Any] = {"spawning_time": _spawning_time(files, years, summary)}
    if len(whole) < len(rows):
        gaps = spans(rows["year"].drop(whole.index))
        why = f"a value is missing in {gaps}, so the config takes the {_FILL_YEARS} nearest years"
        summary.dropped("rows of biology", len(rows) - len(whole), why)
        model["biology_fill_years"] = _FILL_YEARS
    return whole, model


def _spawning_time(files: SamFiles, years: range, summary: Summary) -> float:
    """One share of the year, where SAM has one for F and one for M at each age."""
    mature = files.table("maturity", years)
    given = [role for role in ("f_before", "m_before") if role in files.titles]
    shares = np.array([files.table(role, years) for role in given]).reshape(-1, *mature.shape)
    counted = (mature > 0) & np.isfinite(shares)
    if not counted.any():
        summary.filled("spawning time", 1, "1 January, as there is no file of it")
        return 0.0
    if shares[counted].max() > 1:
        raise InputError(
            f"{files.place}: the share of F or M before spawning reaches "
            f"{shares[counted].max():g}. Give it as a share of the year, from 0 to 1."
        )
    time = round(float(shares[counted].mean()), 4)
    if np.ptp(shares[counted]) > 0.01:
        why = f"to their mean, {time:g}, as one spawning time; SSB differs a little from SAM's"
        summary.converted("shares of F and M before spawning", counted.sum(), why)
    return time
