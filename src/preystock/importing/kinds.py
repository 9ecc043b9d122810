"""The kinds of file that can be imported. Each has a module with `read(paths, **options)`."""

from importlib import import_module
from types import ModuleType

KINDS = {
    "datras": "DATRAS exchange files of a trawl survey (HH, HL and CA records)",
    "ices-stomachs": "the four tables of the ICES stomach database",
    "fishstomachs": "stomachs in the exchange format of the R package FishStomachs",
    "sam": "a SAM or Lowestoft folder of one stock",
    "asap": "an ASAP3 input file",
}


def reader(kind: str) -> ModuleType:
    """The module that reads one of the `KINDS`."""
    return import_module(f"preystock.importing.{kind.replace('-', '_')}")
