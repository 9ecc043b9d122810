"""The whole dataset, from the fetched files."""

import shutil
from dataclasses import asdict
from pathlib import Path

from preystock.datasets.generated import generating
from preystock.datasets.nefsc.diet import diet_tables
from preystock.datasets.nefsc.sizes import size_tables
from preystock.datasets.nefsc.sources import ASSESSMENT_COPIES, Sources, pins
from preystock.datasets.nefsc.stocks import stock_tables
from preystock.datasets.nefsc.survey import survey_tables
from preystock.files import PathLike
from preystock.tables import TABLES, DatasetInfo, write_table


def import_dataset(downloads: PathLike, folder: PathLike) -> None:
    """Write every input table, the two current assessments' files and `dataset.json`."""
    sources, folder = Sources(Path(downloads)), Path(folder)
    tables = survey_tables(sources)
    tables |= diet_tables(sources, tables["tows"])
    tables |= size_tables(sources, tables["tows"])
    tables |= stock_tables(sources)
    with generating(folder, DatasetInfo("public data", tuple(map(asdict, pins())))) as scratch:
        for name in TABLES:
            write_table(tables[name], scratch / f"{name}.csv", name)
        for copy, source in ASSESSMENT_COPIES.items():
            (scratch / copy).parent.mkdir(exist_ok=True)
            shutil.copyfile(sources[source], scratch / copy)
