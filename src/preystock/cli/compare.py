"""`preystock compare`: what changed between two runs."""

import argparse
import sys
from pathlib import Path

from preystock.errors import InputError
from preystock.files import write_text


def add_arguments(parser: argparse.ArgumentParser) -> None:
    for name in "ab":
        parser.add_argument(
            name, type=Path, metavar=name.upper(), help="a folder results/<dataset>, or a copy"
        )
    parser.add_argument(
        "--out",
        type=Path,
        default=Path("comparison.html"),
        metavar="FILE",
        help="the page of plots (default: comparison.html)",
    )


def run(args: argparse.Namespace) -> int:
    from preystock.project.comparison import compare
    from preystock.project.folders import find_results
    from preystock.reports.comparison import comparison_page, comparison_text

    if args.out.is_dir():
        raise InputError(f"{args.out}: is a folder, but --out needs a file's name.")
    comparison = compare(find_results(args.a), find_results(args.b))
    write_text(comparison_page(comparison), args.out)
    for folder, names in zip(comparison.folders, comparison.stale, strict=True):
        if names:
            print(
                f"warning: {folder}: is partly stale. Its provenance.json does not describe "
                f"{len(names)} of its results, such as {names[0]}, so they and the rest may come "
                "from different inputs or settings. Run the whole workflow, and compare again.",
                file=sys.stderr,
            )
    print(f"{comparison_text(comparison)}\n\nThe page with plots is {args.out}.")
    return 0
