"""`preystock example`: a project folder with the public files of a worked example."""

import argparse
from functools import partial
from pathlib import Path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", choices=["north-sea"], help="cod's food in 1991, from ICES files")
    parser.add_argument("folder", type=Path, metavar="DIR", help="a new or existing folder")
    parser.add_argument(
        "--mirror", type=Path, metavar="FOLDER", help="copy the files from here; do not download"
    )


def run(args: argparse.Namespace) -> int:
    from preystock.datasets.north_sea import DOWNLOADS, IMPORTS, TABLES, fill_project
    from preystock.project.create import create_project

    create_project(args.folder, partial(fill_project, mirror=args.mirror), (DOWNLOADS, TABLES))
    print(f"Made a project in {args.folder}, with the source files in {DOWNLOADS}. In that folder:")
    for kind, file in IMPORTS.items():
        print(f"  preystock import {kind} {DOWNLOADS}/{file} --out {TABLES}")
    print("  preystock run")
    return 0
