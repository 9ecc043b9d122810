"""`preystock reproduce`: build one item of a paper, or its report, and print how near it comes."""

import argparse
import os
import shutil
import textwrap
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from preystock.config.load import load_config
from preystock.errors import InputError
from preystock.files import read_json
from preystock.papers.catalogue import ITEMS, find_item
from preystock.project.running import run_project
from preystock.resources import packaged, project_or_packaged
from preystock.words import number

Row = Mapping[str, Any]

_RUNS = {
    "as_published": "As published",
    "conditioned": "Conditioned",
    "": "Best practice",
    "paper": "From the paper's own numbers",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paper", choices=ITEMS, metavar="PAPER", help=", ".join(ITEMS))
    parser.add_argument(
        "item",
        nargs="?",
        metavar="ITEM",
        help="a figure or table, such as fig09 or table2; without it, the paper's whole report",
    )
    parser.add_argument("--dataset", default="nefsc", help="default: nefsc, the public data")
    parser.add_argument(
        "--mirror",
        metavar="DIR",
        default=os.environ.get("MIRROR") or None,
        help="a folder to copy the public files from (default: $MIRROR, or the config's `mirror`)",
    )
    parser.add_argument("--cores", default="all", metavar="N", help="default: all")
    parser.add_argument(
        "--config", nargs="+", default=[], metavar="KEY=VALUE", help="settings, as for `run`"
    )


def run(args: argparse.Namespace) -> int:
    item = args.item and find_item(args.paper, args.item)
    given = {"dataset": args.dataset} | ({"mirror": args.mirror} if args.mirror else {})
    for entry in args.config:
        key, equals, value = entry.partition("=")
        if not equals:
            raise InputError(f"--config: {entry!r} is not of the form KEY=VALUE.")
        given[key] = value
    source = project_or_packaged("config.yaml")
    config = load_config(source, dataset=given["dataset"])
    if args.paper not in config.papers and "papers" not in given:
        raise InputError(
            f"{source}: `papers` does not list {args.paper}. Run this in a clone of preystock, or "
            "in an empty folder, which takes the packaged settings."
        )
    results = Path("results", config.dataset)
    page = results / "reports" / f"{args.paper}.html"
    target = results / "reproduce" / args.paper / item if item else page
    arguments = [target.as_posix(), "--cores", args.cores]
    if not Path("Snakefile").exists():
        arguments += ["--snakefile", str(packaged("Snakefile"))]
    run_project(".", [*arguments, "--config", *(f"{key}={value}" for key, value in given.items())])
    if item:
        lines = _item_lines(read_json(target / "item.json"), target)
    else:
        lines = _report_lines(read_json(page.with_suffix(".json")), args.paper)
    print("", *lines, sep="\n")
    return 0


def _item_lines(contents: Row, folder: Path) -> Iterator[str]:
    exhibits, ledger = contents["exhibits"], contents["ledger"]
    if any(exhibit["basis"] == "simulated" for exhibit in exhibits):
        yield "Simulated data: nothing here says anything about a real stock.\n"
    yield from _comparisons(ledger) if ledger else ["The paper prints no numbers for this item.\n"]
    yield from (f"Wrote {folder / exhibit['file']}" for exhibit in exhibits)
    yield f"Wrote {folder / 'ledger.csv'}"


def _report_lines(contents: Row, paper: str) -> Iterator[str]:
    if contents["basis"] == "simulated":
        yield "Simulated data: nothing here says anything about a real stock.\n"
    compared = [row for row in contents["ledger"] if row["verdict"] != "not comparable"]
    yield from _comparisons(compared, notes=False)
    for claim in contents.get("claims", []):
        yield _wrapped(f"{claim['verdict'].upper()}: {claim['claim']} {claim['evidence']}", "")
    yield f"\nFor the causes of one item's differences: preystock reproduce {paper} ITEM"


def _comparisons(ledger: Sequence[Row], *, notes: bool = True) -> Iterator[str]:
    """A block for each run, in the report's order. A note is printed once, and cited by number."""
    several, cited = len({row["run"] for row in ledger}) > 1, dict[str, int]()
    for name, title in _RUNS.items():
        if not (rows := [row for row in ledger if _block(row) == name]):
            continue
        table = [("Item", "Quantity", "Published", "Computed", "Unit", "Basis", "Verdict")]
        for row in rows:
            verdict = row["verdict"]
            if row["note"] and (notes or row["kind"] == "input"):
                verdict += f" [{cited.setdefault(row['note'], len(cited) + 1)}]"
            quantity = row["quantity"].removesuffix(f" ({title.lower()})")
            values = (_printed(row["published"]), _computed(row))
            table.append((row["item"], quantity, *values, row["unit"], row["basis"], verdict))
        counts = Counter(row["verdict"] for row in rows)
        tally = ", ".join(f"{verdict}: {count}" for verdict, count in counts.items())
        yield f"{title if several or name else 'From the data'} ({tally})"
        if name == "conditioned":
            # The declaration of the inputs ends every note of this run.
            yield _wrapped(rows[0]["note"].rpartition(". ")[2], "")
        yield from _aligned(table)
        yield ""
    yield from (_wrapped(note, f"[{place}] ") for note, place in cited.items())
    yield from [""] * bool(cited)


def _block(row: Row) -> str:
    return "paper" if row["basis"] in ("paper", "quoted") else row["run"]


def _printed(text: str) -> str:
    """Write `89e3` as `89,000`; anything else stays as the paper has it."""
    digits, _, power = text.partition("e")
    plain = power.isdecimal() and digits.replace(".", "", 1).isdecimal()
    return f"{float(text):,.0f}" if plain else text


def _computed(row: Row) -> str:
    value = row["computed"]
    if value is not None and (row["unit"] == "year" or (value % 1 == 0 and abs(value) < 1000)):
        return f"{value:.0f}"
    # The paper's own arithmetic can differ in its last digits alone.
    return f"{value:,.7g}" if value is not None and row["basis"] == "paper" else number(value)


def _aligned(table: Sequence[Sequence[str]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    for row in table:
        cells = zip(row, "<<>><<<", widths, strict=True)
        yield "  ".join(f"{cell:{side}{width}}" for cell, side, width in cells).rstrip()


def _wrapped(text: str, lead: str) -> str:
    width = min(shutil.get_terminal_size().columns, 120)
    return textwrap.fill(text, width, initial_indent=lead, subsequent_indent="    ")
