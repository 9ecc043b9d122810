"""`preystock import`: other programs' files as input tables."""

import argparse
from pathlib import Path

from preystock.importing.kinds import KINDS, reader

_SHARED = ("command", "kind", "files", "out", "overwrite", "project")


class _KindParser(argparse.ArgumentParser):
    """Loads a kind's module, for its own options, only once that kind is chosen."""

    def parse_known_args(self, args=None, namespace=None):  # type: ignore[no-untyped-def]
        if add_options := getattr(reader(self.get_default("kind")), "add_arguments", None):
            add_options(self)
        return super().parse_known_args(args, namespace)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    kinds = parser.add_subparsers(required=True, metavar="KIND", parser_class=_KindParser)
    for name, summary in KINDS.items():
        kind = kinds.add_parser(
            name, help=summary, description=f"Import {summary}.", allow_abbrev=False
        )
        kind.set_defaults(kind=name)
        kind.add_argument("files", nargs="+", type=Path, metavar="FILES", help="files or folders")
        kind.add_argument("--out", type=Path, required=True, metavar="DIR", help="where to write")
        kind.add_argument("--overwrite", action="store_true", help="replace files that DIR has")


def run(args: argparse.Namespace) -> int:
    from preystock.cli.importing_project import with_config, write_project
    from preystock.importing.writing import write_import

    options = {name: value for name, value in vars(args).items() if name not in _SHARED}
    imported = reader(args.kind).read(args.files, **options)
    if getattr(args, "project", False):
        made = write_project(imported, args.kind, args.out)
        print(*imported.summary.lines(), made, sep="\n")
        return 0
    imported = with_config(imported, args.kind, args.out)
    names = write_import(imported, args.kind, args.out, overwrite=args.overwrite)
    for line in imported.summary.lines():
        print(line)
    print(f"Wrote {', '.join(names)} in {args.out}.")
    if imported.next_steps:
        print(imported.next_steps)
    return 0
