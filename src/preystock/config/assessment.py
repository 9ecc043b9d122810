"""The settings that give a stock's fits their meaning, and the results that its assessment has."""

from typing import TYPE_CHECKING, NamedTuple, Self

from preystock.config.advice import Advice, StockAdvice
from preystock.config.base import Section
from preystock.config.catch_at_age import ReferenceBasis
from preystock.config.diagnostics import TABLES, diagnostics_for
from preystock.config.models import STATE_SPACE_PREDATION, are_compared
from preystock.config.stocks import Stock

if TYPE_CHECKING:
    from preystock.config.root import Config

ADVICE_TABLES = (
    *("status", "decision_table", "projections", "draws", "predator_levels"),
    *("supply", "state_space_supply"),
)
# The comparison's own copy of each table that it scores, without later stomachs.
COMPARED_TABLES = {
    "retrospective": "model_comparison_peels",
    "hindcast": "model_comparison_forecasts",
    "runs_tests": "model_comparison_tests",
}
ASSUMPTION_TABLES = ("scale_profile", "residual_mortality")
REPLICATES = "bootstrap/parameters.csv"


class Settings(Section):
    """What a saved fit carries. Without a `stock`, no project chose them.

    `data` is the basis of the dataset, such as `simulated`, where that is known.
    """

    stock: str = ""
    label: str | None = None
    data: str | None = None
    seed: int = 1
    reference_points: ReferenceBasis = ReferenceBasis()
    advice: Advice = Advice()
    policy: StockAdvice = StockAdvice()

    @classmethod
    def of(cls, config: "Config", name: str) -> Self:
        """Return a stock's, but for the basis of its data."""
        stock = config.stocks[name]
        return cls(
            stock=name,
            label=stock.label,
            seed=config.seed,
            reference_points=stock.reference_points,
            advice=config.advice or Advice(),
            policy=stock.advice,
        )


class Stages(NamedTuple):
    """What runs for a stock. The settings say so, as a folder may hold an older run's files."""

    stock: Stock
    diagnostics: tuple[str, ...] = ()
    bootstrap: bool = False
    advice: bool = False

    @classmethod
    def of(cls, config: "Config", name: str) -> Self:
        """Return those of a stock of the config."""
        named = config.diagnostics and name in config.diagnostics.stocks
        checks = diagnostics_for(named=bool(named)) if config.diagnostics else ()
        return cls(config.stocks[name], checks, bool(config.bootstrap), bool(config.advice))

    @property
    def bootstrapped(self) -> bool:
        """Whether the predator fleet's uncertainty comes from the bootstrap."""
        return self.bootstrap and self.stock.diet is not None

    @property
    def compared(self) -> bool:
        """Whether its models are compared."""
        return are_compared(self.stock.fitted_models, diagnosed=bool(self.diagnostics))

    @property
    def fits(self) -> dict[str, str]:
        """The saved fits by model, as paths from the stock's folder."""
        return {model: f"{model}/fit.json" for model in self.stock.fitted_models}

    @property
    def tables(self) -> dict[str, str]:
        """The tables that its answer rests on, likewise."""
        paths = [f"diagnostics/{table}" for name in self.diagnostics for table in TABLES[name]]
        if self.compared:
            paths += ["model_comparison", *COMPARED_TABLES.values()]
        if any(self.stock.sensitivity.values()):
            paths.append("sensitivity")
        if STATE_SPACE_PREDATION in self.stock.fitted_models:
            paths += [f"{STATE_SPACE_PREDATION}/{name}" for name in ASSUMPTION_TABLES]
        if self.advice:
            paths += [f"advice/{name}" for name in ADVICE_TABLES]
        found = {path.rpartition("/")[2]: f"{path}.csv" for path in paths}
        resampled = {"replicates": REPLICATES, "bootstrap": "bootstrap/summary.json"}
        return found | resampled if self.bootstrapped else found
