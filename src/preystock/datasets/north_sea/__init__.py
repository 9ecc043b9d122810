"""The worked example: a project with the public files on North Sea cod in 1991."""

import csv
from dataclasses import asdict
from pathlib import Path

from preystock.datasets.nefsc.sources import Pin, fetch
from preystock.files import read_csv, write_text
from preystock.tables import DatasetInfo, write_dataset_info

DOWNLOADS = "data/downloads/north_sea"
TABLES = "data/raw/north_sea"
IMPORTS = {"datras": "NS-IBTS_1991.zip", "fishstomachs": "cod_stom_1991.csv"}
_HERE = Path(__file__).parent


def fill_project(folder: Path, mirror: Path | None = None) -> None:
    """Give a project its config and its source files, checked but not yet imported."""
    with (_HERE / "pins.tsv").open(encoding="utf-8") as file:
        pins = [Pin(**row) for row in csv.DictReader(file, delimiter="\t")]
    fetch(pins, folder / DOWNLOADS, mirror)
    info = DatasetInfo("public data", tuple(map(asdict, pins)))
    write_dataset_info(info, folder / TABLES / "dataset.json")

    sms = read_csv(folder / DOWNLOADS / "who_eats_whom_combined.csv")
    cod = sms[(sms["Predator"] == "Cod") & (sms["Year"] == 1991)]
    eaten = ", ".join(
        f"{prey.lower().replace(' ', '_')}: {1000 * thousand_t:.0f}"
        for prey, thousand_t in zip(cod["Prey"], cod["eatenW"], strict=True)
    )
    config = (_HERE / "config.yaml").read_text(encoding="utf-8")
    write_text(config.replace("EATEN", f"{{ {eaten} }}"), folder / "config.yaml")
