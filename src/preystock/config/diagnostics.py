"""Settings of the diagnostics stage."""

from typing import Literal, NamedTuple

from pydantic import Field

from preystock.config.base import FolderName, Section


class Diagnostic(NamedTuple):
    """What the workflow must know of a check, since the Snakefile must not import NumPy.

    `options` has the argument that each of its keys under `diagnostics` becomes. It runs for `all`
    stocks, for those `named` in `diagnostics.stocks`, or only when `asked` for as a target.
    """

    tables: tuple[str, ...]
    options: dict[str, str] = {}  # noqa: RUF012 (never changed)
    stocks: Literal["all", "named", "asked"] = "named"


DIAGNOSTICS = {
    "residuals": Diagnostic(("residuals", "composition_residuals", "runs_tests"), stocks="all"),
    "francis": Diagnostic(("francis", "mean_age", "francis_refit")),
    "retrospective": Diagnostic(("retrospective", "mohns_rho"), {"peels": "peels"}, "all"),
    "jitter": Diagnostic(("jitter",), {"jitter_runs": "runs", "jitter_spread": "spread"}),
    "profiles": Diagnostic(("profiles",), {"profile_points": "points"}),
    "leave_out": Diagnostic(("leave_out",)),
    "hindcast": Diagnostic(("hindcast", "mase"), {"hindcast_years": "years"}),
    "self_test": Diagnostic(("self_test",), {"self_test_runs": "runs"}),
    "mcmc": Diagnostic(
        ("mcmc", "mcmc_draws", "mcmc_chains", "mcmc_warnings"),
        {f"mcmc.{key}": key for key in ("chains", "draws", "warmup", "target_accept")},
        "asked",
    ),
}
TABLES = {name: diagnostic.tables for name, diagnostic in DIAGNOSTICS.items()}


def diagnostics_for(*, named: bool) -> tuple[str, ...]:
    """The checks that a run makes of a stock, which `diagnostics.stocks` names or does not."""
    kinds = ("all", "named") if named else ("all",)
    return tuple(name for name, diagnostic in DIAGNOSTICS.items() if diagnostic.stocks in kinds)


class Mcmc(Section):
    """Sampling of the posterior, which only the `mcmc` target runs."""

    chains: int = Field(4, ge=2, description="Independent chains.")
    draws: int = Field(1000, ge=10, description="Draws kept from each chain.")
    warmup: int = Field(300, ge=50, description="Draws that tune each chain and are discarded.")
    target_accept: float = Field(
        0.8, gt=0, lt=1, description="Raise it towards 1 for smaller steps, if draws diverge."
    )


class Diagnostics(Section):
    """Every stock gets residuals and a retrospective; `stocks` get the rest and a report."""

    stocks: tuple[FolderName, ...] = Field(
        (), description="The stocks that get every diagnostic and a report of them."
    )
    peels: int = Field(5, ge=0, description="Years that the retrospective removes, one at a time.")
    jitter_runs: int = Field(10, ge=0, description="Refits from scattered starts.")
    jitter_spread: float = Field(
        0.25, ge=0, description="Standard deviation of the scatter; most parameters are logarithms."
    )
    profile_points: int = Field(9, ge=3, description="Values tried in each likelihood profile.")
    hindcast_years: int = Field(5, ge=0, description="Last years whose indices are forecast.")
    self_test_runs: int = Field(20, ge=0, description="Refits to data simulated from the fit.")
    mcmc: Mcmc = Field(default_factory=Mcmc, description="Sampling of the posterior.")
