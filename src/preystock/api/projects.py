"""A project folder, driven from Python through its own workflow."""

from __future__ import annotations

import atexit
import shutil
import subprocess
import sys
import tempfile
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING

from preystock.config.advice import Advice
from preystock.config.load import load_config
from preystock.config.root import Config
from preystock.errors import InputError, PreystockError
from preystock.files import PathLike, read_csv, read_json

if TYPE_CHECKING:
    import pandas as pd

    from preystock.api.fitted import FittedModel


class Project:
    """A folder with a `config.yaml`, a `Snakefile` and tables. Each call sees the latest edits."""

    def __init__(self, folder: PathLike = ".", dataset: str | None = None) -> None:
        self.folder = Path(folder).expanduser().resolve()
        self._overrides = {"dataset": dataset} if dataset else {}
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
        return load_config(self.folder / "config.yaml", **self._overrides)

    @property
    def results(self) -> Path:
        """The dataset's folder of results."""
        return self.folder / "results" / self.config.dataset

    def run(self, *results: str) -> Path:
        """Bring the named files of `results`, or all, up to date; return the front page's path."""
        targets = [f"results/{self.config.dataset}/{name}" for name in results]
        command = [sys.executable, "-m", "preystock", "run", *targets]
        if self._overrides:
            command += ["--config", f"dataset={self._overrides['dataset']}"]
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        if done.returncode:
            raise PreystockError((done.stderr or done.stdout).strip())
        return self.results / "reports" / "index.html"

    def table(self, name: str) -> pd.DataFrame:
        """Return an up-to-date table of results, such as `sprat/consumption.csv`."""
        name = name if name.endswith(".csv") else f"{name}.csv"
        self.run(name)
        return read_csv(self.results / name)

    def fit(self, stock: str | None = None, model: str | None = None) -> FittedModel:
        """Return an up-to-date fit: by default, of the only stock, by its fullest model."""
        from preystock.api.fitted import FittedModel
        from preystock.catch_at_age import load_fit

        config = self.config
        if stock is None and len(config.stocks) == 1:
            (stock,) = config.stocks
        if stock is None or stock not in config.stocks:
            raise InputError(f"Name one of the project's stocks: {', '.join(config.stocks)}.")
        settings = config.stocks[stock]
        model = model or settings.fitted_models[-1]
        if model not in settings.fitted_models:
            raise InputError(
                f"{stock} has no model {model}, only {', '.join(settings.fitted_models)}. "
                f"Others are asked for by `stocks.{stock}.models` in config.yaml."
            )
        self.run(path := f"{stock}/{model}/fit.json")
        return FittedModel(
            load_fit(self.results / path),
            name=f"{settings.label or stock}, {model} model",
            simulated=is_simulated(self.folder / "data" / "raw" / config.dataset),
            seed=config.seed,
            basis=settings.reference_points,
            advice=config.advice or Advice(),
            policy=settings.advice,
        )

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
    record = raw / "dataset.json"
    return record.is_file() and read_json(record).get("basis") == "simulated"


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
