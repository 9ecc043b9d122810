"""A project folder, driven from Python through its own workflow."""

from __future__ import annotations

import atexit
import shutil
import tempfile
import warnings
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING

from preystock.config.assessment import REPLICATES, Stages
from preystock.config.load import load_config
from preystock.config.models import CONVENTIONAL, PREDATION
from preystock.config.root import Config
from preystock.errors import InputError
from preystock.files import PathLike, read_csv
from preystock.project.running import Run, run_project

if TYPE_CHECKING:
    import pandas as pd

    from preystock.answer.assessment import Assessment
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

    def fit(self, stock: str | None = None, model: str = CONVENTIONAL) -> FittedModel:
        """Return an up-to-date fit; the stock need not be named if it is the only one.

        A predator fleet's comes with its bootstrap, if the config has one, as its advice does.
        """
        from preystock.api.model_files import load_fit

        stock, stages = self._stages(stock)
        if model not in stages.fits:
            raise InputError(
                f"{stock} has no model {model}, only {', '.join(stages.fits)}. "
                f"Others are asked for by `stocks.{stock}.models` in config.yaml."
            )
        files = [stages.fits[model], *[REPLICATES] * (model == PREDATION and stages.bootstrapped)]
        return load_fit(self._updated(*(f"{stock}/{file}" for file in files)))

    def assessment(self, stock: str | None = None) -> Assessment:
        """Return a stock's up-to-date assessment: all its fits and checks, and its advice."""
        from preystock.answer.assessment import Assessment

        stock, stages = self._stages(stock)
        files = (*stages.fits.values(), *stages.tables.values())
        self._updated(*(f"{stock}/{file}" for file in files))
        base, folder = stages.stock.base_model, self.results / stock
        return Assessment.read(stages.fits, stages.tables, base, folder=folder).loaded()

    def _stages(self, stock: str | None) -> tuple[str, Stages]:
        config = self.config
        if stock is None and len(config.stocks) == 1:
            (stock,) = config.stocks
        if stock is None or stock not in config.stocks:
            raise InputError(f"Name one of the project's stocks: {', '.join(config.stocks)}.")
        return stock, Stages.of(config, stock)

    def _updated(self, *names: str) -> Path:
        """Bring these results up to date, and return the path of the first."""
        paths = [self.results / name for name in names]
        run = self.run(*(path.relative_to(self.folder).as_posix() for path in paths), quiet=True)
        for warning in run.warnings:
            warnings.warn(warning, stacklevel=3)
        return paths[0]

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
