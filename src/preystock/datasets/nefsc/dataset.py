"""The whole dataset, from the fetched files."""

import shutil
from dataclasses import asdict
from pathlib import Path

from preystock.datasets.nefsc.diet import diet_tables
from preystock.datasets.nefsc.sizes import size_tables
from preystock.datasets.nefsc.sources import ASSESSMENT_COPIES, Sources, pins
from preystock.datasets.nefsc.stocks import stock_tables
from preystock.datasets.nefsc.survey import survey_tables
from preystock.files import PathLike, atomic_path
from preystock.tables import TABLES, DatasetInfo, write_dataset_info, write_table
from preystock.tables.folder import INFO_FILE


def import_dataset(downloads: PathLike, folder: PathLike) -> None:
    """Write every input table, the two current assessments' files and `dataset.json`."""
    sources, folder = Sources(Path(downloads)), Path(folder)
    tables = survey_tables(sources)
    tables |= diet_tables(sources, tables["tows"])
    tables |= size_tables(sources, tables["tows"])
    tables |= stock_tables(sources)
    for name in TABLES:
        write_table(tables[name], folder / f"{name}.csv", name)
    for copy, source in ASSESSMENT_COPIES.items():
        with atomic_path(folder / copy) as scratch:
            shutil.copyfile(sources[source], scratch)
    write_dataset_info(DatasetInfo("public data", tuple(map(asdict, pins()))), folder / INFO_FILE)
