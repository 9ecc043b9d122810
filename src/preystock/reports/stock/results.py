"""What the workflow stored about one stock."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Self

import pandas as pd

from preystock.catch_at_age import Fit, load_fit
from preystock.config.models import CONVENTIONAL, PLAIN_MODELS, PREDATOR_MODELS
from preystock.files import read_csv
from preystock.reports.page import Report
from preystock.words import label

FIT_RULES = ("fit_conventional", "fit_predation")


@dataclass(frozen=True, eq=False)
class StockResults:
    """A stock's fits by model name, and on simulated data its true trajectory."""

    label: str
    folder: Path
    fits: Mapping[str, Fit]
    truth: pd.DataFrame | None

    @classmethod
    def read(
        cls,
        report: Report,
        stock: str,
        name: str | None = None,
        *,
        predation: bool = True,
        models: Sequence[str] = (),
        fits: Mapping[str, Fit] | None = None,
    ) -> Self:
        """Load a stock that reports call `name`; of the `models` given, those that converged."""
        folder = report.results / stock
        models = models or (PLAIN_MODELS if predation else (CONVENTIONAL,))
        fits = fits or {model: load_fit(folder / model / "fit.json") for model in models}
        truth = report.truth("trajectory")
        if truth is not None:
            truth = truth[truth["stock"] == stock].set_index("year")
        return cls(
            label=name or label(stock),
            folder=folder,
            fits={model: fit for model, fit in fits.items() if fit.converged},
            truth=None if truth is None or truth.empty else truth,
        )

    @property
    def fullest(self) -> str:
        """The last model with predators, if there is one."""
        return ([model for model in self.fits if model in PREDATOR_MODELS] or list(self.fits))[-1]

    @property
    def rules(self) -> tuple[str, ...]:
        """The rules that made the fits."""
        return tuple(f"fit_{model}" for model in self.fits)

    def table(self, *path: str) -> pd.DataFrame:
        """Read a file of the stock's folder, given without `.csv`."""
        return read_csv(f"{self.folder.joinpath(*path)}.csv")

    def trajectory(self, model: str) -> pd.DataFrame:
        """A model's yearly series, indexed by year."""
        return self.table(model, "trajectory").set_index("year")

    def points(self, model: str) -> pd.DataFrame:
        """A model's reference points, indexed by name."""
        points = self.table(model, "reference_points").set_index("point")
        return points.assign(undefined=points["undefined"].astype(object).fillna(""))

    def true(self, column: str) -> pd.Series | None:
        """A true series over the model's years, where there is a truth."""
        years = self.fits[CONVENTIONAL].model.years
        return None if self.truth is None else self.truth[column].reindex(years)
