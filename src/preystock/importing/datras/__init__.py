"""Exchange files of DATRAS, the ICES database of trawl surveys."""

import argparse
import math
from collections.abc import Iterable, Sequence
from pathlib import Path

from preystock.importing.datras.catches import catch_tables
from preystock.importing.datras.exchange import read_exchange
from preystock.importing.datras.fish import fish_tables
from preystock.importing.datras.hauls import haul_tables, valid_hauls
from preystock.importing.summary import Imported, Summary


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--wing-spread",
        type=_gear_and_metres,
        action="append",
        default=[],
        metavar="GEAR=METRES",
        help="for the hauls of this gear that record none; may be repeated",
    )
    parser.add_argument(
        "--unmeasured",
        action="store_true",
        help="also count the fish that were not measured, by their TotalNo",
    )


def _gear_and_metres(text: str) -> tuple[str, float]:
    gear, _, number = text.partition("=")
    try:
        metres = float(number)
    except ValueError:
        metres = math.nan
    if not 0 < metres <= 200:
        raise argparse.ArgumentTypeError(f"{text!r} must be like GOV=19, with up to 200 m")
    return gear.strip().upper(), metres


def read(
    paths: Sequence[Path],
    *,
    wing_spread: Iterable[tuple[str, float]] = (),
    unmeasured: bool = False,
) -> Imported:
    """The survey's tables, and what its aged and weighed fish give."""
    summary = Summary()
    exchange = read_exchange(paths, summary)
    hauls = valid_hauls(exchange.hauls, summary)
    tables = haul_tables(hauls, dict(wing_spread), summary)
    catches, condition = catch_tables(exchange, hauls, summary, unmeasured=unmeasured)
    tables |= catches | fish_tables(exchange.fish, condition, summary)
    quarters = ", ".join(
        f"{name}: {{days: {365 / hauls['season'].nunique():.4g}}}"
        for name in sorted(hauls["season"].unique())
    )
    return Imported(
        {name: table for name, table in tables.items() if len(table)},
        summary,
        next_steps=f"Name the seasons in config.yaml, such as `seasons: {{{quarters}}}`.",
    )
