"""A project folder, driven from Python through its own workflow."""

from __future__ import annotations

import atexit
import shutil
import tempfile
import warnings
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING

from preystock.config.advice import Advice
from preystock.config.load import load_config
from preystock.config.root import Config
from preystock.errors import InputError
from preystock.files import PathLike, read_csv
from preystock.project.running import Run, run_project
from preystock.tables.folder import read_dataset_info

if TYPE_CHECKING:
    import pandas as pd

    from preystock.api.fitted import FittedModel


class Project:
    """A folder with a `config.yaml`, a `Snakefile` and tables. Each call sees the latest edits."""

    def __init__(self, folder: PathLike = ".", dataset: str | None = None) -> None:
        self.folder = Path(folder).expanduser().resolve()
        self._dataset = dataset
        for name in ("config.yaml", "Snakefile"):
            if not (self.folder / name).is_file():
                raise InputError(
                    f"{self.folder}: is not a project, as it has no {name}. "
                    "Name a project's folder, or make one with `preystock init`."
                )
        self.config  # noqa: B018 (bad settings are refused on opening)

    @property
    def config(self) -> Config:
        """The validated settings."""
        overrides = {"dataset": self._dataset} if self._dataset else {}
        return load_config(self.folder / "config.yaml", **overrides)

    @property
    def results(self) -> Path:
        """The dataset's folder of results."""
        return self.folder / "results" / self.config.dataset

    def run(self, *arguments: str, quiet: bool = False) -> Run:
        """Bring the results up to date. `arguments` are Snakemake's targets and options."""
        dataset = [f"--config=dataset={self._dataset}"] if self._dataset else []
        return run_project(self.folder, [*arguments, *dataset], quiet=quiet)

    def table(self, name: str) -> pd.DataFrame:
        """Return an up-to-date table of results, such as `sprat/consumption.csv`."""
        return read_csv(self._updated(name if name.endswith(".csv") else f"{name}.csv"))

    def fit(self, stock: str | None = None, model: str = "conventional") -> FittedModel:
        """Return an up-to-date fit; the stock need not be named if it is the only one."""
        from preystock.api.fitted import FittedModel
        from preystock.catch_at_age import load_fit

        config = self.config
        if stock is None and len(config.stocks) == 1:
            (stock,) = config.stocks
        if stock is None or stock not in config.stocks:
            raise InputError(f"Name one of the project's stocks: {', '.join(config.stocks)}.")
        settings = config.stocks[stock]
        if model not in settings.fitted_models:
            raise InputError(
                f"{stock} has no model {model}, only {', '.join(settings.fitted_models)}. "
                f"Others are asked for by `stocks.{stock}.models` in config.yaml."
            )
        return FittedModel(
            load_fit(self._updated(f"{stock}/{model}/fit.json")),
            name=f"{settings.label or stock}, {model} model",
            simulated=is_simulated(self.folder / "data" / "raw" / config.dataset),
            seed=config.seed,
            basis=settings.reference_points,
            advice=config.advice or Advice(),
            policy=settings.advice,
        )

    def _updated(self, name: str) -> Path:
        path = self.results / name
        run = self.run(path.relative_to(self.folder).as_posix(), quiet=True)
        for warning in run.warnings:
            warnings.warn(warning, stacklevel=3)
        return path

    def __repr__(self) -> str:
        config = self.config
        return f"<Project {self.folder}: dataset {config.dataset}; {', '.join(config.stocks)}>"

    def _repr_html_(self) -> str:
        rows = "".join(
            f"<li>{escape(name)}, {stock.years[0]}–{stock.years[1]}: "
            f"{', '.join(stock.fitted_models)}</li>"
            for name, stock in self.config.stocks.items()
        )
        title = f"Project {self.folder}, dataset {self.config.dataset}."
        return f"<p>{escape(title)} Stocks and their models:</p><ul>{rows}</ul>"


def is_simulated(raw: Path) -> bool:
    """Whether a dataset's folder says that its tables come from an operating model."""
    return read_dataset_info(raw).basis == "simulated"


def open_project(folder: PathLike = ".", *, dataset: str | None = None) -> Project:
    """Open a project's folder, with its config's dataset or another."""
    return Project(folder, dataset)


def example_project() -> Project:
    """Make the simulated project of `preystock init`, in a folder that goes when Python ends."""
    from preystock.project.create import create_project

    folder = Path(tempfile.mkdtemp(prefix="preystock-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    create_project(folder)
    return Project(folder)
